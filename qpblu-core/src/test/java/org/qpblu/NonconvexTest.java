package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Solves.cold;

import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.io.ProblemFiles;
import org.qpblu.matrix.SymmetricMatrix;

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

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void neverRisesFromAFeasibleStartThatIsStationaryAndDegenerate(Settings settings) {
        Seeds.check(400, random -> {
            int n = random.nextInt(2, 14);
            Planted planted = RandomProblems.planted(random, n, random.nextInt(n), Shape.INDEFINITE);
            try (Solver solver = Solver.create(planted.qp().problem(), settings)) {
                solver.startFrom(planted.x());
                Solution solution = solver.solve();
                assertSecondOrder(planted.qp(), solution);
                assertTrue(solution.objective() <= planted.objective() + 1e-7, "the objective rose");
            }
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void leavesACornerAtWhichOnlyTwoBoundsTogetherHideADescent(double diagonal) {
        DenseQp qp = unitSquare(diagonal, -2);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            solver.startFrom(new double[2]);
            Solution solution = solver.solve();
            assertArrayEquals(new double[] {1, 1}, solution.x());
            assertTrue(solution.isProvenStrict());
        }
    }

    @Test
    void anEdgeOfMinimizersIsNotStrict() {
        Solution solution = cold(unitSquare(0, 1).problem(), Solves.DEFAULT);
        assertEquals(Status.LOCAL_OPTIMUM, solution.status());
        assertEquals(0, solution.objective());
        assertFalse(solution.isProvenStrict());
    }

    @Test
    void aZeroMultiplierWithCurvatureBehindItIsStrict() {
        DenseQp qp = unitSquare(1, 0);
        qp.h[1][1] = -1;
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            solver.startFrom(new double[2]);
            Solution solution = solver.solve();
            assertArrayEquals(new double[] {0, 1}, solution.x());
            assertTrue(solution.isProvenStrict());
        }
    }

    /** A chain with a row on each triple, which is concave in a few variables, at a start that holds no bound. */
    @ParameterizedTest
    @ValueSource(strings = {"dense", "ldl"})
    void aLargeIndefiniteWorkingSetKeepsItsFreeVariables(String kernel) {
        DenseQp qp = new DenseQp(300, 100);
        for (int j = 0; j < qp.n; j++) {
            qp.h[j][j] = j % 100 == 50 ? -20 : 4;
            qp.h[j][(j + 1) % qp.n] = 1;
            qp.h[(j + 1) % qp.n][j] = 1;
            qp.a[j / 3][j] = 1;
            qp.bound(j, -1, 1);
            qp.bound(qp.n + j / 3, 0, 0);
        }
        try (Solver solver = Solver.create(qp.problem(), Solves.BASIS.withKernel(kernel))) {
            solver.startFrom(new double[qp.n]);
            Solution solution = solver.solve();
            assertSecondOrder(qp, solution);
            assertTrue(solution.isProvenStrict());
            // From a vertex, each of some 200 variables would have to be released by an update.
            assertTrue(
                    solution.statistics().updates() < 30, solution.statistics().updates() + " updates");
            assertTrue(solution.statistics().factorizations() <= 4);
        }
    }

    @Test
    void aWarmStartFollowsASmallChangeInAFewIterations() {
        Seeds.check(20, random -> {
            DenseQp qp = new DenseQp(80, 0);
            RandomProblems.fillHessian(random, qp, Shape.INDEFINITE);
            for (int j = 0; j < qp.n; j++) {
                qp.c[j] = random.nextGaussian();
                qp.bound(j, -1, 1);
            }
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT.withCrash(Settings.Crash.INTERIOR))) {
                assertTrue(solver.solve().statistics().interiorIterations() > 0);
                qp.h[0][0] += 1e-3;
                Arrays.fill(qp.upper, 0.999);
                solver.setProblem(qp.problem());
                Solution solution = solver.solve();
                assertSecondOrder(qp, solution);
                assertTrue(solution.reused().contains(Solution.Reuse.WORKING_SET));
                assertTrue(solution.statistics().iterations() <= 5, solution.toString());
            }
        });
    }

    @Test
    void manyStartsFindWhatEnumerationFindsAndRepeat() {
        Settings settings = Solves.DEFAULT.withStarts(60);
        Seeds.check(100, random -> {
            DenseQp qp = RandomProblems.arbitrary(random, 4, random.nextInt(3), Shape.INDEFINITE, true);
            Solution solution = cold(qp.problem(), settings);
            assertSecondOrder(qp, solution);
            assertEquals(
                    solution.status() == Status.LOCAL_OPTIMUM ? 60 : 1,
                    solution.statistics().starts());
            Enumeration.optimum(qp).ifPresent(best -> Optimality.assertClose(best, solution.objective(), "the best"));
            Solves.assertSameBits(solution, cold(qp.problem(), settings));
        });
    }

    @Test
    void aLimitEndsTheStartsAndKeepsTheBestOptimum() {
        DenseQp qp = unitSquare(-3, 1);
        Solution solution =
                cold(qp.problem(), Solves.DEFAULT.withStarts(100_000).withIterationLimit(50));
        assertEquals(Status.LOCAL_OPTIMUM, solution.status());
        assertSecondOrder(qp, solution);
        assertTrue(solution.statistics().starts() < 100_000);
    }

    @Test
    void convexifyingSolvesTheShiftedProblemAndFollowsChanges() {
        Settings settings = Solves.DEFAULT.withConvexify(true);
        Seeds.check(150, random -> {
            DenseQp qp = RandomProblems.arbitrary(random, random.nextInt(1, 12), 2, Shape.INDEFINITE, true);
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                assertConvexified(qp.problem(), solver.solve());
                qp.c[0]++;
                solver.setLinear(qp.c);
                assertConvexified(qp.problem(), solver.solve());
                double[] t = RandomProblems.integers(random, qp.n, 3);
                qp.addToHessian(-qp.sense(), t, t);
                solver.updateHessian(-qp.sense(), t);
                assertConvexified(qp.problem(), solver.solve());
                solver.setSettings(Solves.DEFAULT);
                assertSecondOrder(qp, solver.solve());
                assertEquals(0, solver.solution().hessianShift());
            }
        });
    }

    @Test
    void aPathRefusesAConvexifiedProblem() {
        try (Solver solver = Solver.create(unitSquare(0, 1).problem(), Solves.DEFAULT.withConvexify(true))) {
            assertThrows(IllegalStateException.class, () -> solver.path(Perturbation.none(), 1));
        }
    }

    private static void assertConvexified(Problem problem, Solution solution) {
        double needed = Math.max(0, -SecondOrder.leastCurvature(problem, k -> false));
        double shift = (problem.isMaximization() ? -1 : 1) * solution.hessianShift();
        assertTrue(shift >= 1.24 * needed - 1e-9 && shift <= 2.51 * needed, shift + " for " + needed);
        assertNotEquals(Status.LOCAL_OPTIMUM, solution.status());
        SymmetricMatrix shifted = problem.hessian().plusDiagonal(solution.hessianShift());
        SecondOrder.assertHolds(problem.toBuilder().hessian(shifted).build(), solution);
    }

    @ParameterizedTest
    @ValueSource(strings = {"spar040-060-1", "spar125-075-1", "ncvxqp5-1000", "ncvxqp8-1000", "ncvxbqp3-10000"})
    void publishedProblemsEndWithNoNegativeCurvature(String name) throws IOException {
        Problem problem = ProblemFiles.read(PublicData.file("nonconvex/" + name + ".qps.gz"));
        Solution solution = cold(problem, Solves.DEFAULT);
        assertEquals(Status.LOCAL_OPTIMUM, solution.status());
        SecondOrder.assertHolds(problem, solution);
    }

    private static DenseQp unitSquare(double diagonal, double coupling) {
        DenseQp qp = new DenseQp(2, 0);
        for (int j = 0; j < 2; j++) {
            qp.h[j][j] = diagonal;
            qp.h[j][1 - j] = coupling;
            qp.bound(j, 0, 1);
        }
        return qp;
    }

    private static void assertSecondOrder(DenseQp qp, Solution solution) {
        SecondOrder.assertHolds(qp.problem(), solution);
    }
}
