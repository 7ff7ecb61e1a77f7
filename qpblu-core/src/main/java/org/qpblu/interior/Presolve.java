package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;

/**
 * Removes what an interior method is better off without: fixed and dominated variables, and free, empty, singleton,
 * redundant, forcing and duplicate rows. It then extends a working set of the rest to the whole model. It only shapes a
 * proposal, so it leaves any contradiction that it meets to the active-set loop.
 */
public final class Presolve {
    /** Bounds and activities this close, beside their size, are equal. */
    private static final double SAME = 1e-12;

    private static final int MOST_PASSES = 12;

    private static final byte FIXED = 0;
    private static final byte SINGLETON = 1;
    private static final byte FORCED_TO_LOWER = 2;
    private static final byte FORCED_TO_UPPER = 3;
    private static final byte DUPLICATE = 4;

    /** Whether each variable and row is still there. */
    final boolean[] kept;

    public final double[] lower;
    final double[] upper;
    final double[] cost;

    private final ScaledQp qp;
    private final FullKkt matrix;
    private final ParallelRows parallel;
    private final int n;
    private final int[] removedAt;
    private final int[] subject;
    private final int[] partner;
    private final byte[] rule;

    /** Which bounds of its variable or its twin a singleton or duplicate has tightened: 1 the lower, 2 the upper. */
    private final byte[] tightened;

    private final boolean[] pending;
    private int steps;
    private boolean withCost = true;

    /** Whether each kind of reduction has found anything in the last run. */
    private boolean dominates;

    private boolean simplifies;
    private boolean merges;

    public Presolve(ScaledQp qp) {
        this.qp = qp;
        matrix = qp.matrix;
        n = qp.n;
        parallel = new ParallelRows(matrix, qp.size - n);
        lower = new double[qp.size];
        upper = new double[qp.size];
        cost = new double[n];
        kept = new boolean[qp.size];
        pending = new boolean[qp.size];
        removedAt = new int[n];
        subject = new int[qp.size];
        partner = new int[qp.size];
        rule = new byte[qp.size];
        tightened = new byte[qp.size];
    }

    /**
     * Simplifies the scaled problem as it is now. A warm start looks only for what the last run found, since another
     * reduction would cost it a new analysis.
     */
    public void run(boolean reduces, boolean warm) {
        System.arraycopy(qp.lower, 0, lower, 0, qp.size);
        System.arraycopy(qp.upper, 0, upper, 0, qp.size);
        System.arraycopy(qp.cost, 0, cost, 0, n);
        steps = 0;
        Arrays.fill(kept, true);
        Arrays.fill(pending, true);
        Arrays.fill(removedAt, -1);
        for (int j = 0; j < n; j++) {
            fixIfPinned(j);
        }
        dominates = reduces && qp.isPlain() && (dominates || !warm) && fixDominated();
        simplifies = reduces && (simplifies || !warm) && simplifyRows();
        merges = reduces && (merges || !warm) && mergeDuplicates();
    }

    private boolean fixDominated() {
        int before = steps;
        for (int j = 0; j < n; j++) {
            fixIfDominated(j);
        }
        return steps > before;
    }

    private boolean simplifyRows() {
        boolean any = false;
        for (int pass = 0, before = -1; steps > before && pass < MOST_PASSES; pass++) {
            before = steps;
            for (int k = n; k < qp.size; k++) {
                if (pending[k] && isPlainRow(k)) {
                    pending[k] = false;
                    any |= simplify(k);
                }
            }
        }
        return any;
    }

    private boolean isPlainRow(int k) {
        return kept[k] && qp.weight[k] == Double.POSITIVE_INFINITY && qp.shift[k] == 0;
    }

    private boolean mergeDuplicates() {
        int before = steps;
        parallel.clear();
        for (int k = n; k < qp.size; k++) {
            int twin = isPlainRow(k) && matrix.length(k) > 0 ? parallel.find(k) : -1;
            double ratio = twin < 0 ? 0 : parallel.ratio(k, twin);
            if (twin >= 0 && !contradicts(k, twin, ratio)) {
                partner[steps] = twin;
                handBounds(DUPLICATE, k, twin, ratio);
            }
        }
        return steps > before;
    }

    /** Such a pair stays, so that the multipliers of the interior method can prove the contradiction. */
    private boolean contradicts(int k, int twin, double ratio) {
        double low = Math.min(lower[k] / ratio, upper[k] / ratio);
        double high = Math.max(lower[k] / ratio, upper[k] / ratio);
        return low - upper[twin] > SAME * Math.abs(low) || lower[twin] - high > SAME * Math.abs(high);
    }

