package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/**
 * Eliminates at once the nodes that have fewer neighbours than any of their neighbours. Minimum degree would take them
 * early too, but would scan the long lists again for each. For a KKT matrix this mostly forms the pattern of A A'.
 */
public final class Reduction {
    private static final int LARGEST_DEGREE = 40;

    /** Fewer nodes than one in this many do not repay a new graph. */
    private static final int LEAST_SHARE = 8;

    private final Graph reduced = new Graph();
    private int[] numbers = Room.NO_INTS;
    private int[] kept = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;
    private int size;
    private int keptCount;
    private long steps;

    /** A reduction whose workspace grows with use. */
    public Reduction() {}

    /** The graph that remains, which is {@code graph} itself if too little can be eliminated. */
    public Graph reduce(Graph graph) {
        size = graph.size;
        numbers = Room.atLeast(numbers, size);
        kept = Room.atLeast(kept, size);
        keptCount = 0;
        steps = graph.starts[size];
        for (int v = 0; v < size; v++) {
            if (isLight(graph, v)) {
                numbers[v] = -1;
            } else {
                numbers[v] = keptCount;
                kept[keptCount++] = v;
            }
        }
        if (size - keptCount <= size / LEAST_SHARE) {
            keptCount = size;
            return graph;
        }
        connect(graph);
        return reduced;
    }

    private static boolean isLight(Graph graph, int v) {
        int degree = graph.degree(v);
        if (degree > LARGEST_DEGREE || graph.leader(v) >= 0) {
            return false;
        }
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
            if (graph.degree(graph.neighbours[p]) <= degree) {
                return false;
            }
        }
        return true;
    }

    private void connect(Graph graph) {
        int[] starts = graph.starts;
        int[] neighbours = graph.neighbours;
        reduced.size = keptCount;
        reduced.constrained = false;
        reduced.starts = Room.atLeast(reduced.starts, keptCount + 1);
        reduced.weights = Room.atLeast(reduced.weights, keptCount);
        reduced.neighbours = Room.atLeast(reduced.neighbours, starts[size] / 2);
        marks = Room.filled(marks, keptCount, -1);
        int end = 0;
        for (int u = 0; u < keptCount; u++) {
            int node = kept[u];
            reduced.neighbours = Room.extended(
                    reduced.neighbours, end + 1 + Math.min(keptCount, (long) LARGEST_DEGREE * graph.degree(node)));
            int[] list = reduced.neighbours;
            marks[u] = u;
            for (int p = starts[node]; p < starts[node + 1]; p++) {
                int via = neighbours[p];
                int from = numbers[via] < 0 ? starts[via] : p;
                int to = numbers[via] < 0 ? starts[via + 1] : p + 1;
                for (int q = from; q != to; q++) {
                    int other = numbers[neighbours[q]];
                    list[end] = other;
                    end += marks[other] != u ? 1 : 0;
                    marks[other] = u;
                }
                steps += to - from;
            }
            if (graph.leader(node) >= 0 && numbers[graph.leader(node)] >= 0) {
                reduced.makeWait(u, numbers[graph.leader(node)]);
            }
            reduced.starts[u + 1] = end;
            reduced.weights[u] = graph.weights[node];
        }
    }

    /** Turns an order of the graph that remained into one of the whole graph. */
    public void expand(int[] order) {
        int light = size - keptCount;
        if (light == 0) {
            return;
        }
        for (int k = keptCount - 1; k >= 0; k--) {
            order[light + k] = kept[order[k]];
        }
        for (int v = 0, end = 0; end < light; v++) {
            if (numbers[v] < 0) {
                order[end++] = v;
            }
        }
    }

    /** The number of list entries that the last reduction read. */
    public long steps() {
        return steps;
    }
}
