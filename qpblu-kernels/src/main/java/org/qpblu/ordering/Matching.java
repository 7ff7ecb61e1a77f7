package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/**
 * Matches columns to rows so that the product of the matched magnitudes is largest: Haws, "Preconditioning KKT
 * systems", section 2.3, after Duff and Koster, "On algorithms for permuting large entries to the diagonal of a sparse
 * matrix".
 *
 * <p>Entry (i, j) costs -log2 |a(i, j)|. Shortest augmenting paths keep prices with u(i) + v(j) at most that cost, and
 * equal to it on the matching. So 2^u(i) a(i, j) 2^v(j) is at most 1 in size, and 1 where it is matched.
 */
public final class Matching {
    /** Costs are whole multiples of a bit over this, which keeps their sums exact. */
    private static final int RESOLUTION = 16;

    private static final double UNITS = RESOLUTION / StrictMath.log(2);
    private static final int UNSEEN = -1;
    private static final int SETTLED = -2;

    private int[] starts = Room.NO_INTS;
    private int[] rows = Room.NO_INTS;
    private double[] costs = Room.NO_REALS;
    private double[] u = Room.NO_REALS;
    private double[] v = Room.NO_REALS;
    private int[] rowOf = Room.NO_INTS;
    private int[] columnOf = Room.NO_INTS;
    private double[] distances = Room.NO_REALS;
    private int[] cameFrom = Room.NO_INTS;
    private int[] seen = Room.NO_INTS;
    private int seenCount;
    /** A binary heap of rows by distance, and the place of each row in it. */
    private int[] heap = Room.NO_INTS;

    private int[] places = Room.NO_INTS;
    private int heapSize;
    private long steps;

    /** A workspace for {@link #find}. */
    public Matching() {}

    /** Matches a square matrix that stores no zeros. If it is singular by its pattern, some columns find no row. */
    public void find(int order, int[] columnStarts, int[] rowIndices, double[] values) {
        starts = columnStarts;
        rows = rowIndices;
        costs = Room.atLeast(costs, starts[order]);
        u = Room.zeros(u, order);
        v = Room.zeros(v, order);
        rowOf = Room.filled(rowOf, order, -1);
        columnOf = Room.filled(columnOf, order, -1);
        distances = Room.atLeast(distances, order);
        cameFrom = Room.atLeast(cameFrom, order);
        seen = Room.atLeast(seen, order);
        heap = Room.atLeast(heap, order);
        places = Room.filled(places, order, UNSEEN);
        steps = 8L * starts[order];
        for (int j = 0; j < order; j++) {
            start(j, values);
        }
        for (int j = 0; j < order; j++) {
            if (rowOf[j] < 0) {
                augment(j);
            }
        }
    }

    /** The row of each column, or -1. */
    public int[] rowOfColumn() {
        return rowOf;
    }

    /** For a symmetric matrix, the base-2 logarithm of a symmetric scaling with the same bounds. */
    public double symmetricExponent(int j) {
        return (u[j] + v[j]) / (2 * RESOLUTION);
    }

    /** The cost of the last matching, in entries read. */
    public long steps() {
        return steps;
    }

    /** Prices column j by its largest entry, and takes the row of that if it is free. */
    private void start(int j, double[] values) {
        for (int p = starts[j]; p < starts[j + 1]; p++) {
            costs[p] = Math.rint(-UNITS * StrictMath.log(Math.abs(values[p])));
            v[j] = p == starts[j] ? costs[p] : Math.min(v[j], costs[p]);
        }
        for (int p = starts[j]; p < starts[j + 1] && rowOf[j] < 0; p++) {
            if (costs[p] == v[j] && columnOf[rows[p]] < 0) {
                rowOf[j] = rows[p];
                columnOf[rows[p]] = j;
            }
        }
    }

    /** Dijkstra's search from a free column to the nearest free row. */
    private void augment(int root) {
        seenCount = 0;
        heapSize = 0;
        int end = relax(root, 0, -1);
        while (heapSize > 0 && (end < 0 || distances[heap[0]] < distances[end])) {
            int i = poll();
            end = relax(columnOf[i], distances[i], end);
        }
        for (int e = 0; e < seenCount; e++) {
            int i = seen[e];
            if (end >= 0 && places[i] == SETTLED) {
                u[i] -= distances[end] - distances[i];
                v[columnOf[i]] += distances[end] - distances[i];
            }
            places[i] = UNSEEN;
        }
        if (end >= 0) {
            v[root] += distances[end];
        }
        for (int i = end; i >= 0; ) {
            int j = cameFrom[i];
            int released = rowOf[j];
            rowOf[j] = i;
            columnOf[i] = j;
            i = released;
        }
    }

    /** Offers the rows of column j, which is at this distance. Returns the nearest free row so far, or -1. */
    private int relax(int j, double distance, int nearest) {
        int end = nearest;
        for (int p = starts[j]; p < starts[j + 1]; p++) {
            int i = rows[p];
            double through = distance + costs[p] - u[i] - v[j];
            if (places[i] == SETTLED
                    || (end >= 0 && through >= distances[end])
                    || (places[i] >= 0 && through >= distances[i])) {
                continue;
            }
            distances[i] = through;
            cameFrom[i] = j;
            if (columnOf[i] < 0) {
                end = i;
            } else if (places[i] == UNSEEN) {
                seen[seenCount++] = i;
                rise(i, heapSize++);
            } else {
                rise(i, places[i]);
            }
        }
        steps += 4L * (starts[j + 1] - starts[j]) + 16;
        return end;
    }

    private void rise(int row, int from) {
        int at = from;
        for (; at > 0 && distances[heap[(at - 1) / 2]] > distances[row]; at = (at - 1) / 2) {
            put(heap[(at - 1) / 2], at);
        }
        put(row, at);
    }

    /** Moves the hole at the top down to a leaf, and fills it with the last row. */
    private int poll() {
        int nearest = heap[0];
        int last = heap[--heapSize];
        int at = 0;
        for (int child = 1; child < heapSize; child = 2 * at + 1) {
            child += child + 1 < heapSize && distances[heap[child + 1]] < distances[heap[child]] ? 1 : 0;
            put(heap[child], at);
            at = child;
        }
        rise(last, at);
        places[nearest] = SETTLED;
        return nearest;
    }

    private void put(int row, int at) {
        heap[at] = row;
        places[row] = at;
    }
}
