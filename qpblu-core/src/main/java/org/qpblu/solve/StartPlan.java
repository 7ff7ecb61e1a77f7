package org.qpblu.solve;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Options.Crash;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.factor.KernelChoice;
import org.qpblu.kkt.KktSystem;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;
import org.qpblu.start.BasisCrash;
import org.qpblu.start.InteriorCrash;

/** Which start a solve takes, and what each may cost: hot, from the interior method, or from a basis. */
final class StartPlan implements AutoCloseable {
    /** With no more inequalities than this, an interior crash costs more than the iterations that it saves. */
    private static final int FEW_INEQUALITIES = 60;

    /** The steps from a proposal may cost as much as its factorization, and this share of the interior method. */
    private static final double ALLOWANCE = 0.1;

    /** That share grows by this factor with each proposal. */
    private static final double GROWTH = 3;

    /** The last proposal may cost this multiple of the interior method and of a start from a basis. */
    private static final double LAST_ALLOWANCE = 5;

    /** With nothing to go by, a factorization may cost so many passes over the matrices, like a cold solve. */
    private static final double BLIND_PASSES = 200;

    private final ScaledQp qp;
    private final KktSystem kkt;
    private final WorkingState point;
    private final WorkCounter counter;
    private final Kernel kernel;
    private final CheckedLoop loop;
    private final Supervisor supervisor;
    private final Limits limits;
    private final HotBudget budget;
    private Options options;
    private @Nullable InteriorCrash interior;
    private @Nullable Kernel interiorKernel;
    private @Nullable Checkpoint hotStart;
    private double interiorWork;
    private boolean convex;
    private boolean proposed;
    private boolean startedCold;
    private boolean placed;

    StartPlan(
            WorkingState point,
            Kernel kernel,
            CheckedLoop loop,
            Supervisor supervisor,
            Limits limits,
            Options options) {
        this.point = point;
        this.kernel = kernel;
        this.loop = loop;
        this.supervisor = supervisor;
        this.limits = limits;
        this.options = options;
        qp = point.qp;
        kkt = point.kkt;
        counter = point.counter;
        budget = new HotBudget(kkt);
    }

    /** Begins a solve, which has a working set if it is warm. */
    void begin(Options chosen, boolean warm) {
        options = chosen;
        startedCold = false;
        kkt.limitFactorWork(Double.POSITIVE_INFINITY);
        placed = warm;
    }

    /** Whether this solve had no start, or gave it up. */
    boolean startedCold() {
        return startedCold;
    }

    /** Whether this solve has had a working set to go on from. */
    boolean isPlaced() {
        return placed;
    }

    @Nullable
    InteriorCrash interior() {
        return interior;
    }

    /** Whether the last attempt has had a proposal from the interior method. */
    boolean hasProposed() {
        return proposed;
    }

    /** Whether the choice of the crash is left to the solver. */
    boolean isAutomatic() {
        return options.crash() == Crash.AUTO;
    }

    /** One attempt on a convex problem: from the working set as it is, or by the crash that suits the problem. */
    Termination solve(boolean warm) {
        return solve(warm, true);
    }

    /** One attempt on an indefinite H, which must suit the interior method. It may end at no feasible point. */
    Termination solveLocally(boolean warm) {
        return solve(warm, false);
    }

    private Termination solve(boolean warm, boolean isConvex) {
        convex = isConvex;
        proposed = false;
        loop.setConvex(convex);
        if (warm) {
            return solveHot();
        }
        double before = counter.work();
        interiorWork = 0;
        Termination end = solveCold(prefersInterior());
        if (loop.isChecked()) {
            budget.noteCold(counter.work() - before, interiorWork);
        }
        return end;
    }

    /** Where the caller has chosen the basis crash, it is taken again, with the stricter pivots that it has led to. */
    Termination solveByOtherCrash() {
        return solveCold(!prefersInterior() && options.crash() == Crash.AUTO);
    }

    /** Every start in turn, for an auxiliary problem, whose answer is not checked and so has no other cure. */
    Termination solveUnchecked(boolean warm) {
        loop.setChecked(false);
        try {
            Termination end = solve(warm);
            end = warm && !limits.isFinal(end) ? solve(false) : end;
            return limits.isFinal(end) ? end : solveByOtherCrash();
        } finally {
            loop.setChecked(true);
        }
    }

