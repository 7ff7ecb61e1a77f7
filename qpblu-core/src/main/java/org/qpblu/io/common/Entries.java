package org.qpblu.io.common;

import java.util.Arrays;
import java.util.BitSet;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.SizeLimits;
import org.qpblu.matrix.SparseMatrix;

/** A growing list of matrix entries, each with the line that it came from. */
public final class Entries {
    private static final String REPEATED = "an entry is given again; the values are added";
    private static final String OVERFLOW = "a coefficient, or a sum of repeated ones, is too large to hold";

    private final Diagnostics diagnostics;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private int[] lines = new int[16];
    private double[] values = new double[16];
    private int size;

    public Entries(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    public void add(int row, int column, double value, int line) throws BadInputException {
        if (size >= SizeLimits.ENTRIES) {
            throw diagnostics.error(
                    line, "a matrix has more than " + SizeLimits.ENTRIES + " entries, which is the limit");
        }
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, size + size / 2);
            columns = Arrays.copyOf(columns, rows.length);
            lines = Arrays.copyOf(lines, rows.length);
            values = Arrays.copyOf(values, rows.length);
        }
        rows[size] = row;
        columns[size] = column;
        lines[size] = line;
        values[size++] = value;
    }

    public void removeLast() {
        size--;
    }

    public int size() {
        return size;
    }

    public int row(int k) {
        return rows[k];
    }

    public int column(int k) {
        return columns[k];
    }

    public int line(int k) {
        return lines[k];
    }

    public double value(int k) {
        return values[k];
    }

    /** Returns the matrix, in which entries at one position are summed, with a warning. */
    public SparseMatrix toMatrix(int rowCount, int columnCount) throws BadInputException {
        SparseMatrix matrix = sum(rowCount, columnCount);
        if (matrix.nonzeros() < size) {
            int[] positions = positionsIn(matrix);
            BitSet seen = new BitSet(size);
            for (int k = 0; k < size; k++) {
                if (seen.get(positions[k])) {
                    diagnostics.warn(line(k), REPEATED);
                }
                seen.set(positions[k]);
            }
        }
        return matrix;
    }

    /** Returns the matrix, in which entries at one position are summed. */
    public SparseMatrix sum(int rowCount, int columnCount) throws BadInputException {
        try {
            return matrix(rowCount, columnCount, Arrays.copyOf(values, size));
        } catch (IllegalArgumentException e) {
            int[] positions = positionsIn(matrix(rowCount, columnCount, new double[size]));
            double[] sums = new double[size];
            for (int k = 0; k < size; k++) {
                sums[positions[k]] += value(k);
                if (!Double.isFinite(sums[positions[k]])) {
                    throw diagnostics.error(line(k), OVERFLOW);
                }
            }
            throw e;
        }
    }

    /** Returns one row as a dense vector, in which entries at one position are summed, with a warning. */
    public double[] toVector(int row, int length) throws BadInputException {
        double[] vector = new double[length];
        boolean[] seen = new boolean[length];
        for (int k = 0; k < size; k++) {
            int j = columns[k];
            if (rows[k] == row) {
                if (seen[j]) {
                    diagnostics.warn(lines[k], REPEATED);
                }
                vector[j] = seen[j] ? vector[j] + values[k] : values[k];
                if (seen[j] && !Double.isFinite(vector[j])) {
                    throw diagnostics.error(lines[k], OVERFLOW);
                }
                seen[j] = true;
            }
        }
        return vector;
    }

    private SparseMatrix matrix(int rowCount, int columnCount, double[] numbers) {
        return SparseMatrix.fromTriplets(
                rowCount, columnCount, Arrays.copyOf(rows, size), Arrays.copyOf(columns, size), numbers);
    }

    private int[] positionsIn(SparseMatrix matrix) {
        int[] indices = matrix.rowIndices();
        int[] positions = new int[size];
        for (int k = 0; k < size; k++) {
            int j = column(k);
            positions[k] = Arrays.binarySearch(indices, matrix.columnStart(j), matrix.columnStart(j + 1), row(k));
        }
        return positions;
    }
}
