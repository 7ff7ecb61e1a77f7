package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Buckets;
import org.qpblu.spi.KernelOptions.Pivoting;

/**
 * Finishes an LU factorization in dense storage. Each column is an array of its own, so that the compiler vectorizes
 * the updates. Rows and columns start in the order of their counts, which keeps some of the remaining zeros.
 */
final class DenseRest {
    /** Partial pivoting applies this many pivots to a column while it is in the cache. */
    private static final int PANEL = 32;

    /** Vectorized multiply-adds that take the time of one entry of a sparse operation. */
    private static final int SPEEDUP = 6;

    private final LuFactors factors;
    private double[][] a = new double[0][];
    private int[] rowOf = new int[0];
    private int[] columnOf = new int[0];
    private int[] placeOfRow = new int[0];
    private int m;
    private int n;
    private long multiplyAdds;

    DenseRest(LuFactors factors) {
        this.factors = factors;
    }

    /** The cost of the last call of {@link #factor}, in the units of {@link ActiveMatrix#operations}. */
    long operations() {
        return multiplyAdds / SPEEDUP;
    }

    /** Records the pivots of all that is active. Returns false if it was cancelled. */
    boolean factor(ActiveMatrix active, LuPivotRule rule, BooleanSupplier cancelled) {
        load(active);
        multiplyAdds = 3L * SPEEDUP * m * n;
        boolean partial = rule.pivoting() == Pivoting.PARTIAL;
        int k = 0;
        while (k < Math.min(m, n)) {
            if (cancelled.getAsBoolean()) {
                return false;
            }
            int first = k;
            while (k < Math.min(first + (partial ? PANEL : 1), Math.min(m, n))) {
                update(a[k], first, k);
                if (partial ? choosePartial(k, rule, active) : chooseRevealing(k, rule, active)) {
                    double[] column = a[k];
                    double pivot = column[k];
                    for (int i = k + 1; i < m; i++) {
                        column[i] /= pivot;
                    }
                    k++;
                } else {
                    swapColumns(k, --n);
                }
            }
            for (int j = k; j < n; j++) {
                update(a[j], first, k);
            }
        }
        record(k, active.terms);
        return true;
    }

    private void load(ActiveMatrix active) {
        rowOf = Room.atLeast(rowOf, active.height);
        placeOfRow = Room.atLeast(placeOfRow, active.height);
        columnOf = Room.atLeast(columnOf, active.width);
        for (int i = 0; i < active.height; i++) {
            if (active.rowCount[i] > 0) {
                active.rowBuckets.file(i, active.rowCount[i]);
            }
        }
        for (int j = 0; j < active.width; j++) {
            if (!active.columnLeft[j]) {
                active.columnChanged(j);
            }
        }
        m = list(active.rowBuckets, active.remainingColumns, rowOf);
        n = list(active.columnBuckets, active.remainingRows, columnOf);
        for (int i = 0; i < m; i++) {
            placeOfRow[rowOf[i]] = i;
        }
        if (a.length < n) {
            int old = a.length;
            a = Arrays.copyOf(a, n + n / 4);
            Arrays.fill(a, old, a.length, new double[0]);
        }
        LinePool columns = active.columns;
        for (int j = 0; j < n; j++) {
            a[j] = Room.atLeast(a[j], m);
            Arrays.fill(a[j], 0, m, 0);
            for (int p = columns.start[columnOf[j]], end = p + columns.length[columnOf[j]]; p < end; p++) {
                a[j][placeOfRow[columns.indices[p]]] = columns.values[p];
            }
        }
    }

    private static int list(Buckets buckets, int largestKey, int[] lines) {
        int count = 0;
        for (int key = 1; key <= largestKey; key++) {
            for (int line = buckets.first(key); line >= 0; line = buckets.after(line)) {
                lines[count++] = line;
            }
        }
        return count;
    }

