package org.qpblu;

import org.qpblu.activeset.ActiveSet;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Outcome;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;

/** Takes a placed iterate to a checked end. {@link Outcome#DONE} from here means that the answer has passed. */
final class Finish {
    private static final int MOST_PROXIMAL_STEPS = 12;
    private static final double PROXIMAL_TERM = 1e-8;
    private static final double SETTLED_STEP = 1e-6;

    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Iterate point;
    private final SoundPoint sound;
    private final Verifier verifier;
    private final ActiveSet method;
    private final Recovery recovery;
    private final boolean proximal;
    private boolean checked = true;

    Finish(Parts parts, ActiveSet method, Recovery recovery) {
        this.recovery = recovery;
        source = parts.source();
        model = parts.model();
        kkt = parts.kkt();
        point = parts.point();
        sound = parts.sound();
        verifier = parts.verifier();
        this.method = method;
        proximal = parts.proximal();
    }

    /** Turns the check off while the model is an auxiliary problem, or on again. */
    void setChecked(boolean isChecked) {
        checked = isChecked;
    }

    /** Moves to the minimizer on the working set, with proximal terms about the current point if they are in use. */
    Outcome firstPoint() {
        sound.save();
        if (proximal) {
            if (!model.isProximal()) {
                kkt.invalidate();
            }
            model.addProximalTerms(source, PROXIMAL_TERM, point.unknowns());
        }
        return method.upkeep().start();
    }

    /** Solves a convex problem from its {@link #firstPoint}, by sweeps and then by single steps. */
    Outcome bySweeps(boolean warm) {
        Outcome outcome = method.sweep(warm);
        if (outcome != Outcome.DONE || (method.sweptClean() && !proximal && checked && recovery.accepts())) {
            return outcome;
        }
        return bySteps();
    }

    /**
     * Whether a point that is barely out of range passes the check as it is. At a degenerate solution, rounding makes
     * dependent rows look violated, and exchanging them would go on for long and gain nothing.
     */
    boolean isOnlyRounding() {
        if (!checked || proximal || !point.isNearlyInRange()) {
            return false;
        }
        point.refresh(true);
        return verifier.acceptsExtended() && verifier.check().isSharp();
    }

    /** Solves a convex problem from its {@link #firstPoint}, by single steps. */
    Outcome bySteps() {
        if (!proximal) {
            return untilAccepted(true);
        }
        Outcome outcome = Outcome.DONE;
        for (int step = 0; outcome == Outcome.DONE && step < MOST_PROXIMAL_STEPS; step++) {
            outcome = method.minimize();
            if (outcome == Outcome.DONE && checked && hasSettled() && recovery.accepts()) {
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
        return outcome == Outcome.DONE ? untilAccepted(true) : outcome;
    }

    /** Solves any problem from a feasible point, by primal steps. */
    Outcome byDescent() {
        return untilAccepted(false);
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

    /** Runs the loop until its end passes the check, or until no cure is left. */
    private Outcome untilAccepted(boolean convex) {
        for (int round = 0; ; round++) {
            Outcome outcome = convex ? method.minimize() : method.descend();
            boolean ended = outcome == Outcome.UNBOUNDED
                    ? recovery.acceptsRay()
                    : outcome != Outcome.DONE || !checked || recovery.acceptsRefined();
            if (ended) {
                return outcome == Outcome.DONE && !convex && recovery.isSaddle() ? Outcome.FAILED : outcome;
            }
            outcome = recovery.afterFailedCheck(round);
            if (outcome != Outcome.DONE) {
                return outcome;
            }
        }
    }
}
