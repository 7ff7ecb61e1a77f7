package org.qpblu.small;

import static org.qpblu.arrays.Columns.GROUP;

import java.util.Arrays;
import org.qpblu.arrays.Columns;

/**
 * The factors L D L' of a positive definite matrix whose rows and columns come and go.
 *
 * <p>Column j holds column j of L below the diagonal and row j of L above it. Both substitutions are then combinations
 * of columns, which vectorize, and not inner products, which do not. Vectors have room for whole groups of columns.
 */
final class DenseLdl {
    private final double[][] columns;
    private final double[] pivots;
    private final double[] weights;

    /** Column j of L has no entry from this row on. It never falls as j rises. */
    private final int[] bottom;

    /** Row i of L has no entry before this column. */
    private final int[] top;

    private int allocated;
    private int written;
    private int order;

    /** Factors of order 0, which can grow to this order. */
    DenseLdl(int largest) {
        int room = Columns.padded(largest);
        columns = new double[room][];
        pivots = new double[room];
        weights = new double[room];
        bottom = new int[room];
        top = new int[room];
        Arrays.fill(bottom, room);
        // The zeros that fill the last group are divided by their pivots too.
        Arrays.fill(pivots, 1);
    }

    /** Makes room for this order. */
    void reserve(int count) {
        for (int end = Math.min(columns.length, Columns.padded(count)); allocated < end; allocated++) {
            columns[allocated] = new double[columns.length];
        }
    }

    double pivot(int j) {
        return pivots[j];
    }

    void clear() {
        order = 0;
    }

    /** The array for the next column, all zero. The caller writes the lower triangle into it, and eliminates it. */
    double[] nextColumn() {
        if (order < written) {
            Arrays.fill(columns[order], 0);
        }
        written = Math.max(written, order + 1);
        reserve(order + 1);
        return columns[order];
    }

    /** Factors the next column, whose entries end before row {@code end}, and returns its pivot. */
    double eliminate(int end) {
        int j = order++;
        int last = Math.max(Math.max(end, j + 1), j == 0 ? 0 : bottom[j - 1]);
        int first = j == 0 ? 0 : top[j - 1];
        while (first < j && bottom[first] <= j) {
            first++;
        }
        bottom[j] = last;
        top[j] = first;
        double[] column = columns[j];
        for (int k = first; k < j; k++) {
            column[k] = columns[k][j];
            weights[k] = -column[k] * pivots[k];
        }
        Columns.addCombination(columns, weights, first, j, column, j, last);
        double pivot = column[j];
        double inverse = 1 / pivot;
        for (int i = j + 1; i < last; i++) {
            column[i] *= inverse;
        }
        pivots[j] = pivot;
        return pivot;
    }

    /** Overwrites b with the solution of L D L' x = b. */
    void solve(double[] b) {
        border(b);
        backward(b);
    }

    /**
     * Overwrites b with the solution of L D x = b, and returns x'Dx. If b is the part of a new column above the
     * diagonal, these are the row that it would add to L and what that takes from its pivot.
     */
    double border(double[] b) {
        double taken = 0;
        for (int j = 0; j < order; j += GROUP) {
            double[] first = columns[j];
            double[] second = columns[j + 1];
            double p = b[j];
            double q = j + 1 < order ? b[j + 1] - first[j + 1] * p : 0;
            double r = j + 2 < order ? b[j + 2] - first[j + 2] * p - second[j + 2] * q : 0;
            double s = j + 3 < order ? b[j + 3] - first[j + 3] * p - second[j + 3] * q - columns[j + 2][j + 3] * r : 0;
            if (j + GROUP < order) {
                Columns.addFour(columns, j, -p, -q, -r, -s, b, j + GROUP, Math.min(order, bottom[j + 3]));
            }
            b[j] = p / pivots[j];
            b[j + 1] = q / pivots[j + 1];
            b[j + 2] = r / pivots[j + 2];
            b[j + 3] = s / pivots[j + 3];
            taken += (p * b[j] + q * b[j + 1]) + (r * b[j + 2] + s * b[j + 3]);
        }
        return taken;
    }

    /** Overwrites a result of {@link #border}, which is zero beyond the order, with the solution of L'x = that. */
    void backward(double[] x) {
        int groups = Columns.padded(order) / GROUP;
        for (int done = 0; done < groups; done++) {
            int j = (groups - 1 - done) * GROUP;
            double[] fourth = columns[j + 3];
            double[] third = columns[j + 2];
            double s = x[j + 3];
            double r = x[j + 2] - fourth[j + 2] * s;
            double q = x[j + 1] - fourth[j + 1] * s - third[j + 1] * r;
            double p = x[j] - fourth[j] * s - third[j] * r - columns[j + 1][j] * q;
            x[j] = p;
            x[j + 1] = q;
            x[j + 2] = r;
            if (j > 0) {
                Columns.addFour(columns, j, -p, -q, -r, -s, x, top[j], j);
            }
        }
    }

    /** Adds a last row and column, from the result of {@link #border}. Only for factors that were built this way. */
    void append(double[] row, double pivot) {
        reserve(order + 1);
        double[] column = columns[order];
        for (int k = 0; k < order; k++) {
            column[k] = row[k];
            columns[k][order] = row[k];
        }
        pivots[order++] = pivot;
    }

    /**
     * Deletes row and column p. The factors after p gain the rank-one term {@code d w w'} of that column, which is
     * stable because d is positive (Gill, Golub, Murray and Saunders, method C1).
     */
    void remove(int p) {
        double[] w = columns[p];
        double d = pivots[p];
        order--;
        for (int j = 0; j <= p; j++) {
            shiftUp(columns[j], p);
        }
        for (int j = p; j < order; j++) {
            double[] column = columns[j + 1];
            shiftUp(column, j);
            columns[j] = column;
            double entry = w[j];
            double pivot = Math.fma(d * entry, entry, pivots[j + 1]);
            double gain = d * entry / pivot;
            d *= pivots[j + 1] / pivot;
            pivots[j] = pivot;
            for (int i = j + 1; i < order; i++) {
                w[i] = Math.fma(-entry, column[i], w[i]);
                column[i] = Math.fma(gain, w[i], column[i]);
            }
            for (int k = p; k < j; k++) {
                column[k] = columns[k][j];
            }
        }
        columns[order] = w;
    }

    private void shiftUp(double[] column, int to) {
        for (int i = to; i < order; i++) {
            column[i] = column[i + 1];
        }
    }
}
