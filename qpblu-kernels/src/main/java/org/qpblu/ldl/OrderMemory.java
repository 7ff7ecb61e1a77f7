package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.Graph;

/**
 * The pivot sequence of the last factorization, kept by label so that it can order a similar matrix. It has been
 * through the stability test once, so it also causes fewer delays than a new order would.
 */
final class OrderMemory {
    /** With more than one new node in this many, the old sequence says too little. */
    private static final int NEW_SHARE = 5;

    /** A new node with more neighbours than this follows the last of them, so that they need not form a clique. */
    private static final int HUB = 30;
    /** Branches with no more nodes than this may fill each other. */
    private static final int TWIG = 100;

    private int[] sequence = Room.NO_INTS;

    /** One where a pivot is the first of a pair. */
    private int[] leads = Room.NO_INTS;

    /** The place in the sequence of the first later pivot that each one has updated, or the last place. */
    private int[] parents = Room.NO_INTS;

    private int length;
    private int labelBound;
    private int[] nodeOf = Room.NO_INTS;
    private int[] ranks = Room.NO_INTS;
    private int[] heads = Room.NO_INTS;
    private int[] next = Room.NO_INTS;

    boolean isEmpty() {
        return length == 0;
    }

    /** Keeps the pivots from position {@code from} on. */
    void remember(int[] labels, Factors factors, int from) {
        sequence = Room.atLeast(sequence, factors.size);
        leads = Room.atLeast(leads, factors.size);
        parents = Room.atLeast(parents, factors.size);
        length = 0;
        labelBound = 0;
        for (int k = from; k < factors.size; k++) {
            sequence[length] = labels[factors.order[k]];
            labelBound = Math.max(labelBound, sequence[length] + 1);
            int entries = factors.starts[k + 1] - factors.starts[k];
            parents[length] =
                    (entries == 0 ? factors.size - 1 : factors.rows[factors.rowStarts[k] + entries - 1]) - from;
            leads[length++] = factors.mates[k] > k ? 1 : 0;
        }
    }

    /**
     * Orders a graph whose node v has the label {@code labels[indices[v]]}, and names each node's mate. Returns false
     * if the graph is too unlike the last.
     */
    boolean recall(Graph graph, int[] labels, int[] indices, int[] order, int[] mates) {
        int size = graph.size();
        if (length == 0) {
            return false;
        }
        nodeOf = Room.filled(nodeOf, labelBound, -1);
        ranks = Room.filled(ranks, size, -1);
        for (int v = 0; v < size; v++) {
            mates[v] = v;
            if (labels[indices[v]] < labelBound) {
                nodeOf[labels[indices[v]]] = v;
            }
        }
        int known = 0;
        for (int t = 0; t < length; t++) {
            int v = nodeOf[sequence[t]];
            if (v >= 0 && ranks[v] < 0) {
                ranks[v] = t;
                known++;
            }
        }
        if (size - known > size / NEW_SHARE) {
            return false;
        }
        anchorNewNodes(graph);
        for (int t = 0, end = 0; t < length; t++) {
            int v = nodeOf[sequence[t]];
            if (v >= 0 && ranks[v] == t) {
                order[end++] = v;
                if (leads[t] != 0 && nodeOf[sequence[t + 1]] >= 0) {
                    mates[v] = nodeOf[sequence[t + 1]];
                }
            }
            for (int added = heads[t]; added >= 0; added = next[added]) {
                order[end++] = added;
            }
        }
        return true;
    }

    private void anchorNewNodes(Graph graph) {
        heads = Room.filled(heads, length, -1);
        next = Room.atLeast(next, graph.size());
        for (int v = graph.size() - 1; v >= 0; v--) {
            if (ranks[v] < 0) {
                int anchor = anchor(graph, v);
                anchor += leads[anchor];
                next[v] = heads[anchor];
                heads[anchor] = v;
            }
        }
    }

    /**
     * A new node follows the first of its known neighbours, or goes last if it has none. If another lies in a different
     * branch of the tree, it waits until the two branches meet, for otherwise each would fill the other.
     */
    private int anchor(Graph graph, int v) {
        int first = length - 1;
        int last = -1;
        for (int p = graph.starts()[v]; p < graph.starts()[v + 1]; p++) {
            int rank = ranks[graph.neighbours()[p]];
            first = rank < 0 ? first : Math.min(first, rank);
            last = Math.max(last, rank);
        }
        if (graph.degree(v) > HUB) {
            return Math.max(first, last);
        }
        int anchor = first;
        for (int p = graph.starts()[v]; p < graph.starts()[v + 1]; p++) {
            int rank = ranks[graph.neighbours()[p]];
            int meeting = rank > anchor ? commonAncestor(anchor, rank) : rank;
            anchor = meeting > rank && meeting - first > TWIG ? meeting : anchor;
        }
        return anchor;
    }

    private int commonAncestor(int one, int other) {
        int low = Math.min(one, other);
        int high = Math.max(one, other);
        while (low < high) {
            int up = parents[low];
            low = Math.min(up, high);
            high = Math.max(up, high);
        }
        return high;
    }
}
