package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/** A point that a step leads to. Its derivatives are evaluated when they are first needed. */
final class Trial {
    /** A change of f below this share of it may be mostly rounding error. */
    private static final double BLURRED = 1e-11;

    /** The share of its terms by which a function is expected to be wrong. */
    private static final double ROUNDING = 1e-15;

    private final ScaledProgram program;
    private final Linearization from;
    private final Point point;
    private @Nullable Linearization linearization;

    /** Throws an {@link EvaluationException}, as the methods do, if the program fails there. */
    Trial(ScaledProgram program, Linearization from, double[] d) {
        this.program = program;
        this.from = from;
        point = program.evaluate(from.x(), d);
    }

    /** The violation that rounding alone may cause near a point. */
    static double violationNoise(Linearization at) {
        double[] terms = at.rowTerms();
        double sum = 0;
        for (int i = 0; i < terms.length; i++) {
            sum += terms[i];
        }
        return ROUNDING * sum;
    }

    /** The change of f that rounding x may cause. */
    static double objectiveNoise(Linearization at) {
        double sum = 0;
        for (int j = 0; j < at.x().length; j++) {
            sum += Math.abs(at.gradient()[j] * at.x()[j]);
        }
        return ROUNDING * sum;
    }

    Point point() {
        return point;
    }

    Linearization linearization() {
        if (linearization == null) {
            linearization = program.differentiate(point);
        }
        return linearization;
    }

    /** The step as it was taken. */
    double[] d() {
        return Vectors.minus(point.x(), from.x());
    }

    /** What the linearized rows miss of c. */
    double[] rowError() {
        return Vectors.minus(point.c(), from.rowsAfter(d()));
    }

    /** The decrease of f; by the trapezoidal rule, if the values are too close to tell it (Hager and Zhang). */
    double decrease(double predicted) {
        double decrease = from.f() - point.f();
        if (Math.max(Math.abs(decrease), Math.abs(predicted)) > BLURRED * Math.max(1e-3, Math.abs(from.f()))) {
            return decrease;
        }
        return -Vectors.dot(Vectors.plus(from.gradient(), 1, linearization().gradient()), d()) / 2;
    }
}
