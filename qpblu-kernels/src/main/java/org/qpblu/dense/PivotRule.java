package org.qpblu.dense;

/**
 * Which pivots are stable, and which columns are null.
 *
 * @param threshold the reciprocal of the largest multiplier allowed; at most 1/2, so that a pivot always exists
 * @param rankTolerance how small a column must be, beside the terms that formed it, to count as null
 */
public record PivotRule(double threshold, double rankTolerance) {
    /** Below this a pivot's square would underflow. */
    private static final double SMALLEST = 1e-140;

    /** Whether a column whose largest entry is {@code largest} is only rounding error. NaN counts as null. */
    public boolean isNull(double largest, double magnitude) {
        return !(largest > rankTolerance * magnitude + SMALLEST);
    }

    /** Whether a diagonal entry is a stable pivot, given the largest other entry of its column. */
    public boolean accepts(double diagonal, double largest) {
        return Math.abs(diagonal) >= threshold * largest;
    }

    /** Whether [a b; b c] is a stable pivot, given the largest other entries in the columns of a and of c. */
    public boolean accepts(double a, double b, double c, double besideA, double besideC) {
        double determinant = Math.abs(a * c - b * b);
        double coupling = Math.abs(b);
        // A determinant that cancels would hide a null column inside the block.
        return determinant > 0.5 * b * b
                && threshold * (Math.abs(c) * besideA + coupling * besideC) <= determinant
                && threshold * (coupling * besideA + Math.abs(a) * besideC) <= determinant;
    }
}
