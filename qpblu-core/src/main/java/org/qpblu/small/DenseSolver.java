package org.qpblu.small;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.DenseCopy;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;

/** The steps of a dense solve, and what it keeps for the next: the factors of H, columns of G and the working set. */
public final class DenseSolver {
    /** A constraint of a start is left to the loop if its pivot is below this share of its diagonal entry. */
    private static final double CLEARLY_INDEPENDENT = 1e-9;

    /** A value this near to a bound, beside their sizes, is taken to lie on it. */
    private static final double NEAR = 1e-7;

    private final UserData data;
    private final WorkCounter counter;
    private final DualHessian g;
    private final WorkingColumns set;
    private final DenseBudget budget;
    private final DualLoop loop;

    /** The side on which the next solve is to hold each constraint, if {@link #proposed}. */
    private final byte[] wanted;

    private final boolean[] equality;
    private int equalities;
    private boolean proposed;
    private boolean guessing;
    private double[] correction = {};

    /** A solver with an empty working set, which reads A from this copy where it can. */
    public DenseSolver(UserData data, DenseCopy denseRows, WorkCounter counter, Limits limits) {
        this.data = data;
        this.counter = counter;
        g = new DualHessian(data, denseRows);
        set = new WorkingColumns(data);
        budget = new DenseBudget(data, g, limits);
        loop = new DualLoop(data, g, set, budget, counter);
        wanted = new byte[data.n + data.m];
        equality = new boolean[wanted.length];
    }

    /** Factors a new H, and returns whether it suits the method. If so, {@link #loadRows} must follow. */
    public boolean loadHessian() {
        counter.switchTo(WorkCounter.Task.FACTOR);
        boolean suits = g.loadHessian();
        counter.record(WorkCounter.Event.FACTORIZATION, suits ? 1 : 0);
        return suits;
    }

    /** Takes a new A. The working set becomes a proposal, since its factors are void. */
    public void loadRows() {
        if (set.count > 0) {
            System.arraycopy(set.side, 0, wanted, 0, wanted.length);
            proposed = true;
            set.clear();
        }
        g.loadRows();
    }

    /** Makes the room that later solves are likely to need. */
    public void reserve() {
        set.factors.reserve(g.reserve(set.count));
        reserveCorrection();
    }

    private void reserveCorrection() {
        if (correction.length == 0) {
            correction = new double[wanted.length];
        }
    }

    /** Proposes an empty working set. */
    public void proposeNothing() {
        proposed = false;
        set.clear();
    }

    /** Proposes the constraints whose activity is on a bound. */
    public void propose(byte[] activity) {
        for (int k = 0; k < wanted.length; k++) {
            wanted[k] = Math.abs(activity[k]) == Segment.UPPER ? activity[k] : 0;
        }
        proposed = true;
    }

    /** Proposes the constraints that are tight at x, or whose multiplier, if any are given, exceeds their slack. */
    public void propose(double[] x, double[] multipliers) {
        double[] values = loop.values;
        g.evaluate(x, values);
        double length = 0;
        for (int j = 0; j < data.n; j++) {
            length = Math.max(length, Math.abs(x[j]) * g.inverseNorms()[j]);
        }
        for (int k = 0; k < wanted.length; k++) {
            double norm = 1 / g.inverseNorms()[k];
            double push = multipliers.length == 0 ? 0 : data.sense * multipliers[k] * norm * norm;
            double near = multipliers.length == 0 ? NEAR * length * norm : 0;
            boolean onLower = values[k] - data.lower[k] <= push + near;
            boolean onUpper = data.upper[k] - values[k] <= near - push;
            wanted[k] = (byte) (onLower ? Segment.LOWER : onUpper ? Segment.UPPER : Segment.INSIDE);
        }
        proposed = true;
    }

    /** Goes to the unconstrained minimizer, and makes the working set. Returns false if that spends the budget. */
    public boolean begin(boolean newMatrices, boolean newBounds, boolean warm) {
        budget.begin(newMatrices);
        counter.switchTo(WorkCounter.Task.SOLVE);
        double[] minimizer = loop.begin();
        if (newBounds) {
            findEqualities();
        }
        guessing = warm && !proposed && set.count == 0 && equalities == 0 && isWithinBounds(minimizer);
        if (guessing) {
            System.arraycopy(minimizer, 0, loop.values, 0, data.n);
            counter.switchTo(WorkCounter.Task.OTHER);
            return true;
        }
        g.evaluate(minimizer, loop.values);
        counter.switchTo(WorkCounter.Task.UPDATE);
        for (int seen = 0, before = newBounds || proposed ? set.count : 0; seen < before; seen++) {
            int p = before - 1 - seen;
            int k = set.member[p];
            int side = proposed && !equality[k] ? wanted[k] : set.side[k];
            if (hasBound(k, side)) {
                set.place(p, side);
            } else {
                set.drop(p, loop.values);
            }
        }
        for (int k = 0; equalities > 0 && k < wanted.length; k++) {
            if (equality[k] && !hold(k, Segment.LOWER)) {
                return false;
            }
        }
        for (int k = 0; proposed && k < wanted.length; k++) {
            if (!equality[k] && hasBound(k, wanted[k]) && !hold(k, wanted[k])) {
                return false;
            }
        }
        proposed = false;
        return true;
    }

