package org.qpblu.ldl;

import java.util.Arrays;
import org.qpblu.matrix.SparseVector;
import org.qpblu.ordering.Room;

/**
 * Solves with finished factors. The space between L and U is numbered by pivot position.
 *
 * <p>A sparse solve keeps one bit for each position that it has touched, and takes the next set bit as its next
 * pivot. That visits the reach in order without a search. Once it has spent what a plain sweep of the rest would cost
 * in overhead, it sweeps.
 */
final class Solves {
    /** Smaller entries are dropped: they would decay into subnormal numbers, which are slow. */
    private static final double NEGLIGIBLE = 1e-60;

    /** Factors with more entries than this, and long columns, are not worth a copy by rows. */
    private static final int LARGEST_COPY = 1 << 22;

    private static final int LONG_COLUMN = 16;

    private final Factors factors;

    /** Zero between solves, as are the bits. */
    private double[] work = Room.NO_REALS;

    private long[] bits = {};
    private int[] rowStarts = Room.NO_INTS;
    private int[] rowColumns = Room.NO_INTS;
    private double[] rowValues = Room.NO_REALS;
    private boolean hasRows;

    /** A running mean of the share of L that solves with U have needed. */
    private double backwardShare;

    Solves(Factors factors) {
        this.factors = factors;
    }

    /** Takes note of new factors. The copy by rows is made when first needed, in room that may be reserved now. */
    void prepare(boolean reserveRows) {
        work = Room.atLeast(work, factors.size);
        if (bits.length <= work.length >> 6) {
            bits = new long[(work.length >> 6) + 1];
        }
        hasRows = false;
        backwardShare = 0;
        if (reserveRows && isWorthCopying()) {
            reserveRows();
        }
    }

    void solve(double[] b) {
        int[] order = factors.order;
        int size = factors.size;
        double[] x = work;
        for (int k = 0; k < size; k++) {
            x[k] = b[order[k]];
        }
        Sweeps.forward(factors, x);
        Sweeps.diagonal(factors, x);
        Sweeps.backward(factors, x);
        for (int k = 0; k < size; k++) {
            b[order[k]] = x[k];
        }
        Arrays.fill(x, 0, size, 0);
    }

    void solveL(SparseVector b) {
        double[] out = b.values();
        int[] listed = b.indices();
        int size = factors.size;
        int first = size;
        for (int t = 0; t < b.count(); t++) {
            int k = factors.positions[listed[t]];
            put(k, out[listed[t]]);
            out[listed[t]] = 0;
            first = Math.min(first, k);
        }
        int words = (size + 63) >> 6;
        int count = 0;
        int spent = 2 * b.count();
        for (int word = first >> 6; word < words; word++) {
            if (bits[word] == 0) {
                continue;
            }
            if (spent > size - (word << 6)) {
                Arrays.fill(bits, word, words, 0);
                Sweeps.forward(factors, work, word << 6);
                count = collect(b, count, word << 6);
                break;
            }
            do {
                long set = bits[word];
                int k = (word << 6) + Long.numberOfTrailingZeros(set);
                bits[word] = set & (set - 1);
                double xk = work[k];
                work[k] = 0;
                if (!(Math.abs(xk) < NEGLIGIBLE)) {
                    out[k] = xk;
                    listed[count++] = k;
                    int from = factors.starts[k];
                    int to = factors.starts[k + 1];
                    spread(factors.rows, factors.rowStarts[k] - from, factors.values, from, to, xk);
                    spent += to - from + 2;
                }
            } while (bits[word] != 0);
        }
        b.setCount(count);
        if (factors.nullity > 0) {
            dropDependent(b);
        }
    }

    private void put(int k, double value) {
        work[k] = value;
        bits[k >> 6] |= 1L << k;
    }

    private void spread(int[] targets, int shift, double[] values, int from, int to, double factor) {
        double[] x = work;
        long[] touched = bits;
        for (int p = from; p < to; p++) {
            int i = targets[p + shift];
            x[i] -= values[p] * factor;
            touched[i >> 6] |= 1L << i;
        }
    }

    private int collect(SparseVector b, int listedSoFar, int from) {
        double[] out = b.values();
        int[] listed = b.indices();
        int count = listedSoFar;
        for (int k = from; k < factors.size; k++) {
            double xk = work[k];
            if (!(Math.abs(xk) < NEGLIGIBLE)) {
                out[k] = xk;
                listed[count++] = k;
            }
        }
        Arrays.fill(work, from, factors.size, 0);
        return count;
    }

    private void dropDependent(SparseVector b) {
        int[] listed = b.indices();
        int count = 0;
        for (int t = 0; t < b.count(); t++) {
            if (factors.isDependent(listed[t])) {
                b.values()[listed[t]] = 0;
            } else {
                listed[count++] = listed[t];
            }
        }
        b.setCount(count);
    }

