package org.qpblu.data;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SparseVector;

/**
 * The matrix {@code [H A'; A 0]} over all variables and rows, both triangles, by columns with increasing rows. Column
 * {@code n + i} is row i of A, so one structure gives H, A and the row-wise copy of A.
 */
public final class FullKkt {
    /** A column this long, and this full between its ends, is also kept as a plain array for vectorized loops. */
    private static final int DENSE_LENGTH = 12;

    private static final double DENSE_SHARE = 0.5;

    /** A plain array starts at index 0, so it is worth its memory only up to this multiple of the entries. */
    private static final int DENSE_WASTE = 16;

    /** An entry of a plain array costs this much less than a sparse one. */
    private static final int DENSE_GAIN = 4;

    private final int[] batch = new int[4];
    private final int[] listed;
    private final int n;
    private final int size;
    private final int[] start;
    private final int[] below;
    private final int[] split;
    private final double[] diagonal;
    private final double[] @Nullable [] dense;
    private int[] index = new int[0];
    private double[] value = new double[0];

    FullKkt(int n, int m) {
        this.n = n;
        size = n + m;
        start = new int[size + 1];
        below = new int[size];
        listed = new int[size + 1];
        split = new int[n];
        diagonal = new double[size];
        dense = new double[size][];
    }

    /** Takes the lower triangle of H times {@code factor}, and A, with row and column k times {@code scale[k]}. */
    void load(SparseMatrix h, SparseMatrix a, double factor, double[] scale) {
        layOut(h, a);
        int[] next = below;
        System.arraycopy(start, 0, next, 0, size);
        for (int j = 0; j < n; j++) {
            int at = next[j];
            int firstBelow = at;
            diagonal[j] = 0;
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                int i = h.rowIndex(e);
                double entry = h.value(e) * (factor * scale[j] * scale[i]);
                put(at++, i, entry);
                if (i == j) {
                    diagonal[j] = entry;
                    firstBelow = at;
                } else {
                    put(next[i]++, j, entry);
                }
            }
            split[j] = at;
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                int k = n + a.rowIndex(e);
                double entry = a.value(e) * (scale[j] * scale[k]);
                put(at++, k, entry);
                put(next[k]++, j, entry);
            }
            below[j] = firstBelow;
        }
        for (int k = 0; k < size; k++) {
            mirror(k);
        }
    }

    private void layOut(SparseMatrix h, SparseMatrix a) {
        Arrays.fill(start, 0);
        for (int j = 0; j < n; j++) {
            start[j + 1] += h.columnStart(j + 1) - h.columnStart(j) + a.columnStart(j + 1) - a.columnStart(j);
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                start[h.rowIndex(e) + 1] += h.rowIndex(e) == j ? 0 : 1;
            }
        }
        for (int e = 0; e < a.nonzeros(); e++) {
            start[n + a.rowIndex(e) + 1]++;
        }
        for (int k = 0; k < size; k++) {
            start[k + 1] += start[k];
        }
        if (index.length < start[size]) {
            index = new int[start[size]];
            value = new double[start[size]];
        }
    }

    private void put(int at, int row, double entry) {
        index[at] = row;
        value[at] = entry;
    }

    private void mirror(int k) {
        int length = length(k);
        int end = length == 0 ? 0 : index[start[k + 1] - 1] + 1;
        if (length < DENSE_LENGTH || length < DENSE_SHARE * (end - index[start[k]]) || end / DENSE_WASTE > length) {
            dense[k] = null;
            return;
        }
        // Columns of one length can be added together.
        int whole = end <= n ? n : size;
        end = whole <= 3 * length ? whole : end;
        double[] column = dense[k];
        if (column == null || column.length != end) {
            column = new double[end];
            dense[k] = column;
        } else {
            Arrays.fill(column, 0);
        }
        for (int e = start[k]; e < start[k + 1]; e++) {
            column[index[e]] = value[e];
        }
    }

    /** The position of the first entry of column k; k may be the order. */
    public int start(int k) {
        return start[k];
    }

    /** The position of the first entry of column k that lies below the diagonal. */
    public int below(int k) {
        return below[k];
    }

    /** The position in the column of variable j at which H ends and A begins. */
    public int split(int j) {
        return split[j];
    }

    /** The number of entries in column k. */
    public int length(int k) {
        return start[k + 1] - start[k];
    }

    /** The row of the entry at a position. */
    public int index(int position) {
        return index[position];
    }

    /** The entry at a position. */
    public double value(int position) {
        return value[position];
    }

    /** The diagonal entry of column k. */
    public double diagonal(int k) {
        return diagonal[k];
    }

    /** The largest magnitude in column k, where a diagonal that is not zero stands for all of H. */
    public double largest(int k) {
        int from = diagonal[k] == 0 ? start[k] : split[k];
        return Math.max(Math.abs(diagonal[k]), Dense.largest(value, from, start[k + 1]));
    }

    /** Whether column k has no entry but zeros. */
    public boolean isEmpty(int k) {
        return length(k) == 0 || (value[start[k]] == 0 && largest(k) == 0);
    }

    /** The number of entries. */
    public int nonzeros() {
        return start[size];
    }

    /** Adds {@code alpha} times column k to {@code sum}. */
    public void addColumn(int k, double alpha, double[] sum) {
        double[] column = dense[k];
        if (column != null) {
            Dense.addMultiple(alpha, column, sum, index[start[k]], column.length);
            return;
        }
        for (int e = start[k], end = start[k + 1]; e < end; e++) {
            sum[index[e]] += alpha * value[e];
        }
    }

    /** Adds {@code alpha} times column k to {@code sum}. */
    public void addColumn(int k, double alpha, SparseVector sum) {
        for (int e = start[k], end = start[k + 1]; e < end; e++) {
            sum.add(index[e], alpha * value[e]);
        }
    }

    /** Adds {@code alpha} times column k to {@code high + low}, in twice the working precision. */
    public void addColumn(int k, double alpha, double[] high, double[] low) {
        for (int e = start[k], end = start[k + 1]; e < end; e++) {
            int i = index[e];
            double term = alpha * value[e];
            double sum = high[i] + term;
            low[i] += Dense.sumError(high[i], term, sum) + Math.fma(alpha, value[e], -term);
            high[i] = sum;
        }
    }

    /** Adds this matrix times {@code u} to {@code sum}. */
    public void addProduct(double[] u, double[] sum) {
        int count = 0;
        for (int k = 0; k < size; k++) {
            listed[count] = k;
            count += u[k] != 0 ? 1 : 0;
        }
        addProduct(listed, count, u, sum);
    }

    /** Adds the listed columns, each times its entry of {@code u}, to {@code sum}. Returns the entries read. */
    public long addProduct(int[] columns, int count, double[] u, double[] sum) {
        long touched = 0;
        int waiting = 0;
        for (int c = 0; c < count; c++) {
            int k = columns[c];
            int from = start[k];
            int to = start[k + 1];
            if (to - from < DENSE_LENGTH || dense[k] == null) {
                touched += to - from;
                double alpha = u[k];
                for (int e = from; e < to; e++) {
                    sum[index[e]] += alpha * value[e];
                }
                continue;
            }
            touched += (to - from) / DENSE_GAIN;
            if (waiting > 0 && column(k).length != column(batch[0]).length) {
                waiting = flush(waiting, u, sum);
            }
            batch[waiting++] = k;
            if (waiting == batch.length) {
                waiting = flush(waiting, u, sum);
            }
        }
        flush(waiting, u, sum);
        return touched;
    }

    /** Adds the waiting columns, all in one pass if the batch is full, and returns how many still wait. */
    private int flush(int waiting, double[] u, double[] sum) {
        if (waiting < batch.length) {
            for (int b = 0; b < waiting; b++) {
                addColumn(batch[b], u[batch[b]], sum);
            }
            return 0;
        }
        double[] a = column(batch[0]);
        double[] b = column(batch[1]);
        double[] c = column(batch[2]);
        double[] d = column(batch[3]);
        double ua = u[batch[0]];
        double ub = u[batch[1]];
        double uc = u[batch[2]];
        double ud = u[batch[3]];
        int from = a.length;
        for (int k : batch) {
            from = Math.min(from, index[start[k]]);
        }
        for (int i = from; i < a.length; i++) {
            sum[i] += (ua * a[i] + ub * b[i]) + (uc * c[i] + ud * d[i]);
        }
        return 0;
    }

    private double[] column(int k) {
        return Objects.requireNonNull(dense[k]);
    }
}
