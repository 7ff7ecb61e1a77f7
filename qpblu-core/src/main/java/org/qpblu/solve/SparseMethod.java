package org.qpblu.solve;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSetMethod;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.WorkingState;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Cure;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.factor.KernelChoice;
import org.qpblu.kkt.Convexity.Verdict;
import org.qpblu.kkt.KktSystem;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;
import org.qpblu.start.InteriorCrash;
import org.qpblu.start.RecedingStart;
import org.qpblu.start.StepStart;
import org.qpblu.start.WarmStart;

/** The active-set method on block-LU updates, from the caller's changes to a checked answer. */
public final class SparseMethod implements QpMethod {
    private final UserData data;
    private final ScaledQp qp;
    private final WorkCounter counter;
    private final Limits limits;
    private final KktSystem kkt;
    private final WorkingState point;
    private final Verifier verifier;
    private final ActiveSetMethod activeSet;
    private final ConvexityVerdict convexity;
    private final Convexifier convexifier;
    private final Recovery recovery;
    private final StartPlan plan;
    private final Descent descent;
    private final StepStart stepStart;
    private final RecedingStart recedingStart;
    private final EnumSet<Kept> kept = EnumSet.noneOf(Kept.class);
    private @Nullable WarmStart given;
    private double provenSlack = Double.NaN;
    private boolean loaded;
    private boolean placed;
    private boolean outdated;
    private boolean optimal;
    private boolean global;
    private boolean strict;

    SparseMethod(UserData data, Options options, WorkCounter counter, Limits limits) {
        this.data = data;
        this.counter = counter;
        this.limits = limits;
        Kernel kernel = KernelChoice.forWorkingSets(data, options);
        boolean iterative = kernel.abilities().contains(Ability.ITERATIVE);
        qp = new ScaledQp(data.n, data.m);
        kkt = new KktSystem(qp, kernel, options.kernelOptions(), options.updateLimit(), counter, limits::mustStop);
        point = new WorkingState(qp, kkt, counter);
        verifier = new Verifier(data, point, limits, iterative);
        activeSet = new ActiveSetMethod(point, verifier);
        convexity = new ConvexityVerdict(data, point, verifier, options, limits);
        convexifier = new Convexifier(data, qp, convexity);
        recovery = new Recovery(data, point, activeSet, verifier, limits, iterative);
        kkt.reportTo(recovery::cures);
        CheckedLoop loop = new CheckedLoop(point, activeSet, verifier, recovery, iterative || options.regularizes());
        plan = new StartPlan(point, kernel, loop, verifier, limits, options);
        descent = new Descent(data, point, activeSet, loop, plan, verifier, limits);
        stepStart = new StepStart(point);
        recedingStart = new RecedingStart(point);
    }

    @Override
    public Termination solve(Set<Change> changes, Options options) {
        verifier.begin(options.tolerance());
        boolean continues = placed && optimal;
        boolean relinearized = given == null && changes.contains(Change.ROW_MATRIX) && changes.contains(Change.BOUNDS);
        outdated = changes.contains(Change.ROW_MATRIX) && (given == null || given.activity() != null);
        boolean warm = update(changes, options);
        convexity.accept(provenSlack);
        provenSlack = Double.NaN;
        Verdict verdict = convexity.verdict();
        boolean hadFactors = warm && kkt.isValid();
        boolean stepped = warm && relinearized && kept.contains(Kept.SCALING) && startsAsStep(verdict);
        if (continues && !stepped && !limits.isRelaxation() && verdict == Verdict.CONVEX) {
            recedingStart.advance();
        } else {
            recedingStart.forget();
        }
        plan.begin(options, warm);
        recovery.begin(warm && verdict == Verdict.CONVEX, kept.contains(Kept.SCALING));

        Termination end = limits.mustStop() ? Termination.LIMIT : attempt(verdict, warm);
        for (Cure cure; !limits.isFinal(end) && (cure = recovery.nextCure(plan.isPlaced())) != null; ) {
            end = switch (cure) {
                case RESCALING -> attemptRescaled(verdict);
                case EXTENDED_PRECISION -> recovery.solvePrecisely(verdict == Verdict.CONVEX);
                case SECOND_START -> plan.solveByOtherCrash();
                default -> attempt(verdict, false);
            };
        }
        if (!end.isAnswer() && recovery.restoreAcceptable()) {
            end = Termination.DONE;
        }
        if (end == Termination.UNBOUNDED) {
            descent.pullInRay();
        }
        if (end == Termination.DONE && verdict == Verdict.UNPROVEN && options.starts() > 1) {
            end = new MultiStart(data, point, descent, verifier, limits, options).run();
        }

        noteKept(warm, hadFactors);
        return conclude(end, verdict);
    }

