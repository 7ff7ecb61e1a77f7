package org.qpblu.activeset;

import org.qpblu.control.Termination;
import org.qpblu.data.Segment;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.KktSystem;

/**
 * Looks for negative curvature behind the working constraints whose multipliers are zero. With an indefinite H, a
 * stationary point may be a saddle that only temporary bounds hold in place.
 *
 * <p>A plain run tries each such constraint alone. A <em>search</em> also releases the real constraints that have
 * positive curvature behind them, and slides off those that have none, which brings pairs of them to light.
 *
 * <p>Where that is costly, one factorization tests them all at once. If it fails, each temporary bound must still be
 * tried. The real constraints need not be, and get a budget.
 */
final class NegativeCurvatureSearch {
    /** A zero-curvature direction that changes the multiplier of another temporary bound this fast is a way down. */
    private static final double COUPLING = 1e-7;

    /** A multiplier this many tolerances from the end of its range is clearly not on it. */
    private static final double CLEAR = 10;

    /** The joint test is made once the single ones have cost so many factorizations, and at least this work. */
    private static final double JOINT_COST = 2;

    private static final double LEAST_WORK = 1e6;

    /** The real constraints may cost as much as the solve before them, or this work. */
    private static final double LEAST_BUDGET = 1e7;

    private final WorkingState point;
    private final KktSystem kkt;
    private final InertiaControl inertia;
    private final Direction direction;
    private final ActiveSetLoop loop;
    private final Supervisor supervisor;
    private final RatioTest ratioTest;
    private double budget;
    private boolean convex;
    private boolean moved;
    private boolean slid;
    private boolean forced;

    NegativeCurvatureSearch(
            WorkingState point,
            InertiaControl inertia,
            Direction direction,
            ActiveSetLoop loop,
            Supervisor supervisor) {
        this.point = point;
        this.inertia = inertia;
        this.direction = direction;
        this.loop = loop;
        this.supervisor = supervisor;
        kkt = point.kkt;
        ratioTest = new RatioTest(point.qp.size);
    }

    /** Whether the last run left the stationary point, or released a temporary bound. */
    boolean moved() {
        return moved;
    }

    /** Whether the last run has shown that there is no negative curvature behind all of them together. */
    boolean isConvex() {
        return convex;
    }

    /** Begins at a first stationary point. */
    void begin() {
        budget = point.counter.work() + Math.max(point.counter.work(), LEAST_BUDGET);
    }

    static boolean isStrictlyComplementary(WorkingState point) {
        RangedVector side = point.multipliers;
        for (int k = 0; k < point.qp.size; k++) {
            if (side.follows(k) && !(-side.violation(k) > CLEAR * side.tolerance(k))) {
                return false;
            }
        }
        return true;
    }

    Termination run(boolean searching) {
        moved = false;
        slid = false;
        forced = false;
        convex = false;
        RangedVector multipliers = point.multipliers;
        double joint = point.counter.work() + Math.max(JOINT_COST * kkt.restartWork(), LEAST_WORK);
        for (int s = 0; s < point.qp.size; s++) {
            if (!isIdle(s)) {
                continue;
            }
            if (point.counter.work() > joint) {
                joint = Double.POSITIVE_INFINITY;
                convex = !slid && !forced && isConvexBehindAll();
                if (convex) {
                    moved = false;
                    break;
                }
            }
            if (point.counter.work() > budget && !point.isTemporary(s)) {
                continue;
            }
            if (supervisor.mustStop()) {
                return Termination.LIMIT;
            }
            Termination outcome = kkt.isDue() ? inertia.refactor() : Termination.DONE;
            if (outcome == Termination.DONE && multipliers.follows(s)) {
                outcome = examine(s, searching);
            }
            if (outcome != Termination.DONE) {
                return outcome;
            }
        }
        return Termination.DONE;
    }

    private boolean isIdle(int k) {
        return point.multipliers.follows(k)
                && point.qp.lower[k] < point.qp.upper[k]
                && Math.abs(point.multipliers.value[k]) <= point.multipliers.tolerance(k);
    }

