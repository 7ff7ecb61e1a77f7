package org.qpblu.arrays;

/** Loops over a range of dense vectors. Both arrays share one index, which lets the compiler vectorize. */
public final class Dense {
    private Dense() {}

    /** {@code y += alpha * x}. */
    public static void addMultiple(double alpha, double[] x, double[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] += alpha * x[i];
        }
    }

    /** The inner product, in four sums that do not wait for each other. */
    public static double dot(double[] x, double[] y, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }
        for (; i < to; i++) {
            s0 += x[i] * y[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** The largest magnitude, passing over NaN. */
    public static double largest(double[] x, int from, int to) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            double size = Math.abs(x[i]);
            if (size > largest) {
                largest = size;
            }
        }
        return largest;
    }

    /** Entry i of a fixed test vector that follows no pattern, between -1 and 1. */
    public static double irregular(int i) {
        return Math.sin(1.0 + (double) i * i);
    }

    /** The rounding error of {@code sum}, which is {@code a + b} as computed (Knuth's two-sum). */
    public static double sumError(double a, double b, double sum) {
        double part = sum - a;
        return (a - (sum - part)) + (b - part);
    }
}
