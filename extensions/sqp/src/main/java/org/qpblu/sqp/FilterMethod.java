package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.NonlinearProgress.Phase;

/**
 * SQP with a trust region and a filter, after R. Fletcher, "A sequential linear constraint programming algorithm for
 * NLP". A step that the filter rejects gets second-order corrections. Rows that contradict each other only slightly get
 * a stabilized step, and otherwise feasibility is restored.
 */
final class FilterMethod {
    /** A step for the objective must bring this share of the decrease that its model predicts. */
    private static final double SUFFICIENT = 1e-2;

    /** No violation may exceed the first, or 1, by more than this factor. */
    private static final double CEILING = 1e2;

    /** Below this share of the first violation, or of 1, a step that promises more than h must keep its promise. */
    private static final double NEARLY_FEASIBLE = 1e-4;

    private static final int MOST_CORRECTIONS = 3;

    /** A step that is cut to less than this share does too little for feasibility. */
    private static final double LEAST_SHARE = 1e-3;

    /** Multipliers that jump by this factor near feasibility come from rows that are all but dependent. */
    private static final double DEGENERATE = 1e3;

    /** The delta of a stabilized step is this times the violation, over the size of the multipliers. */
    private static final double STABILIZATION = 1e-2;

    private static final double LEAST_DELTA = 1e-12;

    /** A stabilized step may leave this share of the violation. */
    private static final double NEARLY_CONSISTENT = 0.1;

    /** Larger first multipliers would do more harm to the Hessian than none. */
    private static final double LARGEST_ESTIMATE = 1e3;

