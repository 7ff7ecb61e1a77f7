package org.qpblu.matrix;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparse matrix of finite numbers, in compressed sparse column (CSC) form with sorted rows.
 *
 * <p>The factories copy their input, count indices from 0 and sum duplicate entries. Explicit zeros of sparse input
 * are kept, so that a pattern stays the same while its values change. Bad input throws
 * {@link IllegalArgumentException} naming the place.
 */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class SparseMatrix implements Serializable {
    private final int rows;
    private final int columns;
    private final int[] starts;
    private final int[] indices;
    private final double[] values;

    /** Adopts arrays that are already sorted and free of duplicates. */
    SparseMatrix(int rows, int columns, int[] starts, int[] indices, double[] values) {
        this.rows = rows;
        this.columns = columns;
        this.starts = starts;
        this.indices = indices;
        this.values = values;
    }

    /** Returns a matrix with no entries. */
    public static SparseMatrix zero(int rows, int columns) {
        Assembly.checkShape(rows, columns);
        return new SparseMatrix(rows, columns, new int[columns + 1], new int[0], new double[0]);
    }

    /** Returns the matrix whose entry (i, j) is {@code dense[i][j]}. Zeros are not stored. */
    public static SparseMatrix fromDense(double[][] dense) {
        return Assembly.fromDense(dense);
    }

    /** Returns the matrix with {@code values[k]} at ({@code rowIndices[k]}, {@code columnIndices[k]}), in any order. */
    public static SparseMatrix fromTriplets(
            int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values) {
        Assembly.checkShape(rows, columns);
        Assembly.checkIndices("rowIndices", rowIndices, rows, values.length);
        Assembly.checkIndices("columnIndices", columnIndices, columns, values.length);
        return Assembly.fromTriplets(rows, columns, rowIndices, columnIndices, values)
                .requireFinite();
    }

    /**
     * Returns the matrix whose column j lies at positions {@code columnStarts[j]} to {@code columnStarts[j + 1] - 1} of
     * the other two arrays, in any order.
     */
    public static SparseMatrix fromCsc(int rows, int columns, int[] columnStarts, int[] rowIndices, double[] values) {
        Assembly.checkShape(rows, columns);
        int[] starts = columnStarts.clone();
        int[] indices = rowIndices.clone();
        double[] entries = values.clone();
        if (Assembly.isReady(rows, columns, starts, indices, entries)) {
            return new SparseMatrix(rows, columns, starts, indices, entries);
        }
        Assembly.checkStarts("columnStarts", starts, columns, entries.length);
        Assembly.checkIndices("rowIndices", indices, rows, entries.length);
        return Assembly.canonical(rows, columns, starts, indices, entries).requireFinite();
    }

    /**
     * Returns the matrix whose row i lies at positions {@code rowStarts[i]} to {@code rowStarts[i + 1] - 1} of the
     * other two arrays, in any order.
     */
    public static SparseMatrix fromCsr(int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values) {
        Assembly.checkShape(rows, columns);
        Assembly.checkStarts("rowStarts", rowStarts, rows, values.length);
        Assembly.checkIndices("columnIndices", columnIndices, columns, values.length);
        return Assembly.fromTriplets(rows, columns, Assembly.expand(rowStarts), columnIndices, values)
                .requireFinite();
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /** Returns the number of stored entries, explicit zeros included. */
    public int nonzeros() {
        return values.length;
    }

    /** Returns the position of the first entry of column j; for {@code j == columns()}, the number of entries. */
    public int columnStart(int j) {
        return starts[j];
    }

    /** Returns the row of the entry at position k. */
    public int rowIndex(int k) {
        return indices[k];
    }

    /** Returns the value of the entry at position k. */
    public double value(int k) {
        return values[k];
    }

    /** Returns entry (i, j), which is 0 if it is not stored. */
    public double get(int i, int j) {
        Objects.checkIndex(i, rows);
        Objects.checkIndex(j, columns);
        int k = Arrays.binarySearch(indices, starts[j], starts[j + 1], i);
        return k < 0 ? 0 : values[k];
    }

    /** Returns a copy of the {@code columns() + 1} column starts. */
    public int[] columnStarts() {
        return starts.clone();
    }

    /** Returns a copy of the rows of all entries, column by column. */
    public int[] rowIndices() {
        return indices.clone();
    }

    /** Returns a copy of the values of all entries, column by column. */
    public double[] values() {
        return values.clone();
    }

    /** Returns a matrix that shares this pattern and holds other values, given in the order of {@link #values()}. */
    public SparseMatrix withValues(double[] newValues) {
        Assembly.checkLength("values", newValues.length, values.length);
        return new SparseMatrix(rows, columns, starts, indices, newValues.clone()).requireFinite();
    }

    /** Tells whether the other matrix has the same shape and stores the same positions. */
    public boolean hasSamePattern(SparseMatrix other) {
        // Arrays.equals answers at once for the shared arrays of withValues.
        return rows == other.rows && Arrays.equals(starts, other.starts) && Arrays.equals(indices, other.indices);
    }

    /** Returns the transpose, whose columns are the rows of this matrix. */
    public SparseMatrix transpose() {
        return Assembly.scatter(columns, rows, Assembly.expand(starts), indices, values);
    }

    /** Returns the product Ax in a new array. */
    public double[] multiply(double[] x) {
        Assembly.checkLength("x", x.length, columns);
        double[] product = new double[rows];
        for (int j = 0; j < columns; j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
                product[indices[k]] += values[k] * x[j];
            }
        }
        return product;
    }

    /** Tells whether the other object is a matrix with the same pattern and bit for bit the same values. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparseMatrix matrix && hasSamePattern(matrix) && Arrays.equals(values, matrix.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(rows, Arrays.hashCode(starts), Arrays.hashCode(indices), Arrays.hashCode(values));
    }

    @Override
    public String toString() {
        return rows + " x " + columns + " matrix with " + values.length + " entries";
    }

    @Serial
    private Object writeReplace() {
        return form(false);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw MatrixForm.bypassed();
    }

    MatrixForm form(boolean symmetric) {
        return new MatrixForm(MatrixForm.VERSION, symmetric, rows, columns, starts, indices, values);
    }

    SparseMatrix requireFinite() {
        for (int k = 0; k < values.length; k++) {
            if (!Double.isFinite(values[k])) {
                throw new IllegalArgumentException("matrix entry (" + indices[k] + ", " + Assembly.expand(starts)[k]
                        + ") is " + values[k] + ", but must be finite");
            }
        }
        return this;
    }
}
