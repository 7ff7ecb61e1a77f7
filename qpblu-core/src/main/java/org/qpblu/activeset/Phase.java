package org.qpblu.activeset;

import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;

/**
 * Brings one side of the iterate into its ranges while the other stays in its own. With the multipliers priced and the
 * values guarded, this is the inertia-controlling primal method; with the roles swapped, it is the dual method.
 * Guarded entries that start out of range have their ranges shifted, which the opposite phase later undoes.
 *
 * <p>An iteration drives the held entry of a violated constraint s until the violation is gone, and s changes its
 * membership. If r blocks the way first, both change. The pivot of that exchange is the product of their curvatures
 * plus the square of r's rate, so it is safe whether or not r depends on the working set. What is left of the
 * violation is then held, and is <em>settled</em> by steps that can only be blocked by independent constraints.
 */
final class Phase {
    /** Rates this far below the largest unknown of the direction are taken for rounding error. */
    private static final double RATE_FLOOR = 1e-12;

    /** A pivot this far below the largest rate is taken only from fresh factors, and after trying other choices. */
    private static final double SMALL_PIVOT = 1e-7;

    private static final int MOST_REFUSALS = 6;

    /** A direction with a larger residual is not used as it is. */
    private static final double INACCURATE = 1e-10;

    /** So many degenerate steps in a row count as a stall, which a perturbation of this many tolerances ends. */
    private static final int STALL = 30;

    private static final double PERTURBATION = 1e3;

    private final Iterate point;
    private final KktSystem kkt;
    private final Effort effort;
    private final Upkeep upkeep;
    private final Direction direction;
    private final RatioTest ratioTest;
    private final Pricing pricing;
    private final Supervisor supervisor;
    private Side priced;
    private Side guarded;
    private Supervisor.Stage stage = Supervisor.Stage.PRIMAL;
    private boolean strays;
    private boolean began;
    private boolean acted;
    private boolean mayPerturb;
    private int unsettled;
    private int degenerateSteps;
    private int refusals;

