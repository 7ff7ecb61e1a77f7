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
        if (k + GROUP <= end) {
            addFour(columns, k, weights[k], weights[k + 1], weights[k + 2], weights[k + 3], sum, from, to);
            return;
        }
        // The last column stands in for those that are missing, with no weight.
        double[] a = columns[k];
        double[] b = columns[Math.min(k + 1, end - 1)];
        double[] c = columns[end - 1];
        double p = weights[k];
        double q = k + 1 < end ? weights[k + 1] : 0;
        double r = k + 2 < end ? weights[k + 2] : 0;
        if (p != 0 || q != 0 || r != 0) {
            for (int i = from; i < to; i++) {
                sum[i] = Math.fma(c[i], r, Math.fma(b[i], q, Math.fma(a[i], p, sum[i])));
            }
        }
    }

    /** Adds the four columns from k on, with these weights. The compiler does not vectorize a loop over more. */
    public static void addFour(
            double[][] columns, int k, double p, double q, double r, double s, double[] sum, int from, int to) {
        if (p == 0 && q == 0 && r == 0 && s == 0) {
            return;
        }
        double[] a = columns[k];
        double[] b = columns[k + 1];
        double[] c = columns[k + 2];
        double[] d = columns[k + 3];
        for (int i = from; i < to; i++) {
            sum[i] = Math.fma(d[i], s, Math.fma(c[i], r, Math.fma(b[i], q, Math.fma(a[i], p, sum[i]))));
        }
    }

    /** Adds {@code p a + q b} to a range of {@code sum}, and the magnitudes of both products to {@code size}. */
    public static void addPair(
            double[] a, double p, double[] b, double q, double[] sum, double[] size, int from, int to) {
        for (int i = from; i < to; i++) {
            double first = p * a[i];
            double second = q * b[i];
            sum[i] += first + second;
            size[i] += Math.abs(first) + Math.abs(second);
        }
    }
}
