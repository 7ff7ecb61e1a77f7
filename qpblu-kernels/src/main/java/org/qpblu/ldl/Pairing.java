package org.qpblu.ldl;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Graph;

/**
 * Gives each node whose diagonal is too weak to be a pivot a mate, with which it is ordered and can form a 2x2 pivot:
 * Duff and Pralet, "Strategies for scaling and pivoting for sparse symmetric indefinite problems".
 */
final class Pairing {
    /** A diagonal entry is weak below this share of the largest entry of its column. */
    private static final double WEAK = 0.01;

    /** An edge can join mates from this share of the largest entry of the weak column on. */
    private static final double USABLE = 0.01;

    /** The search for a chain of exchanges reads at most this many edges. */
    private static final int SEARCH = 200;

    /** The mate of each node, which may be itself. */
    int[] mates = Room.NO_INTS;

    private double[] largest = Room.NO_REALS;
    private int[] weak = Room.NO_INTS;
    private int[] seen = Room.NO_INTS;
    private int[] cameFrom = Room.NO_INTS;
    private int[] queue = Room.NO_INTS;

    /** Finds the weak nodes of a graph whose edges and diagonal entries are among these values. None has a mate. */
    void start(Graph graph, double[] values, int[] diagonalSources) {
        int size = graph.size();
        mates = Room.atLeast(mates, size);
        largest = Room.atLeast(largest, size);
        weak = Room.atLeast(weak, size);
        seen = Room.filled(seen, size, -1);
        cameFrom = Room.atLeast(cameFrom, size);
        queue = Room.atLeast(queue, size);
        int[] starts = graph.starts();
        int[] sources = graph.sources();
        for (int v = 0; v < size; v++) {
            double most = 0;
            for (int p = starts[v]; p < starts[v + 1]; p++) {
                double entry = Math.abs(values[sources[p]]);
                most = entry > most ? entry : most;
            }
            mates[v] = v;
            largest[v] = most;
            weak[v] = Math.abs(values[diagonalSources[v]]) < WEAK * most ? 1 : 0;
        }
    }

    /** Cuts the cycles of a matching of the whole matrix into pairs, wherever one of the two is weak. */
    void follow(int[] matched, Peeling peeling, int size) {
        for (int root = size - 1; root >= 0; root--) {
            for (int v = root; v >= 0 && mates[v] == v; ) {
                int next = successor(matched, peeling, v);
                if (next < 0 || next == v || mates[next] != next || weak[v] + weak[next] == 0) {
                    break;
                }
                mates[v] = next;
                mates[next] = v;
                v = successor(matched, peeling, next);
            }
        }
    }

    /** The node that v is matched to, or a negative number if the core has none. */
    private static int successor(int[] matched, Peeling peeling, int v) {
        int index = matched[peeling.core[v]];
        return index < 0 ? -1 : peeling.numbers[index];
    }

    /** Looks for a mate for each weak node that has none. */
    void complete(Graph graph, double[] values) {
        complete(graph, values, true);
    }

    private void complete(Graph graph, double[] values, boolean exchanges) {
        int size = graph.size();
        // The rows come last in the matrix, and choose first.
        for (int v = size - 1; v >= 0; v--) {
            if (weak[v] != 0 && mates[v] == v) {
                takeBest(graph, values, v);
            }
        }
        for (int v = size - 1; exchanges && v >= 0; v--) {
            if (weak[v] != 0 && mates[v] == v) {
                exchange(graph, values, v);
            }
        }
    }

    /** Looks for a mate for each weak row, that is for each such node from {@code first} on. */
    void mateRows(Graph graph, double[] values, int first, boolean exchanges) {
        Arrays.fill(weak, 0, first, 0);
        complete(graph, values, exchanges);
    }

    /** Whether a node's diagonal entry is too weak to be a pivot as it stands. */
    boolean isWeak(int node) {
        return weak[node] != 0;
    }

    private void takeBest(Graph graph, double[] values, int v) {
        int best = v;
        double bestScore = 0;
        for (int p = graph.starts()[v]; p < graph.starts()[v + 1]; p++) {
            int other = graph.neighbours()[p];
            double entry = Math.abs(values[graph.sources()[p]]);
            if (mates[other] == other && entry >= USABLE * largest[v]) {
                double score = entry * entry * (1 + 3 * weak[other]) / (largest[other] * graph.degree(other));
                if (score > bestScore) {
                    bestScore = score;
                    best = other;
                }
            }
        }
        mates[v] = best;
        mates[best] = v;
    }

    /** Looks, breadth first, for a path on which each node takes the mate of the next. */
    private void exchange(Graph graph, double[] values, int root) {
        int end = 0;
        queue[end++] = root;
        seen[root] = root;
        int budget = SEARCH;
        for (int next = 0; next < end && budget > 0; next++) {
            int v = queue[next];
            for (int p = graph.starts()[v]; p < graph.starts()[v + 1] && budget-- > 0; p++) {
                int other = graph.neighbours()[p];
                if (seen[other] == root || Math.abs(values[graph.sources()[p]]) < USABLE * largest[v]) {
                    continue;
                }
                int rival = mates[other];
                cameFrom[other] = v;
                if (rival == other || weak[rival] == 0) {
                    mates[rival] = rival;
                    shift(other, root);
                    return;
                }
                seen[other] = root;
                seen[rival] = root;
                queue[end++] = rival;
            }
        }
    }

    private void shift(int last, int root) {
        int taken = last;
        int v;
        do {
            v = cameFrom[taken];
            int released = mates[v];
            mates[v] = taken;
            mates[taken] = v;
            taken = released;
        } while (v != root);
    }
}
