package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/**
 * The point that a step leads to. Its derivatives are evaluated when they are first needed. Whatever evaluates the
 * program throws an {@link EvaluationException} if that fails.
 */
final class Trial {
    /** A change of f below this share of it, or of 1, may be mostly rounding error. */
    private static final double BLURRED = 1e-10;

    /** Over a longer step the slopes tell little, and stand in only for a change that is all but lost in rounding. */
    private static final double SHORT = 1e-4;

    private static final double LOST = 1e-12;

    private final ScaledProgram program;
    private final Linearization from;
    private final Point point;
    private @Nullable Linearization linearization;

    Trial(ScaledProgram program, Linearization from, double[] d) {
        this.program = program;
        this.from = from;
        point = program.evaluate(from.x(), d);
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

    /** The decrease of f; by the trapezoidal rule, if the values are too close to tell it (Hager and Zhang). */
    double decrease(double predicted) {
        double decrease = from.f() - point.f();
        double change = Math.max(Math.abs(decrease), Math.abs(predicted));
        double size = Math.abs(from.f());
        if (change > BLURRED * Math.max(1, size)
                || (change > LOST * size && TrustRegion.length(from.x(), d()) > SHORT)) {
            return decrease;
        }
        return -Vectors.dot(Vectors.plus(from.gradient(), 1, linearization().gradient()), d()) / 2;
    }

    /**
     * The trial of a second-order correction, which allows for what the linearized rows miss of c here. It is null if
     * there is no correction, or if it is longer than the step and so not of second order.
     */
    @Nullable
    Trial corrected(Subproblem subproblem, Model model, Step step) {
        Step next = subproblem.correct(model, step, Vectors.minus(point.c(), from.rowsAfter(d())));
        boolean small = next != null
                && TrustRegion.length(from.x(), Vectors.minus(next.d(), step.d()))
                        <= TrustRegion.length(from.x(), step.d());
        return next != null && small ? new Trial(program, from, next.d()) : null;
    }
}
