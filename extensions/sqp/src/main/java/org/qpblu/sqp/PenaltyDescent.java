package org.qpblu.sqp;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Trust-region steps on the augmented Lagrangian weight f + delta |p|^2 / 2 within the bounds on x, where delta p is
 * what c - delta center lacks to be within the bounds on the rows.
 */
final class PenaltyDescent {
    /** Less than the filter method's, since these steps are often taken where its bolder ones have failed. */
    private static final double FIRST_RADIUS = 1;

    /** A step must bring this share of the decrease that its model predicts. */
    private static final double SUFFICIENT = 1e-2;

    /** With this share, the next step may be so many times as long. */
    private static final double GOOD = 0.5;

    private static final double GROWTH = 3;
    private static final int MOST_CORRECTIONS = 2;

    private final ScaledProgram program;
    private final Subproblem subproblem;
    private final Monitor monitor;
    private TrustRegion region = new TrustRegion(FIRST_RADIUS);

    PenaltyDescent(ScaledProgram program, Subproblem subproblem, Monitor monitor) {
        this.program = program;
        this.subproblem = subproblem;
        this.monitor = monitor;
    }

    /**
     * Takes one step, and returns the model that {@code next} makes from the new point and the multipliers of the
     * subproblem; null if no step descends. If that fails to evaluate the program, the step is shortened.
     */
    @Nullable
    Model step(Model model, Function<Iterate, Model> next) {
        while (!region.hasCollapsed() && !monitor.mustStop()) {
            Step step = subproblem.solve(model, region);
            if (step == null) {
                region.shrink(region.radius(), 1e-2);
                continue;
            }
            double length = TrustRegion.length(model.at().x(), step.d());
            if (length == 0) {
                break;
            }
            try {
                Trial trial = attempt(model, step, length);
                if (trial != null) {
                    return next.apply(new Iterate(trial.linearization(), step.y()));
                }
                region.shrink(length, 0.25);
            } catch (EvaluationException outsideTheDomain) {
                region.shrink(length, 0.5);
            }
        }
        region = new TrustRegion(FIRST_RADIUS);
        return null;
    }

    /** The step or a correction of it, if one descends enough. */
    private @Nullable Trial attempt(Model model, Step step, double length) {
        Linearization at = model.at();
        double forObjective = model.decrease(step.d());
        double predicted = forObjective + penaltyDecrease(model, at.rowsAfter(step.d()));
        double noise = model.weight() * at.objectiveNoise();
        Trial trial = predicted > -noise ? new Trial(program, at, step.d()) : null;
        double before = Double.NEGATIVE_INFINITY;
        for (int corrections = 0; trial != null; corrections++) {
            double actual = penaltyDecrease(model, trial.point().c()) + noise;
            actual += model.weight() == 0 ? 0 : model.weight() * trial.decrease(forObjective);
            if (actual >= SUFFICIENT * predicted) {
                region.admit(actual >= GOOD * predicted ? GROWTH * length : length);
                return trial;
            }
            boolean corrects = program.m > 0 && corrections < MOST_CORRECTIONS && actual > before / 2;
            trial = corrects ? trial.corrected(subproblem, model, step) : null;
            before = actual;
        }
        return null;
    }

    private double penaltyDecrease(Model model, double[] c) {
        Ranges rows = program.rowBounds();
        return model.penaltyDecrease(model.multipliers(rows, model.at().c()), model.multipliers(rows, c));
    }
}
