package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.Front;
import org.qpblu.dense.StaticPivoting;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Factors the whole matrix as one front, the variables first, without any analysis. */
final class DenseFactorization extends StoredFactorization {
    /** The front and the factors of a larger matrix would take more than a gigabyte. */
    private static final int LARGEST_ORDER = 10_000;

    private final Front front = new Front();
    private final StaticPivoting fixed = new StaticPivoting();
    private final ThresholdPivoting threshold;
    private int order;

    DenseFactorization(KernelOptions options) {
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
        boolean quasiDefinite = matrix.isQuasiDefinite();
        fixed.reset(matrix.variables());
        if (cancelled.getAsBoolean()
                || !(quasiDefinite ? fixed.eliminate(front, 0, cancelled) : threshold.eliminate(0, cancelled))) {
            return Result.CANCELLED;
        }
        factors.reset(order);
        factors.addFront(front);
        factors.finish();
        if (quasiDefinite) {
            factors.negatives = fixed.negatives();
        }
        return ready(quasiDefinite);
    }

    private void load(KktMatrix matrix) {
        front.reset(order);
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
            double largest = Math.abs(values[starts[j]]);
            for (int p = matrix.isQuasiDefinite() ? starts[j + 1] : starts[j]; p < starts[j + 1]; p++) {
                double size = Math.abs(values[p]);
                largest = size > largest ? size : largest;
                magnitudes[last - rows[p]] = Math.max(magnitudes[last - rows[p]], size);
            }
            magnitudes[last - j] = Math.max(magnitudes[last - j], largest);
        }
    }

    @Override
    public double work() {
        return (double) order * order * (4 + order / 30.0);
    }
}