    /** Applies pivots {@code from} up to {@code to} to a column, four at a time. */
    private void update(double[] x, int from, int to) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            double[] l0 = a[k];
            double[] l1 = a[k + 1];
            double[] l2 = a[k + 2];
            double u0 = x[k];
            double u1 = x[k + 1] - l0[k + 1] * u0;
            double u2 = x[k + 2] - l0[k + 2] * u0 - l1[k + 2] * u1;
            double u3 = x[k + 3] - l0[k + 3] * u0 - l1[k + 3] * u1 - l2[k + 3] * u2;
            x[k + 1] = u1;
            x[k + 2] = u2;
            x[k + 3] = u3;
            if (u0 != 0 || u1 != 0 || u2 != 0 || u3 != 0) {
                subtractFour(x, k, u0, u1, u2, u3);
            }
        }
        for (; k < to; k++) {
            if (x[k] != 0) {
                subtractOne(x, k, x[k]);
            }
        }
    }

    private void subtractFour(double[] x, int k, double u0, double u1, double u2, double u3) {
        double[] l0 = a[k];
        double[] l1 = a[k + 1];
        double[] l2 = a[k + 2];
        double[] l3 = a[k + 3];
        for (int i = k + 4, end = m; i < end; i++) {
            x[i] -= l0[i] * u0 + l1[i] * u1 + l2[i] * u2 + l3[i] * u3;
        }
        multiplyAdds += 4L * (m - k);
    }

    private void subtractOne(double[] x, int k, double u) {
        double[] l = a[k];
        for (int i = k + 1, end = m; i < end; i++) {
            x[i] -= l[i] * u;
        }
        multiplyAdds += 2L * (m - k);
    }

    /** Brings the first stable entry of column k to the diagonal. Returns false if the column is dependent. */
    private boolean choosePartial(int k, LuPivotRule rule, ActiveMatrix active) {
        double largest = Dense.largest(a[k], k, m);
        if (isNegligible(largest, k, rule, active)) {
            return false;
        }
        // The whole submatrix fills anyway, so a stricter threshold costs little here.
        double least = Math.max(rule.threshold(), 0.5) * largest;
        int i = k;
        while (!(Math.abs(a[k][i]) >= least)) {
            i++;
        }
        swapRows(k, i);
        return true;
    }

    /** Brings a rook or complete pivot to (k, k). Returns false if its column is dependent. */
    private boolean chooseRevealing(int k, LuPivotRule rule, ActiveMatrix active) {
        int column = k;
        if (rule.pivoting() == Pivoting.COMPLETE) {
            double best = 0;
            for (int j = k; j < n; j++) {
                double largest = Dense.largest(a[j], k, m);
                if (largest > best) {
                    best = largest;
                    column = j;
                }
            }
            multiplyAdds += (long) SPEEDUP * (m - k) * (n - k);
        }
        int row = k;
        for (int from = -1; from != column; ) {
            from = column;
            for (int i = k; i < m; i++) {
                row = Math.abs(a[column][i]) > Math.abs(a[column][row]) ? i : row;
            }
            for (int j = k; j < n; j++) {
                column = Math.abs(a[j][row]) > Math.abs(a[column][row]) ? j : column;
            }
        }
        swapColumns(k, column);
        swapRows(k, row);
        return !isNegligible(Math.abs(a[k][k]), k, rule, active);
    }

    private boolean isNegligible(double magnitude, int k, LuPivotRule rule, ActiveMatrix active) {
        double terms = Math.max(active.terms[columnOf[k]], Dense.largest(a[k], 0, k));
        return !(magnitude > rule.rankTolerance() * terms);
    }

    private void swapRows(int i, int other) {
        if (i != other) {
            for (int j = 0; j < n; j++) {
                double held = a[j][i];
                a[j][i] = a[j][other];
                a[j][other] = held;
            }
            swap(rowOf, i, other);
        }
    }

    private void swapColumns(int j, int other) {
        double[] held = a[j];
        a[j] = a[other];
        a[other] = held;
        swap(columnOf, j, other);
    }

    private static void swap(int[] names, int first, int second) {
        int held = names[first];
        names[first] = names[second];
        names[second] = held;
    }

    private void record(int rank, double[] terms) {
        for (int k = 0; k < rank; k++) {
            double[] column = a[k];
            for (int i = k + 1; i < rank; i++) {
                if (Math.abs(column[i]) > LuPivotRule.DROPPED) {
                    factors.addLower(rowOf[i], column[i]);
                }
                if (Math.abs(a[i][k]) > LuPivotRule.DROPPED * terms[columnOf[i]]) {
                    factors.addUpper(columnOf[i], a[i][k]);
                }
            }
            factors.addPivot(rowOf[k], columnOf[k], column[k]);
        }
    }
}
