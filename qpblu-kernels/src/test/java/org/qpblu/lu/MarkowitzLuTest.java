package org.qpblu.lu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.catalog.ProductionKernel;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Pivoting;
import org.qpblu.spi.KktMatrix;

class MarkowitzLuTest {
    private final Random random = new Random(2);
    private final LuFactors factors = new LuFactors();
    private final MarkowitzLu lu = new MarkowitzLu(factors);

    /** Huynh, section 5.1.1. Its smallest singular value is near delta^3, and the other three are near 1. */
    private static double[][] thesisExample(double delta) {
        return new double[][] {{delta, 1, 0, 0}, {0, delta, 1, 1}, {0, 0, delta, 1}, {0, 0, 0, delta}};
    }

    @ParameterizedTest
    @EnumSource(names = {"ROOK", "COMPLETE"})
    void findsRankThreeInTheExampleOfTheThesis(Pivoting pivoting) {
        for (double delta : new double[] {1e-10, 1e-4}) {
            factor(thesisExample(delta), pivoting, 0.5);
            assertEquals(3, factors.rank());
            assertFalse(factors.hasPivotInColumn(0));
            assertFalse(factors.hasPivotInRow(3));
        }
    }

    @Test
    void partialPivotingSeesFourSmallPivotsInThatExample() {
        factor(thesisExample(1e-10), Pivoting.PARTIAL, 0.5);
        assertEquals(4, factors.rank());
        for (int k = 0; k < 4; k++) {
            assertEquals(1e-10, factors.pivot(k));
        }
    }

    @Test
    void theKernelTurnsToRookPivotingWhenPartialPivotingHidesASingularity() {
        // A has 0.3 on its diagonal and 1 above it: no pivot is small, but one singular value is near 0.3^m.
        int m = 60;
        KktMatrix matrix = new KktMatrix();
        matrix.reset(m);
        for (int j = 0; j < 2 * m; j++) {
            matrix.addColumn(j, 0);
            for (int i = Math.max(0, j - 1); j < m && i <= j; i++) {
                matrix.addEntry(m + i, i == j ? 0.3 : 1);
            }
        }
        Factorization partial =
                new ProductionKernel.Lu().create(KernelOptions.defaults().withPivoting(Pivoting.PARTIAL));
        assertEquals(Factorization.Result.FACTORED, partial.factor(matrix, () -> false));
        Factorization automatic = new ProductionKernel.Lu().create(KernelOptions.defaults());
        assertEquals(Factorization.Result.SINGULAR, automatic.factor(matrix, () -> false));
        assertEquals(2, automatic.dependent(new int[2 * m]));
    }

    @ParameterizedTest
    @EnumSource(names = {"PARTIAL", "ROOK", "COMPLETE"})
    void findsThePlantedRankOfRectangularMatrices(Pivoting pivoting) {
        for (int round = 0; round < 120; round++) {
            int m = 1 + random.nextInt(90);
            int n = 1 + random.nextInt(90);
            int rank = round % 3 == 0 ? Math.min(m, n) : random.nextInt(Math.min(m, n) + 1);
            double[][] left = tall(m, rank, round % 4);
            double[][] right = tall(n, rank, round % 5);
            double[][] a = new double[m][];
            Arrays.setAll(a, i -> times(right, left[i]));
            factor(a, pivoting, 0.5);
            // Partial pivoting may take a rounding error for a pivot.
            assertEquals(rank, pivoting == Pivoting.PARTIAL ? Math.min(rank, factors.rank()) : factors.rank());
            assertSolvesConsistentSystem(a);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PARTIAL", "ROOK", "COMPLETE"})
    void keepsAnArrowSparse(Pivoting pivoting) {
        int n = 700;
        double[][] a = new double[n][n];
        for (int i = 0; i < n; i++) {
            a[0][i] = random.nextDouble(-0.1, 0.1);
            a[i][0] = random.nextDouble(-0.1, 0.1);
            a[i][i] = 2;
        }
        factor(a, pivoting, 0.1);
        assertEquals(3 * n - 2, factors.nonzeros());
        assertSolvesConsistentSystem(a);
    }

    @Test
    void takesAPermutedTriangleWithoutFill() {
        int n = 200;
        double[][] a = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int e = 0; e < 3; e++) {
                a[7 * i % n][11 * random.nextInt(i + 1) % n] = random.nextDouble(0.1, 0.3);
            }
            a[7 * i % n][11 * i % n] = 1;
        }
        long entries = Arrays.stream(a)
                .flatMapToDouble(Arrays::stream)
                .filter(v -> v != 0)
                .count();
        factor(a, Pivoting.PARTIAL, 1);
        assertEquals(entries, factors.nonzeros());
        assertSolvesConsistentSystem(a);
    }

    @Test
    void stopsWhenAsked() {
        Columns a = columns(tall(80, 80, 5));
        Columns transposed = new Columns();
        transposed.setTransposed(a);
        assertFalse(lu.factor(a, transposed, new LuPivotRule(Pivoting.PARTIAL, 0.1, 0), () -> true));
    }

    /** A sparse matrix of full column rank: some of its rows form a diagonally dominant square. */
    private double[][] tall(int rows, int columns, int perRow) {
        double[][] a = new double[rows][columns];
        int shift = random.nextInt(rows);
        for (int i = 0; i < rows && columns > 0; i++) {
            double[] row = a[(i + shift) % rows];
            for (int e = 0; e < perRow; e++) {
                row[random.nextInt(columns)] = random.nextDouble(-1, 1);
            }
            if (i < columns) {
                row[i] = perRow + 1;
            }
        }
        return a;
    }

    private void factor(double[][] dense, Pivoting pivoting, double threshold) {
        Columns a = columns(dense);
        Columns transposed = new Columns();
        transposed.setTransposed(a);
        assertTrue(lu.factor(a, transposed, new LuPivotRule(pivoting, threshold, 1e-11), () -> false));
    }

    /** The independent columns alone must reach any vector in the range of A, in the dependent rows too. */
    private void assertSolvesConsistentSystem(double[][] a) {
        int size = Math.max(a.length, a[0].length);
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        factors.finish(ones, ones);
        double[] b = times(a, random.doubles(size, -1, 1).toArray());
        double[] x = Arrays.copyOf(b, size);
        factors.solve(x);
        assertArrayEquals(b, times(a, x), 1e-8);
    }

    private static Columns columns(double[][] dense) {
        Columns a = new Columns();
        a.reset(dense.length);
        for (int j = 0; j < dense[0].length; j++) {
            for (int i = 0; i < dense.length; i++) {
                if (dense[i][j] != 0) {
                    a.add(i, dense[i][j]);
                }
            }
            a.endColumn();
        }
        return a;
    }

    private static double[] times(double[][] a, double[] x) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a[i].length; j++) {
                product[i] += a[i][j] * x[j];
            }
        }
        return product;
    }
}
