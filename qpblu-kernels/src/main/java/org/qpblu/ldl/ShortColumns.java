package org.qpblu.ldl;

import org.qpblu.arrays.Room;

/**
 * Eliminates the short columns at the bottom of the tree, right-looking. The place of each of their updates is found
 * once for the pattern, so a column takes one loop, where searching would cost more than the arithmetic.
 */
final class ShortColumns {
    /** No column is longer. */
    static final int LONGEST = 8;

    private static final int[] FIRST = new int[pairs(LONGEST)];
    private static final int[] SECOND = new int[FIRST.length];

    static {
        for (int j = 0, t = 0; j < LONGEST; j++) {
            for (int i = 0; i < j; i++, t++) {
                FIRST[t] = i;
                SECOND[t] = j;
            }
        }
    }

    private final Factors factors;
    private final double[] l = new double[LONGEST];
    private final double[] w = new double[LONGEST];

    /** For each column and each pair of its rows, the place among the values of L that they update. */
    private int[] destinations = Room.NO_INTS;

    private int[] offsets = Room.NO_INTS;
    private int[] places = Room.NO_INTS;

    ShortColumns(Factors factors) {
        this.factors = factors;
    }

    static int pairs(int length) {
        return length * (length - 1) / 2;
    }

    /** Finds the places of the updates. */
    void prepare(Panels panels) {
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        offsets = Room.atLeast(offsets, factors.flat + 1);
        offsets[factors.peeled] = 0;
        for (int k = factors.peeled; k < factors.flat; k++) {
            offsets[k + 1] = Room.checked((long) offsets[k] + pairs(starts[k + 1] - starts[k]));
        }
        destinations = Room.atLeast(destinations, offsets[factors.flat]);
        places = Room.atLeast(places, factors.size);
        UpdateLists updates = panels.updates;
        for (int s = factors.peeled; s < panels.count; s++) {
            int u = updates.starts[s];
            if (u < updates.starts[s + 1] && updates.sources[u] < factors.flat) {
                factors.place(panels.firsts[s], places);
            }
            for (; u < updates.starts[s + 1] && updates.sources[u] < factors.flat; u++) {
                int k = updates.sources[u];
                int at = offsets[k] + pairs(updates.lows[u]);
                for (int j = updates.lows[u]; j < updates.highs[u]; j++) {
                    int target = starts[rows[starts[k] + j]];
                    for (int p = starts[k], end = p + j; p != end; p++) {
                        destinations[at++] = target + places[rows[p]];
                    }
                }
            }
        }
        updates.dropSourcesBelow(factors.flat, panels.count);
    }

    /**
     * Eliminates the columns from {@code from} up to {@code to}.
     *
     * @param magnitudes the size of the terms that have formed each pivot
     */
    void eliminate(int from, int to, PanelWorker worker, double[] magnitudes) {
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        int[] where = destinations;
        double[] values = factors.values;
        double[] pivots = factors.pivots;
        double[] left = l;
        double[] right = w;
        int at = offsets[from];
        for (int k = from; k < to; k++) {
            double inverse = worker.settle(k, pivots[k], magnitudes[k]);
            int first = starts[k];
            int length = starts[k + 1] - first;
            for (int i = 0; i != length; i++) {
                double entry = values[first + i];
                double multiplier = entry * inverse;
                int row = rows[first + i];
                values[first + i] = multiplier;
                left[i] = multiplier;
                right[i] = entry;
                pivots[row] -= multiplier * entry;
                magnitudes[row] += Math.abs(multiplier * entry);
            }
            int count = pairs(length);
            for (int t = 0; t < count; t++) {
                values[where[at + t]] -= left[FIRST[t]] * right[SECOND[t]];
            }
            at += count;
        }
    }
}
