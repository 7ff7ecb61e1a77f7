package org.qpblu.matrix;

import java.util.Arrays;

/** Checks raw arrays and brings them into the form that {@link SparseMatrix} holds, in linear time. */
final class Assembly {
    private Assembly() {}

    static void checkShape(int rows, int columns) {
        if (rows < 0 || columns < 0) {
            throw new IllegalArgumentException("a matrix cannot have " + rows + " rows and " + columns + " columns");
        }
    }

    static void checkLength(String what, int actual, int expected) {
        if (actual != expected) {
            throw new IllegalArgumentException(what + " has length " + actual + ", but must have length " + expected);
        }
    }

    static void checkIndices(String what, int[] indices, int limit, int entries) {
        if (indices.length != entries) {
            throw new IllegalArgumentException(
                    what + " has length " + indices.length + ", but values has length " + entries);
        }
        for (int k = 0; k < entries; k++) {
            if (indices[k] < 0 || indices[k] >= limit) {
                throw new IllegalArgumentException(
                        what + "[" + k + "] = " + indices[k] + " is out of range: need 0 <= index < " + limit);
            }
        }
    }

    static void checkStarts(String what, int[] starts, int count, int entries) {
        checkLength(what, starts.length, count + 1);
        if (starts[0] != 0) {
            throw new IllegalArgumentException(what + "[0] = " + starts[0] + ", but must be 0");
        }
        for (int j = 1; j <= count; j++) {
            if (starts[j] < starts[j - 1]) {
                throw new IllegalArgumentException(
                        what + "[" + j + "] = " + starts[j] + " is below the start before it, " + starts[j - 1]);
            }
        }
        if (starts[count] != entries) {
            throw new IllegalArgumentException(
                    what + "[" + count + "] = " + starts[count] + ", but values has length " + entries);
        }
    }

    /** Tells, in one pass, whether compressed columns pass every check and are sorted and free of duplicates. */
    static boolean isReady(int rows, int columns, int[] starts, int[] indices, double[] values) {
        boolean ready = starts.length == columns + 1
                && indices.length == values.length
                && starts[0] == 0
                && starts[columns] == values.length;
        for (int j = 0; ready && j < columns; j++) {
            ready = isReadyColumn(rows, starts[j], starts[j + 1], indices, values);
        }
        return ready;
    }

    private static boolean isReadyColumn(int rows, int from, int to, int[] indices, double[] values) {
        if (to < from || to > values.length) {
            return false;
        }
        int previous = -1;
        for (int k = from; k < to; k++) {
            if (indices[k] <= previous || !Double.isFinite(values[k])) {
                return false;
            }
            previous = indices[k];
        }
        return previous < rows;
    }

    /** Returns, for each position of a compressed form, the column (or row) in which it lies. */
    static int[] expand(int[] starts) {
        int[] owners = new int[starts[starts.length - 1]];
        for (int j = 0; j + 1 < starts.length; j++) {
            Arrays.fill(owners, starts[j], starts[j + 1], j);
        }
        return owners;
    }

    static SparseMatrix fromDense(double[][] dense) {
        int columns = dense.length == 0 ? 0 : dense[0].length;
        int[] starts = new int[columns + 1];
        for (int i = 0; i < dense.length; i++) {
            if (dense[i].length != columns) {
                throw new IllegalArgumentException(
                        "row " + i + " has length " + dense[i].length + ", but row 0 has length " + columns);
            }
            for (int j = 0; j < columns; j++) {
                starts[j + 1] += dense[i][j] == 0 ? 0 : 1;
            }
        }
        int[] next = accumulate(starts);
        int[] indices = new int[starts[columns]];
        double[] values = new double[indices.length];
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < columns; j++) {
                if (dense[i][j] != 0) {
                    indices[next[j]] = i;
                    values[next[j]++] = dense[i][j];
                }
            }
        }
        return new SparseMatrix(dense.length, columns, starts, indices, values).requireFinite();
    }

    static SparseMatrix fromTriplets(int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values) {
        return canonical(scatter(rows, columns, rowIndices, columnIndices, values));
    }

    /** Adopts compressed columns that may be unsorted or hold duplicates. */
    static SparseMatrix canonical(int rows, int columns, int[] starts, int[] indices, double[] values) {
        return canonical(new SparseMatrix(rows, columns, starts, indices, values));
    }

    private static SparseMatrix canonical(SparseMatrix raw) {
        if (isCanonical(raw)) {
            return raw;
        }
        // A transpose is a stable sort by row, so two of them sort each column and keep duplicates in input order.
        SparseMatrix sorted = raw.transpose().transpose();
        return isCanonical(sorted) ? sorted : sumDuplicates(sorted);
    }

    /** A stable counting sort of triplets by column. */
    static SparseMatrix scatter(int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values) {
        int[] starts = new int[columns + 1];
        for (int j : columnIndices) {
            starts[j + 1]++;
        }
        int[] next = accumulate(starts);
        int[] sortedRows = new int[values.length];
        double[] sortedValues = new double[values.length];
        for (int k = 0; k < values.length; k++) {
            int position = next[columnIndices[k]]++;
            sortedRows[position] = rowIndices[k];
            sortedValues[position] = values[k];
        }
        return new SparseMatrix(rows, columns, starts, sortedRows, sortedValues);
    }

    /** Turns counts into starts, and returns a copy to be used as insertion points. */
    private static int[] accumulate(int[] starts) {
        for (int j = 1; j < starts.length; j++) {
            starts[j] += starts[j - 1];
        }
        return starts.clone();
    }

    private static boolean isCanonical(SparseMatrix a) {
        for (int j = 0; j < a.columns(); j++) {
            for (int k = a.columnStart(j) + 1; k < a.columnStart(j + 1); k++) {
                if (a.rowIndex(k) <= a.rowIndex(k - 1)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static SparseMatrix sumDuplicates(SparseMatrix sorted) {
        int[] starts = new int[sorted.columns() + 1];
        int[] indices = new int[sorted.nonzeros()];
        double[] values = new double[indices.length];
        int size = 0;
        for (int j = 0; j < sorted.columns(); j++) {
            for (int k = sorted.columnStart(j); k < sorted.columnStart(j + 1); k++) {
                if (size > starts[j] && indices[size - 1] == sorted.rowIndex(k)) {
                    values[size - 1] += sorted.value(k);
                } else {
                    indices[size] = sorted.rowIndex(k);
                    values[size++] = sorted.value(k);
                }
            }
            starts[j + 1] = size;
        }
        return new SparseMatrix(
                sorted.rows(), sorted.columns(), starts, Arrays.copyOf(indices, size), Arrays.copyOf(values, size));
    }
}
