package org.qpblu.sqp;

/**
 * The subproblem at a point: minimize weight g'd + d'Hd/2 subject to the bounds on x + d, and to those on c + Jd +
 * delta (y - center), where y are its multipliers. A positive delta adds delta |y|^2 / 2 to the objective, which makes
 * it the model of an augmented Lagrangian. The rows that {@code guess} gives a multiplier are expected to be active.
 */
record Model(Linearization at, double weight, Curvature hessian, double delta, double[] center, double[] guess) {
    Iterate iterate() {
        return new Iterate(at, guess);
    }

    Model regularized(double newDelta, double[] newCenter) {
        return new Model(at, weight, hessian, newDelta, newCenter, guess);
    }

    /** The Hessian, for the subproblems that are never given products. */
    Curvature.Stored stored() {
        return (Curvature.Stored) hessian;
    }

    /** The decrease of weight g'd + d'Hd/2. */
    double decrease(double[] d) {
        return -weight * Vectors.dot(at.gradient(), d) - Vectors.dot(d, hessian.times(d)) / 2;
    }

    /** The decrease of delta |y|^2 / 2, without cancellation. */
    double penaltyDecrease(double[] before, double[] after) {
        return delta * Vectors.dot(Vectors.minus(before, after), Vectors.plus(before, 1, after)) / 2;
    }

    /** c - delta center. */
    double[] shifted(double[] c) {
        return Vectors.plus(c, -delta, center);
    }

    /** With a positive delta, the multipliers that go with these values of the rows. */
    double[] multipliers(Ranges rowBounds, double[] c) {
        return Vectors.times(1 / delta, rowBounds.shortfall(shifted(c)));
    }
}
