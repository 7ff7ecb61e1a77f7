package org.qpblu.activeset;

import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.kkt.KktSystem;

/**
 * The iteration of the active-set method, primal or dual. The primal method <em>prices</em> the multipliers, to choose
 * one of the wrong sign, and <em>guards</em> the values by the ratio test; the dual method swaps the two. A guarded
 * entry that starts outside its range has the range shifted, which the opposite method later undoes.
 *
 * <p>An iteration moves off a chosen constraint s, by System 1 in the primal method and by System 2 in the dual. If the
 * minimizer along that direction comes first, s leaves or joins the working set. If a constraint r blocks first, both
 * change. The determinant of that exchange is the product of their curvatures plus the square of r's rate, so K stays
 * nonsingular whether or not r depends on the working set. Further steps then remove what is left of the violation of
 * s, and only independent constraints can block those.
 */
public final class ActiveSetLoop {
    /** A pivot this far below the largest rate is taken only from fresh factors, and after trying other choices. */
    private static final double SMALL_PIVOT = 1e-7;

    /** So many choices in a row may be refused for a small pivot. */
    private static final int MOST_REFUSALS = 6;

    /**
     * Curvature that is lost in its own terms counts as none, so the step passes the minimizer and ends on the other
     * bound, from which the next comes back. So many such steps in a row show a numerically singular working set.
     */
    private static final int MOST_OVERSHOOTS = 6;

    /** So many degenerate steps in a row count as a stall, which a perturbation of this many tolerances ends. */
    private static final int STALL = 30;

    private static final double PERTURBATION = 1e3;

    private final WorkingState point;
    private final KktSystem kkt;
    private final WorkCounter counter;
    private final InertiaControl inertia;
    private final Direction direction;
    private final RatioTest ratioTest;
    private final Pricing pricing;
    private final Supervisor supervisor;
    private RangedVector priced;
    private RangedVector guarded;
    private Stage stage = Stage.PRIMAL;
    private boolean heldViolations;
    private boolean began;
    private boolean acted;
    private boolean mayPerturb;
    private int leaving;
    private int degenerateSteps;
    private int refusals;
    private int overshoots;

    ActiveSetLoop(WorkingState point, InertiaControl inertia, Direction direction, Supervisor supervisor) {
        this.point = point;
        this.inertia = inertia;
        this.direction = direction;
        this.supervisor = supervisor;
        kkt = point.kkt;
        counter = point.counter;
        ratioTest = new RatioTest(point.qp.size);
        pricing = new Pricing(point.qp.size);
        priced = point.multipliers;
        guarded = point.values;
    }

    /** Whether the last run found anything out of range, and so may have shifted ranges. */
    boolean began() {
        return began;
    }

    /** Whether the last run moved the point. */
    boolean acted() {
        return acted;
    }

