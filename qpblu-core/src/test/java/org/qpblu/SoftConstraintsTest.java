package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.DenseQp.filled;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.Solution.Reuse;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Soft bounds and rows, against their optimality conditions and against slack variables written out. */
class SoftConstraintsTest {
    private static final double[] ONE = {1};

    /** Minimizes h x^2 / 2 - 10 x on [0, 1]. */
    private static Problem pulled(double h) {
        return Problem.builder(1)
                .hessian(SymmetricMatrix.diagonal(new double[] {h}))
                .linear(new double[] {-10})
                .bounds(new double[] {0}, ONE)
                .build();
    }

    private static DenseQp convex(Random random) {
        return RandomProblems.arbitrary(
                random, random.nextInt(1, 8), random.nextInt(7), RandomProblems.convexShape(random), false);
    }

    @Test
    void aBoundGivesWayOnlyOnceItsMultiplierPassesTheLinearWeight() {
        try (Solver solver = Solver.create(pulled(1), Solves.DEFAULT)) {
            solver.setSoftBounds(new double[] {3}, new double[] {2});
            Solution soft = solver.solve();
            // x - 10 + 3 + 2 (x - 1) = 0.
            assertArrayEquals(new double[] {3}, soft.x(), 1e-12);
            assertArrayEquals(new double[] {-7}, soft.z(), 1e-12);
            assertEquals(4.5 - 30 + 6 + 4, soft.objective(), 1e-12);
            solver.setSoftBounds(new double[] {20}, new double[] {2});
            assertArrayEquals(ONE, solver.solve().x(), 1e-12);
            assertEquals(
                    WorkingSet.Activity.UPPER, solver.solution().workingSet().variable(0));
            solver.setSoftBounds(ONE, new double[] {INF});
            assertArrayEquals(ONE, solver.solve().x());
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void coldSolvesAgreeWithExplicitSlacks(Settings settings) {
        Seeds.check(200, random -> {
            DenseQp qp = convex(random);
            Penalties penalties = Penalties.random(random, qp.n + qp.m);
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                penalties.handTo(solver, qp);
                penalties.assertSolved(qp, solver.solve());
                assertEquals(qp.problem().rowMatrix(), solver.problem().rowMatrix());
                assertArrayEquals(qp.variablePart(qp.lower), solver.problem().lower());
            }
        });
    }

    @Test
    void everyChangeAndStartKeepsTheAnswerRight() {
        Seeds.check(150, random -> {
            DenseQp qp = convex(random);
            Penalties penalties = Penalties.random(random, qp.n + qp.m);
            try (Solver solver = Solver.create(qp.problem(), Solves.eitherMethod(random))) {
                for (int step = 0; step < 12; step++) {
                    if (step == 0 || random.nextInt(5) == 0) {
                        penalties = Penalties.random(random, qp.n + qp.m);
                    } else if (random.nextInt(4) == 0) {
                        int k = random.nextInt(qp.n + qp.m);
                        penalties.quadratic()[k] *= 2;
                        penalties.linear()[k] = penalties.quadratic()[k] > 0 ? random.nextInt(3) : 1;
                    }
                    penalties.handTo(solver, qp);
                    change(random, qp, solver);
                    change(random, qp, solver);
                    penalties.assertSolved(qp, solver.solve());
                }
            }
        });
    }

    private static void change(Random random, DenseQp qp, Solver solver) {
        double[] t = RandomProblems.integers(random, qp.n, 3);
        switch (random.nextInt(13)) {
            case 0 -> {
                System.arraycopy(t, 0, qp.c, 0, qp.n);
                solver.setLinear(t);
                solver.setOffset(++qp.offset);
            }
            case 1 -> {
                RandomProblems.boundAround(random, qp, random.nextInt(qp.n + qp.m), random.nextInt(-3, 4));
                solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
                solver.setRowBounds(qp.rowPart(qp.lower), qp.rowPart(qp.upper));
            }
            case 2 -> {
                RandomProblems.fillHessian(random, qp, RandomProblems.convexShape(random));
                solver.setHessian(qp.hessian());
            }
            case 3 -> {
                RandomProblems.fillRows(random, qp);
                solver.setRowMatrix(qp.problem().rowMatrix());
            }
            case 4 -> {
                Arrays.stream(qp.a).forEach(row -> row[0] *= -1);
                solver.setRowMatrixValues(qp.problem().rowMatrix().values());
            }
            case 5 -> {
                qp.addToHessian(qp.sense(), t, t);
                solver.updateHessian(qp.sense(), t);
            }
            case 6 -> solver.startFrom(RandomProblems.workingSet(random, qp.n, qp.m));
            case 7 -> solver.startFrom(t);
            case 8 -> solver.startFrom(t, RandomProblems.integers(random, qp.m, 3), t);
            case 9 -> solver.setSettings(Solves.varied(random, Solves.DEFAULT));
            case 10, 11 -> solver.shift(random.nextInt(qp.n + 1), random.nextInt(qp.m + 1));
            default -> {}
        }
    }

    @Test
    void anIndefiniteProblemEndsAtAStationaryPoint() {
        Seeds.check(200, random -> {
            DenseQp qp = RandomProblems.arbitrary(random, 5, 4, Shape.INDEFINITE, true);
            // Penalties that outgrow any negative curvature.
            Penalties penalties = new Penalties(filled(9, random.nextInt(3)), filled(9, 500));
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
                penalties.handTo(solver, qp);
                assertTrue(
                        solver.solve().status().isOptimum(), solver.solution().toString());
                penalties.assertStationary(qp, solver.solution());
            }
        });
    }