    void solveD(SparseVector b) {
        double[] x = b.values();
        int[] listed = b.indices();
        int end = b.count();
        // List both halves of each pair, so that the lesser half can do the work of both.
        for (int t = factors.pairs == 0 ? -1 : end - 1; t >= 0; t--) {
            int mate = factors.mates[listed[t]];
            if (x[mate] == 0 && mate != listed[t]) {
                listed[end++] = mate;
            }
        }
        for (int t = 0; t < end; t++) {
            int k = listed[t];
            int mate = factors.mates[k];
            if (mate >= k) {
                double first = x[k];
                double second = x[mate];
                x[mate] = factors.diagonal[mate] * second + factors.coupling[k] * first;
                x[k] = factors.diagonal[k] * first + factors.coupling[k] * second;
            }
        }
        int count = 0;
        for (int t = 0; t < end; t++) {
            int k = listed[t];
            listed[count] = k;
            count += x[k] != 0 ? 1 : 0;
        }
        b.setCount(count);
    }

    void solveU(SparseVector b) {
        solveD(b);
        double[] out = b.values();
        int[] listed = b.indices();
        int last = -1;
        for (int t = 0; t < b.count(); t++) {
            int k = listed[t];
            put(k, out[k]);
            out[k] = 0;
            last = Math.max(last, k);
        }
        int size = factors.size;
        if (backwardShare > 0.4 || !isWorthCopying()) {
            Arrays.fill(bits, 0, (last >> 6) + 1, 0);
            Sweeps.backward(factors, work);
            int count = 0;
            for (int k = 0; k < size; k++) {
                if (!(Math.abs(work[k]) < NEGLIGIBLE)) {
                    out[factors.order[k]] = work[k];
                    listed[count++] = factors.order[k];
                }
            }
            Arrays.fill(work, 0, size, 0);
            b.setCount(count);
        } else {
            backwardOverReach(b, last);
        }
        int count = b.count();
        double share = hasRows ? neededEntries(b) / (size + factors.entries() + 1.0) : count / (size + 1.0);
        backwardShare += 0.25 * (share - backwardShare);
    }

    /** Estimates from a sample how many entries of L a solution has needed. */
    private double neededEntries(SparseVector b) {
        int stride = b.count() / 16 + 1;
        double sum = 0;
        for (int t = stride / 2; t < b.count(); t += stride) {
            int k = factors.positions[b.indices()[t]];
            sum += rowStarts[k + 1] - rowStarts[k] + 1;
        }
        return sum * stride;
    }

    private void backwardOverReach(SparseVector b, int last) {
        if (!hasRows) {
            copyByRows();
        }
        double[] out = b.values();
        int[] listed = b.indices();
        int count = 0;
        for (int word = last >> 6; word >= 0; word--) {
            while (bits[word] != 0) {
                int k = (word << 6) + 63 - Long.numberOfLeadingZeros(bits[word]);
                bits[word] ^= 1L << k;
                double xk = work[k];
                work[k] = 0;
                if (!(Math.abs(xk) < NEGLIGIBLE)) {
                    out[factors.order[k]] = xk;
                    listed[count++] = factors.order[k];
                    spread(rowColumns, 0, rowValues, rowStarts[k], rowStarts[k + 1], xk);
                }
            }
        }
        b.setCount(count);
    }

    private boolean isWorthCopying() {
        return factors.entries() <= Math.max(LARGEST_COPY, (long) LONG_COLUMN * factors.size);
    }

    private void reserveRows() {
        rowStarts = Room.atLeast(rowStarts, factors.size + 2);
        rowColumns = Room.atLeast(rowColumns, factors.entries());
        rowValues = Room.atLeast(rowValues, factors.entries());
    }

    private void copyByRows() {
        reserveRows();
        int size = factors.size;
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        Arrays.fill(rowStarts, 0, size + 2, 0);
        for (int k = 0; k < size; k++) {
            int shift = factors.rowStarts[k] - starts[k];
            for (int p = starts[k]; p < starts[k + 1]; p++) {
                rowStarts[rows[p + shift] + 2] += factors.values[p] != 0 ? 1 : 0;
            }
        }
        for (int k = 0; k < size; k++) {
            rowStarts[k + 2] += rowStarts[k + 1];
        }
        for (int k = 0; k < size; k++) {
            int shift = factors.rowStarts[k] - starts[k];
            for (int p = starts[k]; p < starts[k + 1]; p++) {
                if (factors.values[p] != 0) {
                    int at = rowStarts[rows[p + shift] + 1]++;
                    rowColumns[at] = k;
                    rowValues[at] = factors.values[p];
                }
            }
        }
        hasRows = true;
    }
}
