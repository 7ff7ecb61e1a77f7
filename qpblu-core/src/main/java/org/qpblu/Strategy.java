package org.qpblu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSet;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Outcome;
import org.qpblu.activeset.Supervisor;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.Engine;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.prepare.Tune;
import org.qpblu.spi.Kernel;
import org.qpblu.start.BasisCrash;
import org.qpblu.start.InteriorCrash;

/** One solve: a start, the active-set method, the final check, and what to try when one of them fails. */
final class Strategy {
    /** A cold start is expected to cost so many factorizations, each with its solves. */
    private static final double COLD_FACTORIZATIONS = 12;

    /** Below this much work, a budget saves nothing. */
    private static final double LEAST_BUDGET = 1e6;

    /** With no more inequalities than this, an interior crash costs more than the iterations that it saves. */
    private static final int FEW_INEQUALITIES = 60;

    private static final int MOST_CHECKS = 6;
    private static final int MOST_PROXIMAL_STEPS = 12;
    private static final double PROXIMAL_TERM = 1e-8;
    private static final double SETTLED_STEP = 1e-6;

    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Iterate point;
    private final Verifier verifier;
    private final Kernel kernel;
    private final Monitor monitor;
    private final Effort effort;
    private final ActiveSet method;
    private Settings settings = Settings.defaults();
    private @Nullable InteriorCrash interior;
    private double coldWork;
    private boolean startedCold;
    private boolean placed;
    private boolean projecting;

    Strategy(
            Source source,
            Model model,
            KktSystem kkt,
            Iterate point,
            Verifier verifier,
            Kernel kernel,
            Monitor monitor,
            Effort effort) {
        this.source = source;
        this.model = model;
        this.kkt = kkt;
        this.point = point;
        this.verifier = verifier;
        this.kernel = kernel;
        this.monitor = monitor;
        this.effort = effort;
        method = new ActiveSet(point, verifier);
    }

    /** Whether the last solve had no start, or gave it up. */
    boolean startedCold() {
        return startedCold;
    }

    /** Whether the last solve left a working set to go on from. */
    boolean isPlaced() {
        return placed;
    }

    /** The interior crash while it iterates; null at other times. */
    @Nullable
    InteriorCrash interior() {
        return monitor.stage() == Supervisor.Stage.INTERIOR ? interior : null;
    }

    /** Solves the model, from the iterate if {@code warm}, and leaves the answer with the verifier. */
    Status solve(Settings chosen, Convexity.Verdict verdict, boolean warm) {
        settings = chosen;
        startedCold = false;
        placed = warm;
        projecting = false;
        point.removeCaps();
        Outcome outcome = monitor.getAsBoolean()
                ? Outcome.STOPPED
                : verdict == Convexity.Verdict.CONVEX ? solveConvex(warm) : solveIndefinite(warm);
        if (outcome == Outcome.DONE) {
            return verdict == Convexity.Verdict.UNPROVEN ? Status.LOCAL_OPTIMUM : Status.OPTIMAL;
        }
        if (outcome == Outcome.UNBOUNDED) {
            return Status.UNBOUNDED;
        }
        if (outcome != Outcome.STOPPED && verifier.reportInfeasibility()) {
            return Status.INFEASIBLE;
        }
        verifier.accepts();
        Status stop = monitor.stop();
        return stop == null ? Status.NUMERICAL_FAILURE : stop;
    }

    private Outcome solveConvex(boolean warm) {
        method.upkeep().setConvex(true);
        if (warm) {
            Outcome outcome = solveWarm();
            monitor.setBudget(Double.POSITIVE_INFINITY);
            if (isFinal(outcome)) {
                return outcome;
            }
        }
        double before = effort.work();
        boolean fromInterior = prefersInterior();
        Outcome outcome = solveCold(fromInterior);
        if (!isFinal(outcome)) {
            outcome = solveCold(!fromInterior && settings.crash() == Settings.Crash.AUTO);
        }
        coldWork = effort.work() - before;
        return outcome;
    }

    private boolean isFinal(Outcome outcome) {
        return outcome == Outcome.STOPPED ? monitor.stop() != null : outcome != Outcome.FAILED;
    }

    private Outcome solveWarm() {
        Outcome outcome = firstPoint();
        double expected = Math.max(coldWork, COLD_FACTORIZATIONS * kkt.restartWork());
        monitor.setBudget(effort.work() + Math.max(expected, LEAST_BUDGET));
        return outcome == Outcome.DONE ? sweepAndFinish(true) : outcome;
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
        Outcome outcome = firstPoint();
        return outcome == Outcome.DONE ? sweepAndFinish(false) : outcome;
    }

    /** Each proposal gets a budget. If that is not enough, the interior method goes on, for as long as it can. */
    private Outcome solveFromInterior() {
        Engine engine = new Engine(kernel, settings.kernelOptions(), effort);
        try (InteriorCrash crash = new InteriorCrash(model, settings.presolve(), engine, effort, verifier, monitor)) {
            interior = crash;
            double began = effort.work();
            Outcome outcome = Outcome.FAILED;
            while (!isFinal(outcome)) {
                boolean better = crash.improve();
                if (monitor.stop() != null || (!better && outcome == Outcome.FAILED)) {
                    if (better) {
                        crash.propose(point);
                        placed = true;
                    }
                    return monitor.stop() == null ? Outcome.FAILED : Outcome.STOPPED;
                }
                double before = effort.work();
                if (better) {
                    point.removeCaps();
                    crash.propose(point);
                    placed = true;
                }
                outcome = firstPoint();
                if (InteriorCrash.TRACE) System.out.println("  crossover " + outcome + " removed " + kkt.removed() + " viol " + point.largestViolation(true) + " " + point.largestViolation(false) + " err " + point.error() + " it " + effort.count(Effort.Event.ITERATION) + " t " + monitor.seconds());
                if (outcome == Outcome.DONE && isOnlyRounding()) {
                    return outcome;
                }
                double allowance = Tune.get("a1", 1) * (effort.work() - before) + (before - began) * Tune.get("a2", 0.1);
                monitor.setBudget(crash.isExhausted() ? Double.POSITIVE_INFINITY : effort.work() + allowance);
                outcome = finish(outcome);
                monitor.setBudget(Double.POSITIVE_INFINITY);
            }
            return outcome;
        } finally {
            interior = null;
        }
    }

