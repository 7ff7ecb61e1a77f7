package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Optimality.assertProved;
import static org.qpblu.Optimality.dot;
import static org.qpblu.Solves.cold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;

/** With an indefinite Hessian, an answer meets the second-order necessary conditions and claims no more. */
class NonconvexTest {
    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void claimsAGlobalOptimumOnlyWhenEnumerationAgrees(Settings settings) {
        Seeds.check(300, random -> {
            DenseQp qp =
                    RandomProblems.arbitrary(random, random.nextInt(1, 5), random.nextInt(4), Shape.INDEFINITE, true);
            Solution solution = cold(qp.problem(), settings);
            assertSecondOrder(qp, solution);
            OptionalDouble optimum = Enumeration.optimum(qp);
            assertEquals(optimum.isPresent(), solution.status().isOptimum());
            if (solution.status() == Status.OPTIMAL) {
                Optimality.assertClose(optimum.getAsDouble(), solution.objective(), "the global optimum");
            }
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void endsAtALocalOptimumOrWithACertificateFromAnyStart(Settings settings) {
        Seeds.check(200, random -> {
            int n = random.nextInt(2, 25);
            DenseQp qp = RandomProblems.arbitrary(random, n, random.nextInt(n), Shape.INDEFINITE, random.nextBoolean());
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                assertSecondOrder(qp, solver.solve());
                solver.startFrom(RandomProblems.workingSet(random, qp.n, qp.m));
                assertSecondOrder(qp, solver.solve());
                System.arraycopy(RandomProblems.integers(random, n, n), 0, qp.c, 0, n);
                solver.setLinear(qp.c);
                assertSecondOrder(qp, solver.solve());
            }
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void leavesASaddleThatNoSingleVariableReveals(Settings settings) {
        DenseQp qp = new DenseQp(2, 0);
        qp.h[0][1] = 1;
        qp.h[1][0] = 1;
        qp.bound(0, -1, 1);
        qp.bound(1, -1, 1);
        try (Solver solver = Solver.create(qp.problem(), settings)) {
            solver.startFrom(new double[2]);
            Solution solution = solver.solve();
            assertEquals(Status.LOCAL_OPTIMUM, solution.status());
            assertEquals(-1, solution.objective(), 1e-9);
        }
    }

    /** Requires that no direction which keeps all active constraints active has negative curvature. */
    private static void assertSecondOrder(DenseQp qp, Solution solution) {
        assertProved(qp.problem(), solution);
        if (!solution.status().isOptimum()) {
            return;
        }
        double[] x = solution.x();
        List<double[]> basis = new ArrayList<>();
        for (int k = 0; k < qp.n + qp.m; k++) {
            if (Math.min(qp.value(k, x) - qp.lower[k], qp.upper[k] - qp.value(k, x)) < 1e-7) {
                extend(basis, qp.normal(k));
            }
        }
        int active = basis.size();
        for (int j = 0; j < qp.n; j++) {
            extend(basis, qp.normal(j));
        }
        List<double[]> free = basis.subList(active, qp.n);
        double[][] reduced = free.stream()
                .map(qp::hessianTimes)
                .map(hz ->
                        free.stream().mapToDouble(z -> qp.sense() * dot(hz, z)).toArray())
                .toArray(double[][]::new);
        for (int k = 0; k < reduced.length; k++) {
            double pivot = reduced[k][k] + 1e-6;
            assertTrue(pivot > 0, "the reduced Hessian has the pivot " + pivot);
            for (int i = k + 1; i < reduced.length; i++) {
                for (int j = k + 1; j < reduced.length; j++) {
                    reduced[i][j] -= reduced[i][k] * reduced[k][j] / pivot;
                }
            }
        }
    }

    /** Adds what is new in v to an orthonormal basis. */
    private static void extend(List<double[]> basis, double[] v) {
        for (int pass = 0; pass < 2; pass++) {
            for (double[] q : basis) {
                double along = dot(q, v);
                Arrays.setAll(v, j -> v[j] - along * q[j]);
            }
        }
        double length = Math.sqrt(dot(v, v));
        if (length > 1e-9) {
            basis.add(Arrays.stream(v).map(entry -> entry / length).toArray());
        }
    }
}
