package org.qpblu.sdp;

import java.util.Random;
import org.qpblu.sdp.linear.Eigen;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

/** A program around a chosen solution, with ill-conditioned constraints as in section 9.4 of Cipolla and Gondzio. */
final class Planted {
    final int n;
    final double h;
    final double[][][] a;
    final double[] b;
    final double[][] c;
    final double optimum;

    Planted(int n, double h, int copies, long seed) {
        this.n = n;
        this.h = h;
        Random random = new Random(seed);
        Products products = new Products();
        int rank = n / 2;
        int m = rank * (rank + 3) / 2;
        double[][] spectrumX = new double[n][n];
        double[][] spectrumS = new double[n][n];
        for (int i = 0; i < n; i++) {
            (i < rank ? spectrumX : spectrumS)[i][i] = 0.01 + random.nextDouble();
        }
        double[][] q =
                Eigen.of(products.gram(gaussian(n, n, 1, random)), products).vectors();
        double[][] x = products.congruence(q, spectrumX);
        // With B'B = V D D V', the left singular vectors are B V / D.
        double[][] sparse = gaussian(n * n, m, 0.1, random);
        Eigen right = Eigen.of(products.gram(sparse), products);
        double[][] left = products.times(sparse, right.vectors());
        for (int k = 0; k < m; k++) {
            Matrices.scale(Math.pow(10, 3 - 7.0 * k / (m - 1)) / Math.sqrt(right.values()[k]), left[k]);
        }
        double[][] mixed =
                products.times(products.times(left, Matrices.transpose(right.vectors())), gaussian(m, m, 1, random));
        a = new double[m * copies][n][n];
        b = new double[a.length];
        c = Matrices.add(-h, x, products.congruence(q, spectrumS));
        for (int k = 0; k < a.length; k++) {
            for (int p = 0; p < n * n; p++) {
                a[k][p / n][p % n] = (mixed[k % m][p] + mixed[k % m][p % n * n + p / n]) / 2;
            }
            b[k] = Matrices.dot(a[k], x);
            Matrices.add(k < m ? random.nextGaussian() : 0, a[k], c);
        }
        optimum = h / 2 * Matrices.dot(x, x) + Matrices.dot(c, x);
    }

    static double[][] gaussian(int rows, int columns, double density, Random random) {
        double[][] g = new double[columns][rows];
        for (double[] column : g) {
            for (int i = 0; i < rows; i++) {
                column[i] = random.nextDouble() < density ? random.nextGaussian() : 0;
            }
        }
        return g;
    }

    SemidefiniteProgram program() {
        SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(n).quadratic(h);
        for (int k = -1; k < a.length; k++) {
            int row = k < 0 ? k : builder.addConstraint(b[k]);
            for (int j = 0; j < n; j++) {
                for (int i = 0; i <= j; i++) {
                    if (row < 0) {
                        builder.cost(0, i, j, c[j][i]);
                    } else {
                        builder.entry(row, 0, i, j, a[k][j][i]);
                    }
                }
            }
        }
        return builder.build();
    }
}
