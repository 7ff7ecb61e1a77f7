package org.qpblu.small;

import java.util.Arrays;
import org.qpblu.arrays.Columns;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.control.WorkCounter.Task;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;

/**
 * The dual active-set iteration of Goldfarb and Idnani, in the range space. The values v = Nx of all constraints follow
 * the multipliers w by v = v0 + Gw, where v0 belongs to the unconstrained minimizer. Members of W lie on their bounds,
 * with multipliers of the right sign, and each iteration brings in a violated constraint. The objective only rises.
 */
final class DualLoop {
    /** A violation up to this share of the bound, or of the terms of the row, is rounding error. */
    static final double ROUNDING = 1e-14;

    /** A pivot up to this share of the terms that cancelled in it is zero: the constraint depends on W. */
    private static final double DEPENDENT = 1e-13;

    /** The square of the share of a dependent normal below which a member of W takes no part in it. */
    static final double NO_PART = 1e-20;

    /** Bounds that disagree by up to this share of their terms are consistent. */
    private static final double CONSISTENT = 1e-13;

    final double[] values;

    /** The violation of each constraint that is let pass. */
    final double[] allowance;

    /** After {@link Termination#INFEASIBLE}: the normal of {@link #entering} as a combination of those in W. */
    final double[] rates;

    int entering;

    /** The sign of the entering multiplier. */
    double sign;

    private final UserData data;
    private final DualHessian g;
    private final WorkingColumns set;
    private final DenseBudget budget;
    private final WorkCounter counter;
    private final double[] row;

    DualLoop(UserData data, DualHessian g, WorkingColumns set, DenseBudget budget, WorkCounter counter) {
        this.data = data;
        this.g = g;
        this.set = set;
        this.budget = budget;
        this.counter = counter;
        values = new double[data.n + data.m];
        allowance = new double[values.length];
        rates = new double[Columns.padded(data.n)];
        row = new double[rates.length];
    }

    /** Goes to the unconstrained minimizer, with zero multipliers on W. */
    void begin() {
        double[] force = g.force();
        double[] cost = data.cost;
        double downhill = -data.sense;
        for (int j = 0; j < cost.length; j++) {
            force[j] = downhill * cost[j];
        }
        g.respond(values);
        Arrays.fill(allowance, 0);
        for (int p = 0; p < set.count; p++) {
            set.multiplier[p] = 0;
            set.pending[p] = 0;
        }
    }

    /** Adds constraint k to W with a zero multiplier, unless its pivot is below this share of its diagonal entry. */
    void hold(int k, int side, double leastPivot) {
        if (set.count < data.n) {
            double[] column = g.column(k, set);
            double pivot = set.border(k, column, row);
            budget.chargeUpdate(set.count);
            if (pivot > leastPivot * column[k]) {
                set.add(k, side, column, row, pivot, 0);
            }
        }
    }

    /** From any multipliers that the values have followed, reaches the optimum. */
    Termination run() {
        if (set.count > 0 && !settle()) {
            return budget.refusal();
        }
        while (price()) {
            Termination end = budget.allows(Stage.DUAL) ? bringIn() : budget.refusal();
            if (end != Termination.DONE) {
                return end;
            }
        }
        return Termination.DONE;
    }

    /** Moves to the minimizer on W, and drops members until all multipliers have the right sign. */
    private boolean settle() {
        counter.switchTo(Task.SOLVE);
        for (boolean counted = false; ; counted = true) {
            for (int p = 0; p < set.count; p++) {
                rates[p] = bound(set.member[p]) - values[set.member[p]];
            }
            set.factors.solve(rates);
            budget.chargeUpdate(set.count);
            int before = set.count;
            for (int p = before - 1; p >= 0; p--) {
                if (pressure(p, set.multiplier[p] + rates[p]) < 0) {
                    if (!counted && set.count == before && !budget.allows(Stage.SWEEP)) {
                        return false;
                    }
                    drop(p);
                }
            }
            if (set.count == before) {
                break;
            }
        }
        for (int p = 0; p < set.count; p++) {
            set.multiplier[p] += rates[p];
            set.pending[p] = rates[p];
        }
        moveValues();
        return true;
    }

    /** A multiplier of the member at a position, signed so that it must not be negative; 0 for an equality. */
    double pressure(int position, double multiplier) {
        int k = set.member[position];
        return data.lower[k] == data.upper[k] ? 0 : -set.side[k] * multiplier;
    }

