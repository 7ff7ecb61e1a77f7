package org.qpblu.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.arrays.Dense;
import org.qpblu.lu.SpikeOrdering.Method;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** The implicit factors alone, since in the kernel explicit ones would hide their failures. */
class ImplicitFactorsTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(names = {"SRT", "SPK1"})
    void allSolvesUndoAProduct(Method method) {
        ScaledMatrix scaled = new ScaledMatrix();
        ImplicitFactors factors = new ImplicitFactors(scaled, method);
        for (int round = 0; round < 40; round++) {
            KktMatrix matrix = saddle(1 + random.nextInt(60), round % 3);
            int n = matrix.order();
            scaled.set(matrix);
            // A factorization that stops early must leave nothing behind.
            int[] polls = {round};
            factors.factor(0.5, () -> --polls[0] < 0);
            assertTrue(factors.factor(0.5, () -> false));
            double[] x = random.doubles(n, -1, 1).toArray();
            SparseVector b = new SparseVector(n);
            matrix.multiply(x, b.values());
            b.reindex(n);
            double[] whole = b.values().clone();
            SparseVector z = new SparseVector(n);
            z.copyFrom(b);
            double expected = Dense.dot(whole, x, 0, n);
            factors.solve(whole);
            assertArrayEquals(x, whole, 1e-9);
            factors.solveL(b);
            factors.solveUTransposed(z);
            assertEquals(expected, Dense.dot(z.values(), b.values(), 0, n), 1e-8);
            factors.solveU(b);
            assertArrayEquals(x, b.values(), 1e-9);
        }
    }

    /** The paper's figure 3(c), and its remark that symmetric permutations need a spike for every other row. */
    @Test
    void aTridiagonalMatrixNeedsOneSpikeButSrtMakesMany() {
        int n = 100;
        long rest = n + (3 * n - 2);
        assertEquals(n - 1, entriesRead(tridiagonal(n), Method.SPK1) - rest);
        assertTrue(entriesRead(tridiagonal(n), Method.SRT) - rest > n * n / 8);
    }

    @Test
    void spikesThatOutgrowTheirRoomGiveWayToExplicitFactors() {
        KktMatrix matrix = tridiagonal(4000);
        long explicit = entriesRead(matrix, Method.OFF);
        assertEquals(explicit, entriesRead(matrix, Method.SRT));
        assertNotEquals(explicit, entriesRead(matrix, Method.SPK1));
    }

    private long entriesRead(KktMatrix matrix, Method method) {
        try (var factors = new MarkowitzFactorization(KernelOptions.defaults(), method)) {
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
            double[] x = random.doubles(matrix.order(), -1, 1).toArray();
            double[] b = new double[x.length];
            matrix.multiply(x, b);
            factors.solve(b);
            assertArrayEquals(x, b, 1e-9);
            return factors.nonzeros();
        }
    }

    /** All its entries are 1, so it is singular only if 3 divides n + 1. */
    private static KktMatrix tridiagonal(int n) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(n);
        for (int j = 0; j < n; j++) {
            matrix.addColumn(j, 1);
            if (j + 1 < n) {
                matrix.addEntry(j + 1, 1);
            }
        }
        return matrix;
    }

    /** A diagonal H, and a square A with a strong diagonal and about two more entries in a column. */
    private KktMatrix saddle(int n, double curvature) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(n);
        for (int j = 0; j < 2 * n; j++) {
            matrix.addColumn(j, j < n ? curvature : -curvature / 4);
            for (int i = 0; i < n && j < n; i++) {
                if (i == j || random.nextInt(n) < 2) {
                    matrix.addEntry(n + i, i == j ? 5 : random.nextDouble(-2, 2));
                }
            }
        }
        return matrix;
    }
}
