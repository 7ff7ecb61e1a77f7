package org.qpblu.bindings;

import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.qpblu.lu.Columns;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions.Ordering;
import org.qpblu.spi.KktMatrix;

/** Factors K Q with EJML, which pivots by rows and has no fill-reducing order Q of its own. */
final class EjmlFactorization implements Factorization {
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> lu = LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    private final Columns full = new Columns();
    private final DMatrixSparseCSC ordered = new DMatrixSparseCSC(0, 0);
    private final DMatrixRMaj vector = new DMatrixRMaj(0, 1);
    private final Ordering ordering;
    private int[] q = {};

    EjmlFactorization(Ordering ordering) {
        this.ordering = ordering;
    }

    @Override
    public void analyse(KktMatrix matrix) {
        full.setSymmetric(matrix);
        q = ColumnOrder.forRowPivoting(full, ordering);
        vector.reshape(q.length, 1);
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        full.setSymmetric(matrix);
        ordered.reshape(q.length, q.length, full.size());
        for (int k = 0; k < q.length; k++) {
            int start = full.starts()[q[k]];
            int length = full.starts()[q[k] + 1] - start;
            System.arraycopy(full.indices(), start, ordered.nz_rows, ordered.nz_length, length);
            System.arraycopy(full.values(), start, ordered.nz_values, ordered.nz_length, length);
            ordered.nz_length += length;
            ordered.col_idx[k + 1] = ordered.nz_length;
        }
        return lu.setA(ordered) ? Result.FACTORED : Result.SINGULAR;
    }

    @Override
    public boolean solve(double[] b) {
        System.arraycopy(b, 0, vector.data, 0, q.length);
        lu.solve(vector, vector);
        for (int k = 0; k < q.length; k++) {
            b[q[k]] = vector.data[k];
        }
        return true;
    }
}
