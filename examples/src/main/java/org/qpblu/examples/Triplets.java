package org.qpblu.examples;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;

/** Collects the entries of a sparse matrix. */
public final class Triplets {
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int count;

    /** Starts with no entries. */
    public Triplets() {}

    /** Adds an entry. A zero is stored too, which keeps the pattern the same from one matrix to the next. */
    public void add(int row, int column, double value) {
        if (count == values.length) {
            resize(2 * count + 1);
        }
        rows[count] = row;
        columns[count] = column;
        values[count++] = value;
    }

    /** The matrix of this shape with the entries so far. */
    public SparseMatrix toMatrix(int rowCount, int columnCount) {
        resize(count);
        return SparseMatrix.fromTriplets(rowCount, columnCount, rows, columns, values);
    }

    private void resize(int length) {
        rows = Arrays.copyOf(rows, length);
        columns = Arrays.copyOf(columns, length);
        values = Arrays.copyOf(values, length);
    }
}