    private static final int PATIENCE = 100;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final DirectSubproblem subproblem;
    private final Monitor monitor;
    private final Filter filter;
    private final double nearlyFeasible;
    private TrustRegion region = new TrustRegion();
    private Iterate here;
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
        filter = new Filter(CEILING * Math.max(1, start.at().h()));
        nearlyFeasible = NEARLY_FEASIBLE * Math.max(1, start.at().h());
    }

    /** Iterates until the monitor stops it or no step is found, and returns the last point. */
    Iterate run() {
        if (Vectors.largest(here.y()) == 0) {
            estimateMultipliers(here.at());
        }
        Stagnation objective = new Stagnation(PATIENCE, 1e-13);
        Stagnation error = new Stagnation(PATIENCE, 0.1);
        while (!monitor.mustStop()) {
            if (!advance() && (monitor.mustStop() || monitor.hasAnswer() || !recover())) {
                break;
            }
            boolean idle = objective.after(here.at().f());
            if (error.after(Math.max(monitor.violation(), monitor.firstOrderError()))
                    && idle
                    && monitor.isFeasible(here.at())) {
                break;
            }
        }
        return here;
    }

    private void estimateMultipliers(Linearization at) {
        double[] y = program.m == 0 ? null : subproblem.leastSquaresMultipliers(at);
        here = new Iterate(at, y != null && Vectors.largest(y) <= LARGEST_ESTIMATE ? y : new double[program.m]);
        curvature = null;
    }

    /** Shrinks the region until a step is taken. Returns false if there is none. */
    private boolean advance() {
        Linearization at = here.at();
        violationNoise = Trial.violationNoise(at);
        objectiveNoise = program.m == 0 ? 0 : Trial.objectiveNoise(at);
        Model model = new Model(here, curvature != null ? curvature : hessians.at(at, 1, here.y()));
        while (!region.hasCollapsed() && !monitor.mustStop()) {
            Step step = subproblem.solve(model, region);
            if (model.delta() == 0 && (step == null || isDegenerate(step)) && program.m > 0) {
                model = stabilized(model);
                continue;
            }
            if (step == null || !servesFeasibility(model, step)) {
                return false;
            }
            monitor.consider(new Iterate(at, step.y()));
            double length = TrustRegion.length(at.x(), step.d());
            if (monitor.mustStop() || length == 0) {
                return false;
            }
            try {
                if (attempt(model, step, length)) {
                    return true;
                }
            } catch (EvaluationException outsideTheDomain) {
                region.shrink(length, 0.5);
            }
        }
        return false;
    }

    private boolean isDegenerate(Step step) {
        return here.at().h() < 1e-2 && Vectors.largest(step.y()) > DEGENERATE * multiplierSize();
    }

    private double multiplierSize() {
        return Math.max(1, Math.max(Vectors.largest(here.at().gradient()), Vectors.largest(here.y())));
    }

    private Model stabilized(Model model) {
        double violation =
                Vectors.largest(program.rowBounds().shortfall(here.at().c()));
        double delta = Math.max(LEAST_DELTA, STABILIZATION * Math.min(1e-2, violation) / multiplierSize());
        return new Model(here.at(), 1, model.hessian(), delta, here.y(), here.y());
    }

    private boolean servesFeasibility(Model model, Step step) {
        Linearization at = here.at();
        if (model.delta() == 0) {
            return step.share() >= LEAST_SHARE || monitor.isFeasible(at);
        }
        double left = program.rowBounds().violation(at.rowsAfter(Vectors.times(1 / step.share(), step.d())));
        return (left <= NEARLY_CONSISTENT * at.h() && step.share() >= LEAST_SHARE) || monitor.isFeasible(at);
    }

    /** Takes the step or a correction of it, or else shrinks the region. */
    private boolean attempt(Model model, Step step, double length) {
        Linearization at = here.at();
        double predicted = model.decrease(step.d());
        boolean forObjective =
                at.h() <= nearlyFeasible && (predicted > step.share() * at.h() || at.h() <= violationNoise);
        double required = forObjective ? SUFFICIENT * predicted : Double.NEGATIVE_INFINITY;
        Trial trial = new Trial(program, at, step.d());
        Trial first = trial;
        double before = Double.POSITIVE_INFINITY;
        for (int corrections = 0; !isAcceptable(trial, predicted, required); corrections++) {
            double h = trial.point().h();
            boolean curved = h > violationNoise && h > (corrections == 0 ? at.h() : 0) && h < before / 2;
            Step corrected =
                    corrections < MOST_CORRECTIONS && curved ? subproblem.correct(model, step, trial.rowError()) : null;
            if (corrected == null || TrustRegion.length(at.x(), Vectors.minus(corrected.d(), step.d())) > length) {
                region.shrink(length, shrinkage(first, forObjective));
                return false;
            }
            before = h;
            trial = new Trial(program, at, corrected.d());
        }
        Linearization next = trial.linearization();
        double[] y = multipliersAfter(step);
        hessians.follow(at, next, y);
        curvature = hessians.at(next, 1, y);
        if (!forObjective) {
            filter.add(at.h(), at.f());
        }
        region.admit(4 * length);
        here = new Iterate(next, y);
        monitor.step(Phase.FILTER, here);
        return true;
    }

    /** To the minimizer of the parabola through f, within limits. */
    private double shrinkage(Trial trial, boolean forObjective) {
        double slope = Vectors.dot(here.at().gradient(), trial.d());
        double excess = trial.point().f() - here.at().f() - slope;
        return forObjective && slope < 0 && excess > 0 ? Math.max(0.1, Math.min(0.5, -slope / (2 * excess))) : 0.5;
    }

    private double[] multipliersAfter(Step step) {
        double[] y = Vectors.plus(here.y(), step.share(), Vectors.minus(step.y(), here.y()));
        for (int i = 0; i < y.length; i++) {
            y[i] = program.rowBounds().isFixed(i) || y[i] * step.y()[i] > 0 ? y[i] : step.share() * step.y()[i];
        }
        return y;
    }

    private boolean isAcceptable(Trial trial, double predicted, double required) {
        Linearization at = here.at();
        double h = trial.point().h() <= violationNoise ? 0 : trial.point().h();
        double decrease = trial.decrease(predicted) + objectiveNoise;
        return decrease >= required && Filter.beats(h, -decrease, at.h(), 0) && filter.accepts(h, at.f() - decrease);
    }

    /** Finds a point to go on from when no step is left. */
    private boolean recover() {
        Linearization at = here.at();
        region = new TrustRegion();
        if (monitor.isFeasible(at)) {
            curvature = null;
            return hessians.reset();
        }
        filter.add(at.h(), at.f());
        Linearization restored = new Restoration(program, hessians, subproblem, monitor)
                .run(at, point -> point.h() <= 0.1 * at.h() && filter.accepts(point.h(), point.f()));
        estimateMultipliers(restored);
        if (restored.h() > 0.1 * at.h() && !monitor.isFeasible(restored)) {
            return false;
        }
        if (!filter.accepts(restored.h(), restored.f())) {
            filter.clear();
        }
        return true;
    }
}
