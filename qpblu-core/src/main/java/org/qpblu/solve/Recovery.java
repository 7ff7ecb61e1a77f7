package org.qpblu.solve;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.ActiveSetMethod;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.InertiaControl;
import org.qpblu.activeset.WorkingState;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Cure;
import org.qpblu.control.Limits;
import org.qpblu.control.Termination;
import org.qpblu.control.Trouble;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.kkt.KktSystem;
import org.qpblu.precise.PreciseSolver;

/**
 * Chooses the {@link Cure} for trouble with the factors, for an answer that fails the check and for an attempt that
 * breaks down, cheapest first.
 *
 * <p>An answer that is within the tolerance but not {@link OptimalityCheck#isSharp sharp} is treated too, if the
 * problem is small enough for that to cost little. It stands if nothing better is found.
 */
final class Recovery {
    /** So many times an attempt may go on after a failed check. */
    private static final int MOST_ROUNDS = 6;

    /** For that it gets this share of the work so far, as another start would only come back to the same check. */
    private static final double LAST_SHARE = 0.5;

    /** The work for extended precision: about 0.3 seconds to improve an answer, and 30 to find one. */
    static final double WORK_TO_IMPROVE = 1e8;

    private static final double WORK_TO_SOLVE = 1e10;

    /** A problem is small if the first of those pays for so many of the shortest solves. */
    private static final double SMALL = 5;

    private final UserData data;
    private final ScaledQp qp;
    private final KktSystem kkt;
    private final WorkingState point;
    private final Verifier verifier;
    private final OptimalityCheck check;
    private final Limits limits;
    private final WorkCounter counter;
    private final ActiveSetMethod method;
    private final InertiaControl inertia;
    private final boolean iterative;
    private @Nullable Checkpoint acceptable;
    private boolean hot;
    private boolean oldScaling;
    private boolean hasAcceptable;
    private boolean triedPrecision;
    private boolean triedSecondStart;
    private boolean pulledIn;

    Recovery(
            UserData data,
            WorkingState point,
            ActiveSetMethod method,
            Verifier verifier,
            Limits limits,
            boolean iterative) {
        this.data = data;
        this.point = point;
        this.method = method;
        this.verifier = verifier;
        this.limits = limits;
        this.iterative = iterative;
        qp = point.qp;
        kkt = point.kkt;
        counter = point.counter;
        inertia = method.inertia();
        check = verifier.check();
    }

    /** Whether a problem can afford extended precision for a mere doubt. */
    static boolean isSmall(ScaledQp qp) {
        return SMALL * PreciseSolver.leastWork(qp) <= WORK_TO_IMPROVE;
    }

    /** Begins a solve, whose first attempt may be a hot start, and may have scale factors made for other data. */
    void begin(boolean startsHot, boolean keptScaling) {
        hot = startsHot;
        oldScaling = keptScaling;
        hasAcceptable = false;
        pulledIn = false;
        triedPrecision = false;
        triedSecondStart = false;
    }

    /** Whether new matrices have moved so far that their scale factors are to be found again. */
    boolean rescalesNewMatrices() {
        return counts(Cure.RESCALING, qp.hasDrifted());
    }

    /** Whether there is a cure for trouble with the factors, after which they are made again. */
    boolean cures(Trouble trouble) {
        return switch (trouble) {
            case HIDDEN_DEPENDENCE -> counts(Cure.RANK_REVEALING, true);
            case POOR_FACTORS -> counts(Cure.STRICTER_PIVOTS, kkt.tighten());
        };
    }

    private boolean counts(Cure cure, boolean used) {
        if (used) {
            counter.record(cure);
        }
        return used;
    }

    /** Whether the iterate is an optimum that needs no cure. */
    boolean accepts() {
        return isGoodEnough(verifier.accepts());
    }

    /** Whether an iterate that has just passed the check is as good as one need be. */
    boolean needsNoCure() {
        return !wantsSharper();
    }

    /** Like {@link #accepts}, after refinement if that is needed. */
    boolean acceptsRefined() {
        if (accepts()) {
            return true;
        }
        counter.record(Cure.CORRECTION);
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
        return isSmall(qp)
                && IntStream.range(0, qp.size).anyMatch(point::isTemporary)
                && new PreciseSolver(qp.fitted(data), point, counter, verifier, false)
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
        return check.hasRunAway() && !qp.scaling.isFitted();
    }

    private void refine() {
        counter.record(Cure.REFINEMENT);
        point.refresh(true);
    }

