package org.qpblu.sdp.linear;

import java.util.Arrays;
import org.qpblu.arrays.Dense;

/**
 * The eigenvalues of a symmetric matrix in rising order, and orthonormal eigenvectors. Householder reflections make the
 * matrix tridiagonal, and are applied to the vectors of that in blocks.
 */
public record Eigen(double[] values, double[][] vectors) {
    /** The reflections in one block. */
    private static final int BLOCK = 48;

    /** Decomposes a matrix of which both triangles are given, and destroys it. */
    public static Eigen of(double[][] a, Products products) {
        int n = a.length;
        // A power of two keeps the squares below from overflow, and adds no rounding error.
        double unit = Math.scalb(1.0, Math.getExponent(Math.max(Matrices.largest(a), Double.MIN_NORMAL)));
        for (double[] column : a) {
            Matrices.scale(1 / unit, column);
        }
        double[] diagonal = new double[n];
        double[] beside = new double[n];
        reduce(a, diagonal, beside);
        Eigen eigen = Tridiagonal.decompose(diagonal, beside, 0, n, products);
        for (int first = 1; first < n; first += BLOCK) {
            reflect(a, first, Math.min(n, first + BLOCK), eigen.vectors, products);
        }
        Matrices.scale(unit, eigen.values);
        return eigen;
    }

    /**
     * Clears the columns from the last to the first, and leaves in each the v of its reflection I - v v'. One pass over
     * the leading block both applies a reflection, as A -= v w' + w v', and multiplies by the next v.
     */
    private static void reduce(double[][] a, double[] diagonal, double[] beside) {
        int n = a.length;
        double[] v = new double[n];
        double[] w = new double[n];
        double[] next = new double[n];
        for (int k = n - 1; k >= 0; k--) {
            double[] u = a[k];
            update(u, k + 1, v, w, v[k], w[k], next, 0);
            diagonal[k] = u[k];
            beside[k] = toReflection(u, k);
            Arrays.fill(next, 0);
            for (int j = 0; j < k; j++) {
                update(a[j], k, v, w, v[j], w[j], next, u[j]);
            }
            Dense.addMultiple(-Dense.dot(u, next, 0, k) / 2, u, next, 0, k);
            double[] free = w;
            v = u;
            w = next;
            next = free;
        }
    }

    private static void update(
            double[] column, int length, double[] v, double[] w, double vj, double wj, double[] sum, double weight) {
        double minusV = -vj;
        double minusW = -wj;
        for (int i = 0; i < length; i++) {
            double entry = Math.fma(v[i], minusW, Math.fma(w[i], minusV, column[i]));
            column[i] = entry;
            sum[i] = Math.fma(entry, weight, sum[i]);
        }
    }

    /** Overwrites u by the v that reflects its first k entries onto the last of them, and returns their image. */
    private static double toReflection(double[] u, int k) {
        Arrays.fill(u, k, u.length, 0);
        double norm = Math.sqrt(Dense.dot(u, u, 0, k));
        // The largest entry of the matrix is near 1, so this is far below its rounding errors.
        if (norm < 1e-100) {
            Arrays.fill(u, 0);
            return 0;
        }
        double image = -Math.copySign(norm, u[k - 1]);
        u[k - 1] -= image;
        Matrices.scale(1 / Math.sqrt(-image * u[k - 1]), u);
        return image;
    }

    /** Applies a block of reflections, whose product is I - V Y'. */
    private static void reflect(double[][] a, int first, int end, double[][] z, Products products) {
        double[][] v = new double[end - first][];
        Arrays.setAll(v, k -> Arrays.copyOf(a[first + k], end));
        double[][] overlaps = products.gram(v);
        double[][] y = Matrices.copy(v);
        for (int k = 0; k < v.length; k++) {
            for (int j = 0; j < k; j++) {
                Dense.addMultiple(-overlaps[k][j], y[j], y[k], 0, end);
            }
        }
        products.subtractProduct(v, products.transposeTimes(y, z), z);
    }
}
