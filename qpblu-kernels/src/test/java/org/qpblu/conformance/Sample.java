package org.qpblu.conformance;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.qpblu.spi.KktMatrix;

/**
 * A test matrix {@code [H A'; A -G]}, held dense so that no check relies on the code under test.
 *
 * @param variables the order of H
 * @param k both triangles
 */
record Sample(int variables, double[][] k) {
    /** A positive definite H, and an A of full rank with about {@code perRow} entries in a row. */
    static Sample convex(Random random, int n, int m, int perRow) {
        Sample sample = new Sample(n, new double[n + m][n + m]);
        for (int j = 0; j < n; j++) {
            sample.k[j][j] += 0.5 + random.nextDouble();
            for (int e = 0; e < perRow / 2 && j > 0; e++) {
                int i = random.nextInt(j);
                double value = random.nextGaussian();
                sample.set(i, j, value);
                sample.k[i][i] += Math.abs(value);
                sample.k[j][j] += Math.abs(value);
            }
        }
        for (int i = 0; i < m; i++) {
            for (int e = 0; e < perRow; e++) {
                sample.set(n + i, random.nextInt(n), random.nextDouble(-1, 1));
            }
            // The first m columns are diagonally dominant, and so a well-conditioned basis.
            sample.set(n + i, i, (random.nextBoolean() ? 1 : -1) * (perRow + 0.5));
        }
        return sample;
    }

    /** A vertex of a linear program: H = 0 and a square A, so that no diagonal entry can be a pivot. */
    static Sample vertex(Random random, int m, int perRow) {
        return convex(random, m, m, perRow).withHessianTimes(0);
    }

    /** Rows and variables without curvature that are combinations of others, {@code each} of both. */
    static Sample singular(Random random, int n, int m, int each) {
        Sample sample = convex(random, n, m, 3);
        for (int e = 0; e < each; e++) {
            int j = n - 1 - e;
            int twin = j - each;
            // A large entry in a row of its own keeps each pair independent of the other pairs.
            sample.set(n + e, twin, 9);
            for (int i = 0; i < n + m; i++) {
                sample.set(i, twin, i < n ? 0 : sample.k[i][twin]);
                sample.set(i, j, sample.k[i][twin] / 3);
            }
        }
        for (int i = n + m - each; i < n + m; i++) {
            int first = n + random.nextInt(m - each);
            int second = n + random.nextInt(m - each);
            for (int j = 0; j < n; j++) {
                sample.set(i, j, 0.7 * sample.k[first][j] + 1.1 * sample.k[second][j]);
            }
        }
        return sample;
    }

    /**
     * The augmented system of a linear program late in an interior-point method (Wright, "Stability of Augmented
     * System Factorizations in Interior-Point Methods"). H is diagonal: near mu for the first {@code basic}
     * variables and near 1 / mu for the rest. The program is nondegenerate if {@code basic == m}.
     */
    static Sample barrier(Random random, int n, int m, int basic, double mu) {
        Sample sample = convex(random, n, m, 4).withHessianTimes(0);
        for (int j = 0; j < n; j++) {
            sample.k[j][j] = (0.5 + random.nextDouble()) * (j < basic ? mu : 1 / mu);
        }
        return sample;
    }

    int order() {
        return k.length;
    }

    void set(int i, int j, double value) {
        k[i][j] = value;
        k[j][i] = value;
    }

    Sample withHessianTimes(double factor) {
        return mapped((i, j) -> i < variables && j < variables ? factor : 1);
    }

    /** S K S, for the diagonal matrix S. */
    Sample scaled(double[] s) {
        return mapped((i, j) -> s[i] * s[j]);
    }

    private interface Weights {
        double at(int i, int j);
    }

    private Sample mapped(Weights weights) {
        double[][] copy = new double[order()][order()];
        for (int i = 0; i < order(); i++) {
            int row = i;
            Arrays.setAll(copy[i], j -> k[row][j] * weights.at(row, j));
        }
        return new Sample(variables, copy);
    }

    /** The indices that are not among {@code deleted}. */
    int[] others(int[] deleted) {
        return IntStream.range(0, order())
                .filter(i -> Arrays.stream(deleted).noneMatch(d -> d == i))
                .toArray();
    }

    /** The principal submatrix on the increasing indices {@code kept}. */
    Sample part(int[] kept) {
        double[][] rest = Arrays.stream(kept).mapToObj(i -> pick(k[i], kept)).toArray(double[][]::new);
        return new Sample((int) Arrays.stream(kept).filter(i -> i < variables).count(), rest);
    }

    static double[] pick(double[] x, int[] kept) {
        return Arrays.stream(kept).mapToDouble(i -> x[i]).toArray();
    }

    KktMatrix sparse() {
        return sparseOn(this);
    }

    /** This matrix with an entry, zero or not, wherever {@code pattern} has a nonzero. */
    KktMatrix sparseOn(Sample pattern) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(variables);
        for (int j = 0; j < order(); j++) {
            matrix.addColumn(j, k[j][j]);
            for (int i = j + 1; i < order(); i++) {
                if (pattern.k[j][i] != 0) {
                    matrix.addEntry(i, k[j][i]);
                }
            }
        }
        return matrix;
    }

    double[] times(double[] x) {
        return Arrays.stream(k).mapToDouble(row -> dot(row, x)).toArray();
    }

    /** The largest residual of a row, over the size that its terms would have if all of x were its largest entry. */
    double backwardError(double[] x, double[] b) {
        double size = Arrays.stream(x, 0, order()).map(Math::abs).reduce(0, Math::max);
        double worst = 0;
        for (int i = 0; i < order(); i++) {
            double terms = Arrays.stream(k[i]).map(Math::abs).sum() * size + Math.abs(b[i]);
            worst = Math.max(worst, Math.abs(b[i] - dot(k[i], x)) / Math.max(terms, Double.MIN_NORMAL));
        }
        return worst;
    }

    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }
}
