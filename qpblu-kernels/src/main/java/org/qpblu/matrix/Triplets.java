package org.qpblu.matrix;

import java.util.Arrays;

/** A growing list of matrix entries, in any order. Entries at one position are summed. */
public final class Triplets {
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int size;

    /** An empty list. */
    public Triplets() {}

    /** Adds a value at (row, column), counted from 0. */
    public Triplets add(int row, int column, double value) {
        if (size == values.length) {
            rows = Arrays.copyOf(rows, size + size / 2);
            columns = Arrays.copyOf(columns, rows.length);
            values = Arrays.copyOf(values, rows.length);
        }
        rows[size] = row;
        columns[size] = column;
        values[size++] = value;
        return this;
    }

    /** Adds, to the lower triangle of H, what makes x'Hx/2 gain the term {@code coefficient * x[i] * x[j]}. */
    public Triplets addProduct(int i, int j, double coefficient) {
        return add(Math.max(i, j), Math.min(i, j), i == j ? 2 * coefficient : coefficient);
    }

    /** Returns the matrix of the entries so far, as {@link SparseMatrix#fromTriplets} does. */
    public SparseMatrix toMatrix(int rowCount, int columnCount) {
        return SparseMatrix.fromTriplets(
                rowCount,
                columnCount,
                Arrays.copyOf(rows, size),
                Arrays.copyOf(columns, size),
                Arrays.copyOf(values, size));
    }
}
