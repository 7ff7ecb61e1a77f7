package org.qpblu.solve;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.Certificates;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Scaling;
import org.qpblu.data.UserData;
import org.qpblu.precise.PreciseSolver;

/** Turns the iterate and its directions into the caller's terms, and has them checked on the caller's own data. */
public final class Verifier implements PreciseSolver.Judge {
    /** A contradiction this small beside its terms may be rounding in the data of a feasible problem. */
    static final double CLEAR_CONTRADICTION = 1e-9;

    /** A feasible point beats another if it gains this share of the objective. */
    private static final double CLEAR_GAIN = 1e-6;

    private static final double ROUNDING = 1e-13;

    private final UserData data;
    private final ScaledQp qp;
    private final Scaling scaling;
    private final WorkingState point;
    private final @Nullable Checkpoint wholePoint;
    private final Limits limits;
    private final Answer answer;
    private final OptimalityCheck check;
    private final Proofs proofs;
    private final double[] start;
    private boolean hasStart;
    private double[] proofY = {};
    private double[] proofZ = {};
    private double tolerance;
    private double rival;
    private boolean proven;
    private boolean hasWholePoint;

    /** If the kernel is {@code iterative}, a limit can stop it within a solve and leave a point that means nothing. */
    Verifier(UserData data, WorkingState point, Limits limits, boolean iterative) {
        this.data = data;
        this.point = point;
        this.limits = limits;
        qp = point.qp;
        wholePoint = iterative ? new Checkpoint(point) : null;
        scaling = qp.scaling;
        answer = new Answer(data.n, data.m);
        check = new OptimalityCheck(data, answer);
        start = new double[data.n];
        proofs = new Proofs(data, scaling);
    }

    Answer answer() {
        return answer;
    }

    /** What the last check of the answer found. */
    OptimalityCheck check() {
        return check;
    }

    public Proofs proofs() {
        return proofs;
    }

    void begin(double allowedError) {
        tolerance = allowedError;
        proven = false;
        forgetRival();
        hasWholePoint = false;
    }

    @Override
    public boolean allows(Stage stage) {
        if (stage == Stage.INTERIOR) {
            hasWholePoint = false;
        } else {
            saveWholePoint();
        }
        return !(stage == Stage.DUAL && isCutOff()) && limits.allows(stage);
    }

    /** Whether the iterate of a relaxation proves its own objective to be a bound, which is all that is needed. */
    boolean provesBound() {
        if (!limits.isRelaxation()) {
            return false;
        }
        extract(false, false);
        double bound = check.dualBound();
        boolean tight = check.isTight(bound, tolerance);
        if (tight) {
            limits.noteBound(bound);
        }
        return tight;
    }

    /** At a stationary point the objective is half of c'x plus half of each multiplier times its value. */
    private boolean isCutOff() {
        if (!(limits.cutOff() < Double.POSITIVE_INFINITY)) {
            return false;
        }
        double[] values = point.values();
        double twice = Dense.dot(qp.cost, values, 0, qp.n) + Dense.dot(point.multipliers(), values, 0, qp.size);
        if (!(data.offset + twice / (2 * scaling.objective()) >= limits.cutOff())) {
            return false;
        }
        extract(false, false);
        return limits.cutsOff(check.dualBound());
    }

    @Override
    public Termination refusal() {
        return limits.refusal();
    }

    /** Keeps the point to report if a limit strikes within the next solve with the KKT matrix. */
    void saveWholePoint() {
        if (wholePoint != null && limits.reached() == null) {
            wholePoint.savePoint();
            hasWholePoint = true;
        }
    }

    /** Keeps the point from which a solve sets out, if it has one. */
    void noteStart(double @Nullable [] x) {
        hasStart = x != null;
        if (x != null) {
            System.arraycopy(x, 0, start, 0, data.n);
        }
    }

    /** Takes the last point as the answer, whatever the check says, unless the start is feasible and is better. */
    void reportLastPoint() {
        if (wholePoint != null && hasWholePoint && limits.reached() != null) {
            wholePoint.restorePoint();
        }
        double reached = isFeasible(false) ? data.sense * check.objective() : Double.POSITIVE_INFINITY;
        boolean backToStart = false;
        if (hasStart) {
            takeStart();
            backToStart = check.isFeasible(tolerance) && !(reached <= data.sense * check.objective());
        }
        extract(true, false);
        if (backToStart) {
            takeStart();
        }
        check.isOptimal(tolerance);
    }

    private void takeStart() {
        for (int j = 0; j < data.n; j++) {
            answer.x()[j] = Math.max(data.lower[j], Math.min(data.upper[j], start[j]));
        }
    }

    /** The objective to be minimized, at the iterate. */
    double objectiveOfIterate() {
        isFeasible(false);
        return data.sense * check.objective();
    }

    /** Whether the objective of the last answer is above this one by more than rounding. */
    boolean isAbove(double objective) {
        return data.sense * check.objective() > objective + ROUNDING * check.objectiveSize();
    }

    @Override
    public boolean mustStop() {
        return limits.mustStop();
    }

    /** Takes the iterate as the answer, and returns whether that meets the optimality conditions. */
    public boolean accepts() {
        return accepts(false) && !isRefuted();
    }

    /** The same, without a second look at an x that is left beyond its bounds. */
    boolean acceptsAtOnce() {
        extract(true, false);
        return check.isOptimal(tolerance) && !isRefuted();
    }