    private void fixIfPinned(int j) {
        if (upper[j] - lower[j] <= SAME * Math.abs(lower[j]) && Double.isFinite(lower[j])) {
            record(FIXED, j);
            remove(j, lower[j]);
        }
    }

    /** A variable goes to a bound if the objective does not rise on the way there, and no row objects. */
    private void fixIfDominated(int j) {
        double curvature = matrix.diagonal(j);
        if (!kept[j] || curvature < 0 || matrix.split(j) - matrix.start(j) > (curvature == 0 ? 0 : 1)) {
            return;
        }
        boolean down = lower[j] > Double.NEGATIVE_INFINITY && cost[j] + curvature * lower[j] >= 0;
        boolean up = upper[j] < Double.POSITIVE_INFINITY && cost[j] + curvature * upper[j] < 0;
        boolean free = down || up;
        for (int e = matrix.split(j); free && e < matrix.start(j + 1); e++) {
            int k = matrix.index(e);
            free = Double.isInfinite((matrix.value(e) > 0) == down ? lower[k] : upper[k]);
        }
        if (free) {
            record(FIXED, j);
            remove(j, down ? lower[j] : upper[j]);
        }
    }

    private void record(byte applied, int k) {
        rule[steps] = applied;
        subject[steps++] = k;
    }

    private void remove(int j, double value) {
        kept[j] = false;
        removedAt[j] = steps - 1;
        lower[j] = value;
        upper[j] = value;
        for (int e = matrix.start(j); e < matrix.start(j + 1); e++) {
            int k = matrix.index(e);
            if (k < n) {
                cost[k] += matrix.value(e) * value;
            } else {
                lower[k] -= matrix.value(e) * value;
                upper[k] -= matrix.value(e) * value;
                pending[k] = true;
            }
        }
    }

    /** Returns whether row k has gone, or lost a bound. */
    private boolean simplify(int k) {
        int count = 0;
        int last = -1;
        double least = 0;
        double most = 0;
        for (int e = matrix.start(k), end = matrix.start(k + 1); e < end; e++) {
            int j = matrix.index(e);
            double entry = matrix.value(e);
            if (kept[j] && entry != 0) {
                count++;
                last = e;
                least += entry * (entry > 0 ? lower[j] : upper[j]);
                most += entry * (entry > 0 ? upper[j] : lower[j]);
                if (count > 1 && least == Double.NEGATIVE_INFINITY && most == Double.POSITIVE_INFINITY) {
                    break;
                }
            }
        }
        if (count == 0) {
            kept[k] = false;
        } else if (count == 1) {
            turnIntoBounds(k, last);
        } else if (least >= upper[k] - SAME * Math.abs(least) && Double.isFinite(least)) {
            force(k, FORCED_TO_UPPER);
        } else if (most <= lower[k] + SAME * Math.abs(most) && Double.isFinite(most)) {
            force(k, FORCED_TO_LOWER);
        } else if (lower[k] < upper[k]) {
            boolean implied =
                    (least >= lower[k] && Double.isFinite(lower[k])) || (most <= upper[k] && Double.isFinite(upper[k]));
            lower[k] = least >= lower[k] ? Double.NEGATIVE_INFINITY : lower[k];
            upper[k] = most <= upper[k] ? Double.POSITIVE_INFINITY : upper[k];
            kept[k] = Double.isFinite(lower[k]) || Double.isFinite(upper[k]);
            return implied || !kept[k];
        }
        return !kept[k];
    }

    private void turnIntoBounds(int k, int position) {
        partner[steps] = position;
        handBounds(SINGLETON, k, matrix.index(position), matrix.value(position));
        fixIfPinned(matrix.index(position));
    }

    /** Removes row k, whose value is {@code ratio} times that of another constraint, which takes its bounds. */
    private void handBounds(byte applied, int k, int heir, double ratio) {
        double low = Math.min(lower[k] / ratio, upper[k] / ratio);
        double high = Math.max(lower[k] / ratio, upper[k] / ratio);
        kept[k] = false;
        tightened[steps] = (byte) ((low > lower[heir] ? 1 : 0) | (high < upper[heir] ? 2 : 0));
        record(applied, k);
        lower[heir] = Math.min(Math.max(lower[heir], low), upper[heir]);
        upper[heir] = Math.max(Math.min(upper[heir], high), lower[heir]);
    }

    private void force(int k, byte side) {
        kept[k] = false;
        record(side, k);
        for (int e = matrix.start(k); e < matrix.start(k + 1); e++) {
            int j = matrix.index(e);
            if (kept[j] && matrix.value(e) != 0) {
                remove(j, (matrix.value(e) > 0) == (side == FORCED_TO_UPPER) ? lower[j] : upper[j]);
            }
        }
    }

