package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;

/**
 * The rows of the inverse of L that an elimination has reached and not yet pivoted on. Each is dense, numbered by
 * pivot, and zero before its start. Its own 1 is not stored.
 */
final class OpenSpikes {
    int count;
    double[][] spikes = {};
    int[] rows = Room.NO_INTS;
    int[] starts = Room.NO_INTS;
    /** The entry of each in the column that is being eliminated. */
    double[] entries = Room.NO_REALS;

    private int[] slotOfRow = Room.NO_INTS;
    private int order;

    void reset(int n) {
        while (count > 0) {
            Arrays.fill(spikes[--count], 0);
        }
        order = n;
        if (spikes.length < n) {
            spikes = new double[n + n / 4][];
            Arrays.fill(spikes, Room.NO_REALS);
        }
        rows = Room.atLeast(rows, n);
        starts = Room.atLeast(starts, n);
        entries = Room.atLeast(entries, n);
        slotOfRow = Room.filled(slotOfRow, n, -1);
    }

    /**
     * Finds the {@link #entries} of column j, the k-th, as the products of the spikes with it. Rows that it is the
     * first to reach are opened. Returns false if that would be more than the most.
     */
    boolean multiply(Columns a, int j, int k, int[] rowPosition, long most) {
        Arrays.fill(entries, 0, count, 0);
        for (int p = a.starts[j]; p < a.starts[j + 1]; p++) {
            int i = a.indices[p];
            if (rowPosition[i] >= 0) {
                for (int s = 0; s < count; s++) {
                    entries[s] += spikes[s][rowPosition[i]] * a.values[p];
                }
            } else if (slotOfRow[i] >= 0) {
                entries[slotOfRow[i]] += a.values[p];
            } else if (count < most) {
                spikes[count] = Room.atLeast(spikes[count], order);
                rows[count] = i;
                starts[count] = k;
                entries[count] = a.values[p];
                slotOfRow[i] = count++;
            } else {
                return false;
            }
        }
        return true;
    }

    /** The shortest spike whose entry is at least this large, since the others inherit its length. */
    int shortest(double least) {
        int best = -1;
        for (int s = 0; s < count; s++) {
            double size = Math.abs(entries[s]);
            if (size >= least
                    && (best < 0
                            || starts[s] > starts[best]
                            || (starts[s] == starts[best] && size > Math.abs(entries[best])))) {
                best = s;
            }
        }
        return best;
    }

    /** Eliminates the other entries with this one as pivot k, and closes its spike. Returns the operations. */
    long eliminate(int slot, int k) {
        double[] pivotal = spikes[slot];
        int start = starts[slot];
        long operations = count;
        pivotal[k] = 1;
        for (int s = 0; s < count; s++) {
            if (s != slot && entries[s] != 0) {
                Dense.addMultiple(-entries[s] / entries[slot], pivotal, spikes[s], start, k + 1);
                starts[s] = Math.min(starts[s], start);
                operations += k + 1 - start;
            }
        }
        Arrays.fill(pivotal, start, k + 1, 0);
        count--;
        spikes[slot] = spikes[count];
        spikes[count] = pivotal;
        rows[slot] = rows[count];
        starts[slot] = starts[count];
        slotOfRow[rows[slot]] = slot;
        return operations;
    }
}
