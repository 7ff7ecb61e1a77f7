package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.Random;
import org.qpblu.WorkingSet.Activity;

/** The weights of each variable and then each row, and what they ask of an answer. */
record Penalties(double[] linear, double[] quadratic) {
    private static final double CLOSE = 1e-7;

    /** Hard, linear, quadratic and mixed penalties. */
    static Penalties random(Random random, int size) {
        Penalties penalties = new Penalties(new double[size], new double[size]);
        for (int k = 0; k < size; k++) {
            int kind = random.nextInt(5);
            penalties.linear[k] = kind < 2 ? INF : kind == 2 ? 0 : random.nextInt(1, 9) / 2.0;
            penalties.quadratic[k] = kind == 3 ? 0 : random.nextInt(1, 9) / 2.0;
        }
        return penalties;
    }

    void handTo(Solver solver, DenseQp qp) {
        solver.setSoftBounds(qp.variablePart(linear), qp.variablePart(quadratic));
        solver.setSoftRows(qp.rowPart(linear), qp.rowPart(quadratic));
    }

    /** The problem with one variable v >= 0 for each constraint, and the rows a'x + v >= lower and a'x - v <= upper. */
    DenseQp explicit(DenseQp qp) {
        int size = qp.n + qp.m;
        DenseQp full = qp.grown(size, 2 * size);
        for (int k = 0; k < size; k++) {
            int v = qp.n + k;
            boolean hard = linear[k] == INF;
            full.bound(v, 0, hard ? 0 : INF);
            if (!hard) {
                full.c[v] = qp.sense() * linear[k];
                full.h[v][v] = qp.sense() * quadratic[k];
                full.bound(k < qp.n ? k : full.n + k - qp.n, -INF, INF);
                for (int side = 0; side < 2; side++) {
                    int row = qp.m + 2 * k + side;
                    System.arraycopy(qp.normal(k), 0, full.a[row], 0, qp.n);
                    full.a[row][v] = side == 0 ? 1 : -1;
                    full.bound(full.n + row, side == 0 ? qp.lower[k] : -INF, side == 0 ? INF : qp.upper[k]);
                }
            }
        }
        return full;
    }

    /** Requires the verdict and the objective of the explicit problem, and a proof in the caller's sizes. */
    void assertSolved(DenseQp qp, Solution solution) {
        Solution reference = Solves.cold(explicit(qp).problem(), Solves.DEFAULT);
        assertEquals(reference.status(), solution.status());
        if (solution.status() == Status.OPTIMAL) {
            Optimality.assertClose(reference.objective(), solution.objective(), "the objective");
            assertStationary(qp, solution);
        } else if (solution.status() == Status.INFEASIBLE) {
            Optimality.assertFarkas(hardPart(qp), solution.y());
        } else {
            Optimality.assertRay(hardPart(qp), solution.x(), solution.ray());
        }
    }

    private Problem hardPart(DenseQp qp) {
        DenseQp hard = qp.grown(0, 0);
        for (int k = 0; k < linear.length; k++) {
            if (linear[k] < INF) {
                hard.bound(k, -INF, INF);
            }
        }
        return hard.problem();
    }

    /** Requires Hx + c = A'y + z, with each multiplier a subgradient of its penalty. */
    void assertStationary(DenseQp qp, Solution solution) {
        double[] x = solution.x();
        double[] multipliers = Optimality.join(solution.z(), solution.y());
        assertEquals(qp.n, x.length);
        assertEquals(linear.length, multipliers.length);
        double[] gradient = qp.hessianTimes(x);
        double objective = qp.objective(x);
        for (int k = 0; k < multipliers.length; k++) {
            double[] normal = qp.normal(k);
            for (int j = 0; j < qp.n; j++) {
                gradient[j] -= multipliers[k] * normal[j];
            }
            double below = qp.lower[k] - qp.value(k, x);
            double above = qp.value(k, x) - qp.upper[k];
            double violation = Math.max(below, above);
            double pull = qp.sense() * multipliers[k];
            double slope = linear[k] + quadratic[k] * Math.max(0, violation);
            Activity activity = k < qp.n
                    ? solution.workingSet().variable(k)
                    : solution.workingSet().row(k - qp.n);
            if (violation > CLOSE) {
                assertTrue(linear[k] < INF, "hard constraint " + k + " is violated");
                Optimality.assertClose(below > 0 ? slope : -slope, pull, "multiplier " + k);
                assertTrue(activity == Activity.INACTIVE || activity == Activity.TEMPORARY, k + " is " + activity);
                objective += qp.sense() * violation * (linear[k] + quadratic[k] * violation / 2);
            } else {
                String what = "multiplier " + k + " is " + pull + " at a violation of " + violation;
                assertTrue(pull <= (below > -CLOSE ? slope : 0) + CLOSE, what);
                assertTrue(-pull <= (above > -CLOSE ? slope : 0) + CLOSE, what);
                assertTrue(activity != Activity.LOWER || below > -CLOSE, k + " is off its lower bound");
                assertTrue(activity != Activity.UPPER || above > -CLOSE, k + " is off its upper bound");
            }
        }
        for (int j = 0; j < qp.n; j++) {
            Optimality.assertClose(-qp.c[j], gradient[j], "stationarity of variable " + j);
        }
        Optimality.assertClose(objective, solution.objective(), "the objective with its penalties");
    }
}
