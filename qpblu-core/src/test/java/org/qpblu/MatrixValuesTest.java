package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.filled;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.Solution.Reuse;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** New values for H and A act as new matrices do, and change nothing that the caller holds. */
class MatrixValuesTest {
    private final Problem problem = ControlProblem.random(Seeds.random(1), 6).problem();

    /** So full that the check keeps dense copies of both matrices. */
    private static Problem dense(Random random) {
        DenseQp qp = new DenseQp(12, 9);
        for (int j = 0; j < qp.n; j++) {
            double[] t = RandomProblems.gaussian(random, qp.n, 1);
            qp.addToHessian(1, t, t);
            qp.h[j][j] += 1;
            qp.c[j] = 9 * random.nextGaussian();
        }
        for (int i = 0; i < qp.m; i++) {
            qp.a[i] = RandomProblems.gaussian(random, qp.n, 1);
            qp.bound(qp.n + i, -1, 1);
        }
        return qp.problem();
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#methods")
    void valuesGiveTheBitsThatWholeMatricesGive(Settings settings) {
        Seeds.check(20, random -> {
            Problem first = dense(random);
            try (Solver byValues = Solver.create(first, settings);
                    Solver byMatrices = Solver.create(first, settings)) {
                for (int step = 0; step < 20; step++) {
                    Problem next = dense(random);
                    int kind = random.nextInt(5);
                    if (kind == 0) {
                        byValues.setHessianValues(next.hessian().lowerTriangle().values());
                        byMatrices.setHessian(next.hessian());
                    } else if (kind == 1) {
                        byValues.setRowMatrixValues(next.rowMatrix().values());
                        byMatrices.setRowMatrix(next.rowMatrix());
                    } else {
                        byValues.setLinear(next.linear());
                        byMatrices.setLinear(next.linear());
                    }
                    Solution solution = byValues.solve();
                    Optimality.assertOptimal(byMatrices.problem(), solution);
                    Solves.assertSameBits(byMatrices.solve(), solution);
                }
            }
        });
    }

    @Test
    void nothingThatTheCallerHoldsChanges() {
        double[] givenH = problem.hessian().lowerTriangle().values();
        double[] givenA = problem.rowMatrix().values();
        double[] h = filled(givenH.length, 2);
        double[] a = filled(givenA.length, 2);
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.setHessianValues(h);
            solver.setRowMatrixValues(a);
            Arrays.fill(h, 3);
            Arrays.fill(a, 3);
            Problem between = solver.problem();
            solver.solveInto(new double[12], new double[6], new double[12]);
            solver.setHessianValues(h);
            solver.setRowMatrixValues(a);

            assertArrayEquals(givenH, problem.hessian().lowerTriangle().values());
            assertArrayEquals(givenA, problem.rowMatrix().values());
            assertArrayEquals(
                    filled(h.length, 2), between.hessian().lowerTriangle().values());
            assertArrayEquals(filled(a.length, 2), between.rowMatrix().values());
            assertArrayEquals(a, solver.problem().rowMatrix().values());
            Optimality.assertOptimal(between, solver.solution());
        }
    }

    @Test
    void valuesFollowTheLatestPattern() {
        SparseMatrix corner = SparseMatrix.fromTriplets(6, 12, new int[] {0}, new int[] {0}, new double[] {1});
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.setRowMatrixValues(filled(problem.rowMatrix().nonzeros(), 2));
            solver.setRowMatrix(corner);
            solver.setRowMatrixValues(new double[] {5});
            assertEquals(1, corner.get(0, 0));
            assertEquals(corner.withValues(new double[] {5}), solver.problem().rowMatrix());
            Optimality.assertOptimal(solver.problem(), solver.solve());
        }
    }

    @Test
    void theSameValuesKeepTheFactorsButDropUpdates() {
        SymmetricMatrix h = problem.hessian();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            double objective = solver.solve().objective();
            solver.setHessianValues(h.lowerTriangle().values());
            solver.setRowMatrixValues(problem.rowMatrix().values());
            assertTrue(solver.solve().reused().contains(Reuse.FACTORS));
            solver.updateHessian(5, filled(12, 1));
            solver.solve();
            solver.setHessianValues(h.lowerTriangle().values());
            Optimality.assertOptimal(problem, solver.solve(), objective);
        }
    }
}
