package org.qpblu.ldl;

import java.util.Arrays;
import org.qpblu.arrays.Room;

/** L by rows and without its zeros, for solves with L'. It is made when first needed. */
final class RowCopy {
    int[] starts = Room.NO_INTS;
    int[] columns = Room.NO_INTS;
    double[] values = Room.NO_REALS;

    private final Factors factors;
    private int[] rows = Room.NO_INTS;
    private boolean ready;

    RowCopy(Factors factors) {
        this.factors = factors;
    }

    /** Takes note of new factors. */
    void forget() {
        ready = false;
    }

    boolean isReady() {
        return ready;
    }

    /** Makes room, so that the copy will not allocate. */
    void reserve() {
        starts = Room.atLeast(starts, factors.size + 2);
        rows = Room.atLeast(rows, factors.entries());
        columns = Room.atLeast(columns, factors.entries());
        values = Room.atLeast(values, factors.entries());
    }

    /** Makes the copy, unless it is ready. */
    void prepare() {
        if (ready) {
            return;
        }
        reserve();
        int size = factors.size;
        int[] from = factors.starts;
        int[] rowOf = factors.rows;
        Arrays.fill(starts, 0, size + 2, 0);
        for (int k = 0; k < size; k++) {
            int shift = factors.rowStarts[k] - from[k];
            for (int p = from[k]; p < from[k + 1]; p++) {
                starts[rowOf[p + shift] + 2] += factors.values[p] != 0 ? 1 : 0;
            }
        }
        for (int k = 0; k < size; k++) {
            starts[k + 2] += starts[k + 1];
        }
        for (int k = 0; k < size; k++) {
            int shift = factors.rowStarts[k] - from[k];
            for (int p = from[k]; p < from[k + 1]; p++) {
                if (factors.values[p] != 0) {
                    int at = starts[rowOf[p + shift] + 1]++;
                    rows[at] = rowOf[p + shift];
                    columns[at] = k;
                    values[at] = factors.values[p];
                }
            }
        }
        ready = true;
    }

    /** Solves with L' in one loop, which has no branch to mispredict and no sum to wait for. */
    void sweep(double[] x) {
        prepare();
        int[] sources = rows;
        int[] targets = columns;
        double[] entries = values;
        for (int p = starts[factors.size] - 1; p >= 0; p--) {
            x[targets[p]] -= entries[p] * x[sources[p]];
        }
    }
}
