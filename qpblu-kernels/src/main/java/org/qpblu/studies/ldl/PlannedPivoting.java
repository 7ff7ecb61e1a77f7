package org.qpblu.studies.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.ldl.PivotPlan;

/**
 * Takes the pivots of a front as they were planned, without a search. It stops at the first that has the wrong signs
 * or breaks its rule, which is meant to be a loose one, and leaves the rest of the front to {@link ThresholdPivoting}.
 */
final class PlannedPivoting implements PivotPlan {
    private final Front front;
    private final PivotRule rule;
    private final ThresholdPivoting steps;
    private int[] mates = Room.NO_INTS;

    /** Pivoting in this front, which needs {@link #follow} before use. */
    PlannedPivoting(Front front, PivotRule rule) {
        this.front = front;
        this.rule = rule;
        steps = new ThresholdPivoting(front, rule);
    }

    /** Sets the plan: the mate of each name, which may be itself. Names below {@code variables} are the variables. */
    void follow(int[] plannedMates, int variables) {
        mates = plannedMates;
        steps.controlInertia(true, variables);
    }

    @Override
    public int[] mates() {
        return mates;
    }

    @Override
    public boolean eliminate(int kept, BooleanSupplier cancelled) {
        while (front.remaining() > kept && takeNext(kept)) {
            if (front.isPanelFull() && !front.flush(cancelled)) {
                return false;
            }
        }
        return front.flush(cancelled);
    }

    private boolean takeNext(int kept) {
        int j = front.remaining() - 1;
        double[] column = front.fetch(j, 0);
        return (j > kept && mates[front.names()[j]] == front.names()[j - 1] && takePair(j, column))
                || steps.settle(j, column[j], ThresholdPivoting.largest(column, j));
    }

    private boolean takePair(int j, double[] first) {
        double[] second = front.fetch(j - 1, 1);
        double a = first[j];
        double b = first[j - 1];
        double c = second[j - 1];
        double besideA = ThresholdPivoting.largest(first, j - 1);
        double besideC = ThresholdPivoting.largest(second, j - 1);
        if (rule.isNull(Math.abs(b), Math.max(front.magnitudes()[j], front.magnitudes()[j - 1]))
                || a * c >= b * b
                || !rule.accepts(a, b, c, besideA, besideC)) {
            return false;
        }
        steps.takePair(a, b, c, besideA, besideC);
        return true;
    }
}
