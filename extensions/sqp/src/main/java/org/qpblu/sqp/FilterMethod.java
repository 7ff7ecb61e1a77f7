package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.NonlinearProgress.Phase;

/**
 * SQP with a trust region and a filter, after R. Fletcher, "A sequential linear constraint programming algorithm for
 * NLP". A step that the filter rejects gets second-order corrections. Rows that contradict each other only slightly get
 * a stabilized step, and otherwise feasibility is restored.
 */
final class FilterMethod {
    private static final double FIRST_RADIUS = 10;

    /** A step for the objective must bring this share of the decrease that its model predicts. */
    private static final double SUFFICIENT = 1e-2;

    /** Below this share of the first violation, or of 1, a step that promises more than h must keep its promise. */
    private static final double NEARLY_FEASIBLE = 1e-4;

    private static final int MOST_CORRECTIONS = 3;

    /** The next step may be this many times as long, or half that if the region has just had to shrink. */
    private static final double GROWTH = 4;

    /** A step that is cut to less than this share does too little for feasibility. */
    private static final double LEAST_SHARE = 1e-3;

    /** Multipliers that jump by this factor at a small violation come from rows that are all but dependent. */
    private static final double DEGENERATE = 1e3;

    private static final double SMALL_VIOLATION = 1e-2;

    /** The delta of a stabilized step is this times the violation, over the size of the multipliers. */
    private static final double STABILIZATION = 1e-2;

    private static final double LEAST_DELTA = 1e-12;

    /** A stabilized step, and restoration, may leave this share of the violation. */
    private static final double REMAINDER = 0.1;

    /** Multipliers that leave this many times the gradient are worse than none, and are estimated anew. */
    private static final double MISLEADING = 10;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final DirectSubproblem subproblem;
    private final Monitor monitor;
    private final Filter filter;
    private final double nearlyFeasible;
    private TrustRegion region = new TrustRegion(FIRST_RADIUS);
    private Iterate here;
    private Iterate leastViolated;
    private @Nullable Curvature curvature;
    private double violationNoise;
    private double objectiveNoise;

    FilterMethod(
            ScaledProgram program, HessianModel hessians, DirectSubproblem subproblem, Monitor monitor, Iterate start) {
        this.program = program;
        this.hessians = hessians;
        this.subproblem = subproblem;
        this.monitor = monitor;
        here = start;
        leastViolated = start;
        filter = new Filter(start.at().h());
        nearlyFeasible = NEARLY_FEASIBLE * Math.max(1, start.at().h());
    }

    /** Iterates until the monitor stops it or no step is found, and returns the last point. */
    Iterate run() {
        if (Vectors.largest(here.y()) == 0 && !monitor.mustStop()) {
            restartAt(here.at());
        }
        boolean moved = true;
        while (moved && !monitor.mustStop() && !monitor.isStagnant(Phase.FILTER)) {
            moved = advance() || recover();
        }
        return here;
    }

    private void restartAt(Linearization at) {
        here = new Iterate(at, subproblem.leastSquaresMultipliers(at, new double[program.m]));
        curvature = null;
        region = new TrustRegion(FIRST_RADIUS);
    }

    /** Shrinks the region until a step is taken. Returns false if there is none. */
    private boolean advance() {
        Linearization at = here.at();
        violationNoise = at.violationNoise();
        objectiveNoise = at.objectiveNoise();
        Model model =
                new Model(at, 1, curvature != null ? curvature : hessians.at(at, 1, here.y()), 0, here.y(), here.y());
        for (double growth = GROWTH; !region.hasCollapsed() && !monitor.mustStop(); growth = GROWTH / 2) {
            Step step = subproblem.solve(model, region);
            if (model.delta() == 0 && program.m > 0 && (step == null || isDegenerate(step))) {
                model = model.regularized(stabilization(), here.y());
                step = subproblem.solve(model, region);
            }
            if (step == null || !(servesFeasibility(model, step) || monitor.isFeasible(at))) {
                return false;
            }
            monitor.consider(new Iterate(at, step.y()));
            double length = TrustRegion.length(at.x(), step.d());
            if (monitor.mustStop() || length == 0) {
                return false;
            }
            try {
                if (attempt(model, step, length)) {
                    region.admit(growth * length);
                    monitor.step(Phase.FILTER, here);
                    return true;
                }
            } catch (EvaluationException outsideTheDomain) {
                region.shrink(length, 0.5);
            }
        }
        return false;
    }

    private boolean isDegenerate(Step step) {
        return here.at().h() < SMALL_VIOLATION && Vectors.largest(step.y()) > DEGENERATE * multiplierSize();
    }