    /** Hands the place and the multiplier of each working singleton or duplicate row to its heir. */
    public void reduce(double[] multipliers, byte[] segment) {
        for (int step = 0; step < steps; step++) {
            int k = subject[step];
            boolean single = rule[step] == SINGLETON;
            if ((single || rule[step] == DUPLICATE) && segment[k] != Segment.INSIDE) {
                int heir = single ? matrix.index(partner[step]) : partner[step];
                double ratio = single ? matrix.value(partner[step]) : parallel.ratio(k, heir);
                segment[heir] = (byte) (ratio > 0 ? segment[k] : -segment[k]);
                multipliers[heir] += ratio * multipliers[k];
            }
        }
    }

    /**
     * Completes a proposal, last removal first.
     *
     * @param u the unknowns (x, -y), with zeros for removed rows
     * @param segment the segment of each kept constraint; {@link Segment#INSIDE} for the others
     */
    public void restore(double[] u, byte[] segment) {
        for (int j = 0; j < n; j++) {
            u[j] = kept[j] ? u[j] : lower[j];
        }
        undo(u, segment);
    }

    /** Completes the unknowns (0, -y) of a Farkas certificate, which owes nothing to the objective. */
    public void restoreCertificate(double[] u) {
        withCost = false;
        byte[] segment = new byte[qp.size];
        for (int j = 0; j < n; j++) {
            segment[j] = sideOfPull(j, u);
        }
        undo(u, segment);
        withCost = true;
    }

    private void undo(double[] u, byte[] segment) {
        for (int step = steps - 1; step >= 0; step--) {
            int k = subject[step];
            switch (rule[step]) {
                case FIXED -> segment[k] = sideOfPull(k, u);
                case SINGLETON -> restoreSingleton(step, u, segment);
                case DUPLICATE -> restoreDuplicate(step, u, segment);
                default -> restoreForcing(step, u, segment);
            }
        }
    }

    /** If the variable rests on a bound that came from the row, the row takes over its multiplier. */
    private void restoreSingleton(int step, double[] u, byte[] segment) {
        int j = matrix.index(partner[step]);
        double entry = matrix.value(partner[step]);
        if (segment[j] != Segment.INSIDE && (tightened[step] & (segment[j] == Segment.LOWER ? 1 : 2)) != 0) {
            u[subject[step]] = -reducedCost(j, u) / entry;
            segment[subject[step]] = (byte) (entry > 0 ? segment[j] : -segment[j]);
            segment[j] = Segment.INSIDE;
        }
    }

    /** If the twin rests on a bound that came from the row, the row takes over its multiplier. */
    private void restoreDuplicate(int step, double[] u, byte[] segment) {
        int twin = partner[step];
        if (u[twin] != 0 && (lower[twin] == upper[twin] || segment[twin] == Segment.INSIDE)) {
            segment[twin] = (byte) (u[twin] < 0 ? Segment.LOWER : Segment.UPPER);
        }
        if (segment[twin] != Segment.INSIDE && (tightened[step] & (segment[twin] == Segment.LOWER ? 1 : 2)) != 0) {
            double ratio = parallel.ratio(subject[step], twin);
            u[subject[step]] = u[twin] / ratio;
            segment[subject[step]] = (byte) (ratio > 0 ? segment[twin] : -segment[twin]);
            u[twin] = 0;
            segment[twin] = Segment.INSIDE;
        }
    }

    /** The row takes the least multiplier that gives all its variables the right sign. One of them becomes free. */
    private void restoreForcing(int step, double[] u, byte[] segment) {
        int k = subject[step];
        int side = rule[step] == FORCED_TO_UPPER ? Segment.UPPER : Segment.LOWER;
        double pull = 0;
        int freed = -1;
        for (int e = matrix.start(k); e < matrix.start(k + 1); e++) {
            int j = matrix.index(e);
            if (removedAt[j] == step) {
                segment[j] = (byte) (matrix.value(e) > 0 ? -side : side);
                double needed = -side * reducedCost(j, u) / matrix.value(e);
                if (needed > pull) {
                    pull = needed;
                    freed = j;
                }
            }
        }
        if (freed >= 0) {
            u[k] = side * pull;
            segment[k] = (byte) side;
            segment[freed] = Segment.INSIDE;
        }
    }

    /** The bound of variable j that its reduced cost presses on. */
    private byte sideOfPull(int j, double[] u) {
        return (byte) (reducedCost(j, u) >= 0 ? Segment.LOWER : Segment.UPPER);
    }

    private double reducedCost(int j, double[] u) {
        double sum = withCost ? qp.cost[j] : 0;
        for (int e = matrix.start(j); e < matrix.start(j + 1); e++) {
            sum += matrix.value(e) * u[matrix.index(e)];
        }
        return sum;
    }
}