    @Test
    void newCostsBoundsAndLinearWeightsKeepTheFactors() {
        Random random = Seeds.random(3);
        DenseQp qp = ControlProblem.random(random, 30);
        Penalties penalties = Penalties.random(random, qp.n + qp.m);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            penalties.handTo(solver, qp);
            solver.solve();
            qp.c[5] += 1;
            qp.upper[6] = INF;
            Arrays.setAll(penalties.linear(), k -> 1.1 * penalties.linear()[k]);
            solver.setLinear(qp.c);
            solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
            penalties.handTo(solver, qp);
            penalties.assertSolved(qp, solver.solve());
            assertTrue(solver.solution().reused().contains(Reuse.FACTORS));

            Solution last = solver.solution();
            solver.setSettings(Solves.DEFAULT.withKernel("lu"));
            assertEquals(0, solver.solve().statistics().iterations());
            assertEquals(last.workingSet(), solver.solution().workingSet());
        }
    }

    @Test
    void penaltiesFollowTheirConstraintsWhenOthersAreRemoved() {
        DenseQp qp = ControlProblem.random(Seeds.random(4), 4);
        Penalties penalties = Penalties.random(Seeds.random(5), 12);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            penalties.handTo(solver, qp);
            solver.solve();
            solver.removeVariables(0);
            solver.removeRows(3);
            Penalties rest = new Penalties(
                    Arrays.copyOfRange(penalties.linear(), 1, 11), Arrays.copyOfRange(penalties.quadratic(), 1, 11));
            rest.assertSolved(qp.select(new int[] {1, 2, 3, 4, 5, 6, 7}, DenseQp.indices(3)), solver.solve());
        }
    }

    @Test
    void elasticRowsAreSoftRowsWithoutAQuadraticPenalty() {
        Problem problem = ControlProblem.random(Seeds.random(6), 5).problem();
        try (Solver elastic = Solver.create(problem, Solves.DEFAULT);
                Solver soft = Solver.create(problem, Solves.DEFAULT)) {
            elastic.setSoftRows(filled(5, 7), filled(5, 7));
            elastic.setElastic(filled(5, 0.1));
            soft.setSoftRows(filled(5, 0.1), new double[5]);
            Solves.assertSameBits(elastic.solve(), soft.solve());
            assertArrayEquals(
                    elastic.sensitivity().inverseReducedHessianTimes(filled(10, 1)),
                    soft.sensitivity().inverseReducedHessianTimes(filled(10, 1)));
        }
    }

    @Test
    void convexifyingLeavesThePenaltiesAlone() {
        try (Solver solver = Solver.create(pulled(-1), Solves.DEFAULT.withConvexify(true))) {
            solver.setSoftBounds(new double[] {3}, new double[] {2});
            Solution solution = solver.solve();
            assertEquals(9 / (solution.hessianShift() - 1 + 2), solution.x()[0], 1e-12);
        }
    }

    @Test
    void softRowsTakeDualRegularization() {
        Problem problem = pulled(1).toBuilder()
                .bounds(new double[] {-INF}, new double[] {INF})
                .rows(SparseMatrix.fromDense(new double[][] {ONE}), ONE, ONE)
                .build();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.setSoftRows(new double[] {3}, new double[] {2});
            solver.setDualRegularization(1, ONE);
            // x - 10 = y = -(3 + 2 v), with v = x + (y - 1) - 1.
            assertArrayEquals(new double[] {6.2}, solver.solve().x(), 1e-12);
        }
    }

    @Test
    void whatCannotWorkIsRefusedAndChangesNothing() {
        try (Solver solver = Solver.create(pulled(1), Solves.DEFAULT)) {
            solver.setDualRegularization(1, new double[0]);
            assertRefused("dual regularization", () -> solver.setSoftBounds(ONE, ONE));
            assertArrayEquals(ONE, solver.solve().x());
            solver.setDualRegularization(0, new double[0]);
            solver.solve();
            Sensitivity before = solver.sensitivity();
            solver.setSoftBounds(ONE, ONE);
            assertRefused("changed", () -> before.linearRange(0));
            assertRefused("dual regularization", () -> solver.setDualRegularization(1, new double[0]));
            assertArrayEquals(new double[] {5}, solver.solve().x(), 1e-12);
            assertRefused("soft bounds", solver::sensitivity);
            assertRefused("soft bounds", () -> solver.path(Perturbation.none(), 1));
        }
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(IllegalStateException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
