package org.qpblu.io;

import java.util.Arrays;
import java.util.BitSet;
import org.qpblu.matrix.SparseMatrix;

/** A growing list of matrix entries, each with the line that it came from. */
final class Entries {
    private final Diagnostics diagnostics;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private int[] lines = new int[16];
    private double[] values = new double[16];
    private int size;

    Entries(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    void add(int row, int column, double value, int line) throws FileFormatException {
        if (size == values.length) {
            grow(line);
        }
        rows[size] = row;
        columns[size] = column;
        lines[size] = line;
        values[size++] = value;
    }

    private void grow(int line) throws FileFormatException {
        if (size >= Limits.ENTRIES) {
            throw diagnostics.error(line, "a matrix has more than " + Limits.ENTRIES + " entries, which is the limit");
        }
        int capacity = Math.min(2 * size, Limits.ENTRIES);
        rows = Arrays.copyOf(rows, capacity);
        columns = Arrays.copyOf(columns, capacity);
        lines = Arrays.copyOf(lines, capacity);
        values = Arrays.copyOf(values, capacity);
    }

    void removeLast() {
        size--;
    }

    int size() {
        return size;
    }

    int row(int k) {
        return rows[k];
    }

    int column(int k) {
        return columns[k];
    }

    double value(int k) {
        return values[k];
    }

    int line(int k) {
        return lines[k];
    }

    /** Moves each entry of row i to row {@code target[i]}, and removes it if that is negative. */
    void renumberRows(int[] target) {
        int kept = 0;
        for (int k = 0; k < size; k++) {
            if (target[rows[k]] >= 0) {
                rows[kept] = target[rows[k]];
                columns[kept] = columns[k];
                lines[kept] = lines[k];
                values[kept++] = values[k];
            }
        }
        size = kept;
    }

    /** Returns the matrix, in which entries at one position are summed, with a warning. */
    SparseMatrix toMatrix(int rowCount, int columnCount) throws FileFormatException {
        SparseMatrix matrix = sum(rowCount, columnCount);
        if (matrix.nonzeros() < size) {
            int[] positions = positionsIn(matrix);
            BitSet seen = new BitSet(size);
            for (int k = 0; k < size; k++) {
                if (seen.get(positions[k])) {
                    diagnostics.warn(lines[k], "an entry is given again; the values are added");
                }
                seen.set(positions[k]);
            }
        }
        return matrix;
    }

    /** Returns the matrix, in which entries at one position are summed. */
    SparseMatrix sum(int rowCount, int columnCount) throws FileFormatException {
        try {
            return assemble(rowCount, columnCount, Arrays.copyOf(values, size));
        } catch (IllegalArgumentException e) {
            int[] positions = positionsIn(assemble(rowCount, columnCount, new double[size]));
            double[] sums = new double[size];
            for (int k = 0; k < size; k++) {
                sums[positions[k]] += values[k];
                if (!Double.isFinite(sums[positions[k]])) {
                    throw diagnostics.error(lines[k], "a coefficient, or a sum of repeated ones, is too large to hold");
                }
            }
            throw e;
        }
    }

    /** Returns the sums of the values by column, as a dense vector. */
    double[] toVector(int length) throws FileFormatException {
        SparseMatrix row = toMatrix(1, length);
        double[] vector = new double[length];
        for (int j = 0; j < length; j++) {
            vector[j] = row.get(0, j);
        }
        return vector;
    }

    private SparseMatrix assemble(int rowCount, int columnCount, double[] numbers) {
        return SparseMatrix.fromTriplets(
                rowCount, columnCount, Arrays.copyOf(rows, size), Arrays.copyOf(columns, size), numbers);
    }

    private int[] positionsIn(SparseMatrix matrix) {
        int[] indices = matrix.rowIndices();
        int[] positions = new int[size];
        for (int k = 0; k < size; k++) {
            int j = columns[k];
            positions[k] = Arrays.binarySearch(indices, matrix.columnStart(j), matrix.columnStart(j + 1), rows[k]);
        }
        return positions;
    }
}
