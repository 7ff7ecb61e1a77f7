package org.qpblu.solve;

import org.qpblu.activeset.ActiveSetMethod;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Termination;
import org.qpblu.data.ScaledQp;
import org.qpblu.start.InteriorCrash;

/** Runs the active-set method from a working set until its end passes the check. {@code DONE} means that it has. */
final class CheckedLoop {
    /** The proximal term is about the square root of the precision, so that a few steps remove its effect. */
    private static final double PROXIMAL_TERM = 1e-8;

    private static final int MOST_PROXIMAL_STEPS = 12;

    /** Proximal steps have settled when they move x by this share of its size. */
    private static final double SETTLED_STEP = 1e-6;

    /** The check may ask for so many steps of refinement of a settled proposal. */
    private static final int MOST_REFINEMENTS = 3;

    /** If refinement leaves the check missed by more than this, an equation may be all noise. */
    private static final double NOISY = 1e-5;

    private final ScaledQp qp;
    private final WorkingState point;
    private final ActiveSetMethod method;
    private final Verifier verifier;
    private final Recovery recovery;
    private final boolean proximal;
    private boolean checked = true;

    /** If {@code proximal}, proximal terms keep the KKT matrix nonsingular, as they must for an iterative kernel. */
    CheckedLoop(WorkingState point, ActiveSetMethod method, Verifier verifier, Recovery recovery, boolean proximal) {
        this.point = point;
        this.method = method;
        this.verifier = verifier;
        this.recovery = recovery;
        this.proximal = proximal;
        qp = point.qp;
    }

    /** Turns the check off while the scaled problem is an auxiliary one, or on again. */
    void setChecked(boolean isChecked) {
        checked = isChecked;
    }

    boolean isChecked() {
        return checked;
    }

    /** Says whether the scaled problem is convex. */
    void setConvex(boolean convex) {
        method.inertia().setConvex(convex);
    }

    /**
     * Whether a settled proposal is the end, once refined. The check cannot see a small block of the problem that
     * has drifted along a null direction, so whatever may have done that is left to the repair. For an indefinite H the
     * proposal must be a strict minimizer.
     */
    boolean acceptsSettled(InteriorCrash crash) {
        boolean passes = false;
        boolean stuck = false;
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; !passes && step < MOST_REFINEMENTS; step++) {
            if (step > 0 || !crash.looksExact()) {
                crash.refine(stuck);
            }
            crash.propose(point);
            point.evaluate();
            passes = verifier.acceptsAtOnce() && recovery.needsNoCure();
            stuck = !passes && !(verifier.check().error() < last / 2);
            last = verifier.check().error();
            if (stuck && !(last > NOISY)) {
                break;
            }
        }
        boolean convex = method.inertia().isConvex();
        if (!passes || (convex && (proximal || point.hasFarMultiplier()))) {
            return false;
        }
        boolean complementary = method.isStrictlyComplementary();
        boolean near = convex && crash.isClean() && !point.hasFarVariable();
        boolean only = (complementary || (convex && !near)) && crash.hasPositiveCurvature();
        boolean ends = near || only;
        if (ends) {
            point.kkt.deferFactors(only);
        }
        return ends;
    }

    /**
     * For an indefinite H: exchanges in blocks until the point is feasible, and descends from there. It is a breakdown
     * if the working set has negative curvature, or if no feasible point is reached.
     */
    Termination byLocalExchanges(boolean warm) {
        method.inertia().allowHolding(false);
        Termination end = point.isFeasible() ? Termination.DONE : method.exchangeBlocks(warm);
        end = end == Termination.DONE && !point.isFeasible() ? method.addViolated(true) : end;
        method.inertia().allowHolding(true);
        return end != Termination.DONE ? end : point.isFeasible() ? byDescent() : Termination.BREAKDOWN;
    }

    /** Whether an answer has passed the check and been put aside in the hope of a better one. */
    boolean hasAcceptable() {
        return recovery.hasAcceptable();
    }

    /** Repairs the working set and moves to the minimizer on it, with any proximal terms about the current point. */
    Termination start() {
        verifier.saveWholePoint();
        if (!method.inertia().isConvex()) {
            method.inertia().allowHolding(false);
            Termination end = method.inertia().solveOnWorkingSet();
            method.inertia().allowHolding(true);
            return end;
        }
        if (proximal) {
            qp.addProximalTerms(PROXIMAL_TERM, point.unknowns());
        }
        return method.inertia().start();
    }

    /** Solves a convex problem from its {@link #start}, by block exchanges and then by single steps. */
    Termination byExchanges(boolean warm) {
        Termination end = method.exchangeBlocks(warm);
        if (end != Termination.DONE || (method.exchangesSufficed() && !proximal && checked && recovery.accepts())) {
            return end;
        }
        return bySteps();
    }

    /**
     * Whether a point with tiny violations passes the check. At a degenerate solution, rounding makes dependent rows
     * look violated, and exchanging them would go on for long and gain nothing.
     */
    boolean passesAsItIs() {
        if (!checked || proximal || !point.isNearlyInRange()) {
            return false;
        }
        point.refresh(true);
        return verifier.acceptsExtended() && verifier.wasSharp();
    }

    /** Solves a convex problem from its {@link #start}, by single steps. */
    Termination bySteps() {
        return proximal ? byProximalSteps() : untilAccepted(true);
    }

    /** Solves any problem from a feasible point, by primal steps. */
    Termination byDescent() {
        return untilAccepted(false);
    }

    private Termination untilAccepted(boolean convex) {
        for (int round = 0; ; round++) {
            Termination end = convex ? method.minimize() : method.descend();
            boolean ended = end == Termination.UNBOUNDED
                    ? recovery.acceptsRay()
                    : end != Termination.DONE || !checked || verifier.provesBound() || recovery.acceptsRefined();
            if (ended) {
                return end == Termination.DONE && !convex && recovery.isSaddle() ? Termination.BREAKDOWN : end;
            }
            end = recovery.afterFailedCheck(round);
            if (end != Termination.DONE) {
                return end;
            }
        }
    }

    private Termination byProximalSteps() {
        Termination end = Termination.DONE;
        for (int step = 0; end == Termination.DONE && step < MOST_PROXIMAL_STEPS; step++) {
            end = method.minimize();
            if (end == Termination.DONE && checked && hasSettled() && recovery.accepts()) {
                return end;
            }
            end = end == Termination.DONE ? start() : end;
        }
        // Proximal steps are slow on some problems, and cannot settle on one that has no solution.
        qp.removeProximalTerms();
        if (!end.isStopped()) {
            point.clear();
            end = method.inertia().solveOnWorkingSet();
        }
        return end == Termination.DONE ? untilAccepted(true) : end;
    }

    /** Along a ray, proximal steps go on at an even pace. */
    private boolean hasSettled() {
        double step = 0;
        double size = 1;
        for (int j = 0; j < qp.n; j++) {
            step = Math.max(step, Math.abs(point.values()[j] - qp.center[j]));
            size = Math.max(size, Math.abs(point.values()[j]));
        }
        return step <= SETTLED_STEP * size;
    }
}
