package org.qpblu.arrays;

import java.util.Arrays;

/** Workspaces that only grow, with some slack so that a slowly growing problem seldom allocates. */
public final class Room {
    /** The workspace of integers before its first use. */
    public static final int[] NO_INTS = {};

    /** The workspace of reals before its first use. */
    public static final double[] NO_REALS = {};

    private static final int LONGEST = Integer.MAX_VALUE - 8;

    /** Beyond this much slack a workspace grows by an eighth, and not by half. */
    private static final int MOST_SLACK = 1 << 21;

    private Room() {}

    /** An array of at least this length, with any contents. */
    public static int[] atLeast(int[] array, long length) {
        return array.length >= length ? array : new int[grown(array.length, length)];
    }

    /** An array of at least this length: the same one, or a new one of zeros. */
    public static double[] atLeast(double[] array, long length) {
        return array.length >= length ? array : new double[grown(array.length, length)];
    }

    /** An array of at least this length, with any contents. */
    public static boolean[] atLeast(boolean[] array, long length) {
        return array.length >= length ? array : new boolean[grown(array.length, length)];
    }

    /** An array that starts with {@code length} copies of {@code value}. */
    public static int[] filled(int[] array, int length, int value) {
        int[] result = atLeast(array, length);
        Arrays.fill(result, 0, length, value);
        return result;
    }

    /** An array that starts with {@code length} zeros. */
    public static double[] zeros(double[] array, int length) {
        double[] result = atLeast(array, length);
        Arrays.fill(result, 0, length, 0);
        return result;
    }

    /** An array of at least this length, with the same contents. */
    public static int[] extended(int[] array, long length) {
        return array.length >= length ? array : Arrays.copyOf(array, grown(array.length, length));
    }

    /** An array of at least this length, with the same contents. */
    public static double[] extended(double[] array, long length) {
        return array.length >= length ? array : Arrays.copyOf(array, grown(array.length, length));
    }

    /** A length that an array can have. */
    public static int checked(long needed) {
        if (needed > LONGEST) {
            throw new OutOfMemoryError("the factors need an array of " + needed + " entries");
        }
        return (int) needed;
    }

    private static int grown(int old, long needed) {
        return (int) Math.min(
                LONGEST, Math.max(checked(needed), (long) old + Math.min(old / 2, Math.max(old / 8, MOST_SLACK))));
    }
}
