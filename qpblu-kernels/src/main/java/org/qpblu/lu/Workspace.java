package org.qpblu.lu;

/** Work arrays that grow but never shrink. An array that has to grow comes back as zeros. */
final class Workspace {
    private Workspace() {}

    static int[] atLeast(int[] array, int length) {
        return array.length >= length ? array : new int[length + length / 4];
    }

    static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[length + length / 4];
    }

    static boolean[] atLeast(boolean[] array, int length) {
        return array.length >= length ? array : new boolean[length + length / 4];
    }

    /** The largest magnitude in a range. */
    static double largest(double[] values, int from, int to) {
        double largest = 0;
        for (int p = from; p < to; p++) {
            double magnitude = Math.abs(values[p]);
            if (magnitude > largest) {
                largest = magnitude;
            }
        }
        return largest;
    }
}
