package org.qpblu.solve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSetMethod;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.InertiaControl;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Limits;
import org.qpblu.control.Termination;
import org.qpblu.control.Tolerances;
import org.qpblu.data.LowRank;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * One attempt on an indefinite H. A large problem goes to the interior method. Primal steps, which need a feasible
 * point, take what is small, what that method leaves unsolved, and what they are likely to solve for less.
 */
final class Descent {
    /** A start is pushed downhill by this share of its size before it is projected, which keeps its working set. */
    private static final double PUSH = 1e-2;

    /** Degenerate steps let the point drift out of its ranges. So often a projection may bring it back. */
    private static final int MOST_PROJECTIONS = 3;

    /** Rows are few if there are so many variables for each. */
    private static final int FEW_ROWS = 4;

    /** Steps that go first may cost so many factorizations of the interior method, which takes about twice as many. */
    private static final double RACE = 30;

    /** They take at least so many passes over the matrices, beside the pricing. */
    private static final double STEP_PASSES = 100;

    private final UserData data;
    private final ScaledQp qp;
    private final WorkingState point;
    private final ActiveSetMethod method;
    private final InertiaControl inertia;
    private final CheckedLoop loop;
    private final StartPlan plan;
    private final Verifier verifier;
    private final Limits limits;
    private @Nullable Checkpoint saved;
    private double cap = Double.POSITIVE_INFINITY;

    Descent(
            UserData data,
            WorkingState point,
            ActiveSetMethod method,
            CheckedLoop loop,
            StartPlan plan,
            Verifier verifier,
            Limits limits) {
        this.verifier = verifier;
        this.limits = limits;
        this.data = data;
        this.point = point;
        this.method = method;
        this.loop = loop;
        this.plan = plan;
        qp = point.qp;
        inertia = method.inertia();
    }

    /**
     * Descends from the working set if there is one. From a feasible start, the objective never ends higher.
     *
     * @param outdated whether the working set was made for another A, and is given up if it is not soon feasible
     */
    Termination solve(boolean warm, boolean outdated) {
        qp.removeProximalTerms();
        Termination end = Termination.BREAKDOWN;
        if (qp.updates.count() == 0 && plan.prefersInterior()) {
            end = warm ? fromStartByInterior() : coldByInterior();
        } else if (warm) {
            point.evaluate();
            end = outdated && !point.isWithinBounds() ? fromWorkingSet(true, false) : fromPlaced(true);
        }
        if (end == Termination.BREAKDOWN) {
            end = fromOrigin();
            end = end == Termination.BREAKDOWN ? byProjections() : end;
        }
        return end;
    }

    private Termination fromOrigin() {
        point.reset();
        return fromProjection(new double[qp.n], false);
    }

    private Termination fromStartByInterior() {
        point.evaluate();
        Checkpoint start = checkpoint();
        start.save();
        double ceiling = point.isWithinBounds() ? verifier.objectiveOfIterate() : Double.POSITIVE_INFINITY;
        Termination end = plan.solveLocally(true);
        if (end == Termination.DONE ? !verifier.isAbove(ceiling) : limits.isFinal(end)) {
            return end;
        }
        if (ceiling < Double.POSITIVE_INFINITY || !plan.hasProposed()) {
            start.restore();
        }
        return fromPlaced(true);
    }

    /**
     * With few rows, a feasible point is cheap and the working sets soon hold most variables. Where H fills the factors
     * of the interior method, steps then cost less, so they go first for a share of its cost.
     */
    private Termination coldByInterior() {
        if (plan.isAutomatic() && FEW_ROWS * (qp.size - qp.n) <= qp.n) {
            double allowance = RACE * plan.forecastLocalFactorWork();
            if (qp.n * (qp.n / 2.0) + STEP_PASSES * qp.matrix.nonzeros() < allowance) {
                cap = allowance;
                Termination end = fromOrigin();
                cap = Double.POSITIVE_INFINITY;
                limits.setBudget(cap);
                if (limits.isFinal(end)) {
                    return end;
                }
            }
        }
        Termination end = plan.solveLocally(false);
        return limits.isFinal(end) || !plan.hasProposed() ? end : fromPlaced(true);
    }

    /** Brings back the factors of a restored working set, and returns whether it had to be repaired. */
    boolean refactorRepairs() {
        return !point.kkt.isValid() && inertia.factor() == Termination.DONE && point.kkt.removed() > 0;
    }

    /**
     * Descends from the iterate. If that is feasible, the objective never rises above its own.
     *
     * @param trusted whether the working set is likely to have the right inertia as it is
     */
    Termination fromPlaced(boolean trusted) {
        Termination outcome = fromWorkingSet(trusted, true);
        return outcome == Termination.BREAKDOWN ? byProjections() : outcome;
    }

