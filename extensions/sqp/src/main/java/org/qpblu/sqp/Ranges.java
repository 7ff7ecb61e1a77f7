package org.qpblu.sqp;

/** The bounds {@code lower <= v <= upper} on a vector. */
record Ranges(double[] lower, double[] upper) {
    /** Magnitudes from this on are infinite, as in the QP solver. */
    static final double INFINITE = 1e20;

    static Ranges free(int size) {
        return new Ranges(
                Vectors.filled(size, Double.NEGATIVE_INFINITY), Vectors.filled(size, Double.POSITIVE_INFINITY));
    }

    /** Makes huge bounds infinite, and refuses an empty range. */
    void validate(String lowerName, String upperName) {
        for (int k = 0; k < lower.length; k++) {
            if (!(lower[k] <= upper[k] && lower[k] < INFINITE && upper[k] > -INFINITE)) {
                throw new IllegalArgumentException("no number lies between " + lowerName + "[" + k + "] = " + lower[k]
                        + " and " + upperName + "[" + k + "] = " + upper[k]);
            }
            lower[k] = lower[k] <= -INFINITE ? Double.NEGATIVE_INFINITY : lower[k];
            upper[k] = upper[k] >= INFINITE ? Double.POSITIVE_INFINITY : upper[k];
        }
    }

    boolean isFixed(int k) {
        return lower[k] == upper[k];
    }

    boolean hasInequalities() {
        for (int k = 0; k < lower.length; k++) {
            if (!isFixed(k) && (Double.isFinite(lower[k]) || Double.isFinite(upper[k]))) {
                return true;
            }
        }
        return false;
    }

    /** The bound that the sign of a multiplier names. */
    double named(int k, double multiplier) {
        return multiplier > 0 ? lower[k] : upper[k];
    }

    /** Whether a value is on a bound, against which descent on a function with this slope would push it. */
    boolean holds(int k, double value, double slope) {
        return (value <= lower[k] && slope >= 0) || (value >= upper[k] && slope <= 0);
    }

    double nearest(int k, double value) {
        return Math.max(lower[k], Math.min(upper[k], value));
    }

    double[] nearest(double[] values) {
        double[] nearest = new double[values.length];
        for (int k = 0; k < values.length; k++) {
            nearest[k] = nearest(k, values[k]);
        }
        return nearest;
    }

    /** What each value lacks to be in its range. */
    double[] shortfall(double[] values) {
        return Vectors.minus(nearest(values), values);
    }

    /** The sum of the amounts by which the values are out of range. */
    double violation(double[] values) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += Math.abs(nearest(k, values[k]) - values[k]);
        }
        return sum;
    }

    /** The bounds on a step from these values. */
    Ranges from(double[] values) {
        return new Ranges(Vectors.minus(lower, values), Vectors.minus(upper, values));
    }
}
