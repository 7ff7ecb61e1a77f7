package org.qpblu.bindings;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.MinimumDegree;
import org.qpblu.spi.KernelOptions.Ordering;

/** Fill-reducing column orders for an LU of a symmetric K, given both its triangles. Each lists the columns in turn. */
final class ColumnOrder {
    /** Rows longer than this, and than twice the root of the order, would make K'K dense and are left out of it. */
    private static final int SHORT_ROW = 32;

    private final int[] starts;
    private final int[] seenIn;
    private int[] rows = Room.NO_INTS;
    private int size;

    private ColumnOrder(int order) {
        starts = new int[order + 1];
        seenIn = Room.filled(Room.NO_INTS, order, -1);
    }

    /** Minimum degree on K'K, whose Cholesky factor bounds the fill whichever rows are the pivots. */
    static int[] forRowPivoting(Columns k, Ordering ordering) {
        return order(k, ordering, true);
    }

    /** Minimum degree on K. */
    static int[] forDiagonalPivoting(Columns k, Ordering ordering) {
        return order(k, ordering, false);
    }

    private static int[] order(Columns k, Ordering ordering, boolean squared) {
        int n = k.count();
        int[] result = new int[n];
        Arrays.setAll(result, j -> j);
        if (ordering != Ordering.NATURAL && n > 0) {
            ColumnOrder pattern = new ColumnOrder(n);
            pattern.build(k, squared);
            Graph graph = new Graph();
            graph.setPattern(n, pattern.starts, pattern.rows);
            new MinimumDegree().order(graph, result, () -> false);
        }
        return result;
    }

    private void build(Columns k, boolean squared) {
        int[] from = k.starts();
        int longest = Math.max(SHORT_ROW, 2 * (int) Math.sqrt(k.count()));
        for (int j = 0; j < k.count(); j++) {
            add(j, j);
            for (int p = from[j]; p < from[j + 1]; p++) {
                int i = k.indices()[p];
                if (!squared) {
                    add(i, j);
                } else if (from[i + 1] - from[i] <= longest) {
                    for (int r = from[i]; r < from[i + 1]; r++) {
                        add(k.indices()[r], j);
                    }
                }
            }
            starts[j + 1] = size;
        }
    }

    /** Adds (i, j) to the lower triangle, unless it is there or lies above. */
    private void add(int i, int j) {
        if (i >= j && seenIn[i] != j) {
            seenIn[i] = j;
            rows = Room.extended(rows, size + 1L);
            rows[size++] = i;
        }
    }
}
