package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.qpblu.DenseQp.INF;

import java.util.Arrays;

/**
 * Elastic rows and dual regularization, written out with variables of their own. Row i reads
 * {@code a'x + p - q + sense * mu * (v - center)}, and costs {@code weight * (p + q) + mu * v * v / 2}.
 */
record Relaxation(double[] weights, double mu, double[] center) {
    static Relaxation none(int rows) {
        return new Relaxation(DenseQp.filled(rows, INF), 0, new double[rows]);
    }

    boolean isNone() {
        return mu == 0 && Arrays.stream(weights).allMatch(weight -> weight == INF);
    }

    DenseQp explicit(DenseQp qp) {
        DenseQp full = qp.grown(3 * qp.m, 0);
        for (int i = 0; i < qp.m; i++) {
            int p = qp.n + 3 * i;
            boolean hard = weights[i] == INF;
            for (int side = 0; side < 2; side++) {
                full.a[i][p + side] = side == 0 ? 1 : -1;
                full.c[p + side] = hard ? 0 : qp.sense() * weights[i];
                full.bound(p + side, 0, hard ? 0 : INF);
            }
            full.a[i][p + 2] = qp.sense() * mu;
            full.h[p + 2][p + 2] = qp.sense() * mu;
            double shift = qp.sense() * mu * center[i];
            full.bound(full.n + i, qp.lower[qp.n + i] + shift, qp.upper[qp.n + i] + shift);
        }
        return full;
    }

    /** Requires that the answer to the relaxed problem is proved, and agrees with a cold solve of the explicit one. */
    void assertSolved(DenseQp qp, Solution solution) {
        DenseQp full = isNone() ? qp : explicit(qp);
        Problem problem = full.problem();
        if (isNone()) {
            Optimality.assertProved(problem, solution);
        } else if (solution.status().isOptimum()) {
            Optimality.assertClose(assertStationary(qp, full, solution), solution.objective(), "the objective");
        } else if (solution.status() == Status.INFEASIBLE) {
            Optimality.assertFarkas(problem, solution.y());
        }
        Solution reference = Solves.cold(problem, Solves.DEFAULT);
        Optimality.assertProved(problem, reference);
        assertEquals(reference.status(), solution.status());
        if (reference.status().isOptimum()) {
            Optimality.assertClose(reference.objective(), solution.objective(), "against a cold solve, the objective");
        }
    }

    private double assertStationary(DenseQp qp, DenseQp full, Solution solution) {
        double[] x = Arrays.copyOf(solution.x(), full.n);
        double[] y = solution.y();
        double[] z = Arrays.copyOf(solution.z(), full.n);
        for (int i = 0; i < qp.m; i++) {
            int p = qp.n + 3 * i;
            x[p + 2] = y[i];
            double value = full.value(full.n + i, x);
            if (weights[i] < INF) {
                x[p] = Math.max(0, full.lower[full.n + i] - value);
                x[p + 1] = Math.max(0, value - full.upper[full.n + i]);
            }
            for (int j = p; j < p + 2; j++) {
                z[j] = full.c[j] - full.a[i][j] * y[i];
                if (weights[i] < INF && qp.sense() * z[j] < 0) {
                    z[j] = 0;
                }
            }
        }
        return Optimality.assertStationary(full.problem(), x, y, z);
    }
}
