package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/** An undirected graph with weighted nodes, as adjacency lists without loops or repeats. It is refilled in place. */
public final class Graph {
    static final int LEAST_DENSE = 40;

    int size;
    int[] starts = new int[1];
    int[] neighbours = Room.NO_INTS;
    int[] weights = Room.NO_INTS;
    /** For each node, one that should be eliminated before it, or -1; read only if {@code constrained}. */
    int[] leaders = Room.NO_INTS;

    boolean constrained;
    private int[] sources = Room.NO_INTS;
    private int[] multiplicities = Room.NO_INTS;
    private boolean contracted;
    private boolean hasSources;
    private int[] scratch = Room.NO_INTS;

    /** A graph without nodes. */
    public Graph() {}

    /** Becomes the graph of a symmetric matrix, given one triangle by columns that start with their diagonal. */
    public void setPattern(int order, int[] columnStarts, int[] rows) {
        size = order;
        constrained = false;
        contracted = false;
        hasSources = true;
        starts = Room.filled(starts, order + 2, 0);
        weights = Room.filled(weights, order, 1);
        int halves = 2 * (columnStarts[order] - order);
        neighbours = Room.atLeast(neighbours, halves);
        sources = Room.atLeast(sources, halves);
        for (int k = 0; k < columnStarts[order]; k++) {
            starts[rows[k] + 2]++;
        }
        for (int j = 0; j < order; j++) {
            starts[j + 2] += starts[j + 1] + columnStarts[j + 1] - columnStarts[j] - 2;
        }
        for (int j = 0; j < order; j++) {
            int own = starts[j + 1];
            for (int k = columnStarts[j] + 1; k < columnStarts[j + 1]; k++) {
                int other = starts[rows[k] + 1]++;
                neighbours[other] = j;
                sources[other] = k;
                neighbours[own] = rows[k];
                sources[own++] = k;
            }
            starts[j + 1] = own;
        }
    }

    /**
     * Becomes the part of {@code whole} on the first {@code count} of {@code nodes}, numbered in that order.
     *
     * @param numbers the new number of each of those nodes, and a negative number for each other neighbour of theirs
     */
    public void setSubgraph(Graph whole, int[] nodes, int count, int[] numbers) {
        size = count;
        constrained = false;
        contracted = false;
        hasSources = whole.hasSources;
        starts = Room.atLeast(starts, size + 1);
        weights = Room.atLeast(weights, size);
        int halves = 0;
        for (int v = 0; v < size; v++) {
            halves += whole.degree(nodes[v]);
        }
        neighbours = Room.atLeast(neighbours, halves);
        sources = Room.atLeast(sources, hasSources ? halves : 0);
        int end = 0;
        for (int v = 0; v < size; v++) {
            weights[v] = whole.weights[nodes[v]];
            for (int p = whole.starts[nodes[v]]; p < whole.starts[nodes[v] + 1]; p++) {
                int other = numbers[whole.neighbours[p]];
                if (other >= 0) {
                    if (hasSources) {
                        sources[end] = whole.sources[p];
                    }
                    neighbours[end++] = other;
                }
            }
            starts[v + 1] = end;
        }
    }

    /** The number of neighbours of a node. */
    public int degree(int node) {
        return starts[node + 1] - starts[node];
    }

    /**
     * Becomes {@code fine} with each node merged with its mate, which may be itself.
     *
     * @param merged receives the new number of each node of {@code fine}; the numbers rise with the lesser mate
     */
    public void setContraction(Graph fine, int[] mates, int[] merged) {
        size = 0;
        constrained = false;
        contracted = true;
        hasSources = false;
        for (int v = 0; v < fine.size; v++) {
            merged[v] = mates[v] < v ? merged[mates[v]] : size++;
        }
        starts = Room.atLeast(starts, size + 1);
        weights = Room.filled(weights, size, 0);
        neighbours = Room.atLeast(neighbours, fine.starts[fine.size]);
        multiplicities = Room.atLeast(multiplicities, fine.starts[fine.size]);
        scratch = Room.filled(scratch, size, -1);
        int end = 0;
        for (int v = 0; v < fine.size; v++) {
            if (mates[v] >= v) {
                end = absorb(fine, v, merged, end);
                end = mates[v] == v ? end : absorb(fine, mates[v], merged, end);
                starts[merged[v] + 1] = end;
            }
        }
    }

    private int absorb(Graph fine, int v, int[] merged, int from) {
        int node = merged[v];
        int end = from;
        weights[node] += fine.weights[v];
        for (int p = fine.starts[v]; p < fine.starts[v + 1]; p++) {
            int other = merged[fine.neighbours[p]];
            if (scratch[other] >= starts[node]) {
                multiplicities[scratch[other]] += fine.multiplicity(p);
            } else if (other != node) {
                scratch[other] = end;
                multiplicities[end] = fine.multiplicity(p);
                neighbours[end++] = other;
            }
        }
        return end;
    }

    /** How many edges the contractions have merged into the one at this place. */
    int multiplicity(int place) {
        return contracted ? multiplicities[place] : 1;
    }

    /** Whether a node has so many neighbours that an ordering would scan it at every step, only to put it last. */
    boolean isDense(int node) {
        long degree = degree(node);
        return degree > LEAST_DENSE && degree * degree > 100L * size;
    }

    /** Asks that a node be eliminated after a neighbour, which must neither wait itself nor lead another node. */
    public void makeWait(int node, int leader) {
        if (!constrained) {
            leaders = Room.filled(leaders, size, -1);
            constrained = true;
        }
        leaders[node] = leader;
    }

    int leader(int node) {
        return constrained ? leaders[node] : -1;
    }

    /** The number of edges. */
    public int edges() {
        return starts[size] / 2;
    }

    /** The number of nodes. */
    public int size() {
        return size;
    }

    /** Where the list of each node starts, and where the last one ends. */
    public int[] starts() {
        return starts;
    }

    /** The lists, one after another. */
    public int[] neighbours() {
        return neighbours;
    }

    /** After {@link #setPattern}, the place in the matrix of each entry of {@link #neighbours()}. */
    public int[] sources() {
        return sources;
    }
}
