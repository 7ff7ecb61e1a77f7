package org.qpblu.analysis;

import org.qpblu.activeset.Direction;
import org.qpblu.activeset.InertiaControl;
import org.qpblu.activeset.RangedVector;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.control.Trouble;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.kkt.KktSystem;

/**
 * Follows the solution of a convex problem while c and the bounds move with a parameter t.
 *
 * <p>On one working set, x and the multipliers are linear in t. A breakpoint comes when an inactive constraint s
 * reaches a bound and is added, or the multiplier of a working s reaches zero and s is dropped. If that would make the
 * KKT matrix singular, the solution is not unique there: x or the multipliers jump at no cost until some r blocks them,
 * and s and r are exchanged. If nothing blocks, the path ends.
 */
public final class Homotopy {
    /** What the path is reported to. */
    public interface Course {
        /** Loads the scaled problem with the data at t. */
        void load(double t);

        /** Keeps the iterate as a breakpoint, if it passes the check. */
        boolean keep(double t);

        /** Whether the direction proves that there is no feasible point, or else no minimum, beyond this t. */
        boolean proves(Direction direction, boolean infeasibility);
    }

    /** The tie-breaking rules out cycles but for rounding. So many pivots for each constraint at one t are a cycle. */
    private static final int MOST_PIVOTS = 10;

    private static final int MOST_RETREATS = 4;

    private final WorkingState point;
    private final ScaledQp qp;
    private final KktSystem kkt;
    private final InertiaControl inertia;
    private final Direction direction;
    private final Tangent tangent;
    private final ParametricRatioTest blocker;
    private final Supervisor supervisor;
    private final Course course;
    private double t;
    private boolean jumped;

    /** A path from an optimal iterate. The tangent holds the rates of c and of the bounds. */
    public Homotopy(WorkingState point, Tangent tangent, Supervisor supervisor, Course course) {
        this.point = point;
        this.tangent = tangent;
        this.supervisor = supervisor;
        this.course = course;
        qp = point.qp;
        kkt = point.kkt;
        inertia = new InertiaControl(point);
        direction = new Direction(point);
        blocker = new ParametricRatioTest(point);
    }

    /** Follows the path to {@code end}, or as far as it goes. The point at {@code from} is not reported. */
    public Termination run(double from, double end) {
        t = from;
        Termination outcome = start();
        long pivots = 0;
        while (outcome == Termination.DONE && t < end) {
            outcome = findTangent();
            if (outcome != Termination.DONE) {
                return outcome;
            }
            boolean blocked = findBlocker(end - t);
            double next = blocked ? Math.min(t + blocker.step(), end) : end;
            if (next > t) {
                outcome = advance(next);
                pivots = 0;
            }
            if (outcome == Termination.DONE && t < end) {
                outcome = ++pivots > (long) MOST_PIVOTS * qp.size ? Termination.BREAKDOWN : pivot();
            }
        }
        return outcome;
    }

    /** An equality that opens keeps the bound that its multiplier presses on. */
    private Termination start() {
        for (int k = 0; k < qp.size; k++) {
            point.multipliers.value[k] = point.admissibleMultiplier(k);
        }
        load(t);
        for (int k = 0; k < qp.size; k++) {
            if (point.segment(k) == Segment.LOWER && point.multipliers.value[k] < 0) {
                point.place(k, Segment.UPPER, point.isWorking(k));
            }
        }
        return inertia.solveOnWorkingSet();
    }

    /** Bounds that meet only at this t are kept one ulp apart, so that they are not taken for an equality. */
    private void load(double at) {
        course.load(at);
        for (int k = 0; k < qp.size; k++) {
            if (qp.lower[k] >= qp.upper[k] && tangent.lower[k] != tangent.upper[k]) {
                qp.upper[k] = Math.nextUp(qp.lower[k]);
            }
        }
        point.resetRanges();
    }

    private Termination findTangent() {
        Termination outcome = kkt.isDue() ? inertia.solveOnWorkingSet() : Termination.DONE;
        while (outcome == Termination.DONE && !tangent.followBounds()) {
            outcome = !kkt.isFresh() || kkt.report(Trouble.POOR_FACTORS) ? inertia.refactor() : Termination.BREAKDOWN;
        }
        return outcome;
    }

