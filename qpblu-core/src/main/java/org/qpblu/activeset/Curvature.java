package org.qpblu.activeset;

import org.qpblu.kkt.KktSystem;

/**
 * Looks for negative curvature behind the working constraints whose multipliers are zero. With an indefinite H, a
 * stationary point may be a saddle that only temporary bounds hold in place.
 */
final class Curvature {
    /** A zero-curvature direction that changes the multiplier of another temporary bound this fast is a way down. */
    private static final double COUPLING = 1e-7;

    private final Iterate point;
    private final KktSystem kkt;
    private final Upkeep upkeep;
    private final Direction direction;
    private final Phase phase;
    private final RatioTest ratioTest;
    private boolean moved;

    Curvature(Iterate point, Upkeep upkeep, Direction direction, Phase phase) {
        this.point = point;
        this.upkeep = upkeep;
        this.direction = direction;
        this.phase = phase;
        kkt = point.kkt;
        ratioTest = new RatioTest(point.model.size);
    }

    /** Whether the last run left the stationary point, or released a temporary bound. */
    boolean moved() {
        return moved;
    }

    Outcome run() {
        moved = false;
        Side multipliers = point.multipliers;
        for (int s = 0; s < point.model.size; s++) {
            boolean idle = multipliers.follows(s)
                    && point.model.lower[s] < point.model.upper[s]
                    && Math.abs(multipliers.at[s]) <= multipliers.tolerance(s);
            if (!idle) {
                continue;
            }
            Outcome outcome = kkt.isDue() ? upkeep.refactor() : Outcome.DONE;
            if (outcome == Outcome.DONE && multipliers.follows(s)) {
                outcome = examine(s);
            }
            if (outcome != Outcome.DONE) {
                return outcome;
            }
        }
        return Outcome.DONE;
    }

    private Outcome examine(int s) {
        boolean temporary = point.hasRange(s, point.values);
        double sign = point.segment(s) == Iterate.UPPER ? -1 : 1;
        direction.solveFor(s, sign);
        boolean curved = direction.isCurved();
        if (curved && direction.curvature() > 0) {
            if (temporary) {
                kkt.toggle(s);
                moved = true;
            }
            return Outcome.DONE;
        }
        if (curved && (temporary || room(s, sign, false) > point.values.tolerance(s))) {
            moved = true;
            return phase.force(s, sign);
        }
        if (!curved && temporary && isCoupled(s)) {
            slide(s);
        }
        return Outcome.DONE;
    }

    private boolean isCoupled(int s) {
        Side multipliers = point.multipliers;
        for (int e = 0; e < multipliers.count; e++) {
            int k = multipliers.moved[e];
            if (k != s
                    && point.hasRange(k, point.values)
                    && Math.abs(multipliers.rate[e]) > COUPLING * direction.largest()) {
                return true;
            }
        }
        return false;
    }

    /** Moves along a level direction, which gives the coupled temporary bounds a multiplier to follow. */
    private void slide(int s) {
        for (double sign = 1; sign >= -1; sign -= 2) {
            direction.solveFor(s, sign);
            double step = Math.min(1, room(s, sign, true) / 2);
            if (step > point.values.tolerance(s)) {
                point.values.advance(step);
                point.multipliers.advance(step);
                point.values.at[s] += sign * step;
                moved = true;
                return;
            }
        }
    }

    private double room(int s, double sign, boolean temporary) {
        Side values = point.values;
        double own = sign > 0 ? values.hi[s] - values.at[s] : values.at[s] - values.lo[s];
        double limit = temporary ? own : point.model.upper[s] - point.model.lower[s];
        return ratioTest.run(values, limit, COUPLING * direction.largest()) ? ratioTest.step() : limit;
    }
}
