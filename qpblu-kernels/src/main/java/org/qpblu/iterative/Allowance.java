package org.qpblu.iterative;

import java.util.function.BooleanSupplier;

/** Counts the iterations of the Krylov methods, and ends a solve that has had its share or is cancelled. */
public final class Allowance {
    private BooleanSupplier cancelled = () -> false;
    private long used;
    private long limit;

    void watch(BooleanSupplier stop) {
        cancelled = stop;
    }

    /** Allows so many more iterations. */
    void grant(long iterations) {
        limit = used + iterations;
    }

    /** Whether another iteration may begin; if so, it is counted. */
    public boolean next() {
        if (used < limit && cancelled.getAsBoolean()) {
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
