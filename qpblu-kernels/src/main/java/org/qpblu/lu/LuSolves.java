package org.qpblu.lu;

import org.qpblu.matrix.SparseVector;

/** The solves with finished factors A = L U, each in place. A subclass fills the three triangles. */
abstract class LuSolves {
    final Triangle lower;
    final Triangle upper = new Triangle(false);
    final Triangle upperTransposed = new Triangle(false);

    LuSolves(Triangle lower) {
        this.lower = lower;
    }

    public abstract void solve(double[] b);

    /** The entries of the factors. */
    public abstract long nonzeros();

    public final void solveL(SparseVector b) {
        lower.solve(b);
    }

    public final void solveU(SparseVector b) {
        upper.solve(b);
    }

    public final void solveUTransposed(SparseVector b) {
        upperTransposed.solve(b);
    }
}
