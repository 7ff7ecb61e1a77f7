package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/**
 * Trust-region steps on the augmented Lagrangian weight f + delta |p|^2 / 2 within the bounds on x, where delta p is
 * what c - delta center lacks to be within the bounds on the rows.
 */
final class PenaltyDescent {
    /** A step must bring this share of the decrease that its model predicts. */
    private static final double SUFFICIENT = 1e-2;

    /** With this share the region grows. */
    private static final double GOOD = 0.5;

    private static final int MOST_CORRECTIONS = 2;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final Subproblem subproblem;
    private final Monitor monitor;
    private TrustRegion region = new TrustRegion();

    PenaltyDescent(ScaledProgram program, HessianModel hessians, Subproblem subproblem, Monitor monitor) {
        this.program = program;
        this.hessians = hessians;
        this.subproblem = subproblem;
        this.monitor = monitor;
    }

    /** The point after one step, with the multipliers of the subproblem; null if no step descends. */
    @Nullable
    Iterate step(Model model) {
        Linearization at = model.at();
        while (!region.hasCollapsed() && !monitor.mustStop()) {
            Step step = subproblem.solve(model, region);
            if (step == null) {
                region.shrink(region.radius(), 1e-2);
                continue;
            }
            double length = TrustRegion.length(at.x(), step.d());
            if (length == 0) {
                break;
            }
            try {
                Trial trial = attempt(model, step, length);
                if (trial != null) {
                    // The next model will need this.
                    hessians.at(trial.linearization(), model.weight(), step.y());
                    return new Iterate(trial.linearization(), step.y());
                }
            } catch (EvaluationException outsideTheDomain) {
                region.shrink(length, 0.5);
            }
        }
        region = new TrustRegion();
        return null;
    }

    private @Nullable Trial attempt(Model model, Step step, double length) {
        Linearization at = model.at();
        double forObjective = model.decrease(step.d());
        double predicted = forObjective + penaltyDecrease(model, at.rowsAfter(step.d()));
        double noise = model.weight() == 0 || program.m == 0 ? 0 : Trial.objectiveNoise(at);
        Step tried = predicted > -noise ? step : null;
        double best = Double.NEGATIVE_INFINITY;
        for (int corrections = 0; tried != null; corrections++) {
            Trial trial = new Trial(program, at, tried.d());
            double actual = penaltyDecrease(model, trial.point().c())
                    + noise
                    + (model.weight() == 0 ? 0 : model.weight() * trial.decrease(forObjective));
            if (actual >= SUFFICIENT * predicted) {
                region.admit((actual >= GOOD * predicted ? 3 : 1) * length);
                return trial;
            }
            boolean corrects = program.m > 0 && corrections < MOST_CORRECTIONS && actual > best / 2;
            best = actual;
            tried = corrects ? subproblem.correct(model, step, trial.rowError()) : null;
            if (tried != null && TrustRegion.length(at.x(), Vectors.minus(tried.d(), step.d())) > length) {
                tried = null;
            }
        }
        region.shrink(length, 0.25);
        return null;
    }

    private double penaltyDecrease(Model model, double[] c) {
        double[] before = model.multipliers(program.rowBounds(), model.at().c());
        double[] after = model.multipliers(program.rowBounds(), c);
        return model.delta() * Vectors.dot(Vectors.minus(before, after), Vectors.plus(before, 1, after)) / 2;
    }
}
