package org.qpblu.ldl;

import org.qpblu.ordering.Graph;
import org.qpblu.ordering.Room;

/** The fronts of a multifrontal factorization, in postorder: their pivots, their other rows and their own entries. */
final class AssemblyTree {
    /** The overhead of a front, in multiplications. */
    private static final int FRONT_COST = 60;

    /** What passing one entry to the parent costs, in multiplications. */
    private static final int ASSEMBLY_COST = 4;

    int count;

    /** Front f has the pivots at the positions from {@code firsts[f]} up to {@code firsts[f + 1]}. */
    int[] firsts = Room.NO_INTS;

    int[] children = Room.NO_INTS;

    /** The other rows of each front, as indices of the matrix, the last to be eliminated first. */
    int[] rowStarts = Room.NO_INTS;

    int[] rows = Room.NO_INTS;

    /** For each position, the later neighbours and the places of their entries in the matrix. */
    int[] entryStarts = Room.NO_INTS;

    int[] entryRows = Room.NO_INTS;
    int[] entrySources = Room.NO_INTS;

    /** The entries of L and of the contribution blocks, if no pivot is delayed. */
    long entries;

    long passed;

    private int[] parents = Room.NO_INTS;
    private int[] frontOf = Room.NO_INTS;
    private int[] ends = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;

    void build(Analysis analysis) {
        partition(analysis);
        int[] lengths = analysis.tree.lengths();
        parents = Room.atLeast(parents, count);
        children = Room.filled(children, count, 0);
        rowStarts = Room.atLeast(rowStarts, count + 1);
        rowStarts[0] = 0;
        entries = 0;
        passed = 0;
        for (int f = 0; f < count; f++) {
            int last = firsts[f + 1] - 1;
            int parent = analysis.tree.parents()[last];
            parents[f] = parent < 0 ? -1 : frontOf[parent];
            if (parent >= 0) {
                children[parents[f]]++;
            }
            rowStarts[f + 1] = rowStarts[f] + lengths[last];
            long width = last + 1L - firsts[f];
            entries += width * lengths[last] + width * (width - 1) / 2;
            passed += lengths[last] * (lengths[last] + 1L) / 2;
        }
        listRows(analysis);
    }

    /** Joins a column to the front before it when the zeros that this adds cost less than a front of its own. */
    private void partition(Analysis analysis) {
        int size = analysis.tree.size();
        int[] lengths = analysis.tree.lengths();
        int[] treeParents = analysis.tree.parents();
        firsts = Room.atLeast(firsts, size + 1);
        frontOf = Room.atLeast(frontOf, size);
        count = 0;
        double wasted = 0;
        for (int k = 0; k < size; k++) {
            boolean joins = k > 0 && treeParents[k - 1] == k;
            if (joins) {
                double old = lengths[k - 1];
                double width = k - firsts[count - 1];
                double added = lengths[k] + 1 - old;
                wasted += width * added * (old + (added + width) / 2);
                joins = added == 0 || wasted <= FRONT_COST + ASSEMBLY_COST * old * old / 2 || analysis.isPair(k - 1);
            }
            if (!joins) {
                firsts[count++] = k;
                wasted = 0;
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
