package org.qpblu.lu;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;

/**
 * Sparse Gaussian elimination of a square or rectangular matrix: singletons first, then pivots by Markowitz's rule,
 * then a dense rest. The rows and columns that end without a pivot are the dependent ones.
 */
final class MarkowitzLu {
    /** The rest counts as dense once its best pivot would change this share of it. */
    private static final double DENSE_SHARE = 0.08;

    /** Below this order dense storage gains nothing. */
    private static final int SMALLEST_DENSE = 24;

    /** Entries visited between two polls for cancellation: a few milliseconds. */
    static final long POLL_INTERVAL = 1 << 20;

    private final LuFactors factors;
    private final Singletons singletons;
    private final ActiveMatrix active;
    private final PivotSearch search;
    private final DenseRest dense;
    private double work;

    MarkowitzLu(LuFactors factors) {
        this.factors = factors;
        singletons = new Singletons(factors);
        active = new ActiveMatrix(factors);
        search = new PivotSearch(active);
        dense = new DenseRest(factors);
    }

    /** Names for each column a row that makes as good a pivot as the diagonal. An empty array names none. */
    void prefer(int[] rowOfColumn) {
        search.preferred = rowOfColumn;
    }

    /** Records the pivots of {@code a} in the factors. Returns false if it was cancelled. */
    boolean factor(Columns a, Columns transposed, LuPivotRule rule, BooleanSupplier cancelled) {
        factors.reset(a.rows, a.count);
        double norm = Dense.largest(a.values, 0, a.size);
        singletons.eliminate(a, transposed, rule, norm);
        active.load(a, transposed, norm);
        search.start(rule, norm);
        work = 6.0 * a.size + 100.0 * active.remainingColumns;
        long nextPoll = 0;
        while (active.remainingColumns > 0 && active.remainingRows > 0) {
            if (active.operations >= nextPoll) {
                if (cancelled.getAsBoolean()) {
                    return false;
                }
                nextPoll = active.operations + POLL_INTERVAL;
            }
            search.run();
            if (search.row < 0) {
                active.removeColumn(search.column);
            } else if (isDense()) {
                boolean finished = dense.factor(active, rule, cancelled);
                work += active.operations + dense.operations();
                return finished;
            } else {
                active.eliminate(search.row, search.column, search.value);
                search.noteGrowth();
            }
        }
        work += active.operations;
        return true;
    }

    /** The cost of the last factorization, in entries read by a solve. */
    double work() {
        return work;
    }

    private boolean isDense() {
        return Math.min(active.remainingRows, active.remainingColumns) >= SMALLEST_DENSE
                && search.cost >= DENSE_SHARE * active.remainingRows * active.remainingColumns;
    }
}
