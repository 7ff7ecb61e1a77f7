package org.qpblu.data;

import static org.qpblu.arrays.Columns.GROUP;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Columns;
import org.qpblu.matrix.SparseMatrix;

/** A copy in plain arrays of the caller's H or A, for faster products where much of it is nonzero. */
public final class DenseCopy {
    /** From this share of nonzeros, vectorized loops beat indexed ones. */
    private static final double FASTER_SHARE = 0.1;

    /** From this share, the copy takes little more memory than the matrix. */
    private static final double COMPACT_SHARE = 0.3;

    /** Up to so many entries, memory is no concern. */
    private static final double SMALL_AREA = 2e5;

    /** Shorter columns do not repay the set-up of a vectorized loop. */
    private static final int LEAST_ROWS = 4;

    /** Reading more rows than this across the columns is slower than reading the columns whole. */
    private static final int FEW_ROWS = 12;

    /** A matrix this many times wider than high is also kept by rows, for the products with its transpose. */
    private static final int WIDE = 8;

    private static final double[][] NO_COLUMNS = {};
    private static final int[] NO_RANGES = {};

    private final UserData data;
    private final boolean ofHessian;
    private double[][] columns = NO_COLUMNS;
    private double[][] byRows = NO_COLUMNS;

    /** For each group of columns, its first row with an entry and the row after its last. */
    private int[] ranges = NO_RANGES;

    private @Nullable SparseMatrix seen;
    private long seenEdits;
    private boolean filled;

    private DenseCopy(UserData data, boolean ofHessian) {
        this.data = data;
        this.ofHessian = ofHessian;
    }

    /** A copy of both triangles of the stored part of H. */
    public static DenseCopy ofHessian(UserData data) {
        return new DenseCopy(data, true);
    }

    /** A copy of A. */
    public static DenseCopy ofRows(UserData data) {
        return new DenseCopy(data, false);
    }

    /** Whether this now holds the matrix. One product does not repay a copy, so it is made when asked for twice. */
    public boolean holds() {
        return follow(false);
    }

    /** Copies the matrix now if it is dense enough, and returns whether this holds it. */
    public boolean load() {
        return follow(true);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean follow(boolean atOnce) {
        SparseMatrix matrix = ofHessian ? data.hessian.lowerTriangle() : data.rows;
        long edits = ofHessian ? data.hessianEdits : data.rowEdits;
        boolean same = matrix == seen && edits == seenEdits;
        if (same && filled) {
            return true;
        }
        boolean dense = isDense(matrix);
        // The room is made for the second matrix at the latest, so that later solves allocate nothing.
        if (dense && columns.length == 0 && (atOnce || seen != null)) {
            allocate(matrix.rows());
        }
        seen = matrix;
        seenEdits = edits;
        filled = dense && (atOnce || same);
        if (filled) {
            fill(matrix);
        }
        return filled;
    }

    private boolean isDense(SparseMatrix matrix) {
        double area = (double) matrix.rows() * matrix.columns();
        double entries = (ofHessian ? 2.0 : 1.0) * matrix.nonzeros();
        return matrix.rows() >= LEAST_ROWS && entries > (area <= SMALL_AREA ? FASTER_SHARE : COMPACT_SHARE) * area;
    }

    private void allocate(int rows) {
        columns = new double[data.n][];
        for (int j = 0; j < data.n; j++) {
            columns[j] = new double[rows];
        }
        ranges = new int[2 * Columns.padded(data.n) / GROUP];
        byRows = rows > FEW_ROWS && data.n >= WIDE * rows ? new double[rows][data.n] : NO_COLUMNS;
    }

    private void fill(SparseMatrix matrix) {
        for (int j = 0; j < columns.length; j++) {
            Arrays.fill(columns[j], ranges[j / GROUP * 2], ranges[j / GROUP * 2 + 1], 0);
        }
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            int end = matrix.columnStart(j + 1);
            for (int e = matrix.columnStart(j); e < end; e++) {
                column[matrix.rowIndex(e)] = matrix.value(e);
            }
            for (int e = matrix.columnStart(j); ofHessian && e < end; e++) {
                columns[matrix.rowIndex(e)][j] = matrix.value(e);
            }
            for (int i = 0; i < byRows.length; i++) {
                byRows[i][j] = column[i];
            }
        }
        for (int j = 0; j < columns.length; j += GROUP) {
            findRange(j, matrix.rows());
        }
    }

    private void findRange(int first, int rows) {
        int top = rows;
        int bottom = 0;
        for (int j = first; j < Math.min(first + GROUP, columns.length); j++) {
            int i = 0;
            while (i < top && columns[j][i] == 0) {
                i++;
            }
            top = i;
            i = rows;
            while (i > bottom && columns[j][i - 1] == 0) {
                i--;
            }
            bottom = i;
        }
        ranges[first / GROUP * 2] = Math.min(top, bottom);
        ranges[first / GROUP * 2 + 1] = bottom;
    }

    /** Adds the product with {@code x} to {@code sum}. */
    public void addProduct(double[] x, double[] sum) {
        for (int j = 0, at = 0; j < columns.length; j += GROUP, at += 2) {
            Columns.addGroup(columns, x, j, columns.length, sum, ranges[at], ranges[at + 1]);
        }
    }

    /** Adds the product with {@code x} to {@code sum}, and the magnitudes of its terms to {@code size}. */
    public void addProduct(double[] x, double[] sum, double[] size) {
        for (int j = 0; j < columns.length; j += 2) {
            int k = Math.min(j + 1, columns.length - 1);
            int at = j / GROUP * 2;
            if (x[j] != 0 || x[k] != 0) {
                Columns.addPair(columns[j], x[j], columns[k], k == j ? 0 : x[k], sum, size, ranges[at], ranges[at + 1]);
            }
        }
    }

    /** Subtracts the transpose times {@code y} from {@code sum}, and adds the magnitudes to {@code size}. */
    public void subtractTransposed(double[] y, double[] sum, double[] size) {
        int nonzeros = 0;
        for (double entry : y) {
            nonzeros += entry == 0 ? 0 : 1;
        }
        if (byRows.length == 0 && nonzeros > FEW_ROWS && 2 * nonzeros > y.length) {
            subtractByColumns(y, sum, size);
            return;
        }
        int waiting = -1;
        for (int i = 0; i < y.length; i++) {
            if (y[i] != 0 && waiting < 0) {
                waiting = i;
            } else if (y[i] != 0) {
                subtractRows(waiting, y[waiting], i, y[i], sum, size);
                waiting = -1;
            }
        }
        if (waiting >= 0) {
            subtractRows(waiting, y[waiting], waiting, 0, sum, size);
        }
    }

    private void subtractByColumns(double[] y, double[] sum, double[] size) {
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double total = 0;
            double magnitude = 0;
            for (int i = 0; i < y.length; i++) {
                double term = y[i] * column[i];
                total += term;
                magnitude += Math.abs(term);
            }
            sum[j] -= total;
            size[j] += magnitude;
        }
    }

    private void subtractRows(int upper, double p, int lower, double q, double[] sum, double[] size) {
        if (byRows.length > 0) {
            Columns.addPair(byRows[upper], -p, byRows[lower], -q, sum, size, 0, columns.length);
            return;
        }
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double first = p * column[upper];
            double second = q * column[lower];
            sum[j] -= first + second;
            size[j] += Math.abs(first) + Math.abs(second);
        }
    }

    /** Column j; not a copy. */
    public double[] column(int j) {
        return columns[j];
    }
}