    /** Runs the primal or the dual method, from unshifted ranges. */
    Termination run(boolean primal, boolean perturbing) {
        priced = primal ? point.multipliers : point.values;
        guarded = primal ? point.values : point.multipliers;
        stage = primal ? Stage.PRIMAL : Stage.DUAL;
        mayPerturb = perturbing;
        acted = false;
        heldViolations = hasHeldViolations();
        began = pricing.rebuild(priced) > 0 || heldViolations;
        if (!began) {
            return Termination.DONE;
        }
        begin();
        Termination outcome = Termination.DONE;
        while (outcome == Termination.DONE) {
            WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.PRICING);
            int s = heldViolations || leaving >= 0 ? leaving : pricing.choose(priced);
            counter.charge(pricing.violations());
            if (s < 0 && !heldViolations) {
                counter.switchTo(outer);
                break;
            }
            outcome = iterate(s);
            counter.switchTo(outer);
        }
        return outcome;
    }

    private void begin() {
        leaving = -1;
        degenerateSteps = 0;
        refusals = 0;
        overshoots = 0;
        ratioTest.reset();
        pricing.resetWeights(priced);
        shiftGuarded();
    }

    private Termination iterate(int s) {
        if (kkt.isDue()) {
            return refactor();
        }
        if (s >= 0 && s == leaving) {
            return completeExchange(s);
        }
        if (!supervisor.allows(stage)) {
            return supervisor.refusal();
        }
        return heldViolations ? removeHeldViolations() : moveOff(s, priced.value[s] < priced.lo[s] ? 1 : -1);
    }

    /** Takes one primal step off s although its multiplier allows staying, and completes any exchange. */
    Termination force(int s, double sign) {
        priced = point.multipliers;
        guarded = point.values;
        stage = Stage.PRIMAL;
        pricing.rebuild(priced);
        begin();
        acted = false;
        refusals = MOST_REFUSALS;
        Termination outcome = supervisor.allows(stage) ? moveOff(s, sign) : supervisor.refusal();
        while (outcome == Termination.DONE && leaving >= 0) {
            outcome = iterate(leaving);
        }
        return outcome;
    }

    /** One step off s, in the given sense: direction, ratio test, step, change of the working set. */
    private Termination moveOff(int s, double sign) {
        if (!solveFor(s, sign)) {
            return recover();
        }
        pricing.measure(s, priced, guarded);
        int segment = point.segment(s);
        point.nextSegment(s, priced, sign < 0);
        guarded.admit(s);
        double violation = Math.abs(priced.lo[s] - priced.value[s]);
        double curvature = direction.curvature();
        double toEnd = sign > 0 ? guarded.hi[s] - guarded.value[s] : guarded.value[s] - guarded.lo[s];
        double toMinimum = curvature > 0 ? violation / curvature : Double.POSITIVE_INFINITY;
        double floor = Tolerances.RATE_FLOOR * direction.largest();
        boolean blocked = ratioTest.run(guarded, Math.min(toEnd, toMinimum), floor);
        if (!blocked && toMinimum < toEnd && !direction.isCurved()) {
            toMinimum = Double.POSITIVE_INFINITY;
            blocked = ratioTest.run(guarded, toEnd, floor);
        }
        if (!blocked && Math.min(toEnd, toMinimum) == Double.POSITIVE_INFINITY) {
            if (isProof()) {
                return priced.isValues ? Termination.INFEASIBLE : Termination.UNBOUNDED;
            }
            blocked = kkt.isFresh() && ratioTest.run(guarded, toEnd, 0);
            if (!blocked) {
                point.place(s, segment, point.isWorking(s));
                return kkt.isFresh() ? setAside(s) : refactor();
            }
        }
        if (blocked && isPivotSmall() && refusals++ < MOST_REFUSALS) {
            point.place(s, segment, point.isWorking(s));
            pricing.discourage(s, 1 / SMALL_PIVOT);
            return refusals < MOST_REFUSALS || kkt.isFresh() ? Termination.DONE : refactor();
        }
        refusals = 0;
        overshoots = blocked || toMinimum < toEnd || !(curvature * toEnd > violation) ? 0 : overshoots + 1;
        if (overshoots > MOST_OVERSHOOTS) {
            point.place(s, segment, point.isWorking(s));
            return kkt.isFresh() ? Termination.BREAKDOWN : refactor();
        }
        if (blocked) {
            advance(s, sign, ratioTest.step(), Double.POSITIVE_INFINITY);
            exchange(s, curvature);
        } else if (toMinimum < toEnd) {
            advance(s, sign, toMinimum, curvature);
            priced.value[s] = priced.lo[s];
            point.toggle(s);
        } else {
            advance(s, sign, toEnd, Double.POSITIVE_INFINITY);
            guarded.value[s] = sign > 0 ? guarded.hi[s] : guarded.lo[s];
            point.nextSegment(s, guarded, sign > 0);
            pricing.notice(s, priced);
        }
        return Termination.DONE;
    }

    private boolean isPivotSmall() {
        return Math.abs(ratioTest.pivot()) < SMALL_PIVOT * Math.max(guarded.largestRate, 1);
    }

    private boolean isProof() {
        direction.refine();
        return priced.isValues
                ? supervisor.provesInfeasible(direction::rate)
                : supervisor.provesUnbounded(direction::rate);
    }

    /** Leaves a violation that nothing can reduce and that proves nothing to the final check. */
    private Termination setAside(int s) {
        priced.admit(s);
        return Termination.DONE;
    }

    private void advance(int s, double sign, double step, double pivot) {
        acted = true;
        guarded.advance(step);
        guarded.value[s] += sign * step;
        pricing.advance(priced, step, pivot);
    }

    private void exchange(int s, double curvature) {
        int r = ratioTest.blocker();
        boolean safe = inertia.isConvex() || curvature >= 0;
        if (!safe) {
            // Negative curvature takes from the pivot of the exchange. Without enough left, r joins and s stays.
            direction.solveFor(r, 1);
            safe = -curvature * direction.curvature() < ratioTest.pivot() * ratioTest.pivot() / 2;
        }
        if (safe) {
            point.toggle(s);
            leaving = s;
        } else {
            pricing.notice(s, priced);
        }
        block();
    }

    /** Holds the blocker at the end of its range. */
    private void block() {
        int r = ratioTest.blocker();
        boolean upperEnd = ratioTest.pivot() > 0;
        if (ratioTest.isDegenerate()) {
            degenerateSteps++;
        } else {
            guarded.value[r] = upperEnd ? guarded.hi[r] : guarded.lo[r];
            degenerateSteps = 0;
        }
        point.toggle(r);
        point.nextSegment(r, guarded, upperEnd);
        pricing.enter(r, priced);
        if (degenerateSteps >= STALL && mayPerturb) {
            perturb();
        }
    }

    /** After an exchange, s keeps a multiplier off the working set or a violation on it. This takes that to zero. */
    private Termination completeExchange(int s) {
        double distance = priced.nearest(s) - priced.value[s];
        if (priced.follows(s) || distance == 0) {
            leaving = -1;
            return Termination.DONE;
        }
        if (!solveFor(s, Math.signum(distance))) {
            return recover();
        }
        boolean blocked = ratioTest.run(guarded, Math.abs(distance), Tolerances.RATE_FLOOR * direction.largest());
        // A blocker moves only along a direction of positive curvature; otherwise its rate is rounding error.
        blocked = blocked && direction.isCurved();
        double step = blocked ? ratioTest.step() : Math.abs(distance);
        guarded.advance(step);
        pricing.advance(priced, step, 1);
        if (!blocked) {
            priced.value[s] = priced.nearest(s);
            leaving = -1;
            return Termination.DONE;
        }
        priced.value[s] += Math.copySign(step, distance);
        block();
        return supervisor.allows(stage) ? Termination.DONE : supervisor.refusal();
    }

    private boolean hasHeldViolations() {
        for (int k = 0; k < priced.value.length; k++) {
            if (priced.violation(k) > 0 && !priced.follows(k)) {
                return true;
            }
        }
        return false;
    }

    /** Like {@link #completeExchange}, for all the held entries that shifts and tolerances have left out of range. */
    private Termination removeHeldViolations() {
        direction.solveForHeldViolations(priced);
        if (!(direction.error() <= Tolerances.INACCURATE) && !kkt.isFresh()) {
            return refactor();
        }
        acted = true;
        double floor = Math.max(Tolerances.RATE_FLOOR, 1e2 * direction.error()) * direction.largest();
        heldViolations = ratioTest.run(guarded, 1, floor);
        double step = heldViolations ? ratioTest.step() : 1;
        guarded.advance(step);
        pricing.advance(priced, step, Double.POSITIVE_INFINITY);
        shrinkHeldViolations(priced, step);
        if (heldViolations) {
            block();
        }
        return Termination.DONE;
    }

    private static void shrinkHeldViolations(RangedVector side, double step) {
        for (int k = 0; k < side.value.length; k++) {
            if (side.violation(k) > 0 && !side.follows(k)) {
                side.value[k] = side.nearest(k) + (1 - step) * (side.value[k] - side.nearest(k));
            }
        }
    }

    /**
     * Takes working and violated constraints to their bounds, and adds each that blocks the way. Where the reduced
     * Hessian is nearly singular, the minimizer moves far for so small a change, and a jump would lose feasibility.
     */
    Termination returnToBounds() {
        RangedVector values = point.values;
        ratioTest.reset();
        for (int k = 0; k < values.value.length; k++) {
            if (values.violation(k) > values.tolerance(k)
                    && values.follows(k)
                    && point.prefersUpdates(1)
                    && point.toggleIfSafe(k)) {
                point.nextSegment(k, values, values.value[k] > values.hi[k]);
            }
        }
        for (boolean blocked = true; blocked; ) {
            Termination outcome = kkt.isDue() ? inertia.refactor() : Termination.DONE;
            if (outcome != Termination.DONE || !supervisor.allows(Stage.PRIMAL)) {
                return outcome != Termination.DONE ? outcome : supervisor.refusal();
            }
            direction.solveForHeldViolations(values);
            blocked = ratioTest.run(values, 1, Tolerances.RATE_FLOOR * direction.largest());
            double step = blocked ? ratioTest.step() : 1;
            values.advance(step);
            point.multipliers.advance(step);
            shrinkHeldViolations(values, step);
            int r = ratioTest.blocker();
            if (blocked && point.toggleIfSafe(r)) {
                point.nextSegment(r, values, ratioTest.pivot() > 0);
            } else if (blocked) {
                // It depends on the working set, and so moves no further than that does.
                values.lo[r] = Double.NEGATIVE_INFINITY;
                values.hi[r] = Double.POSITIVE_INFINITY;
            }
        }
        return Termination.DONE;
    }

    private boolean solveFor(int s, double sign) {
        direction.solveFor(s, sign);
        if (direction.error() > Tolerances.INACCURATE && kkt.isFresh()) {
            direction.refine();
            return !Double.isNaN(direction.error());
        }
        return direction.error() <= Tolerances.INACCURATE;
    }

    private Termination recover() {
        return kkt.isFresh() && Double.isNaN(direction.error()) ? Termination.BREAKDOWN : refactor();
    }

    private Termination refactor() {
        Termination outcome = inertia.refactor();
        pricing.rebuild(priced);
        heldViolations |= kkt.removed() > 0 && hasHeldViolations();
        return outcome;
    }

    /** Takes each guarded entry that is out of range well inside a wider one, so that it does not block at once. */
    private void shiftGuarded() {
        for (int k = 0; k < guarded.value.length; k++) {
            if (guarded.violation(k) > guarded.tolerance(k) && guarded.follows(k)) {
                double margin = mayPerturb ? PERTURBATION * guarded.tolerance(k) * RangedVector.scatter(k) : 0;
                guarded.lo[k] =
                        Math.min(guarded.lo[k], guarded.value[k] - (guarded.value[k] < guarded.lo[k] ? margin : 0));
                guarded.hi[k] =
                        Math.max(guarded.hi[k], guarded.value[k] + (guarded.value[k] > guarded.hi[k] ? margin : 0));
            }
        }
    }

    /** Widens the ranges that guarded entries are stuck against, each by a different amount. */
    private void perturb() {
        degenerateSteps = 0;
        for (int k = 0; k < guarded.value.length; k++) {
            if (guarded.follows(k) && point.hasRange(k, guarded)) {
                double near = guarded.tolerance(k);
                double margin = PERTURBATION * near * RangedVector.scatter(k);
                guarded.lo[k] -= guarded.value[k] - guarded.lo[k] < near ? margin : 0;
                guarded.hi[k] += guarded.hi[k] - guarded.value[k] < near ? margin : 0;
            }
        }
    }
}
