package org.qpblu.ldl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** What shows only in large fronts, or over a sequence of matrices. A row diagonal of zero selects pivoting. */
class LargeMatricesTest {
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.01})
    void threadsChangeNoBit(double rowDiagonal) {
        KktMatrix matrix = Samples.heat(15, 3, v -> v % 3 == 0, rowDiagonal);
        double[] b = random.doubles(matrix.order()).toArray();
        double[][] solutions = {b.clone(), b.clone(), b.clone()};
        for (int threads = 1; threads <= solutions.length; threads++) {
            try (Factorization factors = new LdlFactorization(DEFAULTS.withThreads(threads))) {
                assertFactors(matrix, factors);
                assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
                factors.solve(solutions[threads - 1]);
                assertArrayEquals(solutions[0], solutions[threads - 1]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.01})
    void stopsAtAnyPollAndWorksAfterwards(double rowDiagonal) {
        KktMatrix matrix = Samples.heat(14, 3, v -> false, rowDiagonal);
        KernelOptions options = DEFAULTS.withOrdering(KernelOptions.Ordering.NESTED_DISSECTION);
        AtomicInteger polls = new AtomicInteger();
        Factorization counted = new LdlFactorization(options);
        counted.analyse(matrix);
        assertEquals(Result.FACTORED, counted.factor(matrix, () -> polls.incrementAndGet() < 0));
        for (int allowed : new int[] {0, 2, polls.get() / 2, polls.get() - 1}) {
            Factorization factors = new LdlFactorization(options);
            AtomicInteger left = new AtomicInteger(allowed);
            factors.analyse(matrix);
            assertEquals(Result.CANCELLED, factors.factor(matrix, () -> left.getAndDecrement() <= 0));
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
            LdlTest.checkSolves(matrix, factors, random, "after " + allowed + " polls");
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.01})
    void threadsSurviveAnExceptionFromThePoll(double rowDiagonal) {
        KktMatrix matrix = Samples.heat(15, 3, v -> false, rowDiagonal);
        AtomicInteger polls = new AtomicInteger();
        BooleanSupplier throwing = () -> {
            if (polls.incrementAndGet() == 2) {
                throw new IllegalStateException("from a listener");
            }
            return false;
        };
        try (Factorization factors = new LdlFactorization(DEFAULTS.withThreads(2))) {
            assertFactors(matrix, factors);
            assertThrows(IllegalStateException.class, () -> {
                for (int round = 0; round < 2; round++) {
                    factors.factor(matrix, throwing);
                }
            });
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
            LdlTest.checkSolves(matrix, factors, random, "after the exception");
        }
    }

    @Test
    void aCarriedOrderStaysSparseAndSavesWork() {
        Factorization carried = new LdlFactorization(DEFAULTS);
        boolean[] free = new boolean[900];
        double saved = 0;
        for (int step = 0; step < 40; step++) {
            random.ints(25, 0, free.length).forEach(v -> free[v] = !free[v]);
            KktMatrix matrix = Samples.heat(30, 2, v -> free[v], 0);
            Factorization fresh = new LdlFactorization(DEFAULTS);
            assertFactors(matrix, fresh);
            assertFactors(matrix, carried);
            assertTrue(carried.nonzeros() < 1.5 * fresh.nonzeros(), "step " + step);
            saved += fresh.work() - carried.work();
        }
        assertTrue(saved > 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.01})
    void allocatesNothingOnceWarm(double rowDiagonal) {
        KktMatrix[] matrices = {
            Samples.heat(25, 2, v -> v % 3 == 0, rowDiagonal), Samples.heat(25, 2, v -> v % 6 == 0, rowDiagonal)
        };
        Factorization factors = new LdlFactorization(DEFAULTS);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        BooleanSupplier never = () -> false;
        long least = Long.MAX_VALUE;
        // Vectors are objects until the optimizing compiler has had its turn, which a busy machine delays.
        for (int round = 0; round < 2000 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (KktMatrix matrix : matrices) {
                factors.analyse(matrix);
                factors.factor(matrix, never);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertEquals(0, least);
    }

    /** Delaying all these variables to the rows would form a front of 30,000 columns. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3})
    void weakVariablesOnDenseRowsStaySparse(double curvature) {
        KktMatrix matrix = Samples.arrow(30_000, 3, curvature, random);
        Factorization factors = new LdlFactorization(DEFAULTS);
        factors.analyse(matrix);
        assertEquals(curvature == 0 ? Result.SINGULAR : Result.FACTORED, factors.factor(matrix, () -> false));
        assertEquals(curvature == 0 ? 29_997 : 0, factors.dependent(new int[matrix.order()]));
        assertEquals(3, factors.negativeEigenvalues());
        assertTrue(factors.nonzeros() < 10L * matrix.order());
        LdlTest.checkSolves(matrix, factors, random, "curvature " + curvature);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.01})
    void worksOnAfterGivingBackItsWorkspace(double rowDiagonal) {
        KktMatrix matrix = Samples.heat(160_000, 1, v -> v > 10, rowDiagonal);
        Factorization factors = new LdlFactorization(DEFAULTS);
        for (int round = 0; round < 3; round++) {
            if (round != 1) {
                factors.analyse(matrix);
            }
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
            double[] b = new double[matrix.order()];
            double[] x = random.doubles(b.length).toArray();
            matrix.multiply(x, b);
            factors.solve(b);
            assertArrayEquals(x, b, 1e-8);
        }
    }

    @Test
    void countsTheFixedPivotsThatItReplaces() {
        KktMatrix matrix = Samples.of(new double[][] {{2, 0, 0}, {0, -1, 0}, {0, 0, 3}}, 3);
        matrix.markQuasiDefinite();
        Factorization factors = new LdlFactorization(DEFAULTS);
        factors.analyse(matrix);
        assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
        assertEquals(1, factors.negativeEigenvalues());
    }

    @Test
    void theForecastIsNearTheCount() {
        KktMatrix matrix = Samples.heat(40, 2, v -> true, -0.01);
        Factorization factors = new LdlFactorization(DEFAULTS);
        factors.analyse(matrix);
        double forecast = factors.work();
        long entries = factors.nonzeros();
        assertFactors(matrix, factors);
        assertEquals(0, Math.log(forecast / factors.work()), Math.log(2));
        assertEquals(1, (double) entries / factors.nonzeros(), 0.1);
    }

    private void assertFactors(KktMatrix matrix, Factorization factors) {
        factors.analyse(matrix);
        assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
        assertEquals(matrix.order() - matrix.variables(), factors.negativeEigenvalues());
        LdlTest.checkSolves(matrix, factors, random, "order " + matrix.order());
    }
}
