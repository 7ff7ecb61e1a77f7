package org.qpblu.matrix;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sparse symmetric matrix, held as its lower triangle.
 *
 * <p>Each factory says in its name whether it takes one triangle or both, and throws {@link IllegalArgumentException},
 * naming the entry, when it is given something else.
 */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class SymmetricMatrix implements Serializable {
    /**
     * How far H(i, j) and H(j, i) may differ, relative to the larger of them and of sqrt|H(i, i) H(j, j)|. The last
     * bounds the terms of an entry of B'B, so this admits the rounding error of sums with thousands of terms.
     */
    private static final double SYMMETRY_TOLERANCE = 1e-12;

    private final SparseMatrix lower;

    private SymmetricMatrix(SparseMatrix lower) {
        this.lower = lower;
    }

    /** Returns the matrix of order n with no entries. */
    public static SymmetricMatrix zero(int n) {
        return new SymmetricMatrix(SparseMatrix.zero(n, n));
    }

    /** Returns a diagonal matrix. Every diagonal entry is stored, zeros included. */
    public static SymmetricMatrix diagonal(double[] diagonal) {
        int n = diagonal.length;
        int[] starts = new int[n + 1];
        for (int j = 0; j <= n; j++) {
            starts[j] = j;
        }
        return new SymmetricMatrix(
                new SparseMatrix(n, n, starts, Arrays.copyOf(starts, n), diagonal.clone()).requireFinite());
    }

    /** Returns the symmetric matrix with the given entries on and below its diagonal. */
    public static SymmetricMatrix fromLowerTriangle(SparseMatrix lower) {
        requireSquare(lower);
        int j = firstColumnAboveDiagonal(lower);
        if (j >= 0) {
            throw wrongTriangle(lower.rowIndex(lower.columnStart(j)), j, "above", "lower");
        }
        return new SymmetricMatrix(lower);
    }

    /** Returns the symmetric matrix with the given entries on and above its diagonal. */
    public static SymmetricMatrix fromUpperTriangle(SparseMatrix upper) {
        requireSquare(upper);
        SparseMatrix lower = upper.transpose();
        int i = firstColumnAboveDiagonal(lower);
        if (i >= 0) {
            throw wrongTriangle(i, lower.rowIndex(lower.columnStart(i)), "below", "upper");
        }
        return new SymmetricMatrix(lower);
    }

    /** Returns the matrix given by both triangles. Mirror entries that differ only by rounding are averaged. */
    public static SymmetricMatrix fromFull(double[][] full) {
        int entries = entriesIfSymmetric(full);
        if (entries < 0) {
            return fromFull(SparseMatrix.fromDense(full));
        }
        int n = full.length;
        int[] starts = new int[n + 1];
        int[] indices = new int[entries];
        double[] values = new double[entries];
        for (int j = 0, size = 0; j < n; j++) {
            for (int i = j; i < n; i++) {
                if (full[j][i] != 0) {
                    indices[size] = i;
                    values[size++] = full[j][i];
                }
            }
            starts[j + 1] = size;
        }
        return new SymmetricMatrix(new SparseMatrix(n, n, starts, indices, values));
    }

    /** The nonzeros in one triangle of a square, finite and exactly symmetric matrix; -1 for any other. */
    private static int entriesIfSymmetric(double[][] full) {
        int entries = 0;
        for (int i = 0; i < full.length; i++) {
            if (full[i].length != full.length) {
                return -1;
            }
            for (int j = 0; j <= i; j++) {
                if (full[i][j] - full[j][i] != 0) {
                    return -1;
                }
                entries += full[i][j] == 0 ? 0 : 1;
            }
        }
        return entries;
    }

    /** Returns the matrix given by both triangles. Mirror entries that differ only by rounding are averaged. */
    public static SymmetricMatrix fromFull(SparseMatrix full) {
        requireSquare(full);
        int n = full.columns();
        SparseMatrix mirror = full.transpose();
        int[] starts = new int[n + 1];
        int[] indices = new int[full.nonzeros()];
        double[] values = new double[indices.length];
        int size = 0;
        for (int j = 0; j < n; j++) {
            // Merge column j with row j.
            int p = full.columnStart(j);
            int q = mirror.columnStart(j);
            while (p < full.columnStart(j + 1) || q < mirror.columnStart(j + 1)) {
                int i = Math.min(rowAt(full, j, p), rowAt(mirror, j, q));
                double below = rowAt(full, j, p) == i ? full.value(p++) : 0;
                double above = rowAt(mirror, j, q) == i ? mirror.value(q++) : 0;
                if (i >= j) {
                    indices[size] = i;
                    values[size++] = below == above ? below : average(full, i, j, below, above);
                }
            }
            starts[j + 1] = size;
        }
        return new SymmetricMatrix(
                new SparseMatrix(n, n, starts, Arrays.copyOf(indices, size), Arrays.copyOf(values, size)));
    }

    /** Returns the number of rows and of columns. */
    public int order() {
        return lower.columns();
    }

    /** Returns the entries on and below the diagonal. */
    public SparseMatrix lowerTriangle() {
        return lower;
    }

    /** Returns entry (i, j), from either triangle. */
    public double get(int i, int j) {
        return lower.get(Math.max(i, j), Math.min(i, j));
    }

    /** Returns the product Hx in a new array. */
    public double[] multiply(double[] x) {
        double[] product = lower.multiply(x);
        for (int j = 0; j < product.length; j++) {
            for (int k = lower.columnStart(j); k < lower.columnStart(j + 1); k++) {
                int i = lower.rowIndex(k);
                if (i != j) {
                    product[j] += lower.value(k) * x[i];
                }
            }
        }
        return product;
    }

    /** Returns H + delta I; for delta = 0, this matrix. */
    public SymmetricMatrix plusDiagonal(double delta) {
        if (delta == 0) {
            return this;
        }
        int n = order();
        int stored = lower.nonzeros();
        int[] rows = Arrays.copyOf(lower.rowIndices(), stored + n);
        int[] columns = Arrays.copyOf(Assembly.expand(lower.columnStarts()), stored + n);
        double[] values = Arrays.copyOf(lower.values(), stored + n);
        for (int j = 0; j < n; j++) {
            rows[stored + j] = j;
            columns[stored + j] = j;
            values[stored + j] = delta;
        }
        return new SymmetricMatrix(SparseMatrix.fromTriplets(n, n, rows, columns, values));
    }

    /** Tells whether the other object is a symmetric matrix with an equal lower triangle. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SymmetricMatrix matrix && lower.equals(matrix.lower);
    }

    @Override
    public int hashCode() {
        return lower.hashCode();
    }

    @Override
    public String toString() {
        return "symmetric " + lower + " in its lower triangle";
    }

    @Serial
    private Object writeReplace() {
        return lower.form(true);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw MatrixForm.bypassed();
    }

    private static int rowAt(SparseMatrix a, int column, int position) {
        return position < a.columnStart(column + 1) ? a.rowIndex(position) : Integer.MAX_VALUE;
    }

    private static double average(SparseMatrix full, int i, int j, double below, double above) {
        double diagonal = Math.sqrt(Math.abs(full.get(i, i))) * Math.sqrt(Math.abs(full.get(j, j)));
        double scale = Math.max(diagonal, Math.max(Math.abs(below), Math.abs(above)));
        if (Math.abs(below - above) > SYMMETRY_TOLERANCE * scale) {
            throw new IllegalArgumentException("the matrix is not symmetric: entry (" + i + ", " + j + ") is " + below
                    + ", but entry (" + j + ", " + i + ") is " + above
                    + ". For one triangle, use fromLowerTriangle or fromUpperTriangle");
        }
        return below / 2 + above / 2;
    }

    private static int firstColumnAboveDiagonal(SparseMatrix a) {
        for (int j = 0; j < a.columns(); j++) {
            if (rowAt(a, j, a.columnStart(j)) < j) {
                return j;
            }
        }
        return -1;
    }

    private static IllegalArgumentException wrongTriangle(int i, int j, String side, String triangle) {
        return new IllegalArgumentException("entry (" + i + ", " + j + ") is " + side + " the diagonal, outside the "
                + triangle + " triangle. For both triangles, use fromFull");
    }

    private static void requireSquare(SparseMatrix a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException(
                    "a symmetric matrix must be square, but this one is " + a.rows() + " x " + a.columns());
        }
    }
}