    @Override
    public boolean acceptsExtended() {
        return accepts(true) && !isRefuted();
    }

    @Override
    public void noteRival() {
        if (isFeasible(true) && check.isSharp()) {
            rival = Math.min(rival, data.sense * check.objective());
        }
    }

    /** Notes that the objective or the bounds have moved. */
    public void forgetRival() {
        rival = Double.POSITIVE_INFINITY;
    }

    /** Small errors do not make an optimum of a point that another is known to beat. */
    private boolean isRefuted() {
        return rival < data.sense * check.objective() - CLEAR_GAIN * check.objectiveSize();
    }

    private boolean accepts(boolean extended) {
        boolean clamped = extract(true, extended);
        if (check.isOptimal(tolerance)) {
            return true;
        }
        if (!clamped) {
            return false;
        }
        // Moving x onto its bounds may break a row with large entries.
        extract(false, extended);
        if (check.isOptimal(tolerance)) {
            return true;
        }
        extract(true, extended);
        return check.isOptimal(tolerance);
    }

    /** Returns whether any entry of x had to be moved onto a bound. */
    private boolean extract(boolean clamp, boolean extended) {
        double[] x = answer.x();
        double[] values = point.values();
        boolean clamped = false;
        for (int j = 0; j < data.n; j++) {
            x[j] = values[j] * scaling.valueUnit(j);
            if (clamp && (x[j] < data.lower[j] || x[j] > data.upper[j])) {
                x[j] = x[j] < data.lower[j] ? data.lower[j] : data.upper[j];
                clamped = true;
            }
            boolean cut = Math.abs(qp.cost[j]) == ScaledQp.HIGHEST_COST && point.admissibleMultiplier(j) != 0;
            answer.z()[j] = cut ? data.cost[j] : multiplier(j);
        }
        for (int i = 0; i < data.m; i++) {
            answer.y()[i] = multiplier(data.n + i);
        }
        answer.setExtended(extended);
        if (extended) {
            extractLowParts();
        }
        if (isFeasibilityProblem()) {
            // Whatever the multipliers hold is left over from shifted costs, and has nothing to be small beside.
            answer.clearMultipliers();
            System.arraycopy(data.cost, 0, answer.z(), 0, data.n);
        }
        return clamped;
    }

    private boolean isFeasibilityProblem() {
        if (qp.largestCost() > 0 || data.dualRegularization > 0 || data.updates.count() > 0 || data.operator != null) {
            return false;
        }
        for (int k = 0; k < qp.size; k++) {
            boolean curved = k < data.n && qp.matrix.start(k) < qp.matrix.split(k);
            if (curved || qp.weight[k] < Double.POSITIVE_INFINITY) {
                return false;
            }
        }
        return true;
    }

    private double multiplier(int k) {
        double scaled = point.admissibleMultiplier(k);
        return scaled == 0 ? 0 : data.sense * scaled * scaling.multiplierUnit(k);
    }

    /** A low part must lie below the last digit, and must not take x beyond a bound. */
    private void extractLowParts() {
        double[] low = point.lowParts();
        for (int j = 0; j < data.n; j++) {
            double x = answer.x()[j];
            double part = low[j] * scaling.valueUnit(j);
            boolean fits = Math.abs(part) <= Math.ulp(x) && x != (part < 0 ? data.lower[j] : data.upper[j]);
            answer.xLow()[j] = fits ? part : 0;
        }
        for (int i = 0; i < data.m; i++) {
            double part = -data.sense * low[data.n + i] * scaling.multiplierUnit(data.n + i);
            answer.yLow()[i] = Math.abs(part) <= Math.ulp(answer.y()[i]) ? part : 0;
        }
    }

    /** Keeps any valid proof, but accepts only a clear one: a narrow one stands only if no optimum is found. */
    @Override
    public boolean provesInfeasible(IntToDoubleFunction multipliers) {
        double[] y = new double[data.m];
        double[] z = new double[data.n];
        double contradiction = proofs.farkas(multipliers, y, z);
        if (contradiction > 0) {
            proven = true;
            proofY = y;
            proofZ = z;
        }
        return contradiction > CLEAR_CONTRADICTION;
    }

    /** Puts the last valid proof of infeasibility, however narrow, into the answer; false if there was none. */
    boolean reportInfeasibility() {
        if (proven) {
            isFeasible(false);
            System.arraycopy(proofY, 0, answer.y(), 0, data.m);
            System.arraycopy(proofZ, 0, answer.z(), 0, data.n);
        }
        return proven;
    }

    @Override
    public boolean provesUnbounded(IntToDoubleFunction direction) {
        extract(true, false);
        return proofs.ray(direction, answer.x(), answer.ray());
    }

    /** Whether the iterate is feasible, and the last ray leads down from it without end. */
    boolean acceptsRay() {
        return acceptsRay(false);
    }

    @Override
    public boolean acceptsExtendedRay() {
        return acceptsRay(true);
    }

    private boolean acceptsRay(boolean extended) {
        return isFeasible(extended) && Certificates.isRay(data, answer.x(), answer.ray());
    }

    @Override
    public boolean wasSharp() {
        return check.isSharp();
    }

    private boolean isFeasible(boolean extended) {
        extract(true, extended);
        answer.clearMultipliers();
        return check.isFeasible(tolerance);
    }
}
