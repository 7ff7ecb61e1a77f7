package org.qpblu.large;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Matrices;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.operator.HessianBlock;

/** A stored dense H as an operator. It keeps the whole columns that it has gathered from the lower triangle. */
final class StoredColumns implements HessianBlock.Products {
    /** A vector with more nonzeros than this share is multiplied faster by one pass over the triangle. */
    private static final double SPARSE_SHARE = 0.5;

    private final SymmetricMatrix h;
    private final SparseMatrix lower;
    private final int n;
    private final double[][] columns;

    StoredColumns(SymmetricMatrix h) {
        this.h = h;
        lower = h.lowerTriangle();
        n = h.order();
        columns = new double[n][0];
    }

    @Override
    public void multiply(double[] x, double[] product) {
        if (Arrays.stream(x).filter(entry -> entry != 0).count() > SPARSE_SHARE * n) {
            Matrices.addProduct(h, x, product);
            return;
        }
        for (int j = 0; j < n; j++) {
            if (x[j] != 0) {
                Dense.addMultiple(x[j], gathered(j), product, 0, n);
            }
        }
    }

    @Override
    public void column(int j, double[] column) {
        System.arraycopy(gathered(j), 0, column, 0, n);
    }

    @Override
    public boolean diagonal(double[] diagonal) {
        Arrays.setAll(diagonal, j -> h.get(j, j));
        return true;
    }

    private double[] gathered(int j) {
        if (columns[j].length == 0) {
            double[] column = new double[n];
            for (int i = 0; i < j; i++) {
                int start = lower.columnStart(i);
                boolean full = lower.columnStart(i + 1) - start == n - i;
                column[i] = full ? lower.value(start + j - i) : lower.get(j, i);
            }
            for (int e = lower.columnStart(j), end = lower.columnStart(j + 1); e < end; e++) {
                column[lower.rowIndex(e)] = lower.value(e);
            }
            columns[j] = column;
        }
        return columns[j];
    }
}
