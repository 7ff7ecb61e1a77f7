package org.qpblu.lu;

import org.qpblu.spi.KernelOptions.Pivoting;

/**
 * Which entries may be pivots.
 *
 * @param pivoting where a pivot must be large: PARTIAL, ROOK or COMPLETE
 * @param threshold the least ratio of a pivot to the entries that it competes with
 * @param rankTolerance a column is dependent once what remains of it is this small beside the largest entry of the
 *     matrix, or of the column's own part of U
 */
record LuPivotRule(Pivoting pivoting, double threshold, double rankTolerance) {
    /** An entry of the factors this small, relatively, is a hundredth of a rounding error and is not kept. */
    static final double DROPPED = 1e-18;
}
