package org.qpblu.sqp;

/** A step d and the multipliers y of the subproblem. It is {@code share} times the solution of that subproblem. */
record Step(double[] d, double[] y, double share) {
    Step shortened(double factor) {
        return factor < 1 ? new Step(Vectors.times(factor, d), y, factor * share) : this;
    }
}
