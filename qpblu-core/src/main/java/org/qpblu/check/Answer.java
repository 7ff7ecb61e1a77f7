package org.qpblu.check;

import java.util.Arrays;

/** A candidate answer in the caller's terms. The arrays that it hands out are not copies. */
public final class Answer {
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final double[] ray;
    private final double[] xLow;
    private final double[] yLow;
    private boolean extended;

    /** A zero answer for n variables and m rows. */
    public Answer(int n, int m) {
        x = new double[n];
        y = new double[m];
        z = new double[n];
        ray = new double[n];
        xLow = new double[n];
        yLow = new double[m];
    }

    /** The point. */
    public double[] x() {
        return x;
    }

    /** The row multipliers. */
    public double[] y() {
        return y;
    }

    /** The bound multipliers. */
    public double[] z() {
        return z;
    }

    /** The unbounded direction. */
    public double[] ray() {
        return ray;
    }

    /** What rounding to doubles has cut off x, if the answer {@link #isExtended}. */
    public double[] xLow() {
        return xLow;
    }

    /** What rounding to doubles has cut off y, if the answer {@link #isExtended}. */
    public double[] yLow() {
        return yLow;
    }

    /** Whether x and y are known in twice the working precision. */
    public boolean isExtended() {
        return extended;
    }

    /** Says whether {@link #xLow} and {@link #yLow} hold. */
    public void setExtended(boolean holds) {
        extended = holds;
    }

    /** Takes a point and multipliers that have no low parts, and that nothing will refine. */
    public void setFinal(double[] point, double[] rowMultipliers, double[] boundMultipliers) {
        System.arraycopy(point, 0, x, 0, x.length);
        System.arraycopy(rowMultipliers, 0, y, 0, y.length);
        System.arraycopy(boundMultipliers, 0, z, 0, z.length);
        Arrays.fill(xLow, 0);
        Arrays.fill(yLow, 0);
        extended = true;
    }

    /** Takes another answer, less any further variables and rows that it has. */
    public void copyFrom(Answer other) {
        System.arraycopy(other.x, 0, x, 0, x.length);
        System.arraycopy(other.y, 0, y, 0, y.length);
        System.arraycopy(other.z, 0, z, 0, x.length);
        System.arraycopy(other.ray, 0, ray, 0, x.length);
        System.arraycopy(other.xLow, 0, xLow, 0, x.length);
        System.arraycopy(other.yLow, 0, yLow, 0, y.length);
        extended = other.extended;
    }

    /** Leaves only the point. */
    public void clearMultipliers() {
        Arrays.fill(y, 0);
        Arrays.fill(yLow, 0);
        Arrays.fill(z, 0);
    }
}
