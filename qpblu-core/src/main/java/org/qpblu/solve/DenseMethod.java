package org.qpblu.solve;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.check.Certificates;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.DenseCopy;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.small.DenseBudget;
import org.qpblu.small.DenseSolver;
import org.qpblu.start.WarmStart;

/**
 * The dense dual method, from the caller's changes to a checked answer. Its only cure is iterative refinement. An end
 * that is neither an answer nor a limit leaves the problem to the general method.
 */
public final class DenseMethod implements QpMethod {
    /** Refinement that has not made the answer sharp in so many steps is not converging. */
    private static final int MOST_CORRECTIONS = 3;

    /** A sharp answer is refined all the same if its error times the condition number is above this. */
    private static final double FORWARD_ERROR = 1e-9;

    /** An error this small is that of any stable solve, and refinement in the same precision cannot lower it. */
    private static final double ROUNDING = 4e-15;

    private static final double[] NONE = {};
    private static final Set<Kept> NOTHING = EnumSet.noneOf(Kept.class);
    private static final Set<Kept> START = EnumSet.of(Kept.WORKING_SET);
    private static final Set<Kept> ALL_BUT_FACTORS = EnumSet.complementOf(EnumSet.of(Kept.FACTORS));
    private static final Set<Kept> ALL = EnumSet.allOf(Kept.class);

    private final UserData data;
    private final Limits limits;
    private final DenseSolver solver;
    private final Answer answer;
    private final OptimalityCheck check;
    private Set<Kept> kept = NOTHING;
    private @Nullable WarmStart given;
    private double[] startPoint = NONE;
    private boolean hasStartPoint;
    private boolean loaded;
    private boolean stale = true;
    private boolean suitable;
    private boolean noisy;
    private boolean placed;
    private boolean optimal;

    DenseMethod(UserData data, WorkCounter counter, Limits limits) {
        this.data = data;
        this.limits = limits;
        DenseCopy rows = DenseCopy.ofRows(data);
        solver = new DenseSolver(data, rows, counter, limits);
        answer = new Answer(data.n, data.m);
        check = new OptimalityCheck(data, answer, rows);
    }

    @Override
    public Termination solve(Set<Change> changes, Options options) {
        boolean first = !loaded;
        boolean newHessian = stale || changes.contains(Change.HESSIAN) || changes.contains(Change.NEW_UPDATES);
        boolean newMatrices = newHessian || changes.contains(Change.ROW_MATRIX);
        stale = newMatrices && (placed || given != null) && !DenseBudget.affordsNewMatrices(data, startSize());
        if (stale) {
            return Termination.BUDGET;
        }
        loaded = true;
        suitable = newHessian ? solver.loadHessian() : suitable;
        if (!suitable) {
            return Termination.BREAKDOWN;
        }
        if (!first) {
            solver.reserve();
        }
        if (newMatrices) {
            solver.loadRows();
        }
        boolean warm = placeStart();
        kept = !warm ? NOTHING : first ? START : newMatrices ? ALL_BUT_FACTORS : ALL;
        Termination end = !solver.begin(newMatrices, newMatrices || changes.contains(Change.BOUNDS), warm)
                ? Termination.BUDGET
                : limits.mustStopAtOnce() ? Termination.LIMIT : solveAndCheck(options.tolerance());
        if (end == Termination.LIMIT && limits.reached() != Limits.Limit.CUT_OFF) {
            reportLastPoint(options.tolerance());
        } else if (!limits.isFinal(end) && hasStartPoint) {
            System.arraycopy(startPoint, 0, answer.x(), 0, data.n);
        }
        optimal = end == Termination.DONE;
        placed = warm || end.isAnswer() || end == Termination.LIMIT;
        return end;
    }

    /** The size of the working set that the solve would start from, as far as that is known. */
    private int startSize() {
        byte[] activity = given == null ? null : given.activity();
        int count = 0;
        for (int k = 0; k < data.n + data.m; k++) {
            count += (activity != null ? activity[k] : solver.segment(k)) == Segment.INSIDE ? 0 : 1;
        }
        return Math.min(count, data.n);
    }

    /** Returns whether there is a start. If a listener throws, the next solve has none. */
    private boolean placeStart() {
        WarmStart start = given;
        boolean warm = placed || start != null;
        double[] x = start != null ? start.x() : placed ? answer.x() : null;
        given = null;
        placed = false;
        hasStartPoint = x != null;
        if (x != null) {
            startPoint = startPoint.length == 0 ? new double[data.n] : startPoint;
            System.arraycopy(x, 0, startPoint, 0, data.n);
        }
        if (start != null && start.activity() != null) {
            solver.propose(start.activity());
        } else if (start != null && x != null) {
            solver.propose(x, start.multipliers() == null ? NONE : start.multipliers());
        } else if (start != null || !warm) {
            solver.proposeNothing();
        }
        return warm;
    }

