package org.qpblu.studies.iterative;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.Preconditioner;
import org.qpblu.iterative.Saddle;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Haws's Local-CP and Local-SC (section 4.3): a global variable, such as a free final time, keeps only its diagonal in
 * H and its first entry in A. The thesis is told which variables are global, and here their long columns show it.
 */
final class LocalProjection implements Preconditioner {
    /** A global variable is in more rows than this, and in so many times as many as the mean variable. */
    private static final int FEW_ROWS = 16;

    private static final double TIMES_THE_MEAN = 4;

    private final FactoredProjection projection;
    private final KktMatrix thinned = new KktMatrix();
    private final Saddle local = new Saddle();
    private double[] scratch = Room.NO_REALS;
    private boolean analysed;

    /** G is the diagonal of the local H, or for {@code EXACT} all of it. */
    LocalProjection(KernelOptions options, KernelOptions.Preconditioner kind) {
        projection = new FactoredProjection(options, kind, FactoredProjection.Lifted.NEITHER);
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        thin(k);
        scratch = Room.atLeast(scratch, k.order);
        local.load(thinned, scratch);
        Result result = projection.prepare(local, newPattern || !analysed, cancelled);
        analysed = result != Result.SINGULAR;
        // Rows that only the global variables keep independent need those variables.
        return analysed ? result : projection.prepare(k, true, cancelled);
    }

    private void thin(Saddle k) {
        KktMatrix source = k.matrix;
        int[] starts = source.columnStarts();
        double entries = 0;
        for (int j = 0; j < k.n; j++) {
            entries += rowsOf(k, j);
        }
        double most = Math.max(FEW_ROWS, TIMES_THE_MEAN * entries / Math.max(1, k.n));
        thinned.reset(k.n);
        for (int j = 0; j < k.order; j++) {
            thinned.addColumn(source.labels()[j], source.values()[starts[j]]);
            for (int p = starts[j] + 1; p < starts[j + 1]; p++) {
                int i = source.rowIndices()[p];
                boolean localRow = i >= k.n || rowsOf(k, i) <= most;
                if (rowsOf(k, j) > most ? p == k.split[j] : localRow) {
                    thinned.addEntry(i, source.values()[p]);
                }
            }
        }
        if (source.isQuasiDefinite()) {
            thinned.markQuasiDefinite();
        }
        var operator = source.operator();
        if (operator != null) {
            thinned.setOperator(operator);
        }
    }

    private static int rowsOf(Saddle k, int j) {
        return k.matrix.columnStarts()[j + 1] - k.split[j];
    }

    @Override
    public void solve(double[] b) {
        projection.solve(b);
    }

    @Override
    public long nonzeros() {
        return projection.nonzeros();
    }

    @Override
    public double work() {
        return projection.work();
    }

    @Override
    public void close() {
        projection.close();
    }
}
