package org.qpblu.check;

import org.qpblu.data.UserData;

/**
 * A lower bound on a convex objective that is minimized, from any x and any y. The objective lies above its tangent at
 * x, and the multipliers turn that into a sum of terms, each of which is least on a bound.
 */
final class DualBound {
    /** The rounding of the sums is within this share of their terms. */
    private static final double ROUNDING = 1e-14;

    /** Towards an infinite bound, a slope this small beside its terms is zero. */
    private static final double VANISHED = 1e-13;

    private DualBound() {}

    /** The bound or minus infinity, for equations that were evaluated with z = 0. It sets z to the slopes. */
    static double of(UserData data, Answer answer, Equations equations) {
        double bound = equations.objective;
        double terms = equations.objectiveTerms;
        for (int i = 0; i < data.m; i++) {
            double y = answer.y()[i];
            if (y != 0) {
                bound -= y * equations.rows.minus(i, (y > 0 ? data.lower : data.upper)[data.n + i]);
                terms += Math.abs(y) * equations.rows.terms[i];
            }
        }
        for (int j = 0; j < data.n; j++) {
            double slope = equations.stationarity.value(j);
            answer.z()[j] = slope;
            double way = (slope > 0 ? data.lower : data.upper)[j] - answer.x()[j];
            if (Double.isFinite(way) || !(Math.abs(slope) <= VANISHED * equations.stationarity.terms[j])) {
                bound += slope * way;
                terms += equations.stationarity.terms[j] * Math.abs(way);
            }
        }
        bound -= ROUNDING * terms;
        return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    }
}
