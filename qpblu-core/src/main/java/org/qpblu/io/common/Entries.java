package org.qpblu.io.common;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.SizeLimits;
import org.qpblu.matrix.SparseMatrix;

/** A growing list of matrix entries, held in arrays, since a file may have many millions. */
public final class Entries extends AbstractList<Entries.Entry> {
    /** An entry, with the line that it came from. */
    public record Entry(int row, int column, double value, int line) {}

    final Diagnostics diagnostics;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private int[] lines = new int[16];
    private double[] values = new double[16];
    private int size;

    public Entries(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    public void add(int row, int column, double value, int line) throws BadInputException {
        diagnostics.limit(line, "a matrix has", size + 1, SizeLimits.ENTRIES, "entries");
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

    public void dropLast() {
        size--;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Entry get(int k) {
        return new Entry(rows[k], columns[k], values[k], lines[k]);
    }

    /** Returns the matrix, in which entries at one position are summed, with a warning. */
    public SparseMatrix toMatrix(int rowCount, int columnCount) throws BadInputException {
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
    public SparseMatrix sum(int rowCount, int columnCount) throws BadInputException {
        try {
            return matrix(rowCount, columnCount, Arrays.copyOf(values, size));
        } catch (IllegalArgumentException e) {
            int[] positions = positionsIn(matrix(rowCount, columnCount, new double[size]));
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

    /** Returns one row as a dense vector, in which entries at one position are summed, with a warning. */
    public double[] toVector(int row, int length) throws BadInputException {
        Entries selected = new Entries(diagnostics);
        for (int k = 0; k < size; k++) {
            if (rows[k] == row) {
                selected.add(0, columns[k], values[k], lines[k]);
            }
        }
        SparseMatrix vector = selected.toMatrix(1, length);
        return IntStream.range(0, length).mapToDouble(j -> vector.get(0, j)).toArray();
    }

    private SparseMatrix matrix(int rowCount, int columnCount, double[] numbers) {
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
