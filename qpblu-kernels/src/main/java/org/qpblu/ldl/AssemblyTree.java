package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.Graph;

/** The fronts of a factorization with pivoting, in postorder: their pivots, their other rows and their own entries. */
final class AssemblyTree {
    /** The overhead of a front, in entries of L. */
    private static final int FRONT_COST = 10;

    /** The share of a front that may be zeros, taken in to make it wider. */
    private static final double ZEROS = 0.05;

    int count;

    /** Front f has the pivots at the positions from {@code firsts[f]} up to {@code firsts[f + 1]}. */
    int[] firsts = Room.NO_INTS;

    /** The index in the matrix of the pivot at each position. */
    int[] pivots = Room.NO_INTS;

    int[] parents = Room.NO_INTS;
    final UpdateLists updates = new UpdateLists();

    /** The other rows of each front, as indices of the matrix, the last to be eliminated first. */
    int[] rowStarts = Room.NO_INTS;

    int[] lengths = Room.NO_INTS;
    int[] rows = Room.NO_INTS;

    /** For each position, the later neighbours and the places of their entries in the matrix. */
    int[] entryStarts = Room.NO_INTS;

    int[] entryRows = Room.NO_INTS;
    int[] entrySources = Room.NO_INTS;

    /** The entries of L, if no pivot is delayed. */
    long entries;

    int longest;

    private int[] frontOf = Room.NO_INTS;
    private int[] ends = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;

    void build(Analysis analysis) {
        partition(analysis);
        pivots = analysis.names;
        parents = Room.atLeast(parents, count);
        lengths = Room.atLeast(lengths, count);
        rowStarts = Room.atLeast(rowStarts, count + 1);
        rowStarts[0] = 0;
        entries = 0;
        longest = 0;
        for (int f = 0; f < count; f++) {
            int last = firsts[f + 1] - 1;
            int parent = analysis.tree.parents()[last];
            parents[f] = parent < 0 ? -1 : frontOf[parent];
            lengths[f] = analysis.tree.lengths()[last];
            longest = Math.max(longest, lengths[f]);
            rowStarts[f + 1] = rowStarts[f] + lengths[f];
            long width = last + 1L - firsts[f];
            entries += width * lengths[f] + width * (width - 1) / 2;
        }
        listRows(analysis);
        int[] frontOfIndex = Room.atLeast(marks, analysis.whole.size());
        marks = frontOfIndex;
        for (int k = 0; k < firsts[count]; k++) {
            frontOfIndex[pivots[k]] = frontOf[k];
        }
        updates.build(count, rows, rowStarts, lengths, frontOfIndex);
    }

    /** Joins a column to the front before it when the zeros that this adds cost less than a front of its own. */
    private void partition(Analysis analysis) {
        int size = analysis.tree.size();
        int[] counts = analysis.tree.lengths();
        int[] treeParents = analysis.tree.parents();
        firsts = Room.atLeast(firsts, size + 1);
        frontOf = Room.atLeast(frontOf, size);
        count = 0;
        double zeros = 0;
        for (int k = 0; k < size; k++) {
            boolean joins = k > 0 && treeParents[k - 1] == k;
            if (joins) {
                double width = k - firsts[count - 1];
                zeros += width * (counts[k] + 1 - counts[k - 1]);
                joins = zeros <= FRONT_COST + ZEROS * (width + 1) * (counts[k] + width / 2) || analysis.isPair(k - 1);
            }
            if (!joins) {
                firsts[count++] = k;
                zeros = 0;
            }
            frontOf[k] = count - 1;
        }
        firsts[count] = size;
    }

    /** Row i belongs to each front on the way from one of its earlier neighbours up to its own front. */
    private void listRows(Analysis analysis) {
        Graph graph = analysis.graph;
        int size = graph.size();
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        int[] positions = analysis.tree.positions();
        int[] names = analysis.names;
        rows = Room.atLeast(rows, rowStarts[count]);
        ends = Room.atLeast(ends, count);
        System.arraycopy(rowStarts, 0, ends, 0, count);
        marks = Room.filled(marks, count, -1);
        int at = starts[size] / 2;
        entryStarts = Room.atLeast(entryStarts, size + 1);
        entryRows = Room.atLeast(entryRows, at);
        entrySources = Room.atLeast(entrySources, at);
        entryStarts[size] = at;
        for (int i = size - 1; i >= 0; i--) {
            int node = analysis.tree.order()[i];
            marks[frontOf[i]] = i;
            for (int p = starts[node]; p < starts[node + 1]; p++) {
                int k = positions[neighbours[p]];
                if (k > i) {
                    entryRows[--at] = names[k];
                    entrySources[at] = graph.sources()[p];
                } else {
                    for (int f = frontOf[k]; marks[f] != i; f = parents[f]) {
                        marks[f] = i;
                        rows[ends[f]++] = names[i];
                    }
                }
            }
            entryStarts[i] = at;
        }
    }
}
