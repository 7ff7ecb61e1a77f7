package org.qpblu.solve;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Options.Crash;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.factor.KernelChoice;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.kkt.KktSystem;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernel;
import org.qpblu.start.BasisCrash;
import org.qpblu.start.InteriorCrash;

/** Which start a convex solve takes, and what each may cost: hot, from the interior method, or from a basis. */
final class StartPlan {
    /** A cold start is expected to cost so many factorizations, each with its solves. */
    private static final double COLD_FACTORIZATIONS = 12;

    /** Below this much work, a budget saves nothing. */
    private static final double LEAST_BUDGET = 1e6;

    /** With no more inequalities than this, an interior crash costs more than the iterations that it saves. */
    private static final int FEW_INEQUALITIES = 60;

    /** The steps from a proposal may cost as much as its factorization, and this share of the interior method. */
    private static final double ALLOWANCE = 0.1;

    /** That share grows by this factor with each proposal. */
    private static final double GROWTH = 3;

    /** The last proposal may cost this multiple of the interior method and of a start from a basis. */
    private static final double LAST_ALLOWANCE = 5;

    private final ScaledQp qp;
    private final KktSystem kkt;
    private final WorkingState point;
    private final WorkCounter counter;
    private final Kernel kernel;
    private final CheckedLoop loop;
    private final Supervisor supervisor;
    private final Limits limits;
    private Options options;
    private @Nullable InteriorCrash interior;
    private double coldWork;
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
    }

    /** Begins a solve, which has a working set if it is warm. */
    void begin(Options chosen, boolean warm) {
        options = chosen;
        startedCold = false;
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

    /** One attempt: from the working set as it is, or by the crash that suits the problem. */
    Termination solve(boolean warm) {
        loop.setConvex();
        if (warm) {
            return solveHot();
        }
        double before = counter.work();
        Termination end = solveCold(prefersInterior());
        coldWork = counter.work() - before;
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

    /** A hot start is given up once it has cost what a cold one is expected to. */
    private Termination solveHot() {
        Termination end = loop.start();
        limits.setBudget(Math.max(Math.max(coldWork, COLD_FACTORIZATIONS * kkt.restartWork()), LEAST_BUDGET));
        end = end == Termination.DONE ? loop.byExchanges(true) : end;
        limits.setBudget(Double.POSITIVE_INFINITY);
        return end;
    }

    private boolean prefersInterior() {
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
            return solveFromInterior();
        }
        new BasisCrash(qp).propose(point);
        placed = true;
        Termination end = loop.start();
        return end == Termination.DONE ? loop.byExchanges(false) : end;
    }

    /** Each proposal gets a growing budget. If that is not enough, the interior method goes on while it can. */
    private Termination solveFromInterior() {
        try (InteriorCrash crash = newInteriorCrash(true)) {
            double began = counter.work();
            Termination end = Termination.BREAKDOWN;
            for (double patience = 1; !limits.isFinal(end) && !loop.hasAcceptable(); patience *= GROWTH) {
                if (crash.isExhausted() && end.isStopped()) {
                    return end;
                }
                if (crash.improve()) {
                    point.removeCaps();
                    crash.propose(point);
                    placed = true;
                } else if (end == Termination.BREAKDOWN && limits.reached() == null) {
                    return end;
                }
                end = limits.reached() == null
                        ? crossOver(crash, patience * (counter.work() - began))
                        : Termination.LIMIT;
            }
            return end;
        } finally {
            interior = null;
        }
    }

    private InteriorCrash newInteriorCrash(boolean convex) {
        NewtonFactorizer factorizer =
                kkt.newNewtonFactorizer(KernelChoice.forInteriorMethod(kernel, qp.n, qp.size - qp.n, options));
        if (convex && options.kernel() == null) {
            factorizer.allowIterating();
        }
        interior = new InteriorCrash(qp, options.presolve(), factorizer, counter, supervisor);
        return interior;
    }

    private Termination crossOver(InteriorCrash crash, double spent) {
        if (crash.hasProvenInfeasibility()) {
            return Termination.INFEASIBLE;
        }
        double before = counter.work();
        Termination end = loop.start();
        if (end != Termination.DONE || loop.passesAsItIs()) {
            return end;
        }
        limits.setBudget(
                crash.isExhausted()
                        ? LAST_ALLOWANCE * (spent + (double) qp.size * (qp.size + qp.matrix.nonzeros()))
                        : counter.work() - before + ALLOWANCE * spent);
        // With an iterative kernel a single step costs as much as a block exchange.
        end = kernel.abilities().contains(Ability.ITERATIVE) ? loop.byExchanges(false) : loop.bySteps();
        limits.setBudget(Double.POSITIVE_INFINITY);
        return end;
    }

    /**
     * Proposes a working set for an indefinite H by the interior crash, and returns whether that gave one. Against
     * negative curvature it is slower than primal steps, and so is taken only on request.
     */
    boolean proposeLocally(boolean convexOnEqualities) {
        if (!prefersInterior() || (!convexOnEqualities && options.crash() == Crash.AUTO)) {
            return false;
        }
        try (InteriorCrash crash = newInteriorCrash(false)) {
            placed = crash.approachLocally();
            if (placed) {
                crash.propose(point);
            }
            return placed;
        } finally {
            interior = null;
        }
    }
}
