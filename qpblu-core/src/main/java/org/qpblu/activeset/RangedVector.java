package org.qpblu.activeset;

import java.util.Arrays;

/**
 * The values of all constraints, or all their multipliers, with the range that each must end in. The primal and the
 * dual method are the same steps with the two vectors swapped.
 *
 * <p>Of a constraint's value and multiplier, one is <em>held</em>: the value on the working set, and the multiplier off
 * it. The other <em>follows</em> from the KKT system, as a basic variable does in the simplex method.
 */
public final class RangedVector {
    /** Violations below this pass, unless the entries are all far smaller or some are far larger than 1. */
    private static final double TOLERANCE = 1e-9;

    /** The share of the largest entry that rounding may put into any other. */
    private static final double NOISE = 1e-14;

    /** A violation that the check objects to gets a tolerance this many times smaller. */
    private static final double EXPOSURE = 1e3;

    public final boolean isValues;
    public final double[] value;
    public final double[] lo;
    public final double[] hi;

    /** The tolerance of each entry, where the check on the caller's data has asked for a stricter one. */
    final double[] cap;

    /** The following entries that change along the current direction, and their rates. */
    public final int[] moved;

    public final double[] rate;
    public int count;
    double largestRate;

    private final boolean[] member;
    private final int n;
    private double tolerance = TOLERANCE;

    RangedVector(boolean isValues, boolean[] member, int n) {
        this.isValues = isValues;
        this.member = member;
        this.n = n;
        int size = member.length;
        value = new double[size];
        lo = new double[size];
        hi = new double[size];
        cap = new double[size];
        moved = new int[size];
        rate = new double[size];
        Arrays.fill(cap, Double.POSITIVE_INFINITY);
    }

    public boolean follows(int k) {
        return (member[k] == (k < n)) == isValues;
    }

    public double tolerance(int k) {
        return cap[k] < tolerance ? cap[k] : tolerance;
    }

    /** The tolerance of an entry that may be off by little more than rounding. */
    double leastTolerance() {
        return tolerance / EXPOSURE;
    }

    /** Makes the tolerance of entry k clearly smaller than its violation, if it has one. */
    void expose(int k) {
        if (violation(k) > 0) {
            cap[k] = Math.min(cap[k], violation(k) / EXPOSURE);
        }
    }

    void fitTolerance(double largest) {
        tolerance = Math.max(TOLERANCE * Math.min(1, Math.max(largest, 1e-4)), NOISE * largest);
    }

    /** How far entry k is outside its range; not positive if it is inside. */
    public double violation(int k) {
        double below = lo[k] - value[k];
        double above = value[k] - hi[k];
        return below > above ? below : above;
    }

    /** Writes the following entries that are out of range into a list, from {@code first} on; returns its end. */
    int listViolations(int[] list, int first) {
        int end = first;
        for (int k = 0; k < value.length; k++) {
            double entry = value[k];
            if ((entry < lo[k] || entry > hi[k]) && violation(k) > tolerance(k) && follows(k)) {
                list[end++] = k;
            }
        }
        return end;
    }

    /** The point of the range that is nearest to entry k. */
    double nearest(int k) {
        return value[k] < lo[k] ? lo[k] : value[k] > hi[k] ? hi[k] : value[k];
    }

    /** Widens the range of k to take in its entry. */
    void admit(int k) {
        if (value[k] < lo[k]) {
            lo[k] = value[k];
        } else if (value[k] > hi[k]) {
            hi[k] = value[k];
        }
    }

    /** A number in [1, 2) that looks random in k, for perturbations that break ties. */
    public static double scatter(int k) {
        long mixed = (k + 1) * 0x9E3779B97F4A7C15L;
        return 1 + ((mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L >>> 11) * 0x1p-53;
    }

    void clearRates() {
        count = 0;
        largestRate = 0;
    }

    void addRate(int k, double change) {
        moved[count] = k;
        rate[count++] = change;
        double size = Math.abs(change);
        if (size > largestRate) {
            largestRate = size;
        }
    }

    void advance(double step) {
        for (int e = 0; e < count; e++) {
            value[moved[e]] += step * rate[e];
        }
    }
}
