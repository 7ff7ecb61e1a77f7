package org.qpblu.spi;

import org.qpblu.matrix.SparseVector;

/**
 * A factorization K = L U that solves with each factor alone, in place and over the reach of the right-hand side.
 *
 * <p>L and U include all permutations and scalings. The numbering of the space between them is the kernel's own.
 */
public interface SplitFactorization extends Factorization {
    /** Overwrites {@code b} with the solution of L x = b. */
    void solveL(SparseVector b);

    /** Overwrites {@code b} with the solution of U x = b. */
    void solveU(SparseVector b);

    /** Overwrites {@code b} with the solution of U' x = b. */
    void solveUTransposed(SparseVector b);
}