    private boolean isWithinBounds(double[] x) {
        for (int j = 0; j < data.n; j++) {
            if (x[j] < data.lower[j] || x[j] > data.upper[j]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Whether the iterate is the unconstrained minimizer, with the rows unseen. If nothing was held last time it is
     * likely to be the answer, and the check forms Ax in any case.
     */
    public boolean isGuessing() {
        return guessing;
    }

    private void findEqualities() {
        double[] lower = data.lower;
        double[] upper = data.upper;
        if (equalities > 0) {
            Arrays.fill(equality, false);
            equalities = 0;
        }
        for (int k = 0; k < lower.length; k++) {
            if (lower[k] == upper[k]) {
                equality[k] = true;
                equalities++;
            }
        }
    }

    private boolean hasBound(int k, int side) {
        return side != Segment.INSIDE && Double.isFinite(side == Segment.LOWER ? data.lower[k] : data.upper[k]);
    }

    private boolean hold(int k, int side) {
        if (set.side[k] != Segment.INSIDE) {
            return true;
        }
        loop.hold(k, side, CLEARLY_INDEPENDENT);
        return !budget.isSpent();
    }

    /**
     * Iterates to the optimum, or to {@link Termination#LIMIT} once the objective is above the cut-off. Nothing is
     * checked, so that and {@link Termination#INFEASIBLE} only propose a proof.
     */
    public Termination iterate(double cutOff) {
        if (guessing) {
            guessing = false;
            g.evaluate(loop.values, loop.values);
        }
        Termination end = loop.run(cutOff);
        counter.switchTo(WorkCounter.Task.OTHER);
        return end;
    }

    /** Writes the iterate, within the bounds on x and with multipliers of the right sign. */
    public void extract(Answer answer) {
        double[] x = answer.x();
        double[] y = answer.y();
        double[] z = answer.z();
        double[] values = loop.values;
        double[] lower = data.lower;
        double[] upper = data.upper;
        for (int p = 0; y.length > 0 && p < set.count; p++) {
            if (set.member[p] >= x.length) {
                g.snap(set.member[p], set.target[p], values);
            }
        }
        for (int j = 0; j < x.length; j++) {
            // Adding zero turns -0 into 0.
            x[j] = values[j] < lower[j] ? lower[j] : values[j] > upper[j] ? upper[j] : values[j] + 0.0;
            z[j] = 0;
        }
        Arrays.fill(y, 0);
        for (int p = 0; p < set.count; p++) {
            int k = set.member[p];
            if (set.orientation[p] * set.multiplier[p] < 0) {
                set.multiplier[p] = 0;
            }
            (k < x.length ? z : y)[k < x.length ? k : k - x.length] = data.sense * set.multiplier[p] + 0.0;
        }
    }

    /**
     * Begins a step of iterative refinement: moves from the last extracted answer to the point that is stationary for
     * its multipliers, by the residuals that the check has measured on the caller's data.
     */
    public void correct(Answer answer, OptimalityCheck check) {
        reserveCorrection();
        double[] force = g.force();
        for (int j = 0; j < data.n; j++) {
            force[j] = -data.sense * check.equation(j);
        }
        g.respond(correction);
        for (int j = 0; j < data.n; j++) {
            loop.values[j] = answer.x()[j] + correction[j];
            loop.allow(j, 0);
        }
        for (int k = data.n; k < correction.length; k++) {
            loop.values[k] = check.equation(k) + correction[k];
            loop.allow(k, DualLoop.ROUNDING * check.terms(k));
        }
    }

    /** After {@link Termination#INFEASIBLE}: writes the multipliers of the rows along the dual ray. */
    public void extractFarkas(double[] y) {
        // The rates come from normal equations, so they need a step of refinement before A'y vanishes to rounding.
        double[] force = g.force();
        Arrays.fill(force, 0);
        g.addNormal(loop.entering, 1);
        for (int p = 0; p < set.count; p++) {
            g.addNormal(set.member[p], -loop.rates[p]);
        }
        double[] change = new double[force.length];
        for (int p = 0; p < set.count; p++) {
            change[p] = Dense.dot(set.columns[p], force, 0, data.n);
        }
        set.factors.solve(change);
        double negligible = DualLoop.NO_PART * g.column(loop.entering, set)[loop.entering];
        Arrays.fill(y, 0);
        for (int p = 0; p < set.count; p++) {
            double rate = loop.rates[p] + change[p];
            if (set.member[p] >= data.n && rate * rate * set.diagonal[p] > negligible) {
                y[set.member[p] - data.n] = -loop.sign * rate;
            }
        }
        if (loop.entering >= data.n) {
            y[loop.entering - data.n] = loop.sign;
        }
    }

    /** About how much larger the relative error of the iterate may be than its relative residuals. */
    public double condition() {
        return Math.max(g.condition(), set.condition());
    }

    /** The values of all constraints at the iterate; not a copy. */
    public double[] values() {
        return loop.values;
    }

    /** The {@link Segment} of constraint k. */
    public int segment(int k) {
        return equality[k] ? Segment.LOWER : proposed ? wanted[k] : set.side[k];
    }

    /** Whether constraint k was an equality in the last solve. */
    public boolean wasEquality(int k) {
        return equality[k];
    }
}
