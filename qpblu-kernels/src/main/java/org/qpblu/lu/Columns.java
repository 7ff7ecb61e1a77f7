package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.spi.KktMatrix;

/** A matrix in compressed columns that is filled again and again in the same storage. */
public final class Columns {
    int rows;
    int count;
    int size;
    int[] starts = new int[16];
    int[] indices = new int[16];
    double[] values = new double[16];

    /** A matrix with no row and no column. */
    public Columns() {}

    /** Removes all columns and sets the number of rows. */
    public void reset(int rowCount) {
        rows = rowCount;
        count = 0;
        size = 0;
    }

    /** Appends an entry to the column that is being filled. */
    public void add(int row, double value) {
        if (size == indices.length) {
            reserve(size + 1);
        }
        indices[size] = row;
        values[size++] = value;
    }

    /** Ends the column that is being filled. */
    public void endColumn() {
        if (count + 2 > starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
        }
        starts[++count] = size;
    }

    /** The number of columns. */
    public int count() {
        return count;
    }

    /** The number of entries. */
    public int size() {
        return size;
    }

    /** Column j occupies positions {@code starts()[j]} up to {@code starts()[j + 1]}. */
    public int[] starts() {
        return starts;
    }

    /** The row of each entry. */
    public int[] indices() {
        return indices;
    }

    /** The value of each entry. */
    public double[] values() {
        return values;
    }

    /** Becomes both triangles of a KKT matrix, without its zeros and with the rows of each column in order. */
    public void setSymmetric(KktMatrix matrix) {
        int n = matrix.order();
        int[] from = matrix.columnStarts();
        int[] rowOf = matrix.rowIndices();
        double[] valueOf = matrix.values();
        startCounting(n, n);
        for (int j = 0; j < n; j++) {
            for (int p = from[j]; p < from[j + 1]; p++) {
                if (valueOf[p] != 0) {
                    starts[j + 2]++;
                    starts[rowOf[p] + 2] += rowOf[p] != j ? 1 : 0;
                }
            }
        }
        startPlacing();
        for (int j = 0; j < n; j++) {
            for (int p = from[j]; p < from[j + 1]; p++) {
                if (valueOf[p] != 0) {
                    place(rowOf[p], j, valueOf[p]);
                    if (rowOf[p] != j) {
                        place(j, rowOf[p], valueOf[p]);
                    }
                }
            }
        }
    }

    /** Becomes the transpose of {@code source}. */
    public void setTransposed(Columns source) {
        startCounting(source.count, source.rows);
        for (int p = 0; p < source.size; p++) {
            starts[source.indices[p] + 2]++;
        }
        startPlacing();
        for (int j = 0; j < source.count; j++) {
            for (int p = source.starts[j]; p < source.starts[j + 1]; p++) {
                place(j, source.indices[p], source.values[p]);
            }
        }
    }

    /** Becomes the transpose of the square {@code source}, with rows and columns numbered backwards. */
    void setTransposedBackwards(Columns source) {
        int last = source.count - 1;
        startCounting(source.count, source.count);
        for (int p = 0; p < source.size; p++) {
            starts[last - source.indices[p] + 2]++;
        }
        startPlacing();
        for (int j = last; j >= 0; j--) {
            for (int p = source.starts[j]; p < source.starts[j + 1]; p++) {
                place(last - j, last - source.indices[p], source.values[p]);
            }
        }
    }

    /** The largest magnitude in column j. */
    double largest(int j) {
        return Dense.largest(values, starts[j], starts[j + 1]);
    }

    /** The length of column j is to be counted in {@code starts[j + 2]}. */
    private void startCounting(int rowCount, int columnCount) {
        rows = rowCount;
        count = columnCount;
        starts = Room.atLeast(starts, count + 2);
        Arrays.fill(starts, 0, count + 2, 0);
    }

    /** Makes {@code starts[j + 1]} the start of column j, so that placing its entries leaves the end there. */
    private void startPlacing() {
        for (int j = 0; j < count; j++) {
            starts[j + 2] += starts[j + 1];
        }
        size = starts[count + 1];
        reserve(size);
    }

    private void place(int row, int column, double value) {
        int at = starts[column + 1]++;
        indices[at] = row;
        values[at] = value;
    }

    private void reserve(int entries) {
        if (entries > indices.length) {
            indices = Arrays.copyOf(indices, entries + entries / 2);
            values = Arrays.copyOf(values, indices.length);
        }
    }
}
