package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.DenseQp.filled;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.Solution.Reuse;

/** A shift moves the start by a stage, and never changes the answer. */
class ShiftTest {
    /** Each variable, and each row with a free variable of its own, is pulled to a target and kept in [-1, 1]. */
    private static DenseQp separate(double[] targets, int stageRows) {
        int rows = stageRows * targets.length;
        DenseQp qp = new DenseQp((1 + stageRows) * targets.length, rows);
        for (int j = 0; j < qp.n; j++) {
            int stage = j / (1 + stageRows);
            qp.h[j][j] = 1;
            qp.c[j] = -targets[stage];
            if (j % (1 + stageRows) == 0) {
                qp.bound(j, -1, 1);
            } else {
                qp.a[j - stage - 1][j] = 1;
                qp.bound(qp.n + j - stage - 1, -1, 1);
            }
        }
        return qp;
    }

    private static double[] later(double[] targets, int stages) {
        return IntStream.range(0, targets.length)
                .mapToDouble(k -> targets[Math.min(k + stages, targets.length - 1)])
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"Infinity, 0", "2, 0", "2, 1", "0, 1"})
    void aPatternThatMovesByAStageNeedsNoIteration(double linear, double quadratic) {
        assertPatternMoves(linear, quadratic, Solves.DEFAULT);
        assertPatternMoves(linear, quadratic, Solves.GENERAL);
    }

    private static void assertPatternMoves(double linear, double quadratic, Settings settings) {
        double[] targets = {5, -5, 0.5, 2, -2, 0, -5, 5, 2};
        DenseQp qp = separate(targets, 1);
        Penalties penalties = new Penalties(filled(27, linear), filled(27, quadratic));
        try (Solver solver = Solver.create(qp.problem(), settings)) {
            penalties.handTo(solver, qp);
            solver.solve();
            for (int time : new int[] {1, 3, 4}) {
                DenseQp next = separate(later(targets, time), 1);
                solver.shift(2, 1);
                solver.setLinear(next.c);
                if (time == 3) {
                    solver.shift(2, 1);
                }
                Solution solution = solver.solve();
                penalties.assertSolved(next, solution);
                assertEquals(0, solution.statistics().iterations());
                assertTrue(solution.reused().containsAll(List.of(Reuse.SCALING, Reuse.WORKING_SET)));
            }
        }
    }

    @Test
    void thePointMovesTooEvenIfTheLastStageIsShort() {
        // Nothing moves a variable that the objective does not determine.
        DenseQp flat = new DenseQp(5, 0);
        try (Solver solver = Solver.create(flat.problem(), Solves.DEFAULT)) {
            solver.startFrom(new double[] {1, 2, 3, 4, 5});
            solver.shift(2, 0);
            assertArrayEquals(new double[] {3, 4, 5, 4, 5}, solver.solve().x());
            solver.shift(2, 0);
            assertArrayEquals(new double[] {5, 4, 5, 4, 5}, solver.solve().x());
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#methods")
    void equalitiesAndMissingBoundsMisleadNoStage(Settings settings) {
        DenseQp qp = separate(new double[] {0.5, 0.5, 5, 0.5, 0.5}, 0);
        qp.bound(0, 0.25, 0.25);
        qp.bound(1, -INF, INF);
        qp.bound(4, 0, 0);
        try (Solver solver = Solver.create(qp.problem(), settings)) {
            solver.solve();
            solver.setLinear(new double[] {-0.5, -5, -0.5, -0.5, -0.5});
            solver.shift(1, 0);
            Solution solution = solver.solve();
            assertArrayEquals(new double[] {0.25, 5, 0.5, 0.5, 0}, solution.x(), 1e-14);
            assertEquals(0, solution.statistics().iterations());
        }
    }

    @Test
    void itMayComeBeforeOrAfterTheSetters() {
        Seeds.check(200, random -> {
            Shape shape = Shape.values()[random.nextInt(4)];
            Problem first = RandomProblems.arbitrary(random, 7, 5, shape, true).problem();
            try (Solver before = Solver.create(first, Solves.DEFAULT);
                    Solver after = Solver.create(first, Solves.DEFAULT)) {
                for (int step = 0; step < 4; step++) {
                    Solution solution = before.solve();
                    Optimality.assertProved(before.problem(), solution);
                    Solves.assertSameBits(solution, after.solve());
                    Problem next = RandomProblems.arbitrary(random, 7, 5, shape, true).problem().toBuilder()
                            .maximize(first.isMaximization())
                            .build();
                    before.shift(2, 3);
                    before.setProblem(next);
                    after.setProblem(next);
                    after.shift(2, 3);
                }
            }
        });
    }

    @Test
    void itLeavesAColdStartAndTheLastSolutionAlone() {
        Problem problem = ControlProblem.random(Seeds.random(1), 8).problem();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.shift(2, 1);
            solver.solveInto(new double[16], new double[8], new double[16]);
            solver.shift(2, 1);
            Solves.assertSameBits(Solves.cold(problem, Solves.DEFAULT), solver.solution());
        }
    }
}