    /**
     * Whether a point that is barely out of range passes the check as it is. At a degenerate solution, rounding makes
     * dependent rows look violated, and exchanging them would go on for long and gain nothing.
     */
    private boolean isOnlyRounding() {
        if (projecting || !point.isNearlyInRange()) {
            return false;
        }
        point.refresh(true);
        return verifier.acceptsStrictly();
    }

    private Outcome firstPoint() {
        if (settings.repair() == Settings.Repair.REGULARIZATION) {
            if (model.n > 0 && model.shift[0] == 0) {
                kkt.invalidate();
            }
            model.addProximalTerms(source, PROXIMAL_TERM, point.unknowns());
        }
        return method.upkeep().jump();
    }

    private Outcome sweepAndFinish(boolean warm) {
        Outcome outcome = method.sweep(warm);
        boolean solved = outcome == Outcome.DONE
                && method.sweptClean()
                && settings.repair() == Settings.Repair.PIVOTING
                && !projecting
                && verifier.accepts();
        return solved ? outcome : finish(outcome);
    }

    /** Runs the method from where the start has left it, to a checked end. */
    private Outcome finish(Outcome start) {
        Outcome outcome = start;
        if (outcome == Outcome.DONE && settings.repair() == Settings.Repair.REGULARIZATION) {
            for (int step = 0; outcome == Outcome.DONE && step < MOST_PROXIMAL_STEPS; step++) {
                outcome = method.minimize();
                if (outcome == Outcome.DONE && !projecting && hasSettled() && verifier.accepts()) {
                    return outcome;
                }
                outcome = outcome == Outcome.DONE ? firstPoint() : outcome;
            }
            // Proximal steps are slow on some problems, and cannot settle on one that has no solution.
            model.loadRegularization(source);
            kkt.invalidate();
            if (outcome != Outcome.STOPPED) {
                point.clear();
                outcome = method.upkeep().jump();
            }
        }
        return outcome == Outcome.DONE ? iterateUntilAccepted(true) : outcome;
    }

    /** Along a ray, proximal steps reach points so large that the terms of Hx hide c from the check. */
    private boolean hasSettled() {
        double step = 0;
        double size = 1;
        for (int j = 0; j < model.n; j++) {
            step = Math.max(step, Math.abs(point.values()[j] - model.center[j]));
            size = Math.max(size, Math.abs(point.values()[j]));
        }
        return step <= SETTLED_STEP * size;
    }

    private Outcome iterateUntilAccepted(boolean convex) {
        double share = 0.5;
        for (int check = 0; check < MOST_CHECKS; check++) {
            Outcome outcome = convex ? method.minimize() : method.descend();
            if (outcome == Outcome.UNBOUNDED) {
                return confirmRay(convex);
            }
            if (outcome != Outcome.DONE || projecting || verifier.accepts()) {
                return outcome;
            }
            if (check > 0 && (!kkt.isFresh() || (check > 2 && kkt.tighten()))) {
                outcome = method.upkeep().refactor();
                if (outcome != Outcome.DONE) {
                    return outcome;
                }
            }
            verifier.tighten(share);
            share /= 10;
            point.refresh(true);
        }
        return verifier.accepts() ? Outcome.DONE : Outcome.FAILED;
    }

    /** A ray proves nothing without a feasible point. */
    private Outcome confirmRay(boolean convex) {
        for (int check = 0; check < MOST_CHECKS; check++) {
            if (verifier.acceptsRay()) {
                return Outcome.UNBOUNDED;
            }
            verifier.tighten(Math.pow(0.1, check + 1));
            Outcome outcome = convex ? method.upkeep().refactor() : Outcome.FAILED;
            outcome = outcome == Outcome.DONE ? method.reachFeasibility() : outcome;
            if (outcome != Outcome.DONE) {
                return outcome;
            }
        }
        return Outcome.FAILED;
    }

    /** Without convexity only primal steps are safe, so a convex problem first finds the nearest feasible point. */
    private Outcome solveIndefinite(boolean warm) {
        if (!warm) {
            point.clear();
        }
        double[] x = Arrays.copyOf(point.values(), model.n);
        if (model.isShifted()) {
            model.loadRegularization(source);
        }
        if (warm && kkt.isValid() && stillFeasible()) {
            Outcome outcome = iterateUntilAccepted(false);
            if (outcome != Outcome.FAILED) {
                return outcome;
            }
        }
        model.projectFrom(source, x);
        kkt.invalidate();
        projecting = true;
        Outcome outcome = solveConvex(warm);
        projecting = false;
        model.load(source);
        kkt.invalidate();
        method.upkeep().setConvex(false);
        outcome = outcome == Outcome.DONE ? method.upkeep().factor() : outcome;
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        point.evaluate();
        return iterateUntilAccepted(false);
    }

    /** Whether the old factors have the right inertia, and the minimizer on the old working set is feasible. */
    private boolean stillFeasible() {
        return !method.upkeep().isConvex() && method.upkeep().jump() == Outcome.DONE && point.isFeasible();
    }
}
