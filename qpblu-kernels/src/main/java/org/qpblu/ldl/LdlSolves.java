package org.qpblu.ldl;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SparseVector;

/**
 * Solves with finished factors. The space between L and U is numbered by pivot position.
 *
 * <p>A sparse solve keeps one bit for each position that it has touched, and takes the next set bit as its next
 * pivot. That visits the reach in order without a search.
 */
final class LdlSolves {
    /** Smaller entries are dropped: they would decay into subnormal numbers, which are slow. */
    private static final double NEGLIGIBLE = 1e-60;

    /** Factors with more entries than this, and long columns, are not worth a copy by rows. */
    private static final int LARGEST_COPY = 1 << 22;

    private static final int LONG_COLUMN = 4;

    /** A right-hand side with more than one nonzero in this many is swept at once. */
    private static final int DENSE_SHARE = 8;

    /** The copy by rows is made once this many sweeps have had sparse results, for it costs about as much. */
    private static final int SWEEPS_PER_COPY = 6;

    /** Columns this short on average are swept faster by rows, which repays their copy after a few sweeps. */
    private static final int SHORT_COLUMN = 8;

    private static final int SWEEPS_BY_COLUMNS = 4;

    private final Factors factors;
    private final RowCopy byRows;

    /** Zero between solves, as are the bits. */
    private double[] work = Room.NO_REALS;

    private long[] bits = {};
    private int sweeps;
    private int sparseResults;

    /** A running mean of the cost of a solve with U over its reach, divided by that of a sweep. */
    private double reachCost;

    LdlSolves(Factors factors) {
        this.factors = factors;
        byRows = new RowCopy(factors);
    }

    /** Takes note of new factors. The copy by rows is made when first needed, in room that may be reserved now. */
    void prepare(boolean reserveRows) {
        work = Room.atLeast(work, factors.size);
        if (bits.length <= work.length >> 6) {
            bits = new long[(work.length >> 6) + 1];
        }
        byRows.forget();
        sweeps = 0;
        sparseResults = 0;
        reachCost = 0;
        if (reserveRows && isWorthCopying()) {
            byRows.reserve();
        }
    }

    void solve(double[] b) {
        int[] order = factors.order;
        int size = factors.size;
        double[] x = work;
        for (int k = 0; k < size; k++) {
            x[k] = b[order[k]];
        }
        Substitution.forward(factors, x);
        if (factors.pairs > 0) {
            System.arraycopy(x, 0, b, 0, size);
        }
        Substitution.diagonal(factors, factors.pairs > 0 ? b : x, x);
        Substitution.backward(factors, x);
        for (int k = 0; k < size; k++) {
            b[order[k]] = x[k];
        }
        Arrays.fill(x, 0, size, 0);
    }

    void solveL(SparseVector b) {
        double[] out = b.values();
        int[] listed = b.indices();
        if (b.count() > factors.size / DENSE_SHARE) {
            for (int k = 0; k < factors.size; k++) {
                work[k] = out[factors.order[k]];
            }
            Substitution.forward(factors, work);
            b.setCount(collect(b));
        } else {
            int first = factors.size;
            for (int t = 0; t < b.count(); t++) {
                int k = factors.positions[listed[t]];
                put(k, out[listed[t]]);
                out[listed[t]] = 0;
                first = Math.min(first, k);
            }
            forwardOverReach(b, first);
        }
        if (factors.nullity > 0) {
            dropDependent(b);
        }
    }

