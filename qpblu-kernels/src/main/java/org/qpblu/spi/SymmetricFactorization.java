package org.qpblu.spi;

import org.qpblu.matrix.SparseVector;

/** A factorization K = L D L' with block-diagonal D, seen as K = L U with U = D L'. */
public interface SymmetricFactorization extends SplitFactorization {
    /** Overwrites {@code b} with the solution of D x = b. */
    void solveD(SparseVector b);

    @Override
    default void solveUTransposed(SparseVector b) {
        solveL(b);
        solveD(b);
    }
}
