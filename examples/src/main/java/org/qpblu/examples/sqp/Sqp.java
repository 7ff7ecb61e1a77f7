package org.qpblu.examples.sqp;

import static org.qpblu.examples.sqp.Vectors.dot;
import static org.qpblu.examples.sqp.Vectors.largest;
import static org.qpblu.examples.sqp.Vectors.minus;
import static org.qpblu.examples.sqp.Vectors.plus;

import org.qpblu.Solution;
import org.qpblu.examples.sqp.NonlinearProgram.Bounds;

/**
 * Sequential quadratic programming with a filter and a trust region, in the manner of R. Fletcher, "A sequential linear
 * constraint programming algorithm for NLP", with exact Hessians or BFGS.
 *
 * <p>When a QP has no solution, or one only with huge multipliers, its rows are either nearly consistent, as with
 * degenerate constraints, and a stabilized step is taken; or they are not, and an elastic step reduces the violation.
 */
final class Sqp {
    /** How a run ended. */
    enum Outcome {
        /** The first-order conditions hold. */
        CONVERGED,
        /** The constraints are violated, and no small step reduces the violation. */
        LOCALLY_INFEASIBLE,
        /** The trust region or the iterations ran out. */
        STALLED
    }

    /** The last point and its multipliers, with the number of steps tried and how many were of each special kind. */
    record Result(
            Outcome outcome, Point point, double[] y, int steps, int stabilized, int elastic, Subproblem.Cost cost) {}

    private static final double FEASIBLE = 1e-8;
    private static final double STATIONARY = 1e-6;
    private static final int MOST_STEPS = 500;
    private static final double LEAST_RADIUS = 1e-12;

    /** A step must bring this share of the decrease that its model predicts. */
    private static final double SUFFICIENT = 0.1;

    /** A step that promises less decrease than this times the squared violation is judged by the filter alone. */
    private static final double SWITCHING = 1e-4;

    /** Changes below this share of f are rounding error. */
    private static final double ROUNDING = 1e-14;

    /** Multipliers that jump by this factor come from rows that only the error of their derivatives tells apart. */
    private static final double DEGENERATE = 1e3;

    private static final double NEARLY_FEASIBLE = 1e-2;

    /** The mu of a stabilized step is this times the violation, over the size of the multipliers. */
    private static final double STABILIZATION = 1e-2;

    /** The rows are nearly consistent if a stabilized step leaves at most this share of their violation. */
    private static final double NEARLY_CONSISTENT = 0.1;

    /** The price of violation in an elastic step, over the size of the multipliers. */
    private static final double ELASTIC_WEIGHT = 1e3;

    private final NonlinearProgram program;
    private final Subproblem qp;
    private final Filter filter;
    private Linearization here;
    private double[] y;
    private double radius = 1;
    private int stabilized;
    private int elastic;

    private Sqp(NonlinearProgram program, Linearization first, Subproblem qp) {
        this.program = program;
        this.qp = qp;
        here = first;
        y = new double[first.jacobian().rows()];
        filter = new Filter(100 * Math.max(1, first.point().violation()));
    }

    /** Solves the program. Unless {@code warm}, every QP starts cold, for comparison. */
    static Result solve(NonlinearProgram program, HessianModel.Kind kind, boolean warm) {
        Point start = Point.at(program, program.start());
        if (Double.isInfinite(start.violation())) {
            throw new IllegalArgumentException("the objective or a constraint is not finite at the starting point");
        }
        Linearization first = Linearization.at(program, start);
        try (Subproblem qp = new Subproblem(program, first, kind, warm)) {
            return new Sqp(program, first, qp).run();
        }
    }

    private Result run() {
        int steps = 0;
        for (; steps < MOST_STEPS && radius > LEAST_RADIUS; steps++) {
            Solution step = qp.step(here, radius);
            if (!step.status().isOptimum() || isDegenerate(step)) {
                double violation = Math.max(here.point().violation(), FEASIBLE);
                step = qp.stabilized(STABILIZATION * violation / multiplierSize(), y);
                if (!step.status().isOptimum() || remainder(step) > NEARLY_CONSISTENT * violation) {
                    elastic++;
                    if (!restore()) {
                        return result(Outcome.LOCALLY_INFEASIBLE, steps);
                    }
                    continue;
                }
                stabilized++;
            }
            if (isStationary(step.y())) {
                y = step.y();
                return result(Outcome.CONVERGED, steps);
            }
            attempt(step);
        }
        return result(Outcome.STALLED, steps);
    }

