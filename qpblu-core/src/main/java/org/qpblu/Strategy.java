package org.qpblu;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSet;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Outcome;
import org.qpblu.activeset.Supervisor;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Cure;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.kkt.Series;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Kernels;
import org.qpblu.start.BasisCrash;
import org.qpblu.start.InteriorCrash;

/** One solve: which start to take, what it may cost, and what to try when it fails. */
final class Strategy {
    /** A cold start is expected to cost so many factorizations, each with its solves. */
    private static final double COLD_FACTORIZATIONS = 12;

    /** Below this much work, a budget saves nothing. */
    private static final double LEAST_BUDGET = 1e6;

    /** With no more inequalities than this, an interior crash costs more than the iterations that it saves. */
    private static final int FEW_INEQUALITIES = 60;

    /** A proposal may cost as much again as its factorization, and this share of the interior method. */
    private static final double ALLOWANCE = 0.1;

    private static final double LAST_ALLOWANCE = 5;

    private final Parts parts;
    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Iterate point;
    private final Verifier verifier;
    private final Monitor monitor;
    private final Effort effort;
    private final ActiveSet method;
    private final Finish finish;
    private final Recovery recovery;
    private Settings settings;
    private @Nullable InteriorCrash interior;
    private @Nullable IndefiniteStrategy indefinite;
    private double coldWork;
    private boolean startedCold;
    private boolean placed;
    private boolean strict;

    Strategy(Parts parts, Settings settings) {
        this.parts = parts;
        this.settings = settings;
        source = parts.source();
        model = parts.model();
        kkt = parts.kkt();
        point = parts.point();
        verifier = parts.verifier();
        monitor = parts.monitor();
        effort = parts.effort();
        method = new ActiveSet(point, verifier);
        recovery = new Recovery(parts, method);
        finish = new Finish(parts, method, recovery);
    }

    /** Whether the last solve had no start, or gave it up. */
    boolean startedCold() {
        return startedCold;
    }

    /** Whether the last solve left a working set to go on from. */
    boolean isPlaced() {
        return placed;
    }

    /** Whether the last solve ended at a minimizer that the inertia of its factors proves to be strict. */
    boolean isProvenStrict() {
        return strict && method.isStrictlyComplementary();
    }

    /** The interior crash while it iterates; null at other times. */
    @Nullable
    InteriorCrash interior() {
        return monitor.stage() == Supervisor.Stage.INTERIOR ? interior : null;
    }

    /**
     * Solves the model, from the iterate if {@code warm}, and leaves the answer with the verifier.
     *
     * @param rescale fits the scale factors anew, if there are none or they were made for other data; otherwise null
     */
    Status solve(Settings chosen, Convexity.Verdict verdict, boolean warm, @Nullable Runnable rescale) {
        settings = chosen;
        startedCold = false;
        strict = false;
        placed = warm;
        finish.setChecked(true);
        recovery.begin();
        point.removeCaps();
        boolean convex = verdict == Convexity.Verdict.CONVEX;
        Outcome outcome = monitor.getAsBoolean() ? Outcome.STOPPED : attempt(verdict, warm);
        boolean oldScaling = rescale != null;
        boolean fromStart = warm && convex;
        while (!isFinal(outcome)) {
            Cure cure = recovery.afterFailedAttempt(fromStart, oldScaling);
            if (cure == null) {
                break;
            }
            if (cure == Cure.RESCALING && rescale != null) {
                rescale.run();
                oldScaling = false;
            }
            fromStart = false;
            outcome = switch (cure) {
                case EXTENDED_PRECISION -> solvePrecisely(convex);
                case SECOND_START -> solveByOtherCrash();
                default -> attempt(verdict, false);
            };
        }
        boolean answered = outcome != Outcome.STOPPED && outcome != Outcome.FAILED;
        outcome = !answered && recovery.restoreAcceptable() ? Outcome.DONE : outcome;
        if (outcome == Outcome.DONE && verdict == Convexity.Verdict.UNPROVEN && settings.starts() > 1) {
            outcome = new MultiStart(parts, indefinite(), method.upkeep(), settings).run();
        }
        return conclude(outcome, verdict);
    }

    private Outcome attempt(Convexity.Verdict verdict, boolean warm) {
        return verdict == Convexity.Verdict.CONVEX ? solveConvex(warm) : solveIndefinite(verdict, warm);
    }

    private Outcome solvePrecisely(boolean convex) {
        model.loadRegularization(source);
        placed = true;
        return recovery.solvePrecisely(convex);
    }

    private Status conclude(Outcome outcome, Convexity.Verdict verdict) {
        if (outcome == Outcome.DONE) {
            strict = !model.isProximal() && kkt.isValid();
            return verdict == Convexity.Verdict.UNPROVEN ? Status.LOCAL_OPTIMUM : Status.OPTIMAL;
        }
        if (outcome == Outcome.UNBOUNDED) {
            return Status.UNBOUNDED;
        }
        Status stop = monitor.stop();
        if ((stop == null || outcome == Outcome.INFEASIBLE) && verifier.reportInfeasibility()) {
            return Status.INFEASIBLE;
        }
        if (stop != null) {
            parts.sound().restore();
        }
        verifier.accepts();
        return stop == null ? Status.NUMERICAL_FAILURE : stop;
    }

    /** Solves the model while it holds a projection, which is convex and is not checked. */
    Outcome project(boolean warm) {
        Outcome outcome = solveConvex(warm);
        outcome = warm && !isFinal(outcome) ? solveConvex(false) : outcome;
        return isFinal(outcome) ? outcome : solveByOtherCrash();
    }

