package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/**
 * Finds nodes of high degree that the others join into one clique, as the data of a fit do its coefficients. Minimum
 * degree would scan their long lists at every step, only to put them last.
 */
final class Hubs {
    /** Fewer cost the ordering little. */
    private static final int FEWEST = 16;

    /** So many hubs are looked at, and each must be joined to this share of all. */
    private static final int SAMPLES = 5;

    private static final double JOINED = 0.7;

    private int[] list = Room.NO_INTS;
    private int[] seenFrom = Room.NO_INTS;

    /** The degree above which the nodes of this graph are hubs; huge if it has none. */
    int degreeIn(Graph graph) {
        int least = (int) Math.max(Graph.LEAST_DENSE, 4L * graph.edges() / Math.max(graph.size, 1));
        list = Room.atLeast(list, graph.size);
        int count = 0;
        for (int v = 0; v < graph.size; v++) {
            if (graph.degree(v) > least && !graph.isDense(v)) {
                list[count++] = v;
            }
        }
        if (count < FEWEST) {
            return Integer.MAX_VALUE;
        }
        seenFrom = Room.filled(seenFrom, graph.size, -1);
        for (int sample = 0; sample < SAMPLES; sample++) {
            if (joinedTo(list[sample * (count - 1) / (SAMPLES - 1)], graph, least) < JOINED * count) {
                return Integer.MAX_VALUE;
            }
        }

        return least;
    }

    /** The hubs with which this one shares a neighbour that is no hub. */
    private int joinedTo(int hub, Graph graph, int least) {
        int count = 0;
        for (int p = graph.starts[hub]; p < graph.starts[hub + 1]; p++) {
            int v = graph.neighbours[p];
            for (int q = graph.starts[v], end = graph.degree(v) > least ? 0 : graph.starts[v + 1]; q < end; q++) {
                int other = graph.neighbours[q];
                if (seenFrom[other] != hub && graph.degree(other) > least && !graph.isDense(other)) {
                    seenFrom[other] = hub;
                    count++;
                }
            }
        }
        return count;
    }
}
