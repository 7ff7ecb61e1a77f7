package org.qpblu.tree;

import java.util.Arrays;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Termination;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.solve.Session;

/**
 * The best integer point so far. A point is always the checked optimum of the caller's own problem with its discrete
 * variables fixed, so no tolerance on integrality enters it. Objectives here are minimized.
 */
final class Incumbent implements AutoCloseable {
    /** A difference this small beside the terms of the objective is rounding error. */
    private static final double ROUNDING = 1e-11;

    /** The point with its multipliers, and its working set. */
    final Answer answer;

    final byte[] activity;

    /** The caller's data, with the bounds that fix the point. */
    final UserData fixed;

    private final Formulation form;
    private final Subsolves subsolves;
    private final UserData trial;
    private final Session session;
    private final Node point;
    private final double[] lower;
    private final double[] upper;
    private final double step;
    private final double leastCost;
    private double objective = Double.POSITIVE_INFINITY;
    private double cutOff = Double.POSITIVE_INFINITY;
    private double stepBelow = Double.POSITIVE_INFINITY;

    /** The objective of the formulation must still be the caller's. */
    Incumbent(UserData user, Formulation form, Subsolves subsolves) {
        this.form = form;
        this.subsolves = subsolves;
        answer = new Answer(user.n, user.m);
        activity = new byte[user.n + user.m];
        fixed = withOwnBounds(user);
        trial = withOwnBounds(user);
        session = subsolves.open(trial);
        point = form.root();
        lower = Arrays.copyOf(form.data.lower, form.data.n);
        upper = Arrays.copyOf(form.data.upper, form.data.n);
        step = objectiveStep();
        leastCost = Arrays.stream(form.integers)
                .mapToDouble(j -> Math.abs(form.data.cost[j]) + form.data.curvature(j))
                .filter(cost -> cost > 0)
                .min()
                .orElse(0);
    }

    private static UserData withOwnBounds(UserData user) {
        UserData view = user.view();
        view.lower = user.lower.clone();
        view.upper = user.upper.clone();
        return view;
    }

    /** What all differences between objectives are multiples of; 0 if any continuous variable takes part. */
    private double objectiveStep() {
        UserData data = form.data;
        SparseMatrix h = data.hessian.lowerTriangle();
        boolean whole = data.updates.count() == 0 && !data.isElastic();
        double divisor = 0;
        for (int j = 0; whole && j < data.n; j++) {
            whole = form.place[j] >= 0 || data.cost[j] == 0;
            divisor = commonDivisor(divisor, data.cost[j]);
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                whole &= form.place[j] >= 0 && form.place[h.rowIndex(e)] >= 0;
                divisor = commonDivisor(divisor, h.value(e) / (h.rowIndex(e) == j ? 2 : 1));
            }
        }
        return whole ? divisor : 0;
    }

    /** Euclid's algorithm, which is exact in floating point. */
    static double commonDivisor(double first, double second) {
        double a = Math.abs(first);
        double b = Math.abs(second);
        while (b > 0) {
            double rest = a % b;
            a = b;
            b = rest;
        }
        return a;
    }

    boolean exists() {
        return objective < Double.POSITIVE_INFINITY;
    }

    double objective() {
        return objective;
    }

    /** A node whose bound reaches this holds nothing that is better by more than the gap. */
    double cutOff() {
        return cutOff;
    }

    /** A bound, raised to the objective of the point if no value lies between the two. */
    double lifted(double bound) {
        return bound >= stepBelow ? Math.max(bound, objective) : bound;
    }

    /** Solves with each integer variable at the value in a node that is nearest to this one, and keeps a gain. */
    Termination offer(double[] values, Node within) {
        for (int p = 0; p < values.length; p++) {
            point.lower[p] = Math.max(within.lower[p], Math.min(within.upper[p], Math.rint(values[p]))) + 0.0;
            point.upper[p] = point.lower[p];
        }
        form.writeBounds(point, lower, upper);
        for (int j = 0; j < trial.n; j++) {
            if (lower[j] > upper[j]) {
                return Termination.INFEASIBLE;
            }
        }
        System.arraycopy(lower, 0, trial.lower, 0, trial.n);
        System.arraycopy(upper, 0, trial.upper, 0, trial.n);
        session.notice(Change.BOUNDS);
        Termination end = subsolves.solve(session);
        OptimalityCheck check = session.method().check();
        double value = end == Termination.UNBOUNDED ? Double.NEGATIVE_INFINITY : trial.sense * check.objective();
        if (end.isAnswer() && end != Termination.INFEASIBLE && value < objective) {
            take(session.method().answer(), session.method().activity(), trial);
            setObjective(value, check.objectiveSize());
        }
        return end;
    }

    /** Takes the point of another search, from which this ray leads down without end. */
    void keepRay(Incumbent other, double[] ray) {
        take(other.answer, other.activity, other.fixed);
        answer.clearMultipliers();
        System.arraycopy(ray, 0, answer.ray(), 0, fixed.n);
        setObjective(Double.NEGATIVE_INFINITY, 0);
    }

    private void take(Answer found, byte[] workingSet, UserData bounds) {
        answer.copyFrom(found);
        System.arraycopy(workingSet, 0, activity, 0, activity.length);
        System.arraycopy(bounds.lower, 0, fixed.lower, 0, fixed.n);
        System.arraycopy(bounds.upper, 0, fixed.upper, 0, fixed.n);
    }

    private void setObjective(double value, double size) {
        objective = value;
        double rounding = ROUNDING * Math.max(size, leastCost);
        stepBelow = step > 2 * rounding ? value - step + rounding : value;
        double gap = Double.isFinite(value) ? subsolves.options().gap() * Math.abs(value) : 0;
        cutOff = Math.min(stepBelow, value - Math.max(gap, rounding));
    }

    @Override
    public void close() {
        session.close();
    }
}
