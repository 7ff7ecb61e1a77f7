package org.qpblu.sdp.linear;

import org.qpblu.arrays.Dense;

/** Operations on dense matrices that take one pass over them. */
public final class Matrices {
    /** So many columns stay in the first-level cache while a transposition walks along them. */
    private static final int BAND = 32;

    private Matrices() {}

    /** A copy. */
    public static double[][] copy(double[][] a) {
        double[][] copy = new double[a.length][];
        for (int j = 0; j < a.length; j++) {
            copy[j] = a[j].clone();
        }
        return copy;
    }

    /** The transpose of a square matrix. */
    public static double[][] transpose(double[][] a) {
        int n = a.length;
        double[][] t = new double[n][n];
        for (int first = 0; first < n; first += BAND) {
            for (int i = 0; i < n; i++) {
                gather(a, first, Math.min(n, first + BAND), i, t[i]);
            }
        }
        return t;
    }

    /** Overwrites the lower triangle with the upper, and returns the matrix. */
    public static double[][] mirror(double[][] a) {
        int n = a.length;
        for (int first = 0; first < n; first += BAND) {
            int end = Math.min(n, first + BAND);
            for (int i = 0; i < end; i++) {
                gather(a, Math.max(first, i + 1), end, i, a[i]);
            }
        }
        return a;
    }

    private static void gather(double[][] a, int from, int to, int row, double[] target) {
        for (int j = from; j < to; j++) {
            target[j] = a[j][row];
        }
    }

    /** Adds alpha X to Y, and returns Y. */
    public static double[][] add(double alpha, double[][] x, double[][] y) {
        for (int j = 0; j < x.length; j++) {
            Dense.addMultiple(alpha, x[j], y[j], 0, x[j].length);
        }
        return y;
    }

    /** The sum of the products of the entries. */
    public static double dot(double[][] a, double[][] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += dot(a[j], b[j]);
        }
        return sum;
    }

    /** The inner product. */
    public static double dot(double[] a, double[] b) {
        return Dense.dot(a, b, 0, a.length);
    }

    /** The Euclidean norm. */
    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** The largest magnitude of an entry. */
    public static double largest(double[]... a) {
        double largest = 0;
        for (double[] column : a) {
            largest = Math.max(largest, Dense.largest(column, 0, column.length));
        }
        return largest;
    }

    /** Multiplies a vector by a number, and returns it. */
    public static double[] scale(double factor, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= factor;
        }
        return x;
    }

    /** Multiplies the entries of {@code x} by those of {@code factors}, and returns it. */
    public static double[] scale(double[] factors, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= factors[i];
        }
        return x;
    }
}
