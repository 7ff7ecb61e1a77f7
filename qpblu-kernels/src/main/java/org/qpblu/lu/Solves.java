package org.qpblu.lu;

import org.qpblu.matrix.SparseVector;

/** The solves with finished factors A = L U, each in place. */
interface Solves {
    void solve(double[] b);

    void solveL(SparseVector b);

    void solveU(SparseVector b);

    void solveUTransposed(SparseVector b);

    /** The entries of the factors. */
    long nonzeros();
}
