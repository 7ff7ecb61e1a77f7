package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** Indefinite problems that are large enough for the interior method. */
class LargeNonconvexTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyAnswerHoldsColdAndHot(boolean boxed) {
        Seeds.check(25, random -> {
            DenseQp qp = RandomProblems.arbitrary(random, 80, random.nextInt(50), Shape.INDEFINITE, boxed);
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
                for (int step = 0; step < 3; step++) {
                    Solution solution = solver.solve();
                    Optimality.assertProved(qp.problem(), solution);
                    if (solution.status().isOptimum()) {
                        SecondOrder.assertHolds(qp.problem(), solution);
                    }
                    qp.c[random.nextInt(qp.n)] += 5;
                    qp.h[step][step] -= step;
                    solver.setProblem(qp.problem());
                }
            }
        });
    }

    @Test
    void aBandWithOneDenseRowTakesFewSteps() {
        int n = 3000;
        Random random = Seeds.random(2);
        Triplets h = new Triplets();
        for (int j = 0; j < n; j++) {
            h.add(j, j, random.nextGaussian());
            h.add(Math.min(j + 1, n - 1), j, random.nextGaussian());
        }
        double[] total = {n / 3.0};
        Problem problem = Problem.builder(n)
                .hessian(SymmetricMatrix.fromLowerTriangle(h.toMatrix(n, n)))
                .linear(RandomProblems.gaussian(random, n, 0.1))
                .rows(SparseMatrix.fromDense(new double[][] {DenseQp.filled(n, 1)}), total, total)
                .bounds(new double[n], DenseQp.filled(n, 1))
                .build();
        Solution solution = Solves.cold(problem, Solves.DEFAULT);
        Optimality.assertProved(problem, solution);
        assertTrue(solution.isProvenStrict());
        assertTrue(solution.statistics().iterations() < n / 10);
    }

    /**
     * The sum of (x_j - x_j+1)^2 over a chain, from 0, where each variable has a temporary bound and freeing
     * one moves all that are free. Of two more variables, one is concave and at a bound, and one may be concave.
     */
    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void manyZeroMultipliersAreTestedAtOnceAndHideNothing(double lastCurvature) {
        int n = 1500;
        Triplets h = new Triplets();
        for (int j = 0; j + 1 < n; j++) {
            h.add(j, j, 1);
            h.add(j + 1, j + 1, 1);
            h.add(j + 1, j, -1);
        }
        h.add(n, n, lastCurvature);
        h.add(n + 1, n + 1, -1);
        double[] lower = DenseQp.filled(n + 2, -1);
        Problem problem = Problem.builder(n + 2)
                .hessian(SymmetricMatrix.fromLowerTriangle(h.toMatrix(n + 2, n + 2)))
                .bounds(lower, DenseQp.filled(n + 2, 1))
                .build();
        WorkingSet.Activity[] held = new WorkingSet.Activity[n + 2];
        Arrays.fill(held, WorkingSet.Activity.TEMPORARY);
        held[n + 1] = WorkingSet.Activity.LOWER;
        try (Solver solver = Solver.create(problem, Solves.BASIS)) {
            solver.startFrom(WorkingSet.of(held, new WorkingSet.Activity[0]));
            Solution solution = solver.solve();
            assertEquals(Status.LOCAL_OPTIMUM, solution.status());
            assertEquals(lastCurvature < 0 ? -1 : -0.5, solution.objective(), 1e-12);
            long updates = solution.statistics().updates();
            assertTrue(lastCurvature < 0 || updates < n / 2, updates + " updates");
        }
    }
}
