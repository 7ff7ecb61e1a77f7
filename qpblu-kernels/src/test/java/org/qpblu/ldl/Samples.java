package org.qpblu.ldl;

import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qpblu.spi.KktMatrix;

/** Seeded matrices for the tests, and independent facts about them. */
public final class Samples {
    private Samples() {}

    public static KktMatrix of(double[][] full, int variables) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(variables);
        for (int j = 0; j < full.length; j++) {
            matrix.addColumn(j, full[j][j]);
            for (int i = j + 1; i < full.length; i++) {
                if (full[i][j] != 0) {
                    matrix.addEntry(i, full[i][j]);
                }
            }
        }
        return matrix;
    }

    /** Small integers, so that the rank is exact; some rows are sums of others. */
    public static double[][] saddle(Random random, int n, int m) {
        double[][] k = new double[n + m][n + m];
        double curved = random.nextInt(4) / 3.0;
        boolean convex = random.nextBoolean();
        for (int j = 0; j < n; j++) {
            if (random.nextDouble() < curved) {
                k[j][j] += convex || random.nextBoolean() ? 1 + random.nextInt(4) : -2;
                int other = random.nextInt(n);
                if (random.nextBoolean() && other != j) {
                    k[other][other] += 1;
                    k[other][j] += 1;
                    k[j][other] += 1;
                }
            }
        }
        int width = 1 + random.nextInt(6);
        boolean dependent = random.nextBoolean();
        for (int i = n; i < n + m; i++) {
            if (dependent && i > n && random.nextInt(6) == 0) {
                double[] first = k[n + random.nextInt(i - n)];
                double[] second = k[n + random.nextInt(i - n)];
                for (int j = 0; j < n; j++) {
                    k[i][j] = first[j] - 2 * second[j];
                }
            } else {
                for (int e = random.nextInt(width); e >= 0; e--) {
                    k[i][e == 0 ? (i - n) % n : random.nextInt(n)] =
                            (1 + random.nextInt(3)) * (random.nextBoolean() ? 1 : -1);
                }
            }
            for (int j = 0; j < n; j++) {
                k[j][i] = k[i][j];
            }
        }
        return k;
    }

    /**
     * Control of the heat equation on a grid of {@code side} points in each of its dimensions. Every point has a state
     * and a row, and a control if {@code controlled} says so. An index keeps its label when controls come and go.
     */
    public static KktMatrix heat(int side, int dimensions, IntPredicate controlled, double rowDiagonal) {
        int points = (int) Math.round(Math.pow(side, dimensions));
        int[] controls = IntStream.range(0, points).filter(controlled).toArray();
        int n = points + controls.length;
        KktMatrix matrix = new KktMatrix();
        matrix.reset(n);
        for (int v = 0; v < points; v++) {
            matrix.addColumn(v, 1);
            for (int step = points / side; step > 0; step /= side) {
                if (v / step % side > 0) {
                    matrix.addEntry(n + v - step, -1);
                }
            }
            matrix.addEntry(n + v, 2.5 * dimensions);
            for (int step = 1; step < points; step *= side) {
                if (v / step % side < side - 1) {
                    matrix.addEntry(n + v + step, -1);
                }
            }
        }
        for (int v : controls) {
            matrix.addColumn(points + v, v % 2 == 0 ? 0.5 : 1e-4);
            matrix.addEntry(n + v, 1);
        }
        for (int v = 0; v < points; v++) {
            matrix.addColumn(2 * points + v, rowDiagonal);
        }
        if (rowDiagonal < 0) {
            matrix.markQuasiDefinite();
        }
        return matrix;
    }

    /** A diagonal H and a few dense rows. */
    public static KktMatrix arrow(int n, int m, double curvature, Random random) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(n);
        for (int j = 0; j < n + m; j++) {
            matrix.addColumn(j, j < n ? curvature : 0);
            for (int i = 0; j < n && i < m; i++) {
                matrix.addEntry(n + i, random.nextDouble(-1, 1));
            }
        }
        return matrix;
    }

    /** The eigenvalues, by Jacobi rotations. */
    static double[] eigenvalues(double[][] matrix) {
        int n = matrix.length;
        double[][] a = new double[n][];
        for (int i = 0; i < n; i++) {
            a[i] = matrix[i].clone();
        }
        boolean rotated = true;
        while (rotated) {
            rotated = false;
            for (int p = 0; p < n; p++) {
                for (int q = p + 1; q < n; q++) {
                    if (Math.abs(a[p][q]) > 1e-15) {
                        rotate(a, p, q);
                        rotated = true;
                    }
                }
            }
        }
        double[] values = new double[n];
        for (int i = 0; i < n; i++) {
            values[i] = a[i][i];
        }
        return values;
    }

    private static void rotate(double[][] a, int p, int q) {
        double theta = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        double t = Math.copySign(1, theta) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
        double c = 1 / Math.sqrt(t * t + 1);
        double first = a[p][p] - t * a[p][q];
        double second = a[q][q] + t * a[p][q];
        for (int i = 0; i < a.length; i++) {
            double kept = a[p][i];
            a[p][i] = c * (kept - t * a[q][i]);
            a[q][i] = c * (a[q][i] + t * kept);
            a[i][p] = a[p][i];
            a[i][q] = a[q][i];
        }
        a[p][p] = first;
        a[q][q] = second;
        a[p][q] = 0;
        a[q][p] = 0;
    }
}
