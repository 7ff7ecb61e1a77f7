package org.qpblu.ldl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

class ReplayTest {
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    /** The paper counts the searches for pivots in a sequence of matrices with one pattern: 3 for 50. */
    @Test
    void driftingValuesNeedFewSearches() {
        int length = 50;
        LdlFactorization on = new LdlFactorization(DEFAULTS);
        LdlFactorization off = new LdlFactorization(DEFAULTS.withPivotReuse(false));
        Random random = new Random(1);
        KktMatrix matrix = Samples.heat(20, 2, v -> v % 3 != 0, 0);
        for (int j = 0; j < 400; j += 2) {
            matrix.setDiagonal(j, 1e-6);
        }
        on.analyse(matrix);
        off.analyse(matrix);
        for (int step = 0; step < length; step++) {
            drift(matrix, random, 0.05);
            for (LdlFactorization factors : new LdlFactorization[] {on, off}) {
                assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
                assertEquals(400, factors.negativeEigenvalues());
                LdlTest.checkSolves(matrix, factors, random, "step " + step);
            }
        }
        int searches = length - on.replay.successes;
        System.out.printf("%d matrices with %d 2x2 pivots: %d searches%n", length, on.factors.pairs, searches);
        assertTrue(on.factors.pairs > 50 && searches <= 8, searches + " searches");
        assertEquals(0, off.replay.successes);
    }

    @Test
    void theMonitorNoticesEveryLossOfRankOrStability() {
        int successes = 0;
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed * 7919L);
            int n = random.nextInt(2, 40);
            double[][] full = Samples.saddle(random, n, random.nextInt(n));
            LdlFactorization factors = new LdlFactorization(DEFAULTS.withMatching(seed % 4 == 0));
            KktMatrix near = Samples.of(full, n);
            drift(near, random, 0.5);
            for (int j = 0; seed % 2 == 0 && j < n; j++) {
                near.setDiagonal(j, full[j][j] + 0.5);
            }
            factors.analyse(near);
            for (int again = 0; again < 4; again++) {
                factors.factor(near, () -> false);
            }
            successes += factors.replay.successes;
            Measures.checkAgainstEigenvalues(factors, full, n, "seed " + seed);
        }
        assertTrue(successes > 300, successes + " replays");
    }

    @Test
    void threadsChangeNoBit() {
        double[][] solutions = new double[2][];
        for (int threads = 1; threads <= 2; threads++) {
            KktMatrix matrix = Samples.heat(11, 3, v -> v % 3 != 0, 0);
            try (LdlFactorization factors = new LdlFactorization(DEFAULTS.withThreads(threads))) {
                factors.analyse(matrix);
                for (int again = 0; again < 4; again++) {
                    factors.factor(matrix, () -> false);
                }
                assertTrue(factors.replay.successes > 0);
                solutions[threads - 1] = Measures.imageOfOnes(matrix);
                factors.solve(solutions[threads - 1]);
            }
        }
        assertArrayEquals(solutions[0], solutions[1]);
        assertEquals(1, solutions[0][0], 1e-9);
    }

    private static void drift(KktMatrix matrix, Random random, double share) {
        for (int p = 0; p < matrix.nonzeros(); p++) {
            matrix.values()[p] *= 1 + random.nextDouble(-share, share);
        }
    }
}
