package org.qpblu.ldl;

/** Solves with L, D and L' for dense vectors in pivot order. */
final class Substitution {
    private Substitution() {}

    /** Solves with L. Short columns go in one loop, which has no branch to mispredict. */
    static void forward(Factors factors, double[] x) {
        int[] rows = factors.rows;
        int[] owners = factors.owners;
        double[] values = factors.values;
        for (int p = 0, end = factors.starts[factors.flat]; p < end; p++) {
            x[rows[p]] -= values[p] * x[owners[p]];
        }
        int k = factors.flat;
        for (int b = 0; b <= factors.bundleCount; b++) {
            int bundle = factors.bundles[b];
            forwardColumns(factors, x, k, bundle);
            if (b < factors.bundleCount) {
                forwardBundle(factors, x, bundle);
            }
            k = bundle + Factors.BUNDLE;
        }
    }

    static void forwardColumns(Factors factors, double[] x, int from, int to) {
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        double[] values = factors.values;
        for (int k = from; k < to; k++) {
            double xk = x[k];
            if (xk != 0) {
                int shift = factors.rowStarts[k] - starts[k];
                for (int p = starts[k], end = starts[k + 1]; p < end; p++) {
                    x[rows[p + shift]] -= values[p] * xk;
                }
            }
        }
    }

    static void forwardBundle(Factors factors, double[] x, int k) {
        int[] rows = factors.rows;
        double[] values = factors.values;
        int p0 = factors.starts[k];
        int p1 = factors.starts[k + 1];
        int p2 = factors.starts[k + 2];
        int p3 = factors.starts[k + 3];
        int length = p3 - p2 - 1;
        double x0 = x[k];
        double x1 = x[k + 1] - values[p1 - 1] * x0;
        double x2 = x[k + 2] - values[p1 - 2] * x0 - values[p2 - 1] * x1;
        double x3 = x[k + 3] - values[p1 - 3] * x0 - values[p2 - 2] * x1 - values[p3 - 1] * x2;
        x[k + 1] = x1;
        x[k + 2] = x2;
        x[k + 3] = x3;
        if (x0 == 0 && x1 == 0 && x2 == 0 && x3 == 0) {
            return;
        }
        int first = factors.rowStarts[k];
        for (int i = 0; i < length; i++) {
            x[rows[first + i]] -= Math.fma(values[p0 + i], x0, values[p1 + i] * x1)
                    + Math.fma(values[p2 + i], x2, values[p3 + i] * x3);
        }
    }

    /** Writes to {@code x} the solution of D x = b. */
    static void diagonal(Factors factors, double[] b, double[] x) {
        double[] diagonal = factors.diagonal;
        int size = factors.size;
        if (factors.pairs == 0) {
            for (int k = 0; k < size; k++) {
                x[k] = b[k] * diagonal[k];
            }
            return;
        }
        double[] coupling = factors.coupling;
        int[] mates = factors.mates;
        for (int k = 0; k < size; k++) {
            x[k] = diagonal[k] * b[k] + coupling[k] * b[mates[k]];
        }
    }

    /** Solves with L', by a dot product for each column. */
    static void backward(Factors factors, double[] x) {
        int end = factors.size;
        for (int b = factors.bundleCount - 1; b >= 0; b--) {
            int bundle = factors.bundles[b];
            backwardColumns(factors, x, bundle + Factors.BUNDLE, end);
            backwardBundle(factors, x, bundle);
            end = bundle;
        }
        backwardColumns(factors, x, factors.flat, end);
        backwardShortColumns(factors, x);
    }

    /** Steps of two up to an exact end keep the compiler from unrolling, whose set-up outweighs a short column. */
    private static void backwardShortColumns(Factors factors, double[] x) {
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        double[] values = factors.values;
        for (int k = factors.flat - 1; k >= 0; k--) {
            double sum = x[k];
            int p = starts[k];
            int end = starts[k + 1];
            if (((end - p) & 1) != 0) {
                sum -= values[p] * x[rows[p]];
                p++;
            }
            for (; p != end; p += 2) {
                sum = sum - values[p] * x[rows[p]] - values[p + 1] * x[rows[p + 1]];
            }
            x[k] = sum;
        }
    }

    private static void backwardColumns(Factors factors, double[] x, int from, int to) {
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        double[] values = factors.values;
        for (int k = to - 1; k >= from; k--) {
            double sum = x[k];
            int shift = factors.rowStarts[k] - starts[k];
            for (int p = starts[k], end = starts[k + 1]; p < end; p++) {
                sum -= values[p] * x[rows[p + shift]];
            }
            x[k] = sum;
        }
    }

    private static void backwardBundle(Factors factors, double[] x, int k) {
        int[] rows = factors.rows;
        double[] values = factors.values;
        int p0 = factors.starts[k];
        int p1 = factors.starts[k + 1];
        int p2 = factors.starts[k + 2];
        int p3 = factors.starts[k + 3];
        int length = p3 - p2 - 1;
        int first = factors.rowStarts[k];
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int i = 0; i < length; i++) {
            double xi = x[rows[first + i]];
            s0 = Math.fma(values[p0 + i], xi, s0);
            s1 = Math.fma(values[p1 + i], xi, s1);
            s2 = Math.fma(values[p2 + i], xi, s2);
            s3 = Math.fma(values[p3 + i], xi, s3);
        }
        double x3 = x[k + 3] - s3;
        double x2 = x[k + 2] - s2 - values[p3 - 1] * x3;
        double x1 = x[k + 1] - s1 - values[p2 - 2] * x3 - values[p2 - 1] * x2;
        x[k] -= s0 + values[p1 - 3] * x3 + values[p1 - 2] * x2 + values[p1 - 1] * x1;
        x[k + 1] = x1;
        x[k + 2] = x2;
        x[k + 3] = x3;
    }
}