    Phase(Iterate point, Upkeep upkeep, Direction direction, Supervisor supervisor) {
        this.point = point;
        this.upkeep = upkeep;
        this.direction = direction;
        this.supervisor = supervisor;
        kkt = point.kkt;
        effort = point.effort;
        ratioTest = new RatioTest(point.model.size);
        pricing = new Pricing(point.model.size);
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
    Outcome run(boolean primal, boolean perturbing) {
        priced = primal ? point.multipliers : point.values;
        guarded = primal ? point.values : point.multipliers;
        stage = primal ? Supervisor.Stage.PRIMAL : Supervisor.Stage.DUAL;
        mayPerturb = perturbing;
        acted = false;
        strays = hasStrays();
        began = pricing.rebuild(priced) > 0 || strays;
        if (!began) {
            return Outcome.DONE;
        }
        begin();
        Outcome outcome = Outcome.DONE;
        while (outcome == Outcome.DONE) {
            Effort.Task outer = effort.switchTo(Effort.Task.PRICING);
            int s = strays || unsettled >= 0 ? unsettled : pricing.choose(priced);
            effort.charge(pricing.violations());
            if (s < 0 && !strays) {
                effort.switchTo(outer);
                break;
            }
            outcome = iterate(s);
            effort.switchTo(outer);
        }
        return outcome;
    }

    private void begin() {
        unsettled = -1;
        degenerateSteps = 0;
        refusals = 0;
        ratioTest.reset();
        pricing.resetWeights(priced);
        shiftGuarded();
    }

    private Outcome iterate(int s) {
        if (kkt.isDue()) {
            return refactor();
        }
        if (s >= 0 && s == unsettled) {
            return settle(s);
        }
        if (!supervisor.allows(stage)) {
            return Outcome.STOPPED;
        }
        return strays ? settleAll() : moveOff(s, priced.at[s] < priced.lo[s] ? 1 : -1);
    }

    /** Takes one primal step off s although its multiplier allows staying, and settles what that leaves. */
    Outcome force(int s, double sign) {
        priced = point.multipliers;
        guarded = point.values;
        stage = Supervisor.Stage.PRIMAL;
        pricing.rebuild(priced);
        begin();
        acted = false;
        refusals = MOST_REFUSALS;
        Outcome outcome = supervisor.allows(stage) ? moveOff(s, sign) : Outcome.STOPPED;
        while (outcome == Outcome.DONE && unsettled >= 0) {
            outcome = iterate(unsettled);
        }
        return outcome;
    }

    /** Drives the held entry of s in the given sense. */
    private Outcome moveOff(int s, double sign) {
        if (!solveFor(s, sign)) {
            return recover();
        }
        pricing.measure(s, priced, guarded);
        int segment = point.segment(s);
        point.cross(s, priced, sign < 0);
        guarded.admit(s);
        double violation = Math.abs(priced.lo[s] - priced.at[s]);
        double curvature = direction.curvature();
        double toEnd = sign > 0 ? guarded.hi[s] - guarded.at[s] : guarded.at[s] - guarded.lo[s];
        double toMinimum = curvature > 0 ? violation / curvature : Double.POSITIVE_INFINITY;
        double floor = RATE_FLOOR * direction.largest();
        boolean blocked = ratioTest.run(guarded, Math.min(toEnd, toMinimum), floor);
        if (!blocked && toMinimum < toEnd && !direction.isCurved()) {
            toMinimum = Double.POSITIVE_INFINITY;
            blocked = ratioTest.run(guarded, toEnd, floor);
        }
        if (!blocked && Math.min(toEnd, toMinimum) == Double.POSITIVE_INFINITY) {
            if (isProof()) {
                return priced.isValues ? Outcome.INFEASIBLE : Outcome.UNBOUNDED;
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
            return refusals < MOST_REFUSALS || kkt.isFresh() ? Outcome.DONE : refactor();
        }
        refusals = 0;
        if (blocked) {
            advance(s, sign, ratioTest.step(), Double.POSITIVE_INFINITY);
            exchange(s, curvature);
        } else if (toMinimum < toEnd) {
            advance(s, sign, toMinimum, curvature);
            priced.at[s] = priced.lo[s];
            kkt.toggle(s);
        } else {
            advance(s, sign, toEnd, Double.POSITIVE_INFINITY);
            guarded.at[s] = sign > 0 ? guarded.hi[s] : guarded.lo[s];
            point.cross(s, guarded, sign > 0);
            pricing.notice(s, priced);
        }
        return Outcome.DONE;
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
    private Outcome setAside(int s) {
        priced.admit(s);
        return Outcome.DONE;
    }

    private void advance(int s, double sign, double step, double pivot) {
        acted = true;
        guarded.advance(step);
        guarded.at[s] += sign * step;
        pricing.advance(priced, step, pivot);
    }

    private void exchange(int s, double curvature) {
        int r = ratioTest.blocker();
        boolean safe = upkeep.isConvex() || curvature >= 0;
        if (!safe) {
            // Negative curvature takes from the pivot of the exchange. Without enough left, r joins and s stays.
            direction.solveFor(r, 1);
            safe = -curvature * direction.curvature() < ratioTest.pivot() * ratioTest.pivot() / 2;
        }
        if (safe) {
            kkt.toggle(s);
            unsettled = s;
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
            guarded.at[r] = upperEnd ? guarded.hi[r] : guarded.lo[r];
            degenerateSteps = 0;
        }
        kkt.toggle(r);
        point.cross(r, guarded, upperEnd);
        pricing.enter(r, priced);
        if (degenerateSteps >= STALL && mayPerturb) {
            perturb();
        }
    }

    /** Moves the priced entry of s, which an exchange has left held, to where it belongs. */
    private Outcome settle(int s) {
        double distance = priced.nearest(s) - priced.at[s];
        if (priced.follows(s) || distance == 0) {
            unsettled = -1;
            return Outcome.DONE;
        }
        if (!solveFor(s, Math.signum(distance))) {
            return recover();
        }
        boolean blocked = ratioTest.run(guarded, Math.abs(distance), RATE_FLOOR * direction.largest());
        // A blocker moves only along a direction of positive curvature; otherwise its rate is rounding error.
        blocked = blocked && direction.isCurved();
        double step = blocked ? ratioTest.step() : Math.abs(distance);
        guarded.advance(step);
        pricing.advance(priced, step, 1);
        if (!blocked) {
            priced.at[s] = priced.nearest(s);
            unsettled = -1;
            return Outcome.DONE;
        }
        priced.at[s] += Math.copySign(step, distance);
        block();
        return supervisor.allows(stage) ? Outcome.DONE : Outcome.STOPPED;
    }

    private boolean hasStrays() {
        for (int k = 0; k < priced.at.length; k++) {
            if (priced.violation(k) > 0 && !priced.follows(k)) {
                return true;
            }
        }
        return false;
    }

    /** Like {@link #settle}, for all the held entries that shifts and tolerances have left out of range. */
    private Outcome settleAll() {
        direction.solveForStrays(priced);
        if (!(direction.error() <= INACCURATE) && !kkt.isFresh()) {
            return refactor();
        }
        acted = true;
        double floor = Math.max(RATE_FLOOR, 1e2 * direction.error()) * direction.largest();
        strays = ratioTest.run(guarded, 1, floor);
        double step = strays ? ratioTest.step() : 1;
        guarded.advance(step);
        pricing.advance(priced, step, Double.POSITIVE_INFINITY);
        for (int k = 0; k < priced.at.length; k++) {
            if (priced.violation(k) > 0 && !priced.follows(k)) {
                priced.at[k] = priced.nearest(k) + (1 - step) * (priced.at[k] - priced.nearest(k));
            }
        }
        if (strays) {
            block();
        }
        return Outcome.DONE;
    }

    private boolean solveFor(int s, double sign) {
        direction.solveFor(s, sign);
        if (direction.error() > INACCURATE && kkt.isFresh()) {
            if (kkt.tighten()) {
                return false;
            }
            direction.refine();
            return !Double.isNaN(direction.error());
        }
        return direction.error() <= INACCURATE;
    }

    private Outcome recover() {
        return kkt.isFresh() && Double.isNaN(direction.error()) ? Outcome.FAILED : refactor();
    }

    private Outcome refactor() {
        Outcome outcome = upkeep.refactor();
        pricing.rebuild(priced);
        strays |= kkt.removed() > 0 && hasStrays();
        return outcome;
    }

    /** Takes each guarded entry that is out of range well inside a wider one, so that it does not block at once. */
    private void shiftGuarded() {
        for (int k = 0; k < guarded.at.length; k++) {
            if (guarded.violation(k) > guarded.tolerance(k) && guarded.follows(k)) {
                double margin = mayPerturb ? PERTURBATION * guarded.tolerance(k) * scatter(k) : 0;
                guarded.lo[k] = Math.min(guarded.lo[k], guarded.at[k] - (guarded.at[k] < guarded.lo[k] ? margin : 0));
                guarded.hi[k] = Math.max(guarded.hi[k], guarded.at[k] + (guarded.at[k] > guarded.hi[k] ? margin : 0));
            }
        }
    }

    /** Widens the ranges that guarded entries are stuck against, each by a different amount. */
    private void perturb() {
        degenerateSteps = 0;
        for (int k = 0; k < guarded.at.length; k++) {
            if (guarded.follows(k) && point.hasRange(k, guarded)) {
                double near = guarded.tolerance(k);
                double margin = PERTURBATION * near * scatter(k);
                guarded.lo[k] -= guarded.at[k] - guarded.lo[k] < near ? margin : 0;
                guarded.hi[k] += guarded.hi[k] - guarded.at[k] < near ? margin : 0;
            }
        }
    }

    /** A number in [1, 2) that looks random in k. */
    static double scatter(int k) {
        long mixed = (k + 1) * 0x9E3779B97F4A7C15L;
        return 1 + ((mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L >>> 11) * 0x1p-53;
    }
}
