package org.qpblu.check;

/**
 * Compares magnitudes by their bits, without a branch. Among rounding errors the largest so far changes at random, and
 * in a small problem the mispredicted branches would cost more than the products. NaN ranks above everything.
 */
final class Magnitudes {
    private Magnitudes() {}

    static long rank(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    static double of(long rank) {
        return Double.longBitsToDouble(rank);
    }

    static long larger(long a, long b) {
        return a - shortfall(a, b);
    }

    static long smaller(long a, long b) {
        return b + shortfall(a, b);
    }

    /** a - b if that is negative, and otherwise 0. */
    private static long shortfall(long a, long b) {
        return (a - b) & ((a - b) >> (Long.SIZE - 1));
    }
}
