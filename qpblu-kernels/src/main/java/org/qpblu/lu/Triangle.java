package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SparseVector;

/**
 * A lower triangular matrix between two permutations, for solves with sparse right-hand sides.
 *
 * <p>The positions still to be visited are the bits of a bitmap, which yields them in order without a graph search.
 * Once the solution proves to be dense, a plain sweep takes over.
 */
final class Triangle {
    /** Smaller entries are dropped: they are marks of cancellation, or on their way to slow subnormal numbers. */
    private static final double VANISHED = 1e-90;

    /** The bitmap pays until it has marked this many entries for each position that a sweep would test. */
    private static final double MARKS_PER_POSITION = 0.25;

    /** The entries below the diagonal. */
    final Columns below = new Columns();

    private final boolean unit;
    private double[] diagonal = new double[0];
    private int[] positionOf = new int[0];
    private int[] resultOf = new int[0];
    private double[] work = new double[0];
    private long[] pending = new long[0];

    Triangle(boolean unitDiagonal) {
        unit = unitDiagonal;
    }

    /**
     * Completes the matrix after {@link #below} has been filled.
     *
     * @param positions the position of each entry of a right-hand side, or -1 to ignore it
     * @param results the entry of the solution that each position gives, or -1 for none
     */
    void connect(int[] positions, double[] pivots, int[] results) {
        positionOf = positions;
        diagonal = pivots;
        resultOf = results;
        work = Room.atLeast(work, below.count);
        if (pending.length <= work.length >> 6) {
            pending = new long[(work.length >> 6) + 1];
        }
    }

    /** Overwrites {@code b} with the solution. */
    void solve(SparseVector b) {
        double[] values = b.values();
        int[] indices = b.indices();
        int n = below.count;
        int first = n;
        for (int e = b.count() - 1; e >= 0; e--) {
            int i = indices[e];
            int k = positionOf[i];
            if (k >= 0) {
                work[k] = values[i];
                pending[k >> 6] |= 1L << k;
                first = Math.min(first, k);
            }
            values[i] = 0;
        }
        int budget = (int) (MARKS_PER_POSITION * n) - b.count();
        b.setCount(0);
        int next = followMarks(b, first >> 6, budget);
        if (next < n) {
            sweep(b, next);
        }
    }

    /** Eliminates marked positions while the budget lasts. Returns the position from which a sweep must go on. */
    private int followMarks(SparseVector b, int firstWord, int marks) {
        int[] starts = below.starts;
        int[] rows = below.indices;
        double[] entries = below.values;
        double[] w = work;
        long[] bits = pending;
        int words = (below.count + 63) >> 6;
        int budget = marks;
        for (int word = firstWord; word < words; word++) {
            while (bits[word] != 0) {
                int k = (word << 6) + Long.numberOfTrailingZeros(bits[word]);
                budget -= starts[k + 1] - starts[k];
                if (budget < 0) {
                    Arrays.fill(bits, word, words, 0);
                    return k;
                }
                bits[word] &= bits[word] - 1;
                double x = settle(k, b);
                if (x != 0) {
                    for (int p = starts[k]; p < starts[k + 1]; p++) {
                        int i = rows[p];
                        w[i] -= entries[p] * x;
                        bits[i >> 6] |= 1L << i;
                    }
                }
            }
        }
        return below.count;
    }

    private void sweep(SparseVector b, int from) {
        int[] starts = below.starts;
        int[] rows = below.indices;
        double[] entries = below.values;
        double[] w = work;
        for (int k = from, n = below.count; k < n; k++) {
            if (w[k] != 0) {
                double x = settle(k, b);
                for (int p = starts[k], end = starts[k + 1]; p < end; p++) {
                    w[rows[p]] -= entries[p] * x;
                }
            }
        }
    }

    /** Moves the finished entry k from the work vector to the solution, and returns it. */
    private double settle(int k, SparseVector b) {
        double x = unit ? work[k] : work[k] / diagonal[k];
        work[k] = 0;
        if (Math.abs(x) < VANISHED) {
            return 0;
        }
        int result = resultOf[k];
        if (result >= 0) {
            b.values()[result] = x;
            b.indices()[b.count()] = result;
            b.setCount(b.count() + 1);
        }
        return x;
    }
}
