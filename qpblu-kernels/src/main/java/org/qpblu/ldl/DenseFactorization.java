package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.StaticPivoting;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.dense.WorkerPool;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Factors the whole matrix as one front, the variables first, without any analysis. */
public final class DenseFactorization extends StoredFactorization {
    /** The front and the factors of a larger matrix would take more than a gigabyte. */
    private static final int LARGEST_ORDER = 10_000;

    private final WorkerPool pool;
    private final Front front;
    private final StaticPivoting fixed = new StaticPivoting();
    private final ThresholdPivoting threshold;
    private double[] sizes = Room.NO_REALS;
    private int order;

    public DenseFactorization(KernelOptions options) {
        pool = new WorkerPool(options.threads());
        front = new Front(pool);
        threshold = new ThresholdPivoting(front, rule(options));
    }

    @Override
    public void analyse(KktMatrix matrix) {
        order = matrix.order();
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        order = matrix.order();
        if (order > LARGEST_ORDER) {
            return Result.UNSUITED;
        }
        load(matrix);
        boolean regularized = matrix.isRegularized();
        fixed.reset(matrix.variables(), matrix.isQuasiDefinite());
        threshold.controlInertia(matrix.isInertiaControlled(), matrix.variables());
        if (cancelled.getAsBoolean()
                || !(regularized ? fixed.eliminate(front, cancelled) : threshold.eliminate(0, false, cancelled))) {
            return Result.CANCELLED;
        }
        factors.reset(order);
        factors.addFront(front);
        factors.finish();
        if (regularized) {
            factors.negatives = fixed.negatives();
        }
        return ready(regularized);
    }

    private void load(KktMatrix matrix) {
        front.reset(order, 0);
        front.use(tilesFor((double) order * order * order / 6));
        if (!matrix.isRegularized()) {
            sizes = FrontalElimination.columnSizes(matrix, sizes);
        }
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        double[] magnitudes = front.magnitudes();
        int last = order - 1;
        for (int j = 0; j < order; j++) {
            double[] column = front.column(last - j);
            front.names()[last - j] = j;
            for (int p = starts[j]; p < starts[j + 1]; p++) {
                column[last - rows[p]] = values[p];
            }
            magnitudes[last - j] = matrix.isRegularized() ? Math.abs(values[starts[j]]) : sizes[j];
        }
    }

    @Override
    public double work() {
        return cost(order);
    }

    /** The work of factoring a front of this order. */
    public static double cost(double order) {
        return order * order * (4 + order / 60);
    }

    @Override
    public void close() {
        pool.close();
    }
}
