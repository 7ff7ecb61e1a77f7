package org.qpblu.sqp;

import java.util.Arrays;

/** Arithmetic on dense vectors. Results are new arrays. */
final class Vectors {
    private Vectors() {}

    /** Four sums, so that an addition need not wait for the last. */
    static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = 0;
        for (; k < a.length - 3; k += 4) {
            first += a[k] * b[k];
            second += a[k + 1] * b[k + 1];
            third += a[k + 2] * b[k + 2];
            fourth += a[k + 3] * b[k + 3];
        }
        for (; k < a.length; k++) {
            first += a[k] * b[k];
        }
        return (first + second) + (third + fourth);
    }

    /** The largest magnitude. */
    static double largest(double[] a) {
        double largest = 0;
        for (double entry : a) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    /** a + weight b. */
    static double[] plus(double[] a, double weight, double[] b) {
        double[] sum = a.clone();
        add(sum, weight, b);
        return sum;
    }

    /** Adds weight b to a, in place. */
    static void add(double[] a, double weight, double[] b) {
        for (int k = 0; k < a.length; k++) {
            a[k] += weight * b[k];
        }
    }

    static double[] minus(double[] a, double[] b) {
        return plus(a, -1, b);
    }

    static double[] times(double weight, double[] a) {
        return plus(new double[a.length], weight, a);
    }

    static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    static void requireFinite(String name, double[] a, int length) {
        if (a.length != length) {
            throw new IllegalArgumentException(name + " has " + a.length + " entries, but must have " + length);
        }
        int k = firstNotFinite(a);
        if (k >= 0) {
            throw new IllegalArgumentException(name + "[" + k + "] is " + a[k]);
        }
    }

    /** The index of the first entry that is NaN or infinite, or -1. */
    static int firstNotFinite(double[] a) {
        for (int k = 0; k < a.length; k++) {
            if (!Double.isFinite(a[k])) {
                return k;
            }
        }
        return -1;
    }
}