    private boolean findBlocker(double longest) {
        blocker.begin(longest);
        for (int k = 0; k < qp.size; k++) {
            if (point.isWorking(k)) {
                offer(k, point.multipliers);
            }
            if (!tangent.isOnBound(k)) {
                offer(k, point.values);
            }
        }
        return blocker.finish();
    }

    private void offer(int k, RangedVector side) {
        blocker.offer(k, side, false, tangent.approach(k, side, false));
        blocker.offer(k, side, true, tangent.approach(k, side, true));
    }

    /** The point is solved for afresh at each breakpoint, so that no error builds up along the path. */
    private Termination advance(double next) {
        if (jumped && !keep()) {
            return Termination.BREAKDOWN;
        }
        jumped = false;
        double from = t;
        t = next;
        blocker.refill();
        for (int attempt = 0; attempt < MOST_RETREATS && t > from; attempt++) {
            load(t);
            point.solveOnWorkingSet();
            if (keep()) {
                return Termination.DONE;
            }
            t = Math.nextDown(t - overshoot());
        }
        return Termination.BREAKDOWN;
    }

    private boolean keep() {
        if (course.keep(t)) {
            return true;
        }
        point.refresh(true);
        return course.keep(t);
    }

    /** On a steep piece, rounding can carry t past a breakpoint. Returns how far, and makes that constraint block. */
    private double overshoot() {
        double longest = 0;
        for (int k = 0; k < qp.size; k++) {
            RangedVector side = point.isWorking(k) ? point.multipliers : point.values;
            boolean upperEnd = side.value[k] > side.hi[k];
            double rate = tangent.approach(k, side, upperEnd);
            if (rate > 0 && side.violation(k) > longest * rate) {
                longest = side.violation(k) / rate;
                blocker.choose(k, side, upperEnd);
            }
        }
        return longest > 0 ? longest : Double.POSITIVE_INFINITY;
    }

    private Termination pivot() {
        if (!supervisor.allows(blocker.side.isValues ? Stage.DUAL : Stage.PRIMAL)) {
            return supervisor.refusal();
        }
        int s = blocker.constraint;
        RangedVector side = blocker.side;
        boolean upperEnd = blocker.upperEnd;
        holdBlocker();
        if (!side.follows(s)) {
            // A bound has caught up with a temporary one.
            return Termination.DONE;
        }
        direction.solveFor(s, upperEnd ? -1 : 1);
        if (!direction.isCurved() || direction.error() > Tangent.RATE_FLOOR) {
            direction.refine();
        }
        if (direction.curvature() > 0 && direction.isCurved()) {
            point.toggle(s);
            return Termination.DONE;
        }
        return jump(s, side.isValues ? point.multipliers : point.values, !upperEnd);
    }

    private void holdBlocker() {
        int k = blocker.constraint;
        RangedVector side = blocker.side;
        side.value[k] = blocker.upperEnd ? side.hi[k] : side.lo[k];
        point.nextSegment(k, side, blocker.upperEnd);
    }

    /** Moves the value or the multiplier of s along a direction without curvature, while the point stays optimal. */
    private Termination jump(int s, RangedVector side, boolean upwards) {
        double floor = Tangent.RATE_FLOOR * direction.largest();
        blocker.begin(Double.POSITIVE_INFINITY);
        blocker.offer(s, side, upwards, 1);
        for (int e = 0; e < side.count; e++) {
            if (Math.abs(side.rate[e]) > floor) {
                blocker.offer(side.moved[e], side, false, -side.rate[e]);
                blocker.offer(side.moved[e], side, true, side.rate[e]);
            }
        }
        if (!blocker.finish()) {
            Termination proven = side.isValues ? Termination.UNBOUNDED : Termination.INFEASIBLE;
            return course.proves(direction, !side.isValues) ? proven : Termination.BREAKDOWN;
        }
        holdBlocker();
        if (blocker.constraint != s) {
            point.toggle(s);
            point.toggle(blocker.constraint);
            blocker.credit(s);
        }
        jumped |= !blocker.tied;
        return blocker.tied ? Termination.DONE : inertia.solveOnWorkingSet();
    }
}
