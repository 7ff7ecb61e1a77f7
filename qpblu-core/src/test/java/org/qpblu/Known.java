package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;

/**
 * A problem with its true status. The objective is NaN where it is not known, and x is null where it is not unique.
 * Answers are compared with the truth in the problem's own units, so no residual can hide an error.
 */
record Known(DenseQp qp, Status status, double objective, double[] x) {
    private static final double CLOSE = 1e-6;

    Known(DenseQp qp, Status status) {
        this(qp, status, Double.NaN, null);
    }

    void assertAnswered(Solution solution, Units units) {
        assertEquals(status, solution.status());
        if (status == Status.INFEASIBLE) {
            return;
        }
        double[] found = units.ownPoint(solution.x());
        for (int k = 0; k < qp.n + qp.m; k++) {
            double[] normal = qp.normal(k);
            Arrays.setAll(normal, j -> Math.abs(normal[j] * found[j]));
            // Only a huge optimum excuses a huge point.
            double allowed = CLOSE
                    + (Math.abs(objective) > 1e6 ? 1e-12 * Arrays.stream(normal).sum() : 0);
            double value = qp.value(k, found);
            assertTrue(
                    value >= qp.lower[k] - allowed && value <= qp.upper[k] + allowed,
                    "constraint " + k + " at " + value);
        }
        if (!Double.isNaN(objective)) {
            double reported = solution.objective() / units.objective();
            assertEquals(objective, reported, CLOSE * Math.max(1, Math.abs(objective)), "the objective");
        }
        if (x != null) {
            assertArrayEquals(x, found, CLOSE);
        }
    }
}
