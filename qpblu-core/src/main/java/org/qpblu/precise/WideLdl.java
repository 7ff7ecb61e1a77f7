package org.qpblu.precise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.LongPredicate;

/**
 * Sparse LDL' of a regularized KKT matrix in {@link Wide} numbers, by minimum degree. There are enough bits to spare
 * for any growth, so the pivots are diagonal and need no test of stability.
 */
final class WideLdl {
    /** An entry takes some hundreds of bytes, and a column this dense a good part of a second. */
    private static final int MOST_ENTRIES = 500_000;

    private record Column(int pivot, Wide diagonal, int[] indices, Wide[] multipliers) {}

    private final Wide[] diagonal;
    private final List<Map<Integer, Wide>> neighbours = new ArrayList<>();
    private final List<Column> columns = new ArrayList<>();
    private final int variables;
    private long entries;
    private int negatives;
    private int failed = -1;

    /** A zero matrix whose first indices are the variables. Other indices without a diagonal take no part. */
    WideLdl(int variables, int order) {
        this.variables = variables;
        diagonal = Wide.vector(order, k -> Wide.ZERO);
        for (int k = 0; k < order; k++) {
            neighbours.add(new HashMap<>());
        }
    }

    /** Adds to entry (i, j) and to its mirror image. */
    void add(int i, int j, Wide value) {
        if (i == j) {
            diagonal[i] = diagonal[i].plus(value);
        } else {
            entries += neighbours.get(j).put(i, neighbours.get(i).merge(j, value, Wide::plus)) == null ? 1 : 0;
        }
    }

    /**
     * Factors the matrix, and returns false if the meter has stopped that or the factors are too large.
     *
     * @param condensing whether to take the rows first, and then to stop at the first pivot that is not positive
     * @param meter is told the multiplications to come, and says whether to go on
     */
    boolean factor(boolean condensing, LongPredicate meter) {
        PriorityQueue<Long> queue = new PriorityQueue<>();
        boolean[] done = new boolean[diagonal.length];
        for (int k = 0; k < diagonal.length; k++) {
            if (k < variables || diagonal[k].signum() != 0) {
                queue.add(key(k, condensing));
            }
        }
        while (!queue.isEmpty()) {
            long key = queue.remove();
            int k = (int) key;
            if (done[k] || key != key(k, condensing)) {
                continue;
            }
            if (diagonal[k].signum() == 0 || (condensing && k < variables && diagonal[k].signum() < 0)) {
                failed = k;
                return true;
            }
            long degree = neighbours.get(k).size();
            boolean fits = entries + degree * degree / 2 <= MOST_ENTRIES;
            if (!fits || !meter.test(degree * (degree + 7) / 2 + 4)) {
                return false;
            }
            done[k] = true;
            for (int i : eliminate(k).indices) {
                queue.add(key(i, condensing));
            }
        }
        return true;
    }

    private long key(int k, boolean condensing) {
        long degree = condensing && k >= variables ? -1 : neighbours.get(k).size();
        return degree << Integer.SIZE | k;
    }

    private Column eliminate(int k) {
        Map<Integer, Wide> line = neighbours.set(k, Map.of());
        int[] indices = line.keySet().stream().mapToInt(i -> i).sorted().toArray();
        Wide[] values = Arrays.stream(indices).mapToObj(line::get).toArray(Wide[]::new);
        Wide[] multipliers = new Wide[indices.length];
        for (int a = 0; a < indices.length; a++) {
            neighbours.get(indices[a]).remove(k);
            multipliers[a] = values[a].over(diagonal[k]).negated();
            for (int b = 0; b <= a; b++) {
                add(indices[a], indices[b], multipliers[a].times(values[b]));
            }
        }
        negatives += diagonal[k].signum() < 0 ? 1 : 0;
        Column column = new Column(k, diagonal[k], indices, multipliers);
        columns.add(column);
        return column;
    }

    /** Whether every pivot was taken, and so many of them were negative. */
    boolean hasInertia(int expectedNegatives) {
        return failed < 0 && negatives == expectedNegatives;
    }

    /** Overwrites {@code b} with the solution. */
    void solve(Wide[] b) {
        for (Column column : columns) {
            Wide entry = b[column.pivot];
            for (int a = 0; entry.signum() != 0 && a < column.indices.length; a++) {
                b[column.indices[a]] = b[column.indices[a]].plus(column.multipliers[a].times(entry));
            }
            b[column.pivot] = entry.over(column.diagonal);
        }
        substitute(b);
    }

    /** After a condensing factorization that has stopped: a direction whose curvature is the pivot that failed. */
    Wide[] failedDirection(Wide one) {
        Wide[] p = Wide.vector(diagonal.length, k -> k == failed ? one : Wide.ZERO);
        substitute(p);
        return p;
    }

    private void substitute(Wide[] b) {
        for (int c = columns.size() - 1; c >= 0; c--) {
            Column column = columns.get(c);
            for (int a = 0; a < column.indices.length; a++) {
                b[column.pivot] = b[column.pivot].plus(column.multipliers[a].times(b[column.indices[a]]));
            }
        }
    }
}
