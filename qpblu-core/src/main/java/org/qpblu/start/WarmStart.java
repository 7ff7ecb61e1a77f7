package org.qpblu.start;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.WorkingState;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.data.Vectors;

/**
 * A start in the caller's units: a working set, a point, multipliers, or several. It may come from another solver, or
 * from a problem of another size. Each array but x has an entry for each variable and then for each row.
 *
 * @param activity a {@link Segment}, or {@link #TEMPORARY}
 */
public record WarmStart(byte @Nullable [] activity, double @Nullable [] x, double @Nullable [] multipliers) {
    /** The activity of a constraint that is held between its bounds. */
    public static final byte TEMPORARY = 3;

    /** A value this near to a bound, beside its size, is taken to lie on it. */
    private static final double NEAR = 1e-7;

    /** The activities in a state. */
    public static byte[] activityOf(WorkingState point) {
        byte[] activity = new byte[point.values().length];
        for (int k = 0; k < activity.length; k++) {
            int segment = point.segment(k);
            boolean onBound = segment == Segment.LOWER || segment == Segment.UPPER;
            activity[k] = (byte) (onBound ? segment : point.isWorking(k) ? TEMPORARY : Segment.INSIDE);
        }
        return activity;
    }

    /**
     * This start for a problem whose variables and rows have these old places, or -1 if they are new. New rows start
     * inactive, and new variables on a bound if they have one.
     */
    public WarmStart moved(int oldVariables, int[] variables, int[] rows) {
        byte[] next = new byte[variables.length + rows.length];
        for (int k = 0; activity != null && k < next.length; k++) {
            boolean isRow = k >= variables.length;
            int old = isRow ? rows[k - variables.length] : variables[k];
            next[k] = old >= 0
                    ? activity[old + (isRow ? oldVariables : 0)]
                    : (byte) (isRow ? Segment.INSIDE : Segment.LOWER);
        }
        return new WarmStart(
                activity == null ? null : next,
                x == null ? null : Vectors.moved(x, 0, variables, 0),
                multipliers == null
                        ? null
                        : Vectors.joined(
                                Vectors.moved(multipliers, 0, variables, 0),
                                Vectors.moved(multipliers, oldVariables, rows, 0)));
    }

    /** Moves this start to the front by one stage, in place. The last stage keeps its own entries. */
    public void shift(int n, int stageVariables, int stageRows) {
        if (x != null) {
            System.arraycopy(x, stageVariables, x, 0, n - stageVariables);
        }
        if (activity != null) {
            System.arraycopy(activity, stageVariables, activity, 0, n - stageVariables);
            System.arraycopy(activity, n + stageRows, activity, n, activity.length - n - stageRows);
        }
        if (multipliers != null) {
            System.arraycopy(multipliers, stageVariables, multipliers, 0, n - stageVariables);
            System.arraycopy(multipliers, n + stageRows, multipliers, n, multipliers.length - n - stageRows);
        }
    }

    /** Sets a state to this start. The sense is 1 to minimize and -1 to maximize. */
    public void place(double sense, ScaledQp qp, WorkingState point) {
        point.clear();
        for (int j = 0; x != null && j < qp.n; j++) {
            point.values()[j] = x[j] / qp.scaling.valueUnit(j);
        }
        point.evaluate();
        for (int k = 0; k < qp.size; k++) {
            double multiplier = multipliers == null ? 0 : sense * multipliers[k] / qp.scaling.multiplierUnit(k);
            point.multipliers()[k] = multiplier;
            int wanted = activity == null ? infer(qp, k, point.values()[k], multiplier) : activity[k];
            int segment = wanted == TEMPORARY ? Segment.INSIDE : wanted;
            boolean lacksBound =
                    segment != Segment.INSIDE && Double.isInfinite(segment < 0 ? qp.lower[k] : qp.upper[k]);
            boolean violated = Math.abs(segment) == Segment.ABOVE && qp.weight[k] < Double.POSITIVE_INFINITY;
            boolean held = (wanted != Segment.INSIDE && !lacksBound) || qp.lower[k] == qp.upper[k];
            point.place(k, segment, held && !violated);
        }
    }

    /** A constraint is held if it is tight and, where multipliers are given, pushes at least as far as it is off. */
    private int infer(ScaledQp qp, int k, double value, double multiplier) {
        double overLower = value - qp.lower[k];
        double underUpper = qp.upper[k] - value;
        double near = multipliers == null ? NEAR * Math.max(1, Math.abs(value)) : 0;
        if (overLower < multiplier + near
                && overLower < Double.POSITIVE_INFINITY
                && (multiplier > 0 || overLower <= underUpper)) {
            return Segment.LOWER;
        }
        return underUpper < near - multiplier ? Segment.UPPER : Segment.INSIDE;
    }
}
