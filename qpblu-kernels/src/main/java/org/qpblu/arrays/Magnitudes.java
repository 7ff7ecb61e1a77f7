package org.qpblu.arrays;

/**
 * Compares magnitudes by their bits, without a branch. Where the largest so far changes at random, as among rounding
 * errors, the mispredicted branches of a short loop would cost more than its arithmetic. NaN ranks highest.
 */
public final class Magnitudes {
    private Magnitudes() {}

    /** The bits of the magnitude, which are ordered as it is. */
    public static long rank(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    /** The rank of a value whose sign is positive, and otherwise 0. */
    public static long positivePart(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return bits & ~(bits >> (Long.SIZE - 1));
    }

    /** The magnitude that has this rank. */
    public static double of(long rank) {
        return Double.longBitsToDouble(rank);
    }

    /** The larger of two ranks. */
    public static long larger(long a, long b) {
        return a - shortfall(a, b);
    }

    /** The smaller of two ranks. */
    public static long smaller(long a, long b) {
        return b + shortfall(a, b);
    }

    /** a - b if that is negative, and otherwise 0. */
    private static long shortfall(long a, long b) {
        return (a - b) & ((a - b) >> (Long.SIZE - 1));
    }
}
