package org.qpblu.sqp;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;

/** Turns the values of a program's pattern, in any order and with repeats, into a matrix stored by columns. */
final class Sparsity {
    private final SparseMatrix shape;
    private final int[] slots;

    private Sparsity(int rowCount, int columnCount, int[] rows, int[] columns) {
        shape = SparseMatrix.fromTriplets(rowCount, columnCount, rows, columns, Vectors.filled(rows.length, 1));
        int[] stored = shape.rowIndices();
        slots = new int[rows.length];
        for (int k = 0; k < slots.length; k++) {
            int j = columns[k];
            slots[k] = Arrays.binarySearch(stored, shape.columnStart(j), shape.columnStart(j + 1), rows[k]);
        }
    }

    static Sparsity ofJacobian(NonlinearProgram.Pattern pattern, int m, int n) {
        validate("Jacobian", pattern, m, n);
        return new Sparsity(m, n, pattern.rows(), pattern.columns());
    }

    /** A lower triangle with a whole diagonal. An entry above the diagonal stands for its mirror image. */
    static Sparsity ofHessian(NonlinearProgram.Pattern pattern, int n) {
        validate("Hessian", pattern, n, n);
        int count = pattern.rows().length;
        int[] rows = new int[count + n];
        int[] columns = new int[count + n];
        for (int k = 0; k < rows.length; k++) {
            rows[k] = k < count ? Math.max(pattern.rows()[k], pattern.columns()[k]) : k - count;
            columns[k] = k < count ? Math.min(pattern.rows()[k], pattern.columns()[k]) : k - count;
        }
        return new Sparsity(n, n, rows, columns);
    }

    private static void validate(String name, NonlinearProgram.Pattern pattern, int rowCount, int columnCount) {
        int[] rows = pattern.rows();
        int[] columns = pattern.columns();
        if (rows.length != columns.length) {
            throw new IllegalArgumentException("the " + name + " pattern has " + rows.length + " row indices, but "
                    + columns.length + " column indices");
        }
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] < 0 || rows[k] >= rowCount || columns[k] < 0 || columns[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + " of the " + name + " pattern is at (" + rows[k]
                        + ", " + columns[k] + "), outside the " + rowCount + " x " + columnCount + " matrix");
            }
        }
    }

    SparseMatrix matrix(double[] values) {
        double[] sums = new double[shape.nonzeros()];
        for (int k = 0; k < values.length; k++) {
            sums[slots[k]] += values[k];
        }
        return shape.withValues(sums);
    }
}
