package org.qpblu.dense;

/** The update C -= L W' in loops that the compiler vectorizes by itself. L and W have one array for each column. */
final class PlainUpdate {
    private PlainUpdate() {}

    /** Updates the columns of the upper triangle from {@code from} up to {@code to}. */
    static void triangle(double[][] c, int from, int to, double[][] l, double[][] w, int depth) {
        for (int j = from; j < to; j++) {
            column(c[j], j + 1, l, w, j, depth);
        }
    }

    /** Subtracts L times row j of W from the first {@code length} entries of {@code c}. */
    static void column(double[] c, int length, double[][] l, double[][] w, int j, int depth) {
        int k = 0;
        for (; k + 3 < depth; k += 4) {
            double w0 = -w[k][j];
            double w1 = -w[k + 1][j];
            double w2 = -w[k + 2][j];
            double w3 = -w[k + 3][j];
            if (w0 != 0 || w1 != 0 || w2 != 0 || w3 != 0) {
                addFour(c, length, l[k], w0, l[k + 1], w1, l[k + 2], w2, l[k + 3], w3);
            }
        }
        for (; k < depth; k++) {
            double factor = -w[k][j];
            if (factor != 0) {
                double[] source = l[k];
                for (int i = 0; i < length; i++) {
                    c[i] = Math.fma(source[i], factor, c[i]);
                }
            }
        }
    }

    private static void addFour(
            double[] c,
            int length,
            double[] l0,
            double w0,
            double[] l1,
            double w1,
            double[] l2,
            double w2,
            double[] l3,
            double w3) {
        for (int i = 0; i < length; i++) {
            c[i] = Math.fma(l3[i], w3, Math.fma(l2[i], w2, Math.fma(l1[i], w1, Math.fma(l0[i], w0, c[i]))));
        }
    }
}
