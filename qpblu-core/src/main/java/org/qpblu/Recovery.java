package org.qpblu;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSet;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Outcome;
import org.qpblu.activeset.Upkeep;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.kkt.Cure;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.precise.PreciseSolver;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.spi.Ability;

/**
 * Chooses the {@link Cure} for an answer that fails the check and for an attempt that breaks down, cheapest first.
 *
 * <p>An answer that is within the tolerance but not {@link OptimalityCheck#isSharp sharp} is treated too, if the
 * problem is small enough for that to cost little. It stands if nothing better is found.
 */
final class Recovery {
    /** So many times an attempt may go on after a failed check. */
    private static final int MOST_ROUNDS = 6;

    /** The work for extended precision: about 0.3 seconds to improve an answer, and 30 to find one. */
    static final double WORK_TO_IMPROVE = 1e8;

    private static final double WORK_TO_SOLVE = 1e10;

    /** A problem is small if the first of those pays for so many of the shortest solves. */
    private static final double SMALL = 5;

    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Iterate point;
    private final Verifier verifier;
    private final OptimalityCheck check;
    private final Monitor monitor;
    private final Effort effort;
    private final ActiveSet method;
    private final Upkeep upkeep;
    private final boolean iterative;
    private @Nullable Snapshot acceptable;
    private boolean hasAcceptable;
    private boolean triedPrecision;
    private boolean triedSecondStart;
    private boolean pulledIn;

    Recovery(Parts parts, ActiveSet method) {
        this.method = method;
        upkeep = method.upkeep();
        source = parts.source();
        model = parts.model();
        kkt = parts.kkt();
        point = parts.point();
        verifier = parts.verifier();
        check = verifier.check();
        monitor = parts.monitor();
        effort = parts.effort();
        iterative = parts.kernel().abilities().contains(Ability.ITERATIVE);
    }

    /** Whether a problem can afford extended precision for a mere doubt. */
    static boolean isSmall(Model model) {
        return SMALL * PreciseSolver.leastWork(model) <= WORK_TO_IMPROVE;
    }

    /** Begins a solve. */
    void begin() {
        hasAcceptable = false;
        triedPrecision = false;
        triedSecondStart = false;
    }

    /** Whether the iterate is an optimum that needs no cure. */
    boolean accepts() {
        return isGoodEnough(verifier.accepts());
    }

    /** Like {@link #accepts}, after refinement if that is needed. */
    boolean acceptsRefined() {
        if (accepts()) {
            return true;
        }
        effort.record(Cure.CORRECTION);
        point.correctOnce();
        if (accepts()) {
            return true;
        }
        if (needsScaling()) {
            return false;
        }
        refine();
        return isGoodEnough(verifier.acceptsExtended());
    }

    /**
     * Whether a stationary point of a nonconvex problem is a saddle after all. Behind a temporary bound the loop has
     * found the curvature too small to have a sign, which a small problem can afford to look into.
     */
    boolean isSaddle() {
        return isSmall(model)
                && IntStream.range(0, model.size).anyMatch(point::isTemporary)
                && new PreciseSolver(model.scaled(source), point, effort, verifier, false)
                        .findsNegativeCurvature(point::isActive, WORK_TO_IMPROVE);
    }

    /** Whether the iterate, after refinement if that is needed, is a feasible start for the last ray. */
    boolean acceptsRay() {
        if (verifier.acceptsRay() && !wantsSharper()) {
            return true;
        }
        refine();
        return verifier.acceptsExtendedRay() && !wantsSharper();
    }

    /** Without scaling, the decisions on rank are too weak to trust a point that has run away. */
    private boolean needsScaling() {
        return check.hasRunAway() && !model.scaling.isFitted();
    }

    private void refine() {
        effort.record(Cure.REFINEMENT);
        point.refresh(true);
    }

    /** An iterative kernel stops short of rounding by design. */
    private boolean wantsSharper() {
        return !check.isSharp() && !iterative && isSmall(model);
    }

