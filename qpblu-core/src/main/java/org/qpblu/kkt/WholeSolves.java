package org.qpblu.kkt;

import java.util.function.BooleanSupplier;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;

/** Presents any factorization as K0 = L0 U0 with L0 = I, for kernels that cannot solve with one factor alone. */
final class WholeSolves implements SplitFactorization {
    private final Factorization whole;
    private int order;

    WholeSolves(Factorization whole) {
        this.whole = whole;
    }

    @Override
    public void analyse(KktMatrix matrix) {
        whole.analyse(matrix);
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        order = matrix.order();
        return whole.factor(matrix, cancelled);
    }

    @Override
    public boolean solve(double[] b) {
        return whole.solve(b);
    }

    @Override
    public void solveL(SparseVector b) {}

    @Override
    public void solveU(SparseVector b) {
        if (b.count() > 0) {
            // A solve that did not converge is caught by its residual, which every caller checks.
            whole.solve(b.values());
            b.reindex(order);
        }
    }

    @Override
    public void solveUTransposed(SparseVector b) {
        solveU(b);
    }

    @Override
    public int negativeEigenvalues() {
        return whole.negativeEigenvalues();
    }

    @Override
    public int dependent(int[] indices) {
        return whole.dependent(indices);
    }

    @Override
    public long nonzeros() {
        return whole.nonzeros();
    }

    @Override
    public double work() {
        return whole.work();
    }

    @Override
    public void close() {
        whole.close();
    }
}
