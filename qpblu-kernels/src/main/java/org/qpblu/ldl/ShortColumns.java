package org.qpblu.ldl;

import org.qpblu.arrays.Room;

/**
 * Eliminates the short columns at the bottom of the tree, right-looking. The place of each of their updates is found
 * once for the pattern, so a column takes no loop, where searching would cost more than the arithmetic.
 */
final class ShortColumns {
    /** No column is longer. */
    static final int LONGEST = 8;

    private final Factors factors;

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
        int k = from;
        while (k < to) {
            worker.settle(k, factors.pivots[k], magnitudes[k]);
            k = eliminateWhileSound(k, to, worker, magnitudes);
        }
    }

    /**
     * Goes from a settled pivot to the next that needs a replacement, and returns that. A call in this loop, however
     * rare, would make the compiler keep its variables in memory.
     */
    private int eliminateWhileSound(int from, int to, PanelWorker worker, double[] magnitudes) {
        int[] where = destinations;
        double[] values = factors.values;
        for (int k = from; k < to; k++) {
            if (k > from && !worker.takes(k, factors.pivots[k], magnitudes[k])) {
                return k;
            }
            double inverse = 1 / factors.pivots[k];
            factors.diagonal[k] = inverse;
            int first = factors.starts[k];
            int length = factors.starts[k + 1] - first;
            int at = offsets[k];
            if (length == 0) {
                continue;
            }
            double w = values[first];
            double l0 = scale(first, w, inverse, magnitudes);
            if (length == 1) {
                continue;
            }
            w = values[first + 1];
            double l1 = scale(first + 1, w, inverse, magnitudes);
            values[where[at]] -= l0 * w;
            if (length == 2) {
                continue;
            }
            w = values[first + 2];
            double l2 = scale(first + 2, w, inverse, magnitudes);
            values[where[at + 1]] -= l0 * w;
            values[where[at + 2]] -= l1 * w;
            if (length == 3) {
                continue;
            }
            w = values[first + 3];
            double l3 = scale(first + 3, w, inverse, magnitudes);
            values[where[at + 3]] -= l0 * w;
            values[where[at + 4]] -= l1 * w;
            values[where[at + 5]] -= l2 * w;
            if (length == 4) {
                continue;
            }
            w = values[first + 4];
            double l4 = scale(first + 4, w, inverse, magnitudes);
            values[where[at + 6]] -= l0 * w;
            values[where[at + 7]] -= l1 * w;
            values[where[at + 8]] -= l2 * w;
            values[where[at + 9]] -= l3 * w;
            if (length == 5) {
                continue;
            }
            w = values[first + 5];
            double l5 = scale(first + 5, w, inverse, magnitudes);
            values[where[at + 10]] -= l0 * w;
            values[where[at + 11]] -= l1 * w;
            values[where[at + 12]] -= l2 * w;
            values[where[at + 13]] -= l3 * w;
            values[where[at + 14]] -= l4 * w;
            if (length == 6) {
                continue;
            }
            w = values[first + 6];
            double l6 = scale(first + 6, w, inverse, magnitudes);
            values[where[at + 15]] -= l0 * w;
            values[where[at + 16]] -= l1 * w;
            values[where[at + 17]] -= l2 * w;
            values[where[at + 18]] -= l3 * w;
            values[where[at + 19]] -= l4 * w;
            values[where[at + 20]] -= l5 * w;
            if (length == 7) {
                continue;
            }
            w = values[first + 7];
            scale(first + 7, w, inverse, magnitudes);
            values[where[at + 21]] -= l0 * w;
            values[where[at + 22]] -= l1 * w;
            values[where[at + 23]] -= l2 * w;
            values[where[at + 24]] -= l3 * w;
            values[where[at + 25]] -= l4 * w;
            values[where[at + 26]] -= l5 * w;
            values[where[at + 27]] -= l6 * w;
        }
        return to;
    }

    /** Turns the entry at place p into its multiplier, updates the pivot of its row, and returns the multiplier. */
    private double scale(int p, double entry, double inverse, double[] magnitudes) {
        double multiplier = entry * inverse;
        int row = factors.rows[p];
        factors.values[p] = multiplier;
        factors.pivots[row] -= multiplier * entry;
        magnitudes[row] += Math.abs(multiplier * entry);
        return multiplier;
    }
}
