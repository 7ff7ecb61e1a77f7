package org.qpblu.lu;

import org.qpblu.matrix.SparseVector;

/** The solves with finished factors A = L U, each in place. */
interface FactorSolves {
    void solve(double[] b);

    void solveL(SparseVector b);

    void solveU(SparseVector b);

    void solveUTransposed(SparseVector b);

    /** The entries that a whole solve reads. */
    long nonzeros();
}
