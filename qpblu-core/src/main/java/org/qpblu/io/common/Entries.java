package org.qpblu.io.common;

import java.util.Arrays;
import java.util.BitSet;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.SizeLimits;
import org.qpblu.matrix.SparseMatrix;

/**
 * A growing list of matrix entries, each with the line that it came from. It grows by blocks, because touching fresh
 * memory is a large part of reading a file once.
 */
public final class Entries {
    private static final String REPEATED = "an entry is given again; the values are added";
    private static final String OVERFLOW = "a coefficient, or a sum of repeated ones, is too large to hold";
    private static final int SHIFT = 12;
    private static final int MASK = (1 << SHIFT) - 1;

    /** Columns up to this length are sorted by insertion; the matrix sorts longer ones in linear time. */
    private static final int SHORT_COLUMN = 64;

    private final Diagnostics diagnostics;
    /** The row, the column and the line of each entry. */
    private int[][] places = {new int[3 * 16]};

    private double[][] values = {new double[16]};
    private int capacity = 16;
    private int size;
    private int lastColumn;
    private boolean inColumnOrder = true;

    public Entries(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    public void add(int row, int column, double value, int line) throws BadInputException {
        if (size == capacity) {
            grow(line);
        }
        int[] block = places[size >> SHIFT];
        int k = size & MASK;
        block[3 * k] = row;
        block[3 * k + 1] = column;
        block[3 * k + 2] = line;
        values[size++ >> SHIFT][k] = value;
        inColumnOrder &= column >= lastColumn;
        lastColumn = column;
    }

    private void grow(int line) throws BadInputException {
        if (size >= SizeLimits.ENTRIES) {
            throw diagnostics.error(
                    line, "a matrix has more than " + SizeLimits.ENTRIES + " entries, which is the limit");
        }
        int block = size >> SHIFT;
        if (block == values.length) {
            places = Arrays.copyOf(places, 2 * block);
            values = Arrays.copyOf(values, 2 * block);
        }
        int length = Math.min(2 * size, MASK + 1);
        places[block] = block == 0 ? Arrays.copyOf(places[0], 3 * length) : new int[3 * length];
        values[block] = block == 0 ? Arrays.copyOf(values[0], length) : new double[length];
        capacity = (block << SHIFT) + length;
    }

    public void removeLast() {
        size--;
    }

    public int size() {
        return size;
    }

    public int row(int k) {
        return places[k >> SHIFT][3 * (k & MASK)];
    }

    public int column(int k) {
        return places[k >> SHIFT][3 * (k & MASK) + 1];
    }

    public int line(int k) {
        return places[k >> SHIFT][3 * (k & MASK) + 2];
    }

    public double value(int k) {
        return values[k >> SHIFT][k & MASK];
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
            return inColumnOrder ? compress(rowCount, columnCount) : scatter(rowCount, columnCount, true);
        } catch (IllegalArgumentException e) {
            int[] positions = positionsIn(scatter(rowCount, columnCount, false));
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
            addTo(vector, seen, row, k);
        }
        return vector;
    }

    private void addTo(double[] vector, boolean[] seen, int row, int k) throws BadInputException {
        if (row(k) != row) {
            return;
        }
        int j = column(k);
        vector[j] = seen[j] ? vector[j] + value(k) : value(k);
        if (seen[j]) {
            diagnostics.warn(line(k), REPEATED);
            if (!Double.isFinite(vector[j])) {
                throw diagnostics.error(line(k), OVERFLOW);
            }
        }
        seen[j] = true;
    }

    private SparseMatrix compress(int rowCount, int columnCount) {
        int[] starts = new int[columnCount + 1];
        int[] rows = new int[size];
        double[] numbers = new double[size];
        for (int j = 0; j < columnCount; j++) {
            starts[j + 1] = copyColumn(j, starts[j], rows, numbers);
        }
        return SparseMatrix.fromCsc(rowCount, columnCount, starts, rows, numbers);
    }

    /** Copies the entries of column j, which begin at {@code start}, and returns where they end. */
    private int copyColumn(int j, int start, int[] rows, double[] numbers) {
        int k = start;
        for (; k < size; k++) {
            int[] block = places[k >> SHIFT];
            int place = 3 * (k & MASK);
            if (block[place + 1] != j) {
                break;
            }
            int at = k;
            for (int first = k - start < SHORT_COLUMN ? start : k; at > first && rows[at - 1] > block[place]; at--) {
                rows[at] = rows[at - 1];
                numbers[at] = numbers[at - 1];
            }
            rows[at] = block[place];
            numbers[at] = values[k >> SHIFT][k & MASK];
        }
        return k;
    }

    private SparseMatrix scatter(int rowCount, int columnCount, boolean withValues) {
        int[] rows = new int[size];
        int[] columns = new int[size];
        double[] numbers = new double[size];
        for (int k = 0; k < size; k++) {
            rows[k] = row(k);
            columns[k] = column(k);
            numbers[k] = withValues ? value(k) : 0;
        }
        return SparseMatrix.fromTriplets(rowCount, columnCount, rows, columns, numbers);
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