    private Termination fromWorkingSet(boolean trusted, boolean mayRepair) {
        inertia.setConvex(false);
        point.evaluate();
        Checkpoint start = checkpoint();
        start.save();
        Termination outcome = reachFeasibility(trusted, mayRepair, start);
        if (outcome == Termination.DONE && point.isFeasible()) {
            outcome = loop.byDescent();
        } else if (!outcome.isStopped()) {
            start.restore();
            outcome = Termination.BREAKDOWN;
        }
        return outcome;
    }

    private Checkpoint checkpoint() {
        if (saved == null) {
            saved = new Checkpoint(point);
        }
        return saved;
    }

    private Termination byProjections() {
        Termination outcome = Termination.BREAKDOWN;
        for (int count = 0; count < MOST_PROJECTIONS && outcome == Termination.BREAKDOWN; count++) {
            double[] x = pushedDownhill();
            if (!Arrays.stream(x).allMatch(Double::isFinite)) {
                break;
            }
            outcome = fromProjection(x, true);
        }
        return outcome;
    }

    private Termination reachFeasibility(boolean trusted, boolean mayRepair, Checkpoint start) {
        boolean feasible = point.isFeasible();
        Termination outcome = Termination.DONE;
        if (!trusted) {
            outcome = inertia.factorHolding();
            point.snapToBounds();
        }
        outcome = outcome == Termination.DONE ? inertia.solveOnWorkingSet() : outcome;
        if (outcome != Termination.DONE || point.isFeasible()) {
            return outcome;
        }
        if (feasible) {
            start.restorePoint();
            return outcome;
        }
        return method.addViolated(mayRepair);
    }

    private double[] pushedDownhill() {
        double[] x = Arrays.copyOf(point.values(), qp.size);
        Arrays.fill(x, qp.n, qp.size, 0);
        double[] gradient = new double[qp.size];
        qp.apply(x, gradient);
        double slope = Dense.largest(gradient, 0, qp.n);
        if (slope > Double.MIN_NORMAL) {
            double size = Math.max(1, Dense.largest(x, 0, qp.n));
            Arrays.setAll(x, k -> x[k] - PUSH * size * (gradient[k] / slope));
        }
        return x;
    }

    /** The view whose objective, once it is scaled, is half the squared distance from the scaled x. */
    private UserData projection(double[] x) {
        double[] unit = qp.scaling.factors();
        double weight = data.sense / qp.scaling.objective();
        UserData view = data.view();
        view.hessian = SymmetricMatrix.diagonal(IntStream.range(0, qp.n)
                .mapToDouble(j -> weight / unit[j] / unit[j])
                .toArray());
        view.cost = IntStream.range(0, qp.n)
                .mapToDouble(j -> -weight * x[j] / unit[j])
                .toArray();
        view.updates = new LowRank();
        return view;
    }

    /** A convex problem finds the feasible point nearest to x, or proves that there is none. */
    private Termination project(double[] x, boolean warm) {
        qp.load(projection(x));
        Termination outcome = plan.solveUnchecked(warm);
        qp.load(data);
        return outcome;
    }

    /** Moves the start of a ray from far out, where rounding breaks the rows, to the feasible point nearest to 0. */
    void pullInRay() {
        if (Dense.largest(point.values(), 0, qp.n) > Tolerances.DRIFTED * ordinarySize() && qp.operator() == null) {
            Checkpoint far = checkpoint();
            far.save();
            if (project(new double[qp.n], false) != Termination.DONE || !verifier.acceptsRay()) {
                far.restore();
                verifier.acceptsExtendedRay();
            }
        }
    }

    /** That is 1, unless all bounds are smaller, as they may be where the scaling was made for other data. */
    private double ordinarySize() {
        double largest = 0;
        for (int k = 0; k < qp.size; k++) {
            largest = Math.max(largest, Double.isFinite(qp.lower[k]) ? Math.abs(qp.lower[k]) : 0);
            largest = Math.max(largest, Double.isFinite(qp.upper[k]) ? Math.abs(qp.upper[k]) : 0);
        }
        return largest > 0 ? Math.min(1, largest) : 1;
    }

    private Termination fromProjection(double[] x, boolean warm) {
        Termination outcome = project(x, warm);
        inertia.setConvex(false);
        if (outcome == Termination.DONE) {
            outcome = warm ? inertia.factor() : inertia.factorHolding();
        }
        if (outcome != Termination.DONE) {
            return outcome;
        }
        point.evaluate();
        limits.setBudget(cap);
        return loop.byDescent();
    }
}
