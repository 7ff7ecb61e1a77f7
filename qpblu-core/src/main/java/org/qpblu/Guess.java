package org.qpblu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.activeset.Iterate;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;

/** What the caller proposes as a start, in the caller's terms: a working set, a point, multipliers, or several. */
final class Guess {
    /** A value this near to a bound, beside its size, is taken to lie on it. */
    private static final double NEAR = 1e-7;

    private final @Nullable WorkingSet workingSet;
    private final double @Nullable [] x;
    private final double @Nullable [] multipliers;

    /** The multipliers are z followed by y. The arrays are kept. */
    Guess(@Nullable WorkingSet workingSet, double @Nullable [] x, double @Nullable [] multipliers) {
        this.workingSet = workingSet;
        this.x = x;
        this.multipliers = multipliers;
    }

    /** The working set of an iterate. */
    static WorkingSet workingSetOf(Iterate point, Model model) {
        Activity[] variables = new Activity[model.n];
        Activity[] rows = new Activity[model.size - model.n];
        for (int k = 0; k < model.size; k++) {
            Activity activity =
                    switch (point.segment(k)) {
                        case Iterate.LOWER -> Activity.LOWER;
                        case Iterate.UPPER -> Activity.UPPER;
                        default -> point.isWorking(k) ? Activity.TEMPORARY : Activity.INACTIVE;
                    };
            if (k < model.n) {
                variables[k] = activity;
            } else {
                rows[k - model.n] = activity;
            }
        }
        return WorkingSet.of(variables, rows);
    }

    /** This guess for a reshaped problem. New rows start inactive, and new variables on a bound if they have one. */
    Guess moved(int oldVariables, Reshaping change) {
        int[] variables = change.variableOrigin();
        int[] rows = change.rowOrigin();
        WorkingSet old = workingSet;
        return new Guess(
                old == null
                        ? null
                        : WorkingSet.of(
                                Arrays.stream(variables)
                                        .mapToObj(j -> j < 0 ? Activity.LOWER : old.variable(j))
                                        .toArray(Activity[]::new),
                                Arrays.stream(rows)
                                        .mapToObj(i -> i < 0 ? Activity.INACTIVE : old.row(i))
                                        .toArray(Activity[]::new)),
                x == null ? null : Vectors.moved(x, 0, variables, 0),
                multipliers == null
                        ? null
                        : Vectors.joined(
                                Vectors.moved(multipliers, 0, variables, 0),
                                Vectors.moved(multipliers, oldVariables, rows, 0)));
    }

    /** Sets the iterate to this guess. */
    void place(Source source, Model model, Iterate point) {
        point.clear();
        for (int j = 0; x != null && j < model.n; j++) {
            point.values()[j] = x[j] / model.scaling.valueUnit(j);
        }
        point.evaluate();
        for (int k = 0; k < model.size; k++) {
            double multiplier =
                    multipliers == null ? 0 : source.sense * multipliers[k] / model.scaling.multiplierUnit(k);
            point.multipliers()[k] = multiplier;
            Activity activity = workingSet == null
                    ? infer(model, k, point.values()[k], multiplier)
                    : k < model.n ? workingSet.variable(k) : workingSet.row(k - model.n);
            int segment = activity == Activity.LOWER ? Iterate.LOWER : activity == Activity.UPPER ? Iterate.UPPER : 0;
            boolean lacksBound = segment != 0 && Double.isInfinite(segment < 0 ? model.lower[k] : model.upper[k]);
            boolean held = activity != Activity.INACTIVE && !lacksBound;
            point.place(k, segment, held || model.lower[k] == model.upper[k]);
        }
    }

    /** A constraint is held if it is tight and, where multipliers are given, pushes at least as far as it is off. */
    private Activity infer(Model model, int k, double value, double multiplier) {
        double overLower = value - model.lower[k];
        double underUpper = model.upper[k] - value;
        double near = multipliers == null ? NEAR * Math.max(1, Math.abs(value)) : 0;
        if (overLower < multiplier + near
                && overLower < Double.POSITIVE_INFINITY
                && (multiplier > 0 || overLower <= underUpper)) {
            return Activity.LOWER;
        }
        return underUpper < near - multiplier ? Activity.UPPER : Activity.INACTIVE;
    }
}
