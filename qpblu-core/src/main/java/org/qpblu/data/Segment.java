package org.qpblu.data;

/**
 * The states of a constraint. At a solution its value and its multiplier lie on a staircase. On an odd segment the
 * value is fixed and the multiplier has a range; on an even one it is the reverse.
 */
public final class Segment {
    /** An elastic row below its lower bound, with its multiplier at the weight. */
    public static final int BELOW = -2;

    /** On the lower bound. Equalities use this segment and never {@link #INSIDE} or {@link #UPPER}. */
    public static final int LOWER = -1;

    /** Between the bounds, with a zero multiplier. */
    public static final int INSIDE = 0;

    /** On the upper bound. */
    public static final int UPPER = 1;

    /** An elastic row above its upper bound. */
    public static final int ABOVE = 2;

    private Segment() {}
}
