package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Optimality.assertOptimal;
import static org.qpblu.Optimality.assertProved;
import static org.qpblu.RandomProblems.gaussian;

import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.Solution.Reuse;

/** Any guess is a valid start, and a right one leaves nothing to do. */
class StartTest {
    private static Solution solveFrom(Problem problem, Settings settings, Consumer<Solver> start) {
        try (Solver solver = Solver.create(problem, settings)) {
            start.accept(solver);
            return solver.solve();
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void repairsSingularWorkingSets(Settings settings) {
        Seeds.check(200, random -> {
            Planted planted = RandomProblems.planted(random, 40);
            Problem problem = planted.qp().problem();
            WorkingSet guess = RandomProblems.workingSet(random, problem.variables(), problem.rows());
            assertOptimal(problem, solveFrom(problem, settings, s -> s.startFrom(guess)), planted.objective());
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void reachesCertificatesFromAnyWorkingSet(Settings settings) {
        Seeds.check(200, random -> {
            int n = random.nextInt(1, 20);
            int m = random.nextInt(n + 2);
            Problem problem = RandomProblems.arbitrary(random, n, m, RandomProblems.convexShape(random), false)
                    .problem();
            WorkingSet guess = RandomProblems.workingSet(random, n, m);
            assertProved(problem, solveFrom(problem, settings, s -> s.startFrom(guess)));
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void startsFromWrongPointsAndMultipliers(Settings settings) {
        Seeds.check(100, random -> {
            Planted planted = RandomProblems.planted(random, 40);
            Problem problem = planted.qp().problem();
            double scale = Math.pow(10, random.nextInt(-2, 7));
            double[] x = random.nextBoolean() ? planted.x() : gaussian(random, problem.variables(), scale);
            double[] y = gaussian(random, problem.rows(), scale);
            double[] z = gaussian(random, problem.variables(), scale);
            assertOptimal(problem, solveFrom(problem, settings, s -> s.startFrom(x)), planted.objective());
            assertOptimal(problem, solveFrom(problem, settings, s -> s.startFrom(x, y, z)), planted.objective());
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void theOptimalWorkingSetOrPointNeedsNoIterations(Settings settings) {
        Seeds.check(40, random -> {
            Problem problem = ControlProblem.random(random, 10).problem();
            Solution first = Solves.cold(problem, settings);
            assertTrue(first.reused().isEmpty());
            Solution fromSet = solveFrom(problem, settings, s -> s.startFrom(first.workingSet()));
            Solution fromPoint = solveFrom(problem, settings, s -> s.startFrom(first.x(), first.y(), first.z()));
            for (Solution again : new Solution[] {fromSet, fromPoint}) {
                assertOptimal(problem, again, first.objective());
                assertEquals(0, again.statistics().iterations());
                assertTrue(again.reused().contains(Reuse.WORKING_SET));
            }
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void startColdForgetsTheWorkingSet(Settings settings) {
        Problem problem = ControlProblem.random(Seeds.random(1), 10).problem();
        try (Solver solver = Solver.create(problem, settings)) {
            Solution first = solver.solve();
            solver.startCold();
            Solution second = solver.solve();
            assertOptimal(problem, second, first.objective());
            assertFalse(second.reused().contains(Reuse.WORKING_SET));
            assertFalse(second.reused().contains(Reuse.FACTORS));
        }
    }
}
