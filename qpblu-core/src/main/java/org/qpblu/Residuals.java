package org.qpblu;

/**
 * How far a point and its multipliers are from the optimality conditions of the problem as the caller gave it. Each
 * residual is divided by the sum of the magnitudes of the terms that form it, or by 1 if that is larger.
 *
 * @param primal the largest violation of a row or bound
 * @param dual the largest entry of Hx + c - A'y - z
 * @param gap the sum, over rows and bounds, of the multiplier times the distance to its bound
 */
public record Residuals(double primal, double dual, double gap) {
    /** The largest of the three. */
    public double worst() {
        return Math.max(primal, Math.max(dual, gap));
    }
}
