package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/** A step d and the multipliers y of the subproblem. It is {@code share} times the solution of that subproblem. */
record Step(double[] d, double[] y, double share) {
    Step shortened(double factor) {
        return factor < 1 ? new Step(Vectors.times(factor, d), y, factor * share) : this;
    }

    /** This step and a correction, of which any further entries are ignored; null if that is not finite. */
    @Nullable
    Step plus(double[] correction) {
        double[] sum = Vectors.plus(d, 1, correction);
        return Vectors.firstNotFinite(sum) < 0 ? new Step(sum, y, share) : null;
    }
}
