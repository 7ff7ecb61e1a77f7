package org.qpblu.activeset;

/**
 * Finds the entry that first leaves its range along a direction. Two passes (Harris) trade a little violation for a
 * large pivot, and the tolerance grows so that every step is positive (Gill, Murray, Saunders and Wright, "A practical
 * anti-cycling procedure for linearly constrained optimization": EXPAND).
 */
final class RatioTest {
    /** The working tolerance starts at this share of the full one, and reaches it in so many degenerate steps. */
    private static final double FIRST_SHARE = 0.5;

    private static final double GROWTH = (1 - FIRST_SHARE) / 10_000;

    private final int[] candidates;
    private double share = FIRST_SHARE;
    private int blocker;
    private double pivot;
    private double step;
    private boolean degenerate;

    RatioTest(int size) {
        candidates = new int[size];
    }

    void reset() {
        share = FIRST_SHARE;
    }

    /** Whether something blocks before the step {@code limit}. Rates of at most {@code floor} are passed over. */
    boolean run(RangedVector side, double limit, double floor) {
        double longest = limit;
        int count = 0;
        for (int e = 0; e < side.count; e++) {
            int k = side.moved[e];
            double speed = Math.abs(side.rate[e]);
            double room = side.rate[e] > 0 ? side.hi[k] - side.value[k] : side.value[k] - side.lo[k];
            if (room < longest * speed && speed > floor) {
                double slack = room + share * side.tolerance(k);
                if (slack <= 0) {
                    // Rounding, or a rate that was passed over, took it out of its range.
                    side.admit(k);
                    slack = share * side.tolerance(k);
                }
                if (slack < longest * speed) {
                    longest = slack / speed;
                }
                candidates[count++] = e;
            }
        }
        return longest < limit && choose(side, count, longest);
    }

    private boolean choose(RangedVector side, int count, double longest) {
        pivot = 0;
        double distance = 0;
        for (int c = 0; c < count; c++) {
            int e = candidates[c];
            int k = side.moved[e];
            double speed = Math.abs(side.rate[e]);
            double room = side.rate[e] > 0 ? side.hi[k] - side.value[k] : side.value[k] - side.lo[k];
            if (speed > Math.abs(pivot) && room / speed <= longest) {
                blocker = k;
                pivot = side.rate[e];
                distance = room;
            }
        }
        if (pivot == 0) {
            return false;
        }
        double least = GROWTH * side.tolerance(blocker);
        degenerate = distance < least;
        step = Math.max(distance, least) / Math.abs(pivot);
        if (degenerate) {
            share = share < 1 ? share + GROWTH : FIRST_SHARE;
            step = Math.min(step, longest);
        }
        return true;
    }

    int blocker() {
        return blocker;
    }

    /** The rate of the blocker. */
    double pivot() {
        return pivot;
    }

    double step() {
        return step;
    }

    /** Whether the blocker was already at the end of its range, so that the step takes it slightly beyond. */
    boolean isDegenerate() {
        return degenerate;
    }
}
