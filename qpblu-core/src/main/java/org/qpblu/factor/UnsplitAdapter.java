package org.qpblu.factor;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Room;
import org.qpblu.control.WorkCounter;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;

/**
 * Presents any factorization as K0 = L0 U0 with L0 = I, for kernels that cannot solve with one factor alone. The first
 * solve that does not converge, and all after it with that matrix, go to a rescuer if there is one.
 */
public final class UnsplitAdapter implements SplitFactorization {
    private final Factorization whole;
    private final WorkCounter counter;
    private @Nullable Predicate<double[]> rescuer;
    private double[] given = Room.NO_REALS;
    private int order;
    private long iterations;
    private long spared;
    private boolean failed;

    UnsplitAdapter(Factorization whole, WorkCounter counter) {
        this.whole = whole;
        this.counter = counter;
    }

    /** Names what solves in the kernel's place, until the next factorization. */
    void setRescuer(Predicate<double[]> solve) {
        rescuer = solve;
        given = Room.atLeast(given, order);
    }

    @Override
    public void analyse(KktMatrix matrix) {
        whole.analyse(matrix);
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        order = matrix.order();
        rescuer = null;
        failed = false;
        Result result = whole.factor(matrix, cancelled);
        book();
        return result;
    }

    @Override
    public String objection() {
        return whole.objection();
    }

    @Override
    public boolean solve(double[] b) {
        if (rescuer == null) {
            return solveCounting(b);
        }
        if (!failed) {
            System.arraycopy(b, 0, given, 0, order);
            if (solveCounting(b)) {
                return true;
            }
            System.arraycopy(given, 0, b, 0, order);
            failed = true;
        }
        return rescuer.test(b);
    }

    private boolean solveCounting(double[] b) {
        boolean converged = whole.solve(b);
        book();
        return converged;
    }

    private void book() {
        counter.record(WorkCounter.Event.INNER_ITERATION, whole.iterations() - iterations);
        counter.record(WorkCounter.Event.FACTORIZATION, spared - whole.spared());
        iterations = whole.iterations();
        spared = whole.spared();
    }

    @Override
    public void solveL(SparseVector b) {}

    @Override
    public void solveU(SparseVector b) {
        if (b.count() > 0) {
            if (!solve(b.values())) {
                // With no step at all, the residual that every caller checks stays as large as it was.
                Arrays.fill(b.values(), 0, order, 0);
            }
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