    private void forwardOverReach(SparseVector b, int first) {
        double[] out = b.values();
        int[] listed = b.indices();
        int[] starts = factors.starts;
        int count = 0;
        int markedList = -1;
        int applied = 0;
        for (int word = first >> 6, words = (factors.size + 63) >> 6; word < words; word++) {
            while (bits[word] != 0) {
                long set = bits[word];
                int k = (word << 6) + Long.numberOfTrailingZeros(set);
                bits[word] = set & (set - 1);
                double xk = work[k];
                if (!(Math.abs(xk) < NEGLIGIBLE)) {
                    out[k] = xk;
                    listed[count++] = k;
                    int list = factors.rowStarts[k];
                    if (list != markedList && starts[k + 1] > starts[k]) {
                        // The later columns of a block have no row that this one lacks.
                        markedList = list;
                        spread(factors.rows, list - starts[k], factors.values, starts[k], starts[k + 1], xk);
                    } else if (k >= applied
                            && k + 3 < factors.size
                            && factors.rowStarts[k + 3] == list
                            && starts[k + 1] - starts[k] >= 3
                            && starts[k + 4] > starts[k + 3]) {
                        Substitution.forwardBundle(factors, work, k);
                        applied = k + Factors.BUNDLE;
                    } else if (k >= applied) {
                        Substitution.forwardColumns(factors, work, k, k + 1);
                    }
                }
                work[k] = 0;
            }
        }
        b.setCount(count);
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

    private int collect(SparseVector b) {
        double[] out = b.values();
        int[] listed = b.indices();
        int count = 0;
        for (int k = 0; k < factors.size; k++) {
            double xk = work[k];
            boolean small = Math.abs(xk) < NEGLIGIBLE;
            out[k] = small ? 0 : xk;
            listed[count] = k;
            count += small ? 0 : 1;
        }
        Arrays.fill(work, 0, factors.size, 0);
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
        int size = factors.size;
        boolean sparse = b.count() <= size / 2 && isWorthCopying();
        if (sparse && sparseResults >= SWEEPS_PER_COPY && reachCost < 1) {
            backwardOverReach(b);
        } else {
            sweepBackward(b);
        }
        if (sparse) {
            double needed = byRows.isReady() ? neededEntries(b) : 2.0 * b.count() * factors.entries() / (size + 1.0);
            double cost = (4 * needed + 12.0 * b.count()) / (factors.entries() + 10.0 * size + 1);
            sparseResults += cost < 1 && sparseResults < SWEEPS_PER_COPY ? 1 : 0;
            reachCost += 0.25 * (cost - reachCost);
        }
    }

    private void sweepBackward(SparseVector b) {
        double[] out = b.values();
        int[] listed = b.indices();
        int size = factors.size;
        Substitution.diagonal(factors, out, work);
        if (++sweeps > SWEEPS_BY_COLUMNS && hasShortColumns()) {
            byRows.sweep(work);
        } else {
            Substitution.backward(factors, work);
        }
        int count = 0;
        for (int i = 0; i < size; i++) {
            double xi = work[factors.positions[i]];
            boolean small = Math.abs(xi) < NEGLIGIBLE;
            out[i] = small ? 0 : xi;
            listed[count] = i;
            count += small ? 0 : 1;
        }
        Arrays.fill(work, 0, size, 0);
        b.setCount(count);
    }

    /** Estimates from a sample how many entries of L a solution has needed. */
    private double neededEntries(SparseVector b) {
        int stride = b.count() / 16 + 1;
        double sum = 0;
        for (int t = stride / 2; t < b.count(); t += stride) {
            int k = factors.positions[b.indices()[t]];
            sum += byRows.starts[k + 1] - byRows.starts[k] + 1;
        }
        return sum * stride;
    }

    private void backwardOverReach(SparseVector b) {
        byRows.prepare();
        double[] out = b.values();
        int[] listed = b.indices();
        solveD(b);
        int last = -1;
        for (int t = 0; t < b.count(); t++) {
            int k = listed[t];
            put(k, out[k]);
            out[k] = 0;
            last = Math.max(last, k);
        }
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
                    spread(byRows.columns, 0, byRows.values, byRows.starts[k], byRows.starts[k + 1], xk);
                }
            }
        }
        b.setCount(count);
    }

    private boolean isWorthCopying() {
        return factors.entries() <= Math.max(LARGEST_COPY, (long) LONG_COLUMN * factors.size);
    }

    private boolean hasShortColumns() {
        return factors.entries() <= Math.min(LARGEST_COPY, (long) SHORT_COLUMN * factors.size);
    }
}
