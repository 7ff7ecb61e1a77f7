package org.qpblu.cli.answer;

import java.util.Arrays;

/**
 * How a point meets the {@link Equations}.
 *
 * @param u the unknowns
 * @param overLower Ku less the lower sides
 * @param overUpper Ku less the upper sides
 * @param terms the sum of the magnitudes in each entry of Ku
 * @param uncertainty the share of its terms by which an entry may have been summed wrongly
 */
record Residuals(double[] u, double[] overLower, double[] overUpper, double[] terms, double uncertainty) {
    /** Of a sum in twice the working precision. */
    private static final double UNCERTAINTY = 0x1p-100;

    /** A constraint this near to a side, beside its terms, is active. What the distance costs shows in the gap. */
    private static final double ACTIVE = 1e-6;

    static Residuals of(Equations equations, double[] u) {
        Sums sums = equations.times(u);
        Residuals residuals =
                new Residuals(u, new double[u.length], new double[u.length], new double[u.length], UNCERTAINTY);
        Arrays.setAll(residuals.overLower, e -> sums.above(e, equations.lower[e]));
        Arrays.setAll(residuals.overUpper, e -> sums.above(e, equations.upper[e]));
        Arrays.setAll(residuals.terms, sums::magnitude);
        return residuals;
    }

    /** How far equation e is outside its sides, at most. */
    double violation(int e) {
        return Math.max(0, Math.max(-overLower[e], overUpper[e]) + uncertainty * terms[e]);
    }

    /** How far equation e is from the side that its unknown pairs with, at most. */
    double distance(int e) {
        return u[e] == 0 ? 0 : Math.abs(u[e] < 0 ? overLower[e] : overUpper[e]) + uncertainty * terms[e];
    }

    /** Whether constraint e has no multiplier, or is active at the side that it pairs with. */
    boolean isAtSide(int e) {
        return distance(e) <= ACTIVE * terms[e];
    }

    /** Whether the lower side is the nearer one. */
    boolean isNearLower(int e) {
        return overLower[e] <= -overUpper[e];
    }
}
