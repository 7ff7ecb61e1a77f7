package org.qpblu.arrays;

/**
 * Combinations of dense columns, each an array of its own. All arrays of a loop share one index, which lets the
 * compiler vectorize, and a pass takes several columns, which spares loads and stores of the sum.
 */
public final class Columns {
    /** The columns of one pass. */
    public static final int GROUP = 4;

    private Columns() {}

    /** The least multiple of {@link #GROUP} that is not below a count. */
    public static int padded(int count) {
        return (count + GROUP - 1) & -GROUP;
    }

    /** Adds columns {@code first} up to {@code end}, each times its weight, to a range of {@code sum}. */
    public static void addCombination(
            double[][] columns, double[] weights, int first, int end, double[] sum, int from, int to) {
        for (int k = first; k < end; k += GROUP) {
            addGroup(columns, weights, k, end, sum, from, to);
        }
    }

    /** Like {@link #addCombination}, for the one group that begins at column k. */
    public static void addGroup(double[][] columns, double[] weights, int k, int end, double[] sum, int from, int to) {
        int last = end - 1;
        double p = weights[k];
        double q = k + 1 < end ? weights[k + 1] : 0;
        double r = k + 2 < end ? weights[k + 2] : 0;
        double s = k + 3 < end ? weights[k + 3] : 0;
        if (p == 0 && q == 0 && r == 0 && s == 0) {
            return;
        }
        double[] a = columns[k];
        double[] b = columns[Math.min(k + 1, last)];
        double[] c = columns[Math.min(k + 2, last)];
        double[] d = columns[Math.min(k + 3, last)];
        for (int i = from; i < to; i++) {
            sum[i] = Math.fma(d[i], s, Math.fma(c[i], r, Math.fma(b[i], q, Math.fma(a[i], p, sum[i]))));
        }
    }

    /** Like {@link #addGroup}, for the magnitudes of the products. */
    public static void addMagnitudes(
            double[][] columns, double[] weights, int k, int end, double[] sum, int from, int to) {
        int last = end - 1;
        double p = Math.abs(weights[k]);
        double q = k + 1 < end ? Math.abs(weights[k + 1]) : 0;
        double r = k + 2 < end ? Math.abs(weights[k + 2]) : 0;
        double s = k + 3 < end ? Math.abs(weights[k + 3]) : 0;
        double[] a = columns[k];
        double[] b = columns[Math.min(k + 1, last)];
        double[] c = columns[Math.min(k + 2, last)];
        double[] d = columns[Math.min(k + 3, last)];
        for (int i = from; i < to; i++) {
            double pair = Math.fma(Math.abs(b[i]), q, Math.fma(Math.abs(a[i]), p, sum[i]));
            sum[i] = Math.fma(Math.abs(d[i]), s, Math.fma(Math.abs(c[i]), r, pair));
        }
    }
}
