package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SparseVector;

/**
 * Implicit LU factors: section 2 of Fletcher, "Block triangular orderings and factors for sparse matrices in LP". Only
 * the inverse M of L is stored, as dense row spikes, and the pivots. U = M A is left in the scaled matrix A.
 *
 * <p>The paper ignores stability. Here the {@link SpikeOrdering} fixes only the columns, and a threshold chooses the
 * rows. Vectors between L and U are numbered by pivot. A solve visits every pivot, however sparse its right-hand side.
 */
final class ImplicitFactors implements FactorSolves {
    /** Spikes can fill the triangle. They may have so many entries, or so many for each entry of the matrix. */
    private static final long LEAST_ROOM = 1 << 21;

    private static final long ROOM_PER_ENTRY = 64;

    private final ScaledMatrix scaled;
    private final Columns a;
    private final SpikeOrdering ordering;
    private final OpenSpikes open = new OpenSpikes();
    /** Row k of M ends just before its diagonal, and lies from {@code ends[k]} up to {@code ends[k + 1]}. */
    private double[] spikes = Room.NO_REALS;

    private int[] ends = Room.NO_INTS;
    private double[] pivots = Room.NO_REALS;
    private int[] rowPosition = Room.NO_INTS;
    private double[] w = Room.NO_REALS;
    private double[] y = Room.NO_REALS;
    private double work;

    ImplicitFactors(ScaledMatrix scaled, SpikeOrdering.Method method) {
        this.scaled = scaled;
        a = scaled.columns();
        ordering = new SpikeOrdering(method);
    }

    /** Returns false if it was cancelled, if a column has no pivot, or if the spikes outgrow their room. */
    boolean factor(double threshold, BooleanSupplier cancelled) {
        int n = a.count;
        long room = Math.max(LEAST_ROOM, ROOM_PER_ENTRY * a.size);
        boolean ordered = ordering.find(a, room, cancelled);
        work = ordering.steps();
        if (!ordered) {
            return false;
        }
        ends = Room.filled(ends, n + 1, 0);
        pivots = Room.atLeast(pivots, n);
        rowPosition = Room.filled(rowPosition, n, -1);
        w = Room.atLeast(w, n);
        y = Room.atLeast(y, n);
        open.reset(n);
        double nextPoll = 0;
        for (int k = 0; k < n; k++) {
            int j = ordering.order()[k];
            if (ends[k] > room || !open.multiply(a, j, k, rowPosition, room / n)) {
                return false;
            }
            int slot =
                    open.shortest(Math.max(threshold * Dense.largest(open.entries, 0, open.count), Double.MIN_NORMAL));
            if (slot < 0) {
                return false;
            }
            record(slot, k);
            work += (double) open.count * (a.starts[j + 1] - a.starts[j]) + open.eliminate(slot, k);
            if (work >= nextPoll) {
                if (cancelled.getAsBoolean()) {
                    return false;
                }
                nextPoll = work + MarkowitzLu.POLL_INTERVAL;
            }
        }
        return true;
    }

    private void record(int slot, int k) {
        int length = k - open.starts[slot];
        spikes = Room.extended(spikes, (long) ends[k] + length);
        System.arraycopy(open.spikes[slot], k - length, spikes, ends[k], length);
        ends[k + 1] = ends[k] + length;
        pivots[k] = open.entries[slot];
        rowPosition[open.rows[slot]] = k;
    }

    /** The cost of the last factorization, in entries read. */
    double work() {
        return work;
    }

    @Override
    public long nonzeros() {
        return (long) ends[a.count] + a.count + a.size;
    }

    /** The paper's (2.10), which reads the spikes once. */
    @Override
    public void solve(double[] b) {
        permute(b);
        Arrays.fill(y, 0, a.count, 0);
        substitute(b);
    }

    @Override
    public void solveL(SparseVector b) {
        permute(b.values());
        for (int k = 0; k < a.count; k++) {
            b.values()[k] = rowTimesW(k);
        }
        b.reindex(a.count);
    }

    @Override
    public void solveU(SparseVector b) {
        System.arraycopy(b.values(), 0, y, 0, a.count);
        Arrays.fill(w, 0, a.count, 0);
        substitute(b.values());
        b.reindex(a.count);
    }

    /** The paper's (2.11), whose y solves U'y = b while w gathers M'y. */
    @Override
    public void solveUTransposed(SparseVector b) {
        Arrays.fill(w, 0, a.count, 0);
        for (int k = 0; k < a.count; k++) {
            int j = ordering.order()[k];
            double sum = b.values()[j] * scaled.scale()[j];
            for (int p = a.starts[j]; p < a.starts[j + 1]; p++) {
                sum -= a.values[p] * w[rowPosition[a.indices[p]]];
            }
            y[k] = sum / pivots[k];
            w[k] = y[k];
            for (int p = ends[k], end = ends[k + 1]; p < end && sum != 0; p++) {
                w[k - end + p] += spikes[p] * y[k];
            }
        }
        System.arraycopy(y, 0, b.values(), 0, a.count);
        b.reindex(a.count);
    }

    private void permute(double[] b) {
        for (int i = 0; i < a.count; i++) {
            w[rowPosition[i]] = b[i] * scaled.scale()[i];
        }
    }

    /** Solves U x = y + M w from the last pivot back, taking each finished column of A out of w. */
    private void substitute(double[] x) {
        for (int k = a.count - 1; k >= 0; k--) {
            int j = ordering.order()[k];
            double value = (y[k] + rowTimesW(k)) / pivots[k];
            for (int p = a.starts[j]; p < a.starts[j + 1] && value != 0; p++) {
                w[rowPosition[a.indices[p]]] -= a.values[p] * value;
            }
            x[j] = value * scaled.scale()[j];
        }
    }

    private double rowTimesW(int k) {
        double sum = w[k];
        for (int p = ends[k], end = ends[k + 1]; p < end; p++) {
            sum += spikes[p] * w[k - end + p];
        }
        return sum;
    }
}
