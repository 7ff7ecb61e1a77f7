package org.qpblu.iterative;

import java.util.function.BooleanSupplier;

/** Counts the iterations of the Krylov methods, and ends a solve that has had its share or is cancelled. */
final class Allowance {
    /** The entries read between two polls for cancellation. */
    private static final double POLL_WORK = 1e6;

    private BooleanSupplier cancelled = () -> false;
    private long used;
    private long limit;
    private long pollEvery = 1;

    void watch(BooleanSupplier stop, double workOfIteration) {
        cancelled = stop;
        pollEvery = (long) Math.max(1, POLL_WORK / (workOfIteration + 1));
    }

    /** Allows so many more iterations. */
    void grant(long iterations) {
        limit = used + iterations;
    }

    /** Whether another iteration may begin; if so, it is counted. */
    boolean next() {
        if (used < limit && used % pollEvery == 0 && cancelled.getAsBoolean()) {
            limit = used;
        }
        if (used == limit) {
            return false;
        }
        used++;
        return true;
    }

    boolean isSpent() {
        return used == limit;
    }

    long used() {
        return used;
    }
}
