package org.qpblu.lu;

import org.qpblu.matrix.SparseVector;

/** The solves with explicit factors. A subclass fills the three triangles. */
abstract class LuSolves implements FactorSolves {
    final Triangle lower;
    final Triangle upper = new Triangle(false);
    final Triangle upperTransposed = new Triangle(false);

    LuSolves(Triangle lower) {
        this.lower = lower;
    }

    @Override
    public final void solveL(SparseVector b) {
        lower.solve(b);
    }

    @Override
    public final void solveU(SparseVector b) {
        upper.solve(b);
    }

    @Override
    public final void solveUTransposed(SparseVector b) {
        upperTransposed.solve(b);
    }
}