    private Outcome solveConvex(boolean warm) {
        method.upkeep().setConvex(true);
        if (warm) {
            Outcome outcome = solveWarm();
            monitor.setBudget(Double.POSITIVE_INFINITY);
            return outcome;
        }
        double before = effort.work();
        Outcome outcome = solveCold(prefersInterior());
        coldWork = effort.work() - before;
        return outcome;
    }

    /** Where the caller has chosen the basis crash, it is taken again, with the stricter pivots that it has led to. */
    private Outcome solveByOtherCrash() {
        return solveCold(!prefersInterior() && settings.crash() == Settings.Crash.AUTO);
    }

    private boolean isFinal(Outcome outcome) {
        return monitor.stop() != null || (outcome != Outcome.STOPPED && outcome != Outcome.FAILED);
    }

    private Outcome solveWarm() {
        Outcome outcome = finish.firstPoint();
        double expected = Math.max(coldWork, COLD_FACTORIZATIONS * kkt.restartWork());
        monitor.setBudget(effort.work() + Math.max(expected, LEAST_BUDGET));
        return outcome == Outcome.DONE ? finish.bySweeps(true) : outcome;
    }

    private boolean prefersInterior() {
        if (settings.crash() != Settings.Crash.AUTO) {
            return settings.crash() == Settings.Crash.INTERIOR;
        }
        int inequalities = 0;
        for (int k = 0; k < model.size; k++) {
            boolean bounded = Double.isFinite(model.lower[k]) || Double.isFinite(model.upper[k]);
            inequalities += bounded && model.lower[k] < model.upper[k] ? 1 : 0;
        }
        return inequalities > FEW_INEQUALITIES;
    }

    private Outcome solveCold(boolean fromInterior) {
        if (!startedCold) {
            kkt.relax();
        }
        startedCold = true;
        point.removeCaps();
        point.clear();
        kkt.invalidate();
        if (model.isShifted()) {
            model.loadRegularization(source);
        }
        if (fromInterior) {
            return solveFromInterior();
        }
        new BasisCrash(model).propose(point);
        placed = true;
        Outcome outcome = finish.firstPoint();
        return outcome == Outcome.DONE ? finish.bySweeps(false) : outcome;
    }

    /** Each proposal gets a growing budget. If that is not enough, the interior method goes on while it can. */
    private Outcome solveFromInterior() {
        try (InteriorCrash crash = newInteriorCrash(true)) {
            interior = crash;
            double began = effort.work();
            Outcome outcome = Outcome.FAILED;
            for (double patience = 1; !isFinal(outcome) && !recovery.hasAcceptable(); patience *= 3) {
                if (crash.isExhausted() && outcome == Outcome.STOPPED) {
                    return Outcome.FAILED;
                }
                if (crash.improve()) {
                    point.removeCaps();
                    crash.propose(point);
                    placed = true;
                } else if (outcome == Outcome.FAILED && monitor.stop() == null) {
                    return outcome;
                }
                outcome = monitor.stop() == null
                        ? tryProposal(crash, patience * (effort.work() - began))
                        : Outcome.STOPPED;
            }
            return outcome;
        } finally {
            interior = null;
        }
    }

    private InteriorCrash newInteriorCrash(boolean convex) {
        // The dense kernel would also take in the many rows that will never be working.
        boolean chosen = settings.kernel().isPresent() || source.m <= source.n;
        Series series = kkt.newSeries(chosen ? parts.kernel() : Kernels.named("ldl"));
        if (convex && settings.kernel().isEmpty()) {
            series.allowIterating();
        }
        return new InteriorCrash(model, settings.presolve(), series, effort, verifier);
    }

    private Outcome tryProposal(InteriorCrash crash, double spent) {
        if (crash.hasProvenInfeasibility()) {
            return Outcome.INFEASIBLE;
        }
        double before = effort.work();
        Outcome outcome = finish.firstPoint();
        if (outcome != Outcome.DONE || finish.isOnlyRounding()) {
            return outcome;
        }
        // In the end, a proposal is worth about as many iterations as a start from a basis would take.
        double allowance = crash.isExhausted()
                ? LAST_ALLOWANCE * (spent + (double) model.size * (model.size + model.matrix.nonzeros()))
                : effort.work() - before + ALLOWANCE * spent;
        monitor.setBudget(effort.work() + allowance);
        // With an iterative kernel a single step costs as much as a sweep.
        boolean sweeping = parts.kernel().abilities().contains(Ability.ITERATIVE);
        outcome = sweeping ? finish.bySweeps(false) : finish.bySteps();
        monitor.setBudget(Double.POSITIVE_INFINITY);
        return outcome;
    }

    private IndefiniteStrategy indefinite() {
        if (indefinite == null) {
            indefinite = new IndefiniteStrategy(parts, this, method, finish);
        }
        return indefinite;
    }

    private Outcome solveIndefinite(Convexity.Verdict verdict, boolean warm) {
        if (model.isShifted()) {
            model.loadRegularization(source);
        }
        Outcome outcome = warm || proposeLocally(verdict) ? indefinite().fromPlaced(warm) : Outcome.FAILED;
        return outcome == Outcome.FAILED ? indefinite().fromNothing() : outcome;
    }

    /**
     * Places the iterate by the interior crash, if that gives a proposal. Against negative curvature
     * it is slower than primal steps, and so is taken only on request.
     */
    private boolean proposeLocally(Convexity.Verdict verdict) {
        if (!prefersInterior() || (verdict == Convexity.Verdict.UNPROVEN && settings.crash() == Settings.Crash.AUTO)) {
            return false;
        }
        try (InteriorCrash crash = newInteriorCrash(false)) {
            interior = crash;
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