    private double stabilization() {
        double violation =
                Vectors.largest(program.rowBounds().shortfall(here.at().c()));
        return Math.max(LEAST_DELTA, STABILIZATION * Math.min(SMALL_VIOLATION, violation) / multiplierSize());
    }

    private double multiplierSize() {
        return Math.max(1, Math.max(Vectors.largest(here.at().gradient()), Vectors.largest(here.y())));
    }

    private boolean servesFeasibility(Model model, Step step) {
        if (model.delta() == 0 || step.share() < LEAST_SHARE) {
            return step.share() >= LEAST_SHARE;
        }
        double[] after = here.at().rowsAfter(Vectors.times(1 / step.share(), step.d()));
        return program.rowBounds().violation(after) <= REMAINDER * here.at().h();
    }

    /** Takes the step or a correction of it, or else shrinks the region. */
    private boolean attempt(Model model, Step step, double length) {
        Linearization at = here.at();
        double predicted = model.decrease(step.d());
        boolean forObjective =
                at.h() <= nearlyFeasible && (predicted > step.share() * at.h() || at.h() <= violationNoise);
        double required = forObjective ? SUFFICIENT * predicted : Double.NEGATIVE_INFINITY;
        double expected = Math.max(violationNoise, (1 - step.share() / 2) * at.h());
        Trial first = new Trial(program, at, step.d());
        Trial trial = first;
        double before = Double.POSITIVE_INFINITY;
        for (int corrections = 0; trial != null; corrections++) {
            if (isAcceptable(trial, predicted, required)) {
                moveTo(trial.linearization(), step);
                if (!forObjective) {
                    filter.add(at.h(), at.f());
                }
                return true;
            }
            double h = trial.point().h();
            boolean corrects = corrections < MOST_CORRECTIONS && h > expected && h < before / 2;
            trial = corrects ? trial.corrected(subproblem, model, step) : null;
            before = h;
        }
        region.shrink(length, forObjective ? interpolated(first) : 0.5);
        return false;
    }

    private boolean isAcceptable(Trial trial, double predicted, double required) {
        Linearization at = here.at();
        double h = trial.point().h() <= violationNoise ? 0 : trial.point().h();
        double decrease = trial.decrease(predicted) + objectiveNoise;
        return decrease >= required && Filter.beats(h, -decrease, at.h(), 0) && filter.accepts(h, at.f() - decrease);
    }

    /** The share of the step that minimizes the parabola through f, from a tenth to a half. */
    private double interpolated(Trial trial) {
        double slope = Vectors.dot(here.at().gradient(), trial.d());
        double excess = trial.point().f() - here.at().f() - slope;
        return slope < 0 && excess > 0 ? Math.max(0.1, Math.min(0.5, -slope / (2 * excess))) : 0.5;
    }

    /** The multipliers go the same share of the way as x, but keep the signs that the subproblem has found. */
    private void moveTo(Linearization next, Step step) {
        double[] y = Vectors.plus(here.y(), step.share(), Vectors.minus(step.y(), here.y()));
        for (int i = 0; i < y.length; i++) {
            y[i] = program.rowBounds().isFixed(i) || y[i] * step.y()[i] > 0 ? y[i] : step.share() * step.y()[i];
        }
        double limit = MISLEADING * Math.max(1, Vectors.largest(next.gradient()));
        if (program.m > 0 && Optimality.dualResidual(program, new Iterate(next, y)) > limit) {
            y = subproblem.leastSquaresMultipliers(next, y);
        }
        hessians.follow(here.at(), next, y);
        curvature = hessians.at(next, 1, y);
        here = new Iterate(next, y);
        leastViolated = next.h() <= Math.max(nearlyFeasible, leastViolated.at().h()) ? here : leastViolated;
    }

    /** Finds a point to go on from when no step is left, and returns whether there is one. */
    private boolean recover() {
        Linearization at = here.at();
        if (monitor.isSettled()) {
            return false;
        }
        if (monitor.isFeasible(at)) {
            restartAt(at);
            return hessians.reset();
        }
        filter.add(at.h(), at.f());
        filter.lowerCeiling(at.h());
        double target = REMAINDER * at.h();
        Linearization restored = new Restoration(program, hessians, subproblem, monitor)
                .run(at, point -> point.h() <= target && filter.accepts(point.h(), point.f()));
        if (restored.h() <= target || monitor.isFeasible(restored)) {
            if (!filter.accepts(restored.h(), restored.f())) {
                filter.clear();
            }
            restartAt(restored);
            return true;
        }
        if (monitor.mustStop() || leastViolated.at().h() >= restored.h() / 4) {
            here = new Iterate(restored, new double[program.m]);
            return false;
        }
        // The steps have led from a far better point into a trap. Go back, and bar the way.
        filter.restart(restored.h() / 2);
        restartAt(leastViolated.at());
        return true;
    }
}
