package org.qpblu.large;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Matrices;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.operator.HessianBlock;

/**
 * A stored dense H as an operator. It keeps the whole columns that it has gathered from the lower triangle. A round
 * moves few variables, so a product is the last one plus the columns of those.
 */
final class StoredColumns implements HessianBlock.Products {
    /** A vector with more nonzeros than this share is multiplied faster by one pass over the triangle. */
    private static final double SPARSE_SHARE = 0.5;

    /** Rounding errors grow with the way that x has gone. At this multiple of its size, the product starts afresh. */
    private static final double LONGEST_TRAVEL = 8;

    private final SymmetricMatrix h;
    private final SparseMatrix lower;
    private final int n;
    private final double[][] columns;
    private final double[] unit;
    private final double[] last;
    private final double[] image;
    private double travelled;

    StoredColumns(SymmetricMatrix h) {
        this.h = h;
        lower = h.lowerTriangle();
        n = h.order();
        columns = new double[n][0];
        unit = new double[n];
        Arrays.setAll(unit, j -> Math.sqrt(Math.abs(h.get(j, j))));
        last = new double[n];
        image = new double[n];
    }

    @Override
    public void multiply(double[] x, double[] product) {
        double size = 0;
        int nonzeros = 0;
        int changes = 0;
        for (int j = 0; j < n; j++) {
            size += unit[j] * Math.abs(x[j]);
            travelled += unit[j] * Math.abs(x[j] - last[j]);
            nonzeros += x[j] != 0 ? 1 : 0;
            changes += x[j] != last[j] ? 1 : 0;
        }
        if (changes >= nonzeros || changes > SPARSE_SHARE * n || travelled > LONGEST_TRAVEL * size) {
            Arrays.fill(last, 0);
            Arrays.fill(image, 0);
            travelled = size;
            changes = nonzeros;
        }
        if (changes > SPARSE_SHARE * n) {
            Matrices.addProduct(h, x, image);
        } else {
            for (int j = 0; j < n; j++) {
                if (x[j] != last[j]) {
                    Dense.addMultiple(x[j] - last[j], gathered(j), image, 0, n);
                }
            }
        }
        System.arraycopy(x, 0, last, 0, n);
        System.arraycopy(image, 0, product, 0, n);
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
