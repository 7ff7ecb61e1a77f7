package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.Settings.Crash;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The kernel {@code ldl-blockpivot} in the solver, on problems of its structure that are built around a solution. */
class BlockConstraintsTest {
    private static final int PROBLEMS = 24;

    @ParameterizedTest
    @EnumSource(Crash.class)
    void solvesProblemsOfItsStructureWithoutAFallback(Crash crash) {
        Settings settings =
                Solves.DEFAULT.withKernel("ldl-blockpivot").withCrash(crash).withTolerance(1e-9);
        for (int seed = 0; seed < PROBLEMS; seed++) {
            Random random = new Random(seed * 7919L);
            int[] widths = random.ints(2 + seed % 7, 5, 25).toArray();
            double[] x = random.doubles(Arrays.stream(widths).sum(), -1, 1).toArray();
            double[][] a = blockDiagonal(random, widths, seed % 2 == 0 ? 0.2 : 0.6);
            Solution solution = Solves.cold(around(x, a, random), settings);
            String place = "seed " + seed;
            assertEquals(Status.OPTIMAL, solution.status(), place);
            assertArrayEquals(x, solution.x(), 1e-7, place);
            assertEquals(0, solution.statistics().kernelFallbacks(), place);
            assertTrue(crash != Crash.INTERIOR || solution.statistics().interiorIterations() > 0, place);
        }
    }

    /** Full blocks of these widths, with so many rows for each column. */
    private static double[][] blockDiagonal(Random random, int[] widths, double rowShare) {
        int[] heights = Arrays.stream(widths).map(w -> (int) (rowShare * w)).toArray();
        double[][] a =
                new double[Arrays.stream(heights).sum()][Arrays.stream(widths).sum()];
        for (int b = 0, i = 0, left = 0; b < widths.length; left += widths[b++]) {
            for (int k = 0; k < heights[b]; k++) {
                System.arraycopy(random.doubles(widths[b]).toArray(), 0, a[i++], left, widths[b]);
            }
        }
        return a;
    }

    /** A strictly convex problem whose minimizer is x. A quarter of the bounds and half of the rows are active. */
    private static Problem around(double[] x, double[][] rows, Random random) {
        int n = x.length;
        SymmetricMatrix h = denseHessian(random, n);
        SparseMatrix a = SparseMatrix.fromDense(rows);
        double[] rowLower = a.multiply(x);
        double[] rowUpper = rowLower.clone();
        double[] y = new double[rows.length];
        for (int i = 0; i < y.length; i++) {
            boolean active = i % 2 == 0;
            y[i] = active ? random.nextDouble() : 0;
            rowLower[i] -= active ? 0 : 0.5;
            rowUpper[i] += i % 4 == 0 ? 0 : 1;
        }
        // c = A'y + z - Hx
        double[] c = a.transpose().multiply(y);
        double[] hx = h.multiply(x);
        double[] lower = new double[n];
        double[] upper = new double[n];
        for (int j = 0; j < n; j++) {
            boolean active = random.nextInt(4) == 0;
            c[j] += (active ? random.nextDouble() : 0) - hx[j];
            lower[j] = active ? x[j] : -2;
            upper[j] = 2;
        }
        return Problem.builder(n)
                .hessian(h)
                .linear(c)
                .rows(a, rowLower, rowUpper)
                .bounds(lower, upper)
                .build();
    }

    /** Its diagonal dominates. */
    private static SymmetricMatrix denseHessian(Random random, int n) {
        double[][] h = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                h[i][j] = i == j ? 1 + random.nextDouble() : random.nextDouble(-1, 1) / n;
                h[j][i] = h[i][j];
            }
        }
        return SymmetricMatrix.fromFull(h);
    }
}