    /** With an indefinite H, a feasible start must be kept. */
    private boolean startsAsStep(Verdict verdict) {
        if (!stepStart.applies()) {
            return false;
        }
        if (verdict != Verdict.CONVEX) {
            point.evaluate();
        }
        if (verdict == Verdict.CONVEX || !point.isWithinBounds()) {
            stepStart.place();
        }
        return true;
    }

    private Termination attempt(Verdict verdict, boolean warm) {
        return verdict == Verdict.CONVEX ? plan.solve(warm) : descent.solve(warm, outdated);
    }

    private Termination attemptRescaled(Verdict verdict) {
        load(true);
        return attempt(verdict, false);
    }

    /** Brings the scaled problem up to date and places any start. Returns whether there is a working set. */
    private boolean update(Set<Change> changes, Options options) {
        WarmStart start = given;
        boolean warm = placed;
        boolean current = loaded && (warm || start != null);
        // If a listener or a kernel throws, the next solve starts afresh.
        given = null;
        placed = false;
        convexifier.begin(loaded && options.convexify(), changes);
        loaded = false;
        kept.clear();
        if (!current) {
            load(options.scaling());
        } else if (!follow(changes, warm)) {

            start = start == null ? lastPoint(optimal) : start;
            load(true);
        }
        if (options.convexify()) {
            convexifier.convexify();
        }
        if (start != null) {
            start.place(data.sense, qp, point);
        }
        verifier.noteStart(start != null ? start.x() : warm ? answer().x() : null);
        point.removeCaps();
        return warm || start != null;
    }

    private void load(boolean scaled) {
        kept.clear();
        qp.scaleAndLoad(data, scaled);
        convexity.forget(true);
    }

    /** Takes over what has changed, and returns whether the scaling still fits. */
    private boolean follow(Set<Change> changes, boolean warm) {
        kept.add(Kept.SCALING);
        kkt.watchAnalysis();
        boolean newHessian = changes.contains(Change.HESSIAN);
        boolean newMatrices = newHessian || changes.contains(Change.ROW_MATRIX);
        if (newMatrices) {
            qp.loadMatrices(data);
            convexity.forget(newHessian);
        }
        if (newHessian || changes.contains(Change.NEW_UPDATES)) {
            qp.loadUpdates(data, newHessian);
            kkt.followHessianUpdates();
            convexity.forget(false);
        }
        if (changes.contains(Change.COST)) {
            qp.loadCost(data);
        }
        if (changes.contains(Change.BOUNDS)) {
            qp.loadBounds(data);
            if (warm) {
                point.resetRanges();
            }
        }
        if (changes.contains(Change.REGULARIZATION)) {
            qp.loadRegularization(data);
        }
        return !(newMatrices && recovery.rescalesNewMatrices());
    }

    private void noteKept(boolean warm, boolean hadFactors) {
        if (warm && !plan.startedCold()) {
            if (hadFactors || (kept.contains(Kept.SCALING) && keptAnalysis())) {
                kept.add(Kept.ANALYSIS);
            }
            if (hadFactors) {
                kept.add(Kept.FACTORS);
            }
            kept.add(Kept.WORKING_SET);
        }
    }

    private boolean keptAnalysis() {
        return kkt.keptAnalysis() || counter.count(WorkCounter.Event.ANALYSIS) == 0;
    }

