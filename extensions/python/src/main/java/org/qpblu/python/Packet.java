package org.qpblu.python;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * Reads, in turn, the arguments that {@code _packet.py} has put into one array: the length of a header, the header,
 * and the numbers. Errors name an argument as Python does.
 */
final class Packet {
    /** The header has a length for a vector, or one of these. */
    private static final int ABSENT = -1;

    private static final int SCALAR = -2;

    /** For a matrix it has one of these, or the number of entries in CSC form, and then the shape. */
    private static final int DENSE = -2;

    private final double[] data;
    private int header = 1;
    private int body;

    Packet(double[] data) {
        this.data = data;
        body = (int) data[0];
    }

    private int nextSize() {
        return (int) data[header++];
    }

    private double[] take(int count) {
        body += count;
        return Arrays.copyOfRange(data, body - count, body);
    }

    private int[] takeIndices(int count) {
        int[] indices = new int[count];
        for (int k = 0; k < count; k++) {
            indices[k] = (int) data[body++];
        }
        return indices;
    }

    /** The next vector, or null if it was not given. A scalar stands for every entry; a negative length admits any. */
    double @Nullable [] vector(String name, int length) {
        int size = nextSize();
        if (size == ABSENT) {
            return null;
        }
        if (size >= 0 && length >= 0 && size != length) {
            throw new IllegalArgumentException(name + " has length " + size + ", but must have length " + length);
        }
        double[] vector = size == SCALAR ? filled(length < 0 ? 1 : length, data[body++]) : take(size);
        for (int k = 0; k < vector.length; k++) {
            if (Double.isNaN(vector[k])) {
                throw new IllegalArgumentException(name + "[" + k + "] is NaN");
            }
        }
        return vector;
    }

    /** The next vector, with this value throughout if it was not given. */
    double[] vector(String name, int length, double otherwise) {
        double[] vector = vector(name, length);
        return vector == null ? filled(length, otherwise) : vector;
    }

    /** The next vector as places in a list of constants, with the first throughout if it was not given. */
    <T extends Enum<T>> List<T> constants(String name, int length, List<T> all) {
        double[] codes = vector(name, length, 0);
        List<T> constants = new ArrayList<>(length);
        for (int k = 0; k < length; k++) {
            int code = (int) codes[k];
            if (code != codes[k] || code < 0 || code >= all.size()) {
                throw new IllegalArgumentException(name + "[" + k + "] = " + codes[k] + " is no "
                        + all.get(0).getDeclaringClass().getSimpleName());
            }
            constants.add(all.get(code));
        }
        return constants;
    }

    static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    /** The next matrix, or null if it was not given. A negative number of rows admits any. */
    @Nullable
    SparseMatrix matrix(String name, int expectedRows, int expectedColumns) {
        int entries = nextSize();
        if (entries == ABSENT) {
            return null;
        }
        int rows = nextSize();
        int columns = nextSize();
        int wanted = expectedRows < 0 ? rows : expectedRows;
        if (rows != wanted || columns != expectedColumns) {
            throw new IllegalArgumentException(name + " has shape (" + rows + ", " + columns
                    + "), but must have shape (" + wanted + ", " + expectedColumns + ")");
        }
        try {
            if (entries != DENSE) {
                return SparseMatrix.fromCsc(
                        rows, columns, takeIndices(columns + 1), takeIndices(entries), take(entries));
            }
            double[][] dense = new double[rows][];
            Arrays.setAll(dense, i -> take(columns));
            return rows == 0 ? SparseMatrix.zero(0, columns) : SparseMatrix.fromDense(dense);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    /** The next matrix, which must hold both triangles, or null if it was not given. */
    @Nullable
    SymmetricMatrix symmetric(String name, int order) {
        SparseMatrix full = matrix(name, order, order);
        try {
            return full == null ? null : SymmetricMatrix.fromFull(full);
        } catch (IllegalArgumentException e) {
            String fault = String.valueOf(e.getMessage()).replaceFirst("\\. For one triangle.*", "");
            throw new IllegalArgumentException(name + ": " + fault + ". Give both triangles", e);
        }
    }
}
