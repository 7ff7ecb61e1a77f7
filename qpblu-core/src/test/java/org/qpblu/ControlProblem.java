package org.qpblu;

import java.util.Random;

/** Strictly convex control problems that are always feasible and, having real data, almost never degenerate. */
final class ControlProblem {
    private ControlProblem() {}

    /** A leaky store follows a random target. Each stage has a limited input, a state with limits, and one equality. */
    static DenseQp random(Random random, int stages) {
        DenseQp qp = new DenseQp(2 * stages, stages);
        for (int stage = 0; stage < stages; stage++) {
            int input = 2 * stage;
            int state = input + 1;
            qp.h[input][input] = 0.1;
            qp.h[state][state] = 1;
            qp.c[state] = 3 * random.nextGaussian();
            qp.bound(input, -random.nextDouble(0.5, 1), random.nextDouble(0.5, 1));
            qp.bound(state, -random.nextDouble(1, 2), random.nextDouble(1, 2));
            qp.a[stage][state] = 1;
            qp.a[stage][input] = -1;
            if (stage > 0) {
                qp.a[stage][state - 2] = -0.9;
            }
            qp.bound(qp.n + stage, 0, 0);
        }
        return qp;
    }
}