    /** Far from feasibility, multipliers may jump for good reason. */
    private boolean isDegenerate(Solution step) {
        return here.point().violation() < NEARLY_FEASIBLE && largest(step.y()) > DEGENERATE * multiplierSize();
    }

    /** Takes the step, or its second-order correction, or else shrinks the trust region. */
    private void attempt(Solution step) {
        double[] d = step.x();
        double predicted = -dot(here.gradient(), d) - dot(d, qp.hessian().times(d)) / 2;
        boolean forObjective = predicted > SWITCHING * Math.pow(here.point().violation(), 2);
        double required = forObjective ? SUFFICIENT * predicted : Double.NEGATIVE_INFINITY;
        Point trial = after(step);
        if (!isAcceptable(trial, required) && trial.violation() > FEASIBLE && Double.isFinite(trial.violation())) {
            Solution corrected = qp.withConstraints(
                    minus(trial.constraints(), here.jacobian().multiply(d)));
            trial = corrected.status().isOptimum() ? after(corrected) : trial;
        }
        if (!isAcceptable(trial, required)) {
            radius = largest(d) / 2;
            return;
        }
        if (!forObjective) {
            filter.add(here.point());
        }
        Linearization before = here;
        y = step.y();
        moveTo(trial, d);
        qp.hessian().follow(before, here, y);
    }

    private boolean isAcceptable(Point trial, double requiredDecrease) {
        double f = here.point().objective();
        return filter.accepts(trial)
                && Filter.beats(trial, here.point())
                && f - trial.objective() >= requiredDecrease - ROUNDING * Math.abs(f);
    }

    /** Tries one trust-region step on the violation alone; false if the linearization offers no decrease. */
    private boolean restore() {
        double violation = here.point().violation();
        Solution step = qp.elastic(ELASTIC_WEIGHT * multiplierSize());
        if (!step.status().isOptimum()) {
            radius /= 2;
            return true;
        }
        double predicted = violation - remainder(step);
        if (predicted <= STATIONARY * violation * Math.min(1, radius)) {
            return false;
        }
        Point trial = after(step);
        if (violation - trial.violation() >= SUFFICIENT * predicted) {
            filter.add(here.point());
            moveTo(trial, step.x());
        } else {
            radius = largest(step.x()) / 2;
        }
        return true;
    }

    private void moveTo(Point trial, double[] d) {
        radius = Math.max(radius, 2 * largest(d));
        here = Linearization.at(program, trial);
    }

    private Point after(Solution step) {
        return Point.at(program, plus(here.point().x(), step.x()));
    }

    /** The violation that the linearized constraints have after the step. */
    private double remainder(Solution step) {
        return program.constraintBounds().violation(here.constraintsAfter(step.x()));
    }

    private double multiplierSize() {
        return Math.max(1, Math.max(largest(here.gradient()), largest(y)));
    }

    /** The multipliers of the bounds on x are whatever the rows leave of the gradient. */
    private boolean isStationary(double[] multipliers) {
        Point point = here.point();
        double error = Math.max(
                unsupported(here.lagrangianGradient(multipliers), point.x(), program.bounds()),
                unsupported(multipliers, point.constraints(), program.constraintBounds()));
        return point.violation() <= FEASIBLE && error <= STATIONARY * Math.max(1, largest(here.gradient()));
    }

    /** The largest multiplier whose sign names a bound that its value is not on. */
    private static double unsupported(double[] multipliers, double[] values, Bounds bounds) {
        return largest(Vectors.of(values.length, k -> {
            double distance = multipliers[k] > 0 ? values[k] - bounds.lower()[k] : bounds.upper()[k] - values[k];
            return distance > FEASIBLE ? multipliers[k] : 0;
        }));
    }

    private Result result(Outcome outcome, int steps) {
        return new Result(outcome, here.point(), y, steps, stabilized, elastic, qp.cost());
    }
}
