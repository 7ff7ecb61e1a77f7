package org.qpblu.ldl;

import org.qpblu.dense.Tiles;
import org.qpblu.ordering.EliminationTree;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.Room;
import org.qpblu.spi.KktMatrix;

/**
 * The plan of a factorization with fixed pivots. L is laid out in panels, each a run of columns with shared rows. The
 * short columns at the bottom of the tree come first, as a panel each.
 */
final class Panels {
    private static final int SHORT = 8;

    /** The share of a supernode that may be zeros, taken in to make it wider. */
    private static final double ZEROS = 0.05;

    int count;

    /** Panel s has the columns from {@code firsts[s]} up to {@code firsts[s + 1]}. */
    int[] firsts = Room.NO_INTS;

    int[] panelOf = Room.NO_INTS;

    final UpdateLists updates = new UpdateLists();

    /** The place among the values of L of each entry of the matrix. The diagonal goes to a spare place. */
    int[] destinations = Room.NO_INTS;

    int longest;

    /** The cost of one factorization. */
    double work;

    /** The first column of the supernode of each column. */
    private int[] leaders = Room.NO_INTS;

    /** For the first column of a supernode: that of its parent, its next free row, and the last row that it got. */
    private int[] parents = Room.NO_INTS;

    private int[] ends = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;

    /** Lays out the factors, all but their values. */
    void build(KktMatrix matrix, Graph graph, EliminationTree tree, Factors factors) {
        int size = tree.size();
        int flat = tree.moveShortFirst(SHORT);
        factors.reset(size);
        firsts = Room.atLeast(firsts, size + 1);
        panelOf = Room.atLeast(panelOf, size);
        leaders = Room.atLeast(leaders, size);
        parents = Room.atLeast(parents, size);
        ends = Room.atLeast(ends, size);
        count = 0;
        longest = 0;
        work = 2.0 * matrix.nonzeros();
        for (int first = 0, end; first < size; first = end) {
            end = first < flat ? first + 1 : endOfSupernode(tree, first);
            addSupernode(tree, first, end, factors);
        }
        firsts[count] = size;
        factors.bundles[factors.bundleCount] = size;
        factors.values = Room.atLeast(factors.values, factors.entries() + (long) Tiles.ROWS);
        factors.rows = Room.atLeast(factors.rows, factors.rowEnd);
        System.arraycopy(tree.positions(), 0, factors.positions, 0, size);
        factors.flatten(flat, height(tree, flat));
        listRows(matrix, graph, tree, factors);
        listUpdates(factors);
    }

    /** The height of the forest on the first {@code columns} columns. */
    private int height(EliminationTree tree, int columns) {
        marks = Room.atLeast(marks, tree.size());
        int height = 0;
        for (int k = columns - 1; k >= 0; k--) {
            int parent = tree.parents()[k];
            marks[k] = parent >= 0 && parent < columns ? marks[parent] + 1 : 1;
            height = Math.max(height, marks[k]);
        }
        return height;
    }

    private static int endOfSupernode(EliminationTree tree, int first) {
        int[] lengths = tree.lengths();
        double zeros = 0;
        int k = first + 1;
        for (; tree.parents()[k - 1] == k; k++) {
            double width = k - first;
            zeros += width * (lengths[k] + 1 - lengths[k - 1]);
            if (zeros > ZEROS * (width + 1) * (lengths[k] + width / 2)) {
                break;
            }
        }
        return k;
    }

    private void addSupernode(EliminationTree tree, int first, int end, Factors factors) {
        int below = tree.lengths()[end - 1];
        int length = below + end - first - 1;
        longest = Math.max(longest, length);
        parents[first] = tree.parents()[end - 1];
        ends[first] = factors.rowEnd;
        for (int k = first; k < end; k++) {
            if ((k - first) % Updater.WIDEST == 0) {
                firsts[count++] = k;
            }
            panelOf[k] = count - 1;
            leaders[k] = first;
            factors.addColumn(tree.order()[k], 1);
            int own = length + first - k;
            factors.starts[k + 1] = Room.checked((long) factors.starts[k] + own + Tiles.ROWS) - Tiles.ROWS;
            work += 8 + 3.0 * own + own * (own / 40.0);
        }
        work += 0.7 * below * below;
        factors.rowEnd += length;
        factors.addBundles(first, end);
    }

    /** Row i belongs to each supernode on the way from one of its earlier neighbours up to its own. */
    private void listRows(KktMatrix matrix, Graph graph, EliminationTree tree, Factors factors) {
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        int[] sources = graph.sources();
        int[] positions = tree.positions();
        int[] rows = factors.rows;
        marks = Room.filled(marks, tree.size(), -1);
        destinations = Room.filled(destinations, matrix.nonzeros(), factors.entries());
        for (int i = tree.size() - 1; i >= 0; i--) {
            marks[leaders[i]] = i;
            if (leaders[i] != i) {
                rows[ends[leaders[i]]++] = i;
            }
            int node = factors.order[i];
            for (int p = starts[node]; p < starts[node + 1]; p++) {
                int k = positions[neighbours[p]];
                if (k < i) {
                    for (int s = leaders[k]; marks[s] != i; s = leaders[parents[s]]) {
                        marks[s] = i;
                        rows[ends[s]++] = i;
                    }
                    destinations[sources[p]] = factors.starts[k] + ends[leaders[k]] - 1 - factors.rowStarts[k];
                }
            }
        }
    }

    private void listUpdates(Factors factors) {
        int[] lists = ends;
        int[] lengths = marks;
        for (int s = 0; s < count; s++) {
            int last = firsts[s + 1] - 1;
            lists[s] = factors.rowStarts[last];
            lengths[s] = factors.starts[last + 1] - factors.starts[last];
        }
        updates.build(count, factors.rows, lists, lengths, panelOf);
    }
}