    private boolean isConvexBehindAll() {
        boolean[] member = kkt.members().clone();
        for (int k = 0; k < member.length; k++) {
            member[k] ^= isIdle(k);
        }
        try (Convexity test = new Convexity(point.qp, 1, point.counter, supervisor::mustStop)) {
            return test.isConvexOn(member);
        }
    }

    private Termination examine(int s, boolean searching) {
        boolean temporary = point.hasRange(s, point.values);
        double sign = point.segment(s) == Segment.UPPER ? -1 : 1;
        direction.solveFor(s, sign);
        if (!direction.isCurved()) {
            if (temporary && isCoupled(s)) {
                return slide(s, 1) || slide(s, -1) ? Termination.DONE : force(s, sign);
            }
            if (searching && !(opensDescent(s, sign) && slide(s, sign)) && temporary && opensDescent(s, -sign)) {
                slide(s, -sign);
            }
        } else if (direction.curvature() > 0) {
            if (temporary) {
                point.toggle(s);
                moved = true;
            } else if (searching) {
                release(s);
            }
        } else if (temporary || room(s, sign, false) > point.values.tolerance(s)) {
            return force(s, sign);
        }
        return Termination.DONE;
    }

    private Termination force(int s, double sign) {
        boolean fresh = kkt.isFresh();
        forced = true;
        Termination outcome = loop.force(s, sign);
        moved |= loop.acted() || !fresh;
        return outcome;
    }

    /** Frees a real constraint, if the minimizer without it is the same point. */
    private void release(int s) {
        double distance = Math.abs(point.multipliers.value[s]) / direction.curvature() * direction.largest();
        if (CLEAR * distance <= point.values.tolerance(s)) {
            point.toggle(s);
            point.place(s, Segment.INSIDE, false);
            point.multipliers.value[s] = 0;
            moved = true;
        }
    }

    private boolean isCoupled(int s) {
        RangedVector multipliers = point.multipliers;
        for (int e = 0; e < multipliers.count; e++) {
            if (isMovedBy(s, e) && point.hasRange(multipliers.moved[e], point.values)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the level direction off s at once gives another multiplier the wrong sign. */
    private boolean opensDescent(int s, double sign) {
        direction.solveFor(s, sign);
        RangedVector side = point.multipliers;
        for (int e = 0; e < side.count; e++) {
            int k = side.moved[e];
            double room = side.rate[e] > 0 ? side.hi[k] - side.value[k] : side.value[k] - side.lo[k];
            if (isMovedBy(s, e) && room <= side.tolerance(k)) {
                return true;
            }
        }
        return false;
    }

    private boolean isMovedBy(int s, int e) {
        return point.multipliers.moved[e] != s && Math.abs(point.multipliers.rate[e]) > COUPLING * direction.largest();
    }

    /** Moves along a level direction, which gives the coupled constraints a multiplier to follow; false if blocked. */
    private boolean slide(int s, double sign) {
        direction.solveFor(s, sign);
        if (slid && changesViolation()) {
            // It might close the way down that an earlier slide has opened, and the two would take turns for ever.
            return true;
        }
        double step = Math.min(1, room(s, sign, point.hasRange(s, point.values)) / 2);
        if (!(step > CLEAR * point.values.tolerance(s))) {
            return false;
        }
        point.place(s, point.hasRange(s, point.values) ? point.segment(s) : Segment.INSIDE, true);
        point.values.advance(step);
        point.multipliers.advance(step);
        point.values.value[s] += sign * step;
        moved = true;
        slid = true;
        return true;
    }

    private boolean changesViolation() {
        RangedVector side = point.multipliers;
        for (int e = 0; e < side.count; e++) {
            if (side.violation(side.moved[e]) > side.tolerance(side.moved[e])) {
                return true;
            }
        }
        return false;
    }

    private double room(int s, double sign, boolean temporary) {
        RangedVector values = point.values;
        double own = sign > 0 ? values.hi[s] - values.value[s] : values.value[s] - values.lo[s];
        double limit = temporary ? own : point.qp.upper[s] - point.qp.lower[s];
        return ratioTest.run(values, limit, COUPLING * direction.largest()) ? ratioTest.step() : limit;
    }
}
