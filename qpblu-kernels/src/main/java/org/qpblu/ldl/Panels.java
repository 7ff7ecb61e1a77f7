package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.dense.Tiles;
import org.qpblu.ordering.EliminationTree;
import org.qpblu.ordering.Graph;
import org.qpblu.spi.KktMatrix;

/**
 * The plan of a factorization with fixed pivots. L is laid out in panels, each a run of columns with shared rows. The
 * peeled columns and the short ones at the bottom of the tree come first, as a panel each. A 2x2 pivot is a panel too.
 */
final class Panels {
    /** The share of a supernode that may be zeros, taken in to make it wider. */
    private static final double ZEROS = 0.05;

    /** One of fewer columns than this costs more in finding its updates than in making them, and may have more. */
    private static final int NARROW = 16;

    private static final double NARROW_ZEROS = 0.3;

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

    /** The first column of the supernode of each column, both as positions in the tree. */
    private int[] leaders = Room.NO_INTS;

    /** For the first column of a supernode: that of its parent, its next free row, and the last row that it got. */
    private int[] parents = Room.NO_INTS;

    private int[] ends = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;

    /** Lays out the factors, all but their values, behind the peeled columns that they hold already. */
    void build(KktMatrix matrix, Analysis analysis, Factors factors) {
        int size = factors.size;
        int peeled = factors.count;
        int peeledRows = factors.rowEnd;
        int flat = analysis.moveShortFirst(ShortColumns.LONGEST);
        factors.peeled = peeled;
        firsts = Room.atLeast(firsts, size + 1);
        panelOf = Room.atLeast(panelOf, size);
        leaders = Room.atLeast(leaders, size);
        parents = Room.atLeast(parents, size);
        ends = Room.atLeast(ends, size);
        marks = Room.atLeast(marks, size);
        for (count = 0; count < peeled; count++) {
            firsts[count] = count;
        }
        longest = 0;
        work = 2.0 * matrix.nonzeros();
        for (int first = 0, end; first < size - peeled; first = end) {
            end = first < flat ? first + 1 : endOfSupernode(analysis, first);
            addSupernode(analysis, first, end, factors);
        }
        firsts[count] = size;
        factors.bundles[factors.bundleCount] = size;
        factors.values = Room.extended(factors.values, factors.entries() + (long) Tiles.ROWS);
        factors.rows = Room.extended(factors.rows, factors.rowEnd);
        for (int k = 0; k < size; k++) {
            factors.positions[factors.order[k]] = k;
        }
        factors.renumberRows(peeledRows);
        factors.flatten(peeled + flat);
        listRows(matrix, analysis.graph, analysis.tree, factors);
        listUpdates(factors);
    }

    private static int endOfSupernode(Analysis analysis, int first) {
        EliminationTree tree = analysis.tree;
        int[] lengths = tree.lengths();
        double zeros = 0;
        int k = first + 1;
        for (; tree.parents()[k - 1] == k; k++) {
            double width = k - first;
            zeros += width * (lengths[k] + 1 - lengths[k - 1]);
            if (zeros > (width < NARROW ? NARROW_ZEROS : ZEROS) * (width + 1) * (lengths[k] + width / 2)
                    && !analysis.wasPair(k - 1)) {
                break;
            }
        }
        return k;
    }

    private void addSupernode(Analysis analysis, int first, int end, Factors factors) {
        int below = analysis.tree.lengths()[end - 1];
        int length = below + end - first - 1;
        longest = Math.max(longest, length);
        parents[first] = analysis.tree.parents()[end - 1];
        ends[first] = factors.rowEnd;
        int room = 0;
        for (int k = first; k < end; k++) {
            int column = factors.count;
            boolean leads = k + 1 < end && analysis.wasPair(k);
            if (room == 0 || leads) {
                firsts[count++] = column;
                room = leads ? 2 : Updater.WIDEST;
            }
            room--;
            panelOf[column] = count - 1;
            leaders[k] = first;
            factors.addColumn(analysis.names[k], 1);
            if (k > first && analysis.wasPair(k - 1)) {
                factors.couple(column - 1, 0);
            }
            int own = length + first - k;
            factors.starts[column + 1] = Room.checked((long) factors.starts[column] + own + Tiles.ROWS) - Tiles.ROWS;
            work += 8 + 3.0 * own + own * (own / 40.0);
        }
        work += 0.7 * below * below;
        factors.rowEnd += length;
        factors.addBundles(factors.peeled + first, factors.count);
    }

    /** Row i belongs to each supernode on the way from one of its earlier neighbours up to its own. */
    private void listRows(KktMatrix matrix, Graph graph, EliminationTree tree, Factors factors) {
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        int[] sources = graph.sources();
        int[] positions = tree.positions();
        int[] rows = factors.rows;
        int peeled = factors.peeled;
        marks = Room.filled(marks, tree.size(), -1);
        destinations = Room.filled(destinations, matrix.nonzeros(), factors.entries());
        for (int i = tree.size() - 1; i >= 0; i--) {
            marks[leaders[i]] = i;
            if (leaders[i] != i) {
                rows[ends[leaders[i]]++] = peeled + i;
            }
            int node = tree.order()[i];
            for (int p = starts[node]; p < starts[node + 1]; p++) {
                int k = positions[neighbours[p]];
                if (k < i) {
                    for (int s = leaders[k]; marks[s] != i; s = leaders[parents[s]]) {
                        marks[s] = i;
                        rows[ends[s]++] = peeled + i;
                    }
                    int shift = factors.starts[peeled + k] - factors.rowStarts[peeled + k];
                    destinations[sources[p]] = shift + ends[leaders[k]] - 1;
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
            lengths[s] = s < factors.peeled ? 0 : factors.starts[last + 1] - factors.starts[last];
        }
        updates.build(count, factors.rows, lists, lengths, panelOf);
    }
}
