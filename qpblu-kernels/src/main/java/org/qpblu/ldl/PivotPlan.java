package org.qpblu.ldl;

import java.util.function.BooleanSupplier;

/** Pivots that are chosen before the ordering, in place of those that {@link LdlFactorization} would search for. */
public interface PivotPlan {
    /** For each index, the other index of its 2x2 pivot, or itself for a 1x1 pivot. */
    int[] mates();

    /**
     * Takes the pivots of the current front from its last index down to {@code kept}, for as long as the plan holds.
     * Threshold pivoting does the rest. Returns false if cancelled.
     */
    boolean eliminate(int kept, BooleanSupplier cancelled);
}
