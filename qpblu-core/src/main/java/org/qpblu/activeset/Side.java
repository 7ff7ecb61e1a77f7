package org.qpblu.activeset;

import java.util.Arrays;

/**
 * The values of all constraints, or all their multipliers, with the range that each must end in. The primal and the
 * dual method are the same steps with the two sides swapped.
 *
 * <p>Of a constraint's value and multiplier, one is held and the other <em>follows</em> from the KKT system.
 */
final class Side {
    /** Violations below this pass, unless the entries are all far smaller or some are far larger than 1. */
    private static final double TOLERANCE = 1e-9;

    /** The share of the largest entry that rounding may put into any other. */
    private static final double NOISE = 1e-14;

    /** A violation that the check objects to gets a tolerance this many times smaller. */
    private static final double EXPOSURE = 1e3;

    final boolean isValues;
    final double[] at;
    final double[] lo;
    final double[] hi;

    /** The tolerance of each entry, where the check on the caller's data has asked for a stricter one. */
    final double[] cap;

    /** The following entries that change along the current direction, and their rates. */
    final int[] moved;

    final double[] rate;
    int count;
    double largestRate;

    private final boolean[] member;
    private final int n;
    private double tolerance = TOLERANCE;

    Side(boolean isValues, boolean[] member, int n) {
        this.isValues = isValues;
        this.member = member;
        this.n = n;
        int size = member.length;
        at = new double[size];
        lo = new double[size];
        hi = new double[size];
        cap = new double[size];
        moved = new int[size];
        rate = new double[size];
        Arrays.fill(cap, Double.POSITIVE_INFINITY);
    }

    boolean follows(int k) {
        return (member[k] == (k < n)) == isValues;
    }

    double tolerance(int k) {
        return cap[k] < tolerance ? cap[k] : tolerance;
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
    double violation(int k) {
        double below = lo[k] - at[k];
        double above = at[k] - hi[k];
        return below > above ? below : above;
    }

    /** Writes the following entries that are out of range into a list, from {@code first} on; returns its end. */
    int listViolations(int[] list, int first) {
        int end = first;
        for (int k = 0; k < at.length; k++) {
            double entry = at[k];
            if ((entry < lo[k] || entry > hi[k]) && violation(k) > tolerance(k) && follows(k)) {
                list[end++] = k;
            }
        }
        return end;
    }

    /** The point of the range that is nearest to entry k. */
    double nearest(int k) {
        return at[k] < lo[k] ? lo[k] : at[k] > hi[k] ? hi[k] : at[k];
    }

    /** Widens the range of k to take in its entry. */
    void admit(int k) {
        if (at[k] < lo[k]) {
            lo[k] = at[k];
        } else if (at[k] > hi[k]) {
            hi[k] = at[k];
        }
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
            at[moved[e]] += step * rate[e];
        }
    }
}
