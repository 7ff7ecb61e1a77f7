package org.qpblu.kkt;

/** Says when new factors are cheaper, or safer, than more borders. It counts operations, so that runs repeat. */
final class RefactorPolicy {
    /** The largest order of C. */
    static final int MOST_BORDERS = 400;

    /** Cost alone never ends a series of updates sooner than this, so that a small change keeps the factors. */
    private static final int LEAST_UPDATES = 20;

    /** Y and Z may take this many entries, or this multiple of the factors of K0. */
    private static final double STORAGE = 4e6;

    private static final double STORAGE_MULTIPLE = 4;

    /** Below this estimate of 1 / cond(C), solves with C have no digits left. */
    private static final double WORST_CONDITION = 1e-15;

    /** What one entry of the dense C costs beside one of a sparse factor. */
    private static final double DENSE_COST = 0.6;

    /** The solve for one border costs this much less than a dense one. */
    private static final double SPARSE_GAIN = 8;

    private final int updateLimit;
    private double factorWork;
    private double borderWork;
    private int freeUpdates;
    private double storageLimit;
    private double overhead;
    private double latest;
    private int operations;
    private int updates;

    RefactorPolicy(int updateLimit) {
        this.updateLimit = updateLimit;
    }

    void reset(double workOfFactoring, double workOfSolving, boolean iterative) {
        // An iterative kernel has no factors worth keeping, and pays in full for a sparse right-hand side.
        freeUpdates = iterative ? 0 : LEAST_UPDATES;
        borderWork = iterative ? workOfSolving : workOfSolving / SPARSE_GAIN;
        factorWork = workOfFactoring;
        storageLimit = Math.max(STORAGE, STORAGE_MULTIPLE * workOfSolving);
        overhead = 0;
        latest = 0;
        operations = 0;
        updates = 0;
    }

    /** Books one solve or update, and returns what the borders added to its cost. */
    double book(BlockFactors factors, boolean update) {
        double k = factors.borders();
        latest = factors.yNonzeros() + factors.zNonzeros() + DENSE_COST * k * k;
        overhead += latest;
        operations++;
        updates += update ? 1 : 0;
        return latest;
    }

    /** The mean cost of an operation, with the factorization spread over them, is least where the next costs that. */
    boolean isDue(BlockFactors factors) {
        return updates > updateLimit
                || (updates > LEAST_UPDATES && latest * operations > overhead + factorWork)
                || factors.borders() >= MOST_BORDERS
                || factors.storage() > storageLimit
                || (factors.borders() > 0 && !(factors.reciprocalCondition() > WORST_CONDITION));
    }

    /** Whether {@code count} more borders are cheaper than new factors. */
    boolean prefersBorders(BlockFactors factors, int count) {
        double mean = factors.borders() + count / 2.0;
        double each = borderWork + factors.yNonzeros() + 2 * DENSE_COST * mean * mean;
        return updates + count <= updateLimit
                && factors.borders() + count < MOST_BORDERS
                && (updates + count <= freeUpdates || count * each < factorWork);
    }
}