    private boolean isGoodEnough(boolean passes) {
        if (!passes || !wantsSharper()) {
            return passes;
        }
        if (acceptable == null) {
            acceptable = new Snapshot(point);
        }
        acceptable.take();
        hasAcceptable = true;
        return false;
    }

    /** Treats the cause of a failed check, the first of which is round 0. The attempt goes on if this is DONE. */
    Outcome afterFailedCheck(int round) {
        pulledIn &= round > 0;
        if (round >= MOST_ROUNDS || needsScaling()) {
            return Outcome.FAILED;
        }
        if (!upkeep.isConvex() && point.hasHeldViolation()) {
            // Without convexity there are no dual steps, which would have taken the constraints back to their bounds.
            effort.record(Cure.BACK_TO_BOUNDS);
            Outcome outcome = upkeep.jump();
            return outcome == Outcome.DONE ? method.addViolated() : outcome;
        }
        boolean ranAway = check.hasRunAway();
        boolean capped = point.capTolerances(check::isAtFault);
        if (capped) {
            effort.record(Cure.STRICTER_TOLERANCES);
            // Otherwise the steps that mend these violations would leave others like them.
            for (int k = 0; k < model.size; k++) {
                point.capValue(k, check.allowedViolation(k) / 2 / model.scaling.valueUnit(k));
            }
        }
        // Updates may have lost accuracy, or have taken a pivot that was rounding error.
        boolean refactors = !kkt.isFresh() && (ranAway || !capped || round > 0);
        if (refactors) {
            effort.record(Cure.REFACTORIZATION);
        }
        Outcome outcome = refactors ? upkeep.refactor() : Outcome.DONE;
        if (outcome != Outcome.STOPPED && ranAway && !pulledIn && upkeep.isConvex() && point.zeroFreelyHeld()) {
            pulledIn = true;
            effort.record(Cure.PULL_IN);
            return upkeep.jump();
        }
        if (capped || refactors) {
            return outcome;
        }
        return kkt.tighten() ? upkeep.refactor() : Outcome.FAILED;
    }

    /**
     * The cure for an attempt that has ended without an answer; null if none is left.
     *
     * @param warm whether the attempt had a start
     * @param oldScaling whether the scale factors were made for other data
     */
    @Nullable
    Cure afterFailedAttempt(boolean warm, boolean oldScaling) {
        Cure cure = null;
        if (!model.scaling.isFitted()) {
            hasAcceptable = false;
            cure = Cure.RESCALING;
        } else if (!hasAcceptable && (oldScaling || warm)) {
            cure = oldScaling && !warm ? Cure.RESCALING : Cure.COLD_START;
        } else if (!triedPrecision && model.operator() == null && PreciseSolver.leastWork(model) < WORK_TO_SOLVE) {
            triedPrecision = true;
            cure = Cure.EXTENDED_PRECISION;
        } else if (!hasAcceptable && !triedSecondStart && upkeep.isConvex()) {
            triedSecondStart = true;
            cure = Cure.SECOND_START;
        }
        if (cure != null) {
            effort.record(cure);
            monitor.beginAttempt();
        }
        return cure;
    }

    /** Applies {@link Cure#EXTENDED_PRECISION} to a model without proximal terms. */
    Outcome solvePrecisely(boolean convex) {
        point.removeCaps();
        kkt.invalidate();
        return new PreciseSolver(model, point, effort, verifier, convex)
                .solve(hasAcceptable ? WORK_TO_IMPROVE : WORK_TO_SOLVE);
    }

    /** Whether an answer has passed the check and been put aside in the hope of a better one. */
    boolean hasAcceptable() {
        return hasAcceptable;
    }

    /** Goes back to that answer, if there is one. */
    boolean restoreAcceptable() {
        if (!hasAcceptable || acceptable == null) {
            return false;
        }
        acceptable.restore();
        return verifier.accepts() || verifier.acceptsExtended();
    }
}
