package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Hot starts with new matrices that end on the pattern of the interior method, with no later rung to hide behind. */
class NewtonSweepsTest {
    /** A random banded problem with many active bounds, and the means to move its matrices and costs. */
    private static final class Band {
        private static final int N = 240;
        private final DenseQp qp = new DenseQp(N, N / 3);
        private final Random random;

        Band(Random random) {
            this.random = random;
            for (int j = 0; j < N; j++) {
                qp.h[j][j] = random.nextDouble(2, 3);
                if (j > 0) {
                    qp.h[j][j - 1] = random.nextDouble(-0.9, 0.9);
                    qp.h[j - 1][j] = qp.h[j][j - 1];
                }
                qp.c[j] = 2 * random.nextGaussian();
                qp.bound(j, -1, 1);
            }
            for (int i = 0; i < N / 3; i++) {
                for (int t = 0; t < 12; t++) {
                    qp.a[i][(3 * i + t) % N] = random.nextGaussian();
                }
                qp.bound(N + i, i % 2 == 0 ? 0 : -1, i % 2 == 0 ? 0 : 1);
            }
        }

        Problem moved(double matrices, double costs) {
            for (double[] row : qp.a) {
                Arrays.setAll(row, j -> row[j] * (1 + matrices * random.nextGaussian()));
            }
            Arrays.setAll(qp.c, j -> qp.c[j] + costs * random.nextGaussian());
            return qp.problem();
        }
    }

    private static Statistics solveAndCompare(Solver solver, Problem step) {
        solver.setRowMatrix(step.rowMatrix());
        solver.setLinear(step.linear());
        Solution hot = solver.solve();
        Solution cold = Solves.cold(step, Solves.DEFAULT.withKernel("lu"));
        Optimality.assertOptimal(step, hot, cold.objective());
        assertArrayEquals(cold.x(), hot.x(), 1e-9);
        assertEquals(cold.isProvenStrict(), hot.isProvenStrict());
        return hot.statistics();
    }

    @Test
    void aFewViolationsAreMendedOnBordersOfOneFactorization() {
        int[] mended = new int[1];
        Seeds.check(6, random -> {
            Band band = new Band(random);
            try (Solver solver = Solver.create(band.moved(0, 0), Solves.GENERAL)) {
                solver.solve();
                for (int step = 0; step < 8; step++) {
                    Statistics work = solveAndCompare(solver, band.moved(0.004, 0.01));
                    boolean bordered = work.factorizations() == 1 && work.updates() == 0;
                    mended[0] += bordered && work.iterations() > 0 ? 1 : 0;
                }
            }
        });
        assertTrue(mended[0] >= 6, mended[0] + " steps");
    }

    /** In a control loop one change brings on others, and some are taken back. */
    @Test
    void longPathsOfPivotsEndAtTheOptimum() {
        long longest = 0;
        for (Plant plant : Plant.values()) {
            List<Problem> steps = ShootingSequence.of(plant, 60, 12, false);
            try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
                for (Problem step : steps) {
                    solver.setProblem(step);
                    Solution hot = solver.solve();
                    Optimality.assertOptimal(
                            step, hot, Solves.cold(step, Solves.GENERAL).objective());
                    Statistics work = hot.statistics();
                    boolean bordered = work.factorizations() == 1 && work.updates() == 0;
                    longest = Math.max(longest, bordered ? work.iterations() : 0);
                }
            }
        }
        assertTrue(longest >= 6, longest + " pivots");
    }

    @Test
    void matricesThatHaveAlmostConvergedKeepTheirFactors() {
        Seeds.check(6, random -> {
            Band band = new Band(random);
            try (Solver solver = Solver.create(band.moved(0, 0), Solves.GENERAL)) {
                solver.solve();
                for (double change : new double[] {1e-9, 1e-10, 1e-12}) {
                    assertEquals(
                            0, solveAndCompare(solver, band.moved(change, 0)).factorizations());
                }
                assertTrue(solveAndCompare(solver, band.moved(0.05, 0)).factorizations() > 0);
            }
        });
    }

    @ParameterizedTest
    @EnumSource(Plant.class)
    void whatSweepsHaveLearntDoesNotReachAColdStart(Plant plant) {
        List<Problem> steps = ShootingSequence.of(plant, 60, 6, false);
        try (Solver used = Solver.create(steps.get(0), Solves.GENERAL);
                Solver fresh = Solver.create(steps.get(0), Solves.GENERAL)) {
            for (Problem step : steps) {
                used.setProblem(step);
                used.solve();
            }
            used.setProblem(steps.get(0));
            used.startCold();
            assertArrayEquals(fresh.solve().x(), used.solve().x());
        }
    }
}