    private double bound(int k) {
        return set.side[k] == Segment.LOWER ? data.lower[k] : data.upper[k];
    }

    private void drop(int position) {
        Task task = counter.switchTo(Task.UPDATE);
        set.drop(position, values);
        budget.chargeUpdate(set.count);
        counter.record(WorkCounter.Event.UPDATE);
        counter.switchTo(task);
    }

    private void moveValues() {
        counter.switchTo(Task.PRICING);
        set.moveValues(values);
        for (int p = 0; p < set.count; p++) {
            set.pending[p] = 0;
            values[set.member[p]] = bound(set.member[p]);
        }
        budget.chargeMove(set.count);
    }

    /** Chooses the constraint that is furthest from being met, and returns whether there is one. */
    private boolean price() {
        double[] lower = data.lower;
        double[] upper = data.upper;
        double furthest = 0;
        for (int k = 0; k < values.length; k++) {
            double value = values[k];
            if (value < lower[k] || value > upper[k]) {
                double bound = value < lower[k] ? lower[k] : upper[k];
                double violation = Math.abs(value - bound);
                double distance = violation * g.inverseNorm(k);
                if (distance > furthest && violation > allowance[k] + ROUNDING * Math.abs(bound)) {
                    furthest = distance;
                    entering = k;
                }
            }
        }
        return furthest > 0;
    }

    /** Raises the entering multiplier until its constraint is met, and drops each member whose own reaches zero. */
    private Termination bringIn() {
        counter.switchTo(Task.SOLVE);
        int r = entering;
        sign = values[r] < data.lower[r] ? 1 : -1;
        double target = sign > 0 ? data.lower[r] : data.upper[r];
        double violation = sign * (target - values[r]);
        double[] column = g.column(r, set);
        double gained = 0;
        while (true) {
            // A unit of w_r changes the multipliers of W by -rates, and v_r by the pivot.
            double pivot = set.border(r, column, row);
            double terms = findRates(column[r]);
            boolean dependent = set.count == data.n || !(pivot > DEPENDENT * terms);
            if (dependent && gained == 0 && isImplied(target, violation)) {
                allowance[r] = 2 * violation;
                return Termination.DONE;
            }
            double step = dependent ? Double.POSITIVE_INFINITY : violation / pivot;
            int blocking = findBlocking(step, NO_PART * column[r]);
            if (blocking >= 0) {
                step = Math.max(0, sign * set.multiplier[blocking] / rates[blocking]);
            } else if (dependent) {
                return Termination.INFEASIBLE;
            }
            for (int p = 0; p < set.count; p++) {
                double change = sign * step * rates[p];
                set.multiplier[p] -= change;
                set.pending[p] -= change;
            }
            gained += step;
            if (blocking < 0) {
                set.add(r, sign > 0 ? Segment.LOWER : Segment.UPPER, column, row, pivot, sign * gained);
                counter.record(WorkCounter.Event.UPDATE);
                moveValues();
                return Termination.DONE;
            }
            violation -= dependent ? 0 : step * pivot;
            drop(blocking);
        }
    }

    /** Finishes the solve with G_WW, and returns the terms that cancel in the pivot. */
    private double findRates(double diagonal) {
        for (int p = 0; p < set.count; p++) {
            rates[p] = row[p];
        }
        set.factors.backward(rates);
        budget.chargeUpdate(set.count);
        double terms = diagonal;
        for (int p = 0; p < set.count; p++) {
            terms += rates[p] * rates[p] * set.diagonal[p];
        }
        return terms;
    }

    /** The value of a dependent constraint follows from the bounds of W alone, which exposes a violation as noise. */
    private boolean isImplied(double target, double violation) {
        double miss = target;
        double terms = Math.abs(target);
        for (int p = 0; p < set.count; p++) {
            double term = rates[p] * bound(set.member[p]);
            miss -= term;
            terms += Math.abs(term);
        }
        return sign * miss <= Math.max(violation / 2, CONSISTENT * terms);
    }

    /** The position whose multiplier reaches zero first, within this step; -1 if there is none. */
    private int findBlocking(double longest, double negligible) {
        int blocking = -1;
        double step = longest;
        for (int p = 0; p < set.count; p++) {
            double fall = pressure(p, sign * rates[p]);
            double room = pressure(p, set.multiplier[p]);
            if (room < step * fall && fall > 0 && fall * fall * set.diagonal[p] > negligible) {
                step = room / fall;
                blocking = p;
            }
        }
        return blocking;
    }
}