    /** If so, there may be an answer nearer to the origin, to which rounding does less harm. */
    private boolean hasDrifted() {
        return inertia.isConvex() && point.hasDrifted(!pulledIn && isSmall(qp));
    }

    /** An iterative kernel stops short of rounding by design, and a relaxation only has to give a bound. */
    private boolean wantsSharper() {
        return (!check.isSharp() && !iterative && !limits.isRelaxation() && isSmall(qp))
                || (hasDrifted() && (isSmall(qp) || !pulledIn));
    }

    private boolean isGoodEnough(boolean passes) {
        if (!passes || !wantsSharper()) {
            return passes;
        }
        if (acceptable == null) {
            acceptable = new Checkpoint(point);
        }
        acceptable.save();
        hasAcceptable = true;
        return false;
    }

    /** Treats the cause of a failed check, the first of which is round 0. The attempt goes on if this is DONE. */
    Termination afterFailedCheck(int round) {
        pulledIn &= round > 0;
        if (round >= MOST_ROUNDS || needsScaling()) {
            return Termination.BREAKDOWN;
        }
        if (round == 0) {
            limits.extendBudget(LAST_SHARE * counter.work());
        }
        if (!inertia.isConvex() && point.hasHeldViolation()) {
            // Without convexity there are no dual steps, which would have taken the constraints back to their bounds.
            counter.record(Cure.BACK_TO_BOUNDS);
            point.tightenValues();
            Termination outcome = method.returnToBounds();
            return outcome == Termination.DONE ? method.addViolated(true) : outcome;
        }
        boolean ranAway = check.hasRunAway() || hasDrifted();
        boolean capped = point.capTolerances(check::isAtFault);
        if (capped) {
            counter.record(Cure.STRICTER_TOLERANCES);
            // Otherwise the steps that mend these violations would leave others like them.
            for (int k = 0; k < qp.size; k++) {
                point.capValue(k, check.allowedViolation(k) / 2 / qp.scaling.valueUnit(k));
            }
        }
        if (capped && !inertia.isConvex() && !point.isFeasible()) {
            return method.exchangeViolated();
        }
        // Updates may have lost accuracy, or have taken a pivot that was rounding error.
        boolean refactors = !kkt.isFresh() && (ranAway || !capped || round > 0);
        Termination outcome = counts(Cure.REFACTORIZATION, refactors) ? inertia.refactor() : Termination.DONE;
        if (!outcome.isStopped() && ranAway && !pulledIn && inertia.isConvex() && point.zeroDrift()) {
            pulledIn = true;
            counter.record(Cure.PULL_IN);
            return inertia.solveOnWorkingSet();
        }
        if (capped || refactors) {
            return outcome;
        }
        return cures(Trouble.POOR_FACTORS) ? inertia.refactor() : Termination.BREAKDOWN;
    }

    /**
     * The cure for an attempt that has ended without an answer, which now counts as used; null if none is left.
     *
     * @param placed whether a start has got as far as a working set
     */
    @Nullable
    Cure nextCure(boolean placed) {
        Cure cure = findCure(placed);
        if (cure == null) {
            return null;
        }
        hot = false;
        oldScaling &= cure != Cure.RESCALING;
        hasAcceptable &= cure != Cure.RESCALING;
        triedPrecision |= cure == Cure.EXTENDED_PRECISION;
        triedSecondStart |= cure == Cure.SECOND_START;
        counter.record(cure);
        limits.beginAttempt();
        return cure;
    }

    private @Nullable Cure findCure(boolean placed) {
        if (!qp.scaling.isFitted()) {
            return Cure.RESCALING;
        }
        if (!hasAcceptable && (hot || oldScaling)) {
            return hot ? Cure.COLD_START : Cure.RESCALING;
        }
        boolean precise = !triedPrecision
                && limits.allowsFallback()
                && qp.operator() == null
                && PreciseSolver.leastWork(qp) < WORK_TO_SOLVE;
        boolean second = !hasAcceptable && !triedSecondStart && inertia.isConvex();
        return precise && (placed || !second) ? Cure.EXTENDED_PRECISION : second ? Cure.SECOND_START : null;
    }

    /** Applies {@link Cure#EXTENDED_PRECISION}. */
    Termination solvePrecisely(boolean convex) {
        qp.removeProximalTerms();
        point.removeCaps();
        kkt.discardFactors();
        return new PreciseSolver(qp, point, counter, verifier, convex)
                .solve(hasAcceptable ? WORK_TO_IMPROVE : WORK_TO_SOLVE);
    }

    boolean usedPrecision() {
        return triedPrecision;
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