    /** Block-LU updates within a budget, and then the interior method from the same start. */
    private Termination solveHot() {
        // A named kernel may need to pivot, and then the sweeps of the interior method gain nothing.
        boolean hasInterior = qp.isPlain()
                && !limits.isNode()
                && (!convex || (loop.isChecked() && options.kernel() == null && !options.regularizes()))
                && (interior != null || prefersInterior());
        if (!hasInterior) {
            return byUpdates(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        InteriorCrash crash = null;
        // Without a cold start behind it, a caller's start is trusted.
        if (!budget.trustsUpdates(qp.version()) && interior != null) {
            crash = loadWarmInterior();
            int violations = crash.sweep();
            if (crash.isSettled() || !budget.affordsUpdates(violations)) {
                return byWarmInterior(crash);
            }
        }
        Checkpoint start = hotStart == null ? new Checkpoint(point) : hotStart;
        hotStart = start;
        start.savePoint();
        double before = counter.work();
        double allowed = budget.beforeInterior();
        // The first factorization of all tells what to expect.
        boolean blind = allowed == 0;
        double factorWork = !blind ? allowed : convex ? blindWork() : Double.POSITIVE_INFINITY;
        Termination end = byUpdates(blind ? Double.POSITIVE_INFINITY : allowed, factorWork);
        if (blind && end == Termination.LIMIT && !limits.isFinal(end)) {
            start.restorePoint();
            crash = loadWarmInterior();
            if (sweepsInstead(crash)) {
                return byWarmInterior(crash);
            }
            end = byUpdates(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        budget.noteUpdates(limits.isFinal(end), counter.work() - before);
        if (limits.isFinal(end) || loop.hasAcceptable()) {
            return end;
        }
        start.restorePoint();
        limits.beginAttempt();
        return byWarmInterior(crash == null ? loadWarmInterior() : crash);
    }

    private double blindWork() {
        return Math.max(HotBudget.LEAST_BUDGET, BLIND_PASSES * (qp.size + qp.matrix.nonzeros()));
    }

    /** Whether it is only pivoting that makes the factors dear, and sweeps settle the start without. */
    private boolean sweepsInstead(InteriorCrash crash) {
        double factorWork = crash.factorWork();
        if (factorWork < blindWork()) {
            crash.sweep();
        }
        if (crash.isSettled()) {
            budget.expectCold(factorWork);
        }
        return crash.isSettled();
    }

    /**
     * @param allowed the work that they may take; if it is infinite, that of a cold start
     * @param factorWork what a factorization may cost
     */
    private Termination byUpdates(double allowed, double factorWork) {
        double before = counter.work();
        kkt.limitFactorWork(options.kernel() == null ? factorWork : Double.POSITIVE_INFINITY);
        Termination end = loop.start();
        limits.setBudget(Double.isFinite(allowed) ? allowed - (counter.work() - before) : budget.beforeCold());
        kkt.limitFactorWork(options.kernel() == null ? allowed : Double.POSITIVE_INFINITY);
        if (end == Termination.DONE) {
            end = limits.isNode() ? loop.bySteps() : convex ? loop.byExchanges(true) : loop.byLocalExchanges(true);
        }
        limits.setBudget(Double.POSITIVE_INFINITY);
        kkt.limitFactorWork(Double.POSITIVE_INFINITY);
        return end;
    }

    private InteriorCrash loadWarmInterior() {
        InteriorCrash crash = loadInterior(true);
        crash.startFrom(point);
        return crash;
    }

    private Termination byWarmInterior(InteriorCrash crash) {
        double before = counter.work();
        boolean iterates = !crash.isSettled();
        Termination end = solveFromInterior(crash);
        if (iterates) {
            budget.noteInterior(counter.work() - before);
        } else {
            budget.noteSwept();
        }
        return end;
    }

    /** Whether the problem has enough inequalities for the interior method, or the caller has asked for that. */
    boolean prefersInterior() {
        if (options.crash() != Crash.AUTO) {
            return options.crash() == Crash.INTERIOR;
        }
        int inequalities = 0;
        for (int k = 0; k < qp.size; k++) {
            boolean bounded = Double.isFinite(qp.lower[k]) || Double.isFinite(qp.upper[k]);
            inequalities += bounded && qp.lower[k] < qp.upper[k] ? 1 : 0;
        }
        return inequalities > FEW_INEQUALITIES;
    }

    private Termination solveCold(boolean fromInterior) {
        if (!startedCold) {
            kkt.relax();
        }
        startedCold = true;
        point.reset();
        qp.removeProximalTerms();
        if (fromInterior) {
            return solveFromInterior(loadInterior(false));
        }
        new BasisCrash(qp).propose(point);
        placed = true;
        Termination end = loop.start();
        return end == Termination.DONE ? loop.byExchanges(false) : end;
    }

    /** Each proposal gets a growing budget. If that is not enough, the interior method goes on while it can. */
    private Termination solveFromInterior(InteriorCrash crash) {
        double began = counter.work();
        Termination end = Termination.BREAKDOWN;
        for (double patience = 1; !limits.isFinal(end) && !loop.hasAcceptable(); patience *= GROWTH) {
            if (crash.isExhausted() && end.isStopped()) {
                break;
            }
            if (crash.improve()) {
                point.removeCaps();
                if (!mayEndSettled(crash)) {
                    crash.propose(point);
                }
                placed = true;
                proposed = true;
            } else if (end == Termination.BREAKDOWN && limits.reached() == null) {
                break;
            }
            interiorWork = patience == 1 ? counter.work() - began : interiorWork;
            end = limits.reached() == null ? crossOver(crash, patience * (counter.work() - began)) : Termination.LIMIT;
        }
        if (convex && options.kernel() != null) {
            close();
        }
        return end;
    }

    /** What a factorization of the interior method would cost for an indefinite H. */
    double forecastLocalFactorWork() {
        convex = false;
        return loadInterior(false).factorWork();
    }

    private InteriorCrash loadInterior(boolean warm) {
        Kernel chosen = KernelChoice.forInteriorMethod(kernel, qp.n, qp.size - qp.n, convex, options);
        InteriorCrash crash = interior;
        if (crash == null || !chosen.equals(interiorKernel)) {
            close();
            crash = new InteriorCrash(qp, kkt.newNewtonFactorizer(chosen), counter, supervisor);
            interior = crash;
            interiorKernel = chosen;
        }
        crash.load(options.presolve(), convex, options.kernel() == null, warm);
        return crash;
    }

    /** Whether the proposal goes straight to the check, which refines and places it. */
    private boolean mayEndSettled(InteriorCrash crash) {
        return crash.isSettled() && qp.isPlain() && loop.isChecked() && limits.reached() == null;
    }

    private Termination crossOver(InteriorCrash crash, double spent) {
        if (crash.hasProvenInfeasibility()) {
            return Termination.INFEASIBLE;
        }
        if (mayEndSettled(crash)) {
            if (loop.acceptsSettled(crash)) {
                return Termination.DONE;
            }
            if (convex) {
                crash.unsettle();
                crash.propose(point);
            }
        }
        double before = counter.work();
        Termination end = loop.start();
        if (end != Termination.DONE || (convex && loop.passesAsItIs())) {
            return end;
        }
        limits.setBudget(
                crash.isExhausted() || (crash.isSettled() && !convex)
                        ? LAST_ALLOWANCE * (spent + (double) qp.size * (qp.size + qp.matrix.nonzeros()))
                        : counter.work() - before + (convex ? ALLOWANCE : 1) * spent);
        if (convex) {
            // With an iterative kernel a single step costs as much as a block exchange.
            end = kernel.abilities().contains(Ability.ITERATIVE) ? loop.byExchanges(false) : loop.bySteps();
        } else {
            end = loop.byLocalExchanges(false);
        }
        limits.setBudget(Double.POSITIVE_INFINITY);
        return end;
    }

    /** Frees the interior crash. */
    @Override
    public void close() {
        if (interior != null) {
            interior.close();
            interior = null;
        }
    }
}