    /** Leaves the answer with the verifier: an optimum, a certificate, or else the last point. */
    private Termination conclude(Termination end, Verdict verdict) {
        Termination result = end;
        boolean limited = limits.reached() != null;
        optimal = end == Termination.DONE;
        if (optimal && plan.startedCold() && verdict == Verdict.CONVEX && !limits.isLastSolve()) {
            // The first hot solve should find factors to update, as the later ones do. If pivoting makes them
            // dearer than this whole solve, the sweeps of the interior method serve better.
            kkt.limitFactorWork(Math.max(counter.work(), HotBudget.LEAST_BUDGET));
            provideFactors();
            kkt.limitFactorWork(Double.POSITIVE_INFINITY);
        }
        strict = optimal && !qp.isProximal() && kkt.hasOneMinimizer();
        global = optimal && verdict != Verdict.UNPROVEN && convexity.coversBounds();
        if (optimal && !kkt.isValid() && !kkt.isDeferred() && !limited && !limits.isLastSolve()) {
            // An answer from extended precision comes without the factors that derivatives need.
            activeSet.inertia().factor();
        } else if (!optimal && end != Termination.UNBOUNDED && limits.reached() != Limits.Limit.CUT_OFF) {
            boolean infeasible = (!limited || end == Termination.INFEASIBLE) && verifier.reportInfeasibility();
            result = infeasible ? Termination.INFEASIBLE : limited ? Termination.LIMIT : end;
            if (!infeasible) {
                verifier.reportLastPoint();
            }
        }
        if (limited) {
            convexifier.distrust();
        }
        loaded = true;
        placed = (result.isAnswer() || limited) && (plan.isPlaced() || recovery.usedPrecision());
        return result;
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

    /** Tells the next solve the {@link Shortcut#convexitySlack} of its H. */
    void noteConvexity(double slack) {
        provenSlack = slack;
    }

    /** Saves where the last solve ended. It holds for as long as the solves keep their scaling. */
    public Checkpoint checkpoint() {
        Checkpoint checkpoint = new Checkpoint(point);
        checkpoint.save();
        return checkpoint;
    }

    void restore(Checkpoint checkpoint) {
        checkpoint.restore();
        recedingStart.forget();
        given = null;
        placed = loaded;
    }

    @Override
    public boolean isPlaced() {
        return placed;
    }

    @Override
    public int segment(int k) {
        return point.segment(k);
    }

    @Override
    public boolean isWorking(int k) {
        return point.isWorking(k);
    }

    @Override
    public boolean wasEquality(int k) {
        return qp.lower[k] == qp.upper[k];
    }

    /** The working set, the point and the multipliers of the scaled problem. */
    public WorkingState point() {
        return point;
    }

    /** Makes the factors of the last optimum, if it was found without them. Returns whether there are any. */
    public boolean provideFactors() {
        if (kkt.isDeferred() && activeSet.inertia().factor() == Termination.DONE && kkt.removed() > 0) {
            point.snapToBounds();
        }
        return kkt.isValid();
    }

    /** What checks that state on the caller's data. */
    public Verifier verifier() {
        return verifier;
    }

    /** The interior crash while it iterates; null at other times. */
    public @Nullable InteriorCrash interior() {
        InteriorCrash crash = plan.interior();
        return crash != null && (limits.stage() == Stage.INTERIOR || crash.isSweeping()) ? crash : null;
    }

    /** Whether H is convex without the help of the equalities. */
    public boolean isSemidefinite() {
        return convexity.verdict() == Verdict.CONVEX;
    }

    @Override
    public Answer answer() {
        return verifier.answer();
    }

    @Override
    public OptimalityCheck check() {
        return verifier.check();
    }

    @Override
    public byte[] activity() {
        return WarmStart.activityOf(point);
    }

    @Override
    public boolean isGlobal() {
        return global;
    }

    @Override
    public boolean isProvenStrict() {
        return strict && activeSet.isStrictlyComplementary();
    }

    @Override
    public double hessianShift() {
        return convexifier.shift();
    }

    @Override
    public Set<Kept> kept() {
        return kept;
    }

    @Override
    public void close() {
        plan.close();
        kkt.close();
        convexity.close();
    }
}
