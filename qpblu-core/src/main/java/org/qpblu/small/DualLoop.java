package org.qpblu.small;

import java.util.Arrays;
import org.qpblu.arrays.Columns;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Magnitudes;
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

    /** Up to this share the disagreement may be error in the rates. Where no step can mend it, the check decides. */
    private static final double UNCLEAR = 1e-10;

    /** Room for the index of any constraint of a problem that {@link DenseBudget#admits} the method. */
    private static final long INDEX_BITS = (1 << 22) - 1;

    final double[] values;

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

    /** The violation of each constraint that is let pass; all zero unless {@link #lenient}. */
    private final double[] allowance;

    private boolean lenient;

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

    /** Zeroes the multipliers and returns the unconstrained minimizer, to which the values must be set. */
    double[] begin() {
        double[] force = g.force();
        double[] cost = data.cost;
        double downhill = -data.sense;
        for (int j = 0; j < cost.length; j++) {
            force[j] = downhill * cost[j];
        }
        if (lenient) {
            Arrays.fill(allowance, 0);
            lenient = false;
        }
        for (int p = 0; p < set.count; p++) {
            set.multiplier[p] = 0;
            set.pending[p] = 0;
        }
        return g.displacement();
    }

    /** For the rest of this solve, lets pass a violation of constraint k up to this. */
    void allow(int k, double violation) {
        allowance[k] = violation;
        lenient = true;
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

    /** From any multipliers that the values have followed, reaches the optimum or the cut-off. */
    Termination run(double cutOff) {
        if (set.count > 0 && !settle()) {
            return budget.refusal();
        }
        while (!isAbove(cutOff)) {
            if (!price()) {
                return Termination.DONE;
            }
            Termination end = budget.allows(Stage.DUAL) ? bringIn() : budget.refusal();
            if (end != Termination.DONE) {
                return end;
            }
        }
        return Termination.LIMIT;
    }

    /** At a stationary point the objective is half of c'x plus half of each multiplier times its value. */
    private boolean isAbove(double cutOff) {
        return cutOff < Double.POSITIVE_INFINITY
                && data.offset
                                + (Dense.dot(data.cost, values, 0, data.n)
                                                + Dense.dot(set.multiplier, set.target, 0, set.count))
                                        / 2
                        >= cutOff;
    }

    /** Moves to the minimizer on W, and drops members until all multipliers have the right sign. */
    private boolean settle() {
        counter.switchTo(Task.SOLVE);
        for (boolean counted = false; ; counted = true) {
            for (int p = 0; p < set.count; p++) {
                rates[p] = set.target[p] - values[set.member[p]];
            }
            set.factors.solve(rates);
            budget.chargeUpdate(set.count);
            int before = set.count;
            // From the end, where a drop is cheapest and moves no position that is yet to come.
            for (int seen = 0; seen < before; seen++) {
                int p = before - 1 - seen;
                if (set.orientation[p] * (set.multiplier[p] + rates[p]) < 0) {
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
            values[set.member[p]] = set.target[p];
        }
        budget.chargeMove(set.count);
    }

    /** Chooses the constraint that is furthest from being met, and returns whether there is one. */
    private boolean price() {
        double[] lower = data.lower;
        double[] upper = data.upper;
        int first = 0;
        while (first < values.length && !(values[first] < lower[first] || values[first] > upper[first])) {
            first++;
        }
        // Violations come at random, so the rest has no branch. The index rides in the last bits of the distance.
        double[] inverseNorm = g.inverseNorms();
        long furthest = 0;
        for (int k = first; k < values.length; k++) {
            long below = Magnitudes.positivePart((lower[k] - values[k]) * inverseNorm[k]);
            long above = Magnitudes.positivePart((values[k] - upper[k]) * inverseNorm[k]);
            furthest = Magnitudes.larger(furthest, ((below | above) & ~INDEX_BITS) | k);
        }
        entering = (int) (furthest & INDEX_BITS);
        return furthest > INDEX_BITS && (distance(entering) > 0 || priceCarefully(first));
    }

    private boolean priceCarefully(int first) {
        double furthest = 0;
        for (int k = first; k < values.length; k++) {
            if ((values[k] < data.lower[k] || values[k] > data.upper[k]) && distance(k) > furthest) {
                furthest = distance(k);
                entering = k;
            }
        }
        return furthest > 0;
    }

    /** How far a violated constraint is from being met; 0 if that is let pass. */
    private double distance(int k) {
        double bound = (values[k] < data.lower[k] ? data.lower : data.upper)[k];
        double violation = Math.abs(values[k] - bound);
        return violation > allowance[k] + ROUNDING * Math.abs(bound) ? violation * g.inverseNorms()[k] : 0;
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
            double step = dependent ? Double.POSITIVE_INFINITY : violation / pivot;
            double negligible = NO_PART * column[r];
            int blocking = findBlocking(step, negligible);
            if (dependent
                    && gained == 0
                    && contradiction(target, violation, negligible) <= (blocking < 0 ? UNCLEAR : CONSISTENT)) {
                allow(r, 2 * violation);
                return Termination.DONE;
            }
            if (blocking >= 0) {
                step = sign * set.multiplier[blocking] / rates[blocking];
                step = step > 0 ? step : 0;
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
        System.arraycopy(row, 0, rates, 0, Columns.padded(set.count));
        set.factors.backward(rates);
        budget.chargeUpdate(set.count);
        double terms = diagonal;
        for (int p = 0; p < set.count; p++) {
            terms += rates[p] * rates[p] * set.diagonal[p];
        }
        return terms;
    }

    /**
     * The value of a dependent constraint follows from the bounds of W alone. Returns the violation that they imply,
     * over its terms; 0 if they expose the apparent one as noise.
     */
    private double contradiction(double target, double violation, double negligible) {
        double miss = target;
        double terms = Math.abs(target);
        for (int p = 0; p < set.count; p++) {
            if (rates[p] * rates[p] * set.diagonal[p] > negligible) {
                miss -= rates[p] * set.target[p];
                terms += Math.abs(rates[p] * set.target[p]);
            }
        }
        return sign * miss <= violation / 2 ? 0 : sign * miss / terms;
    }

    /** The position whose multiplier reaches zero first, within this step; -1 if there is none. */
    private int findBlocking(double longest, double negligible) {
        int blocking = -1;
        double step = longest;
        for (int p = 0; p < set.count; p++) {
            double fall = set.orientation[p] * sign * rates[p];
            double room = set.orientation[p] * set.multiplier[p];
            if (room < step * fall && fall > 0 && fall * fall * set.diagonal[p] > negligible) {
                step = room / fall;
                blocking = p;
            }
        }
        return blocking;
    }
}
