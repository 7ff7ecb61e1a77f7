package org.qpblu.check;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;

/** A copy in plain arrays of a matrix that is mostly nonzero and stays the same from one check to the next. */
final class DenseCopy {
    private static final double DENSE_SHARE = 0.3;
    private static final int LEAST_ROWS = 8;

    private final boolean mirrored;
    private double[][] columns = {};
    private @Nullable SparseMatrix seen;
    private long seenEdits;
    private boolean filled;

    /** If {@code mirrored}, the matrices are lower triangles and the copy has both. */
    DenseCopy(boolean mirrored) {
        this.mirrored = mirrored;
    }

    /** Whether this now holds the matrix, after so many edits. It is copied when it comes for the second time. */
    @SuppressWarnings("ReferenceEquality")
    boolean holds(SparseMatrix matrix, long edits) {
        double entries = (mirrored ? 2.0 : 1.0) * matrix.nonzeros();
        if (matrix.rows() < LEAST_ROWS || entries <= DENSE_SHARE * matrix.rows() * matrix.columns()) {
            return false;
        }
        if (columns.length == 0) {
            columns = new double[matrix.columns()][matrix.rows()];
        }
        if (matrix != seen || edits != seenEdits) {
            seen = matrix;
            seenEdits = edits;
            filled = false;
        } else if (!filled) {
            fill(matrix);
        }
        return filled;
    }

    private void fill(SparseMatrix matrix) {
        for (double[] column : columns) {
            Arrays.fill(column, 0);
        }
        for (int j = 0; j < columns.length; j++) {
            for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
                columns[j][matrix.rowIndex(e)] = matrix.value(e);
                if (mirrored) {
                    columns[matrix.rowIndex(e)][j] = matrix.value(e);
                }
            }
        }
        filled = true;
    }

    /** Adds the product with {@code x} to {@code sum}, and the magnitudes of its terms to {@code size}. */
    void addProduct(double[] x, double[] sum, double[] size) {
        for (int j = 0; j < columns.length; j += 2) {
            int k = Math.min(j + 1, columns.length - 1);
            addPair(columns[j], x[j], columns[k], k == j ? 0 : x[k], sum, size);
        }
    }

    private static void addPair(double[] a, double alpha, double[] b, double beta, double[] sum, double[] size) {
        for (int i = 0; i < a.length; i++) {
            double first = alpha * a[i];
            double second = beta * b[i];
            sum[i] += first + second;
            size[i] += Math.abs(first) + Math.abs(second);
        }
    }

    /** Adds {@code alpha} times row i to {@code sum}, and the magnitudes to {@code size}. */
    void addRow(int i, double alpha, double[] sum, double[] size) {
        for (int j = 0; j < columns.length; j++) {
            double term = alpha * columns[j][i];
            sum[j] += term;
            size[j] += Math.abs(term);
        }
    }
}