    private Termination solveAndCheck(double tolerance) {
        int corrections = 0;
        double cutOff = limits.cutOff();
        for (boolean guess = solver.isGuessing(); ; guess = false) {
            Termination end = guess ? Termination.DONE : solver.iterate(cutOff);
            if (end == Termination.LIMIT && limits.reached() == null) {
                solver.extract(answer);
                System.arraycopy(solver.values(), 0, answer.x(), 0, data.n);
                end = limits.cutsOff(check.dualBound()) ? end : solver.iterate(Double.NaN);
            }
            if (end != Termination.DONE) {
                return end != Termination.INFEASIBLE || provesInfeasible(tolerance) ? end : Termination.BREAKDOWN;
            }
            if (accepts(tolerance, corrections > 0)) {
                return end;
            }
            if (!guess) {
                if (corrections++ == MOST_CORRECTIONS) {
                    return Termination.BREAKDOWN;
                }
                solver.correct(answer, check);
            }
        }
    }

    /** Takes the iterate as the answer, and returns whether that is good enough. */
    private boolean accepts(double tolerance, boolean refined) {
        solver.extract(answer);
        // Refinement is cheaper than the noise floor, unless the last answer has needed both.
        boolean passes = check.isOptimal(tolerance, !refined && !noisy);
        if (!(passes && check.isSharp() && (refined || isAccurate()))) {
            return false;
        }
        noisy = check.usedNoiseFloor();
        return true;
    }

    private boolean isAccurate() {
        double error = check.equationError();
        return error <= ROUNDING || error * solver.condition() <= FORWARD_ERROR;
    }

    /** Only a clear proof is taken. The general method decides the others. */
    private boolean provesInfeasible(double tolerance) {
        solver.extract(answer);
        answer.clearMultipliers();
        check.isFeasible(tolerance);
        solver.extractFarkas(answer.y());
        return Certificates.contradiction(data, answer.y(), answer.z()) > Verifier.CLEAR_CONTRADICTION
                && Certificates.bearsLeftovers(data, answer.y(), answer.z());
    }

    /** The iterates of a dual method are infeasible, so a feasible start is the better point. */
    private void reportLastPoint(double tolerance) {
        solver.extract(answer);
        if (hasStartPoint) {
            for (int j = 0; j < data.n; j++) {
                answer.x()[j] = Math.max(data.lower[j], Math.min(data.upper[j], startPoint[j]));
            }
            answer.clearMultipliers();
            if (!check.isFeasible(tolerance)) {
                solver.extract(answer);
            }
        }
        check.isOptimal(tolerance);
    }

    /** A copy of the point of the running solve. */
    public double[] iterate() {
        return Arrays.copyOf(solver.values(), data.n);
    }

    /** The largest violation of a constraint at that point, in the caller's units. */
    public double largestViolation() {
        double[] values = solver.values();
        double largest = 0;
        for (int k = 0; k < values.length; k++) {
            largest = Math.max(largest, Math.max(data.lower[k] - values[k], values[k] - data.upper[k]));
        }
        return largest;
    }

    @Override
    public void startFrom(@Nullable WarmStart start) {
        given = start;
        placed = false;
    }

    @Override
    public @Nullable WarmStart nextStart() {
        return placed ? lastPoint(optimal) : given;
    }

    @Override
    public boolean isPlaced() {
        return placed;
    }

    @Override
    public Answer answer() {
        return answer;
    }

    @Override
    public OptimalityCheck check() {
        return check;
    }

    @Override
    public byte[] activity() {
        byte[] activity = new byte[data.n + data.m];
        for (int k = 0; k < activity.length; k++) {
            activity[k] = (byte) solver.segment(k);
        }
        return activity;
    }

    @Override
    public int segment(int k) {
        return solver.segment(k);
    }

    @Override
    public boolean isWorking(int k) {
        return solver.segment(k) != Segment.INSIDE;
    }

    @Override
    public boolean wasEquality(int k) {
        return solver.wasEquality(k);
    }

    @Override
    public boolean isGlobal() {
        return optimal;
    }

    @Override
    public boolean isProvenStrict() {
        return optimal;
    }

    @Override
    public double hessianShift() {
        return 0;
    }

    @Override
    public Set<Kept> kept() {
        return kept;
    }

    @Override
    public void close() {
        // It holds nothing but arrays.
    }
}
