package org.qpblu.studies.ldl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.ldl.Measures;
import org.qpblu.ldl.Samples;
import org.qpblu.ldl.StoredFactorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Jetpipattanapong and Srijuntongsiri, "A New Pivot Selection Algorithm for Symmetric Indefinite Factorization Arising
 * in Quadratic Programming with Block Constraint Matrices".
 */
class BlockPivotKernelTest {
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    /**
     * The rows of the paper's tables 1 and 3 that have 500 variables: the number of blocks, the width of the first, the
     * step to the next width, the rows for each five columns, and the nonzeros of L by the paper's method and by MA57.
     */
    @ParameterizedTest
    @CsvSource({
        "10, 50, 0, 1, 130250, 162210",
        "10, 50, 0, 4, 145250, 333090",
        "20, 25, 0, 1, 127750, 158829",
        "20, 25, 0, 4, 135250, 319565",
        "50, 10, 0, 1, 126250, 156691",
        "50, 10, 0, 4, 129250, 311023",
        "5, 50, 25, 1, 136500, 160937",
        "5, 50, 25, 4, 170250, 328058"
    })
    void hasThePapersCountOfNonzeros(int blocks, int width, int step, int fifths, long published, long ma57) {
        int[] widths = new int[blocks];
        Arrays.setAll(widths, b -> width + b * step);
        int[] heights = Arrays.stream(widths).map(w -> w / 5 * fifths).toArray();
        Random random = new Random(published);
        int n = Arrays.stream(widths).sum();
        KktMatrix matrix = Samples.of(blockMatrix(random, widths, heights, n), n);
        StoredFactorization ours = Measures.factored(new BlockPivotFactorization(DEFAULTS), matrix);
        long stored = Measures.factorsOf(ours).entries() + Measures.factorsOf(ours).size;
        long ldl = Measures.nonzerosOfL(Measures.factored(new LdlFactorization(DEFAULTS), matrix));
        double[] b = random.doubles(matrix.order()).toArray();
        double[] x = b.clone();
        ours.solve(x);
        double residual = Math.sqrt(
                Arrays.stream(Measures.residual(matrix, x, b)).map(r -> r * r).sum());
        System.out.printf(
                "%2d blocks from %2d x %2d: %d entries in L (the paper %d, its MA57 %d, ldl %d), residual %.1e%n",
                blocks, heights[0], width, stored, published, ma57, ldl, residual);
        assertEquals(published, stored);
        assertTrue(stored < ldl);
        assertTrue(residual < 1e-9);
    }

    /** H may be singular, zero or negative, and a block may have as many rows as columns, or more. */
    @Test
    void findsTheRankAndInertiaAndSolves() {
        Measures.checkStructured(new LdlStudy.BlockPivot().create(DEFAULTS), random -> {
            int[] widths = random.ints(1 + random.nextInt(5), 1, 8).toArray();
            int spare = 1 + random.nextInt(2);
            int[] heights =
                    Arrays.stream(widths).map(w -> random.nextInt(w + spare)).toArray();
            int n = Arrays.stream(widths).sum();
            return new Measures.Full(
                    blockMatrix(random, widths, heights, random.nextInt(3) == 0 ? random.nextInt(n) : n), n);
        });
    }

    @Test
    void refusesConstraintsThatDoNotSplit() {
        KktMatrix matrix = Samples.heat(10, 2, point -> true, 0);
        BlockPivotFactorization factors = new BlockPivotFactorization(DEFAULTS);
        factors.analyse(matrix);
        assertEquals(Result.UNSUITED, factors.factor(matrix, () -> false));
        assertTrue(factors.objection().contains("560 entries would fill in to 20000"), factors.objection());
    }

    /** As in the paper, H = R R', and the entries of R and of the blocks are uniform in (0, 1). */
    private static double[][] blockMatrix(Random random, int[] widths, int[] heights, int rank) {
        int n = Arrays.stream(widths).sum();
        int order = n + Arrays.stream(heights).sum();
        double[][] full = new double[order][order];
        double[][] root = new double[n][];
        for (int i = 0; i < n; i++) {
            root[i] = random.doubles(rank).toArray();
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int k = 0; k < rank; k++) {
                    sum += root[i][k] * root[j][k];
                }
                full[i][j] = sum;
                full[j][i] = sum;
            }
        }
        for (int b = 0, left = 0, top = n; b < widths.length; left += widths[b], top += heights[b], b++) {
            for (int i = top; i < top + heights[b]; i++) {
                for (int j = left; j < left + widths[b]; j++) {
                    full[i][j] = random.nextDouble();
                    full[j][i] = full[i][j];
                }
            }
        }
        return full;
    }
}
