package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/**
 * Lightens a vertex separator by moving its nodes to one side, which pulls their neighbours on the other side into it.
 * A pass goes on through losses and returns to the best state seen: Ashcraft and Liu, "A partition improvement
 * algorithm for generalized nested dissection".
 */
final class SeparatorRefinement {
    /** The side of a node is 0, 1 or this. */
    static final int SEPARATOR = 2;

    private static final double HEAVIEST_SIDE = 0.9;
    private static final int PASSES = 8;
    private static final int PATIENCE = 300;

    /** Losses are queued in steps of this fraction of the mean weight, in keys around the middle one. */
    private static final int KEYS_PER_WEIGHT = 8;

    private static final int MIDDLE_KEY = 128;

    /** The weight of each side and of the separator. */
    final int[] totals = new int[3];

    private final Buckets queue = new Buckets();
    private int[] members = Room.NO_INTS;
    private int[] losses = Room.NO_INTS;

    /** The moves of a pass: a node that left the separator, or the complement of one that entered it. */
    private int[] log = Room.NO_INTS;

    private int memberCount;
    private int logged;
    private double keyScale;

    void refine(Graph graph, int[] sides) {
        members = Room.atLeast(members, graph.size);
        losses = Room.atLeast(losses, graph.size);
        log = Room.atLeast(log, 2L * graph.size);
        queue.reset(graph.size, 2 * MIDDLE_KEY);
        memberCount = 0;
        totals[0] = 0;
        totals[1] = 0;
        totals[SEPARATOR] = 0;
        for (int v = 0; v < graph.size; v++) {
            totals[sides[v]] += graph.weights[v];
            if (sides[v] == SEPARATOR) {
                members[memberCount++] = v;
            }
        }
        keyScale = (double) KEYS_PER_WEIGHT * graph.size / total();
        int side = totals[0] < totals[1] ? 0 : 1;
        for (int pass = 0, idle = 0; pass < PASSES && idle < 2; pass++) {
            idle = pass(graph, sides, side) ? 0 : idle + 1;
            side = 1 - side;
        }
    }

    private int total() {
        return totals[0] + totals[1] + totals[SEPARATOR];
    }

    /** The weight of the separator for each pair of nodes that it separates. */
    double cost() {
        return (totals[SEPARATOR] + 1.0) / ((totals[0] + 1.0) * (totals[1] + 1.0));
    }

    private boolean pass(Graph graph, int[] sides, int side) {
        for (int m = 0; m < memberCount; m++) {
            enqueue(graph, sides, members[m], 1 - side);
        }
        logged = 0;
        int kept = 0;
        double best = cost();
        int patience = Math.min(PATIENCE, 3 * memberCount);
        for (int losing = 0; losing < patience && !queue.isEmpty(); losing++) {
            int v = queue.poll();
            if (totals[side] + graph.weights[v] > HEAVIEST_SIDE * total()) {
                break;
            }
            move(graph, sides, v, side);
            if (cost() < best) {
                best = cost();
                kept = logged;
                losing = 0;
            }
        }
        while (!queue.isEmpty()) {
            queue.poll();
        }
        while (logged > kept) {
            int entry = log[--logged];
            place(graph, sides, entry < 0 ? ~entry : entry, entry < 0 ? 1 - side : SEPARATOR);
        }
        for (int e = 0; e < kept; e++) {
            if (log[e] < 0) {
                members[memberCount++] = ~log[e];
            }
        }
        int end = 0;
        for (int m = 0; m < memberCount; m++) {
            if (sides[members[m]] == SEPARATOR) {
                members[end++] = members[m];
            }
        }
        memberCount = end;
        return kept > 0;
    }

    private void move(Graph graph, int[] sides, int v, int side) {
        place(graph, sides, v, side);
        log[logged++] = v;
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
            int pulled = graph.neighbours[p];
            if (sides[pulled] == 1 - side) {
                place(graph, sides, pulled, SEPARATOR);
                log[logged++] = ~pulled;
                for (int q = graph.starts[pulled]; q < graph.starts[pulled + 1]; q++) {
                    int other = graph.neighbours[q];
                    if (sides[other] == SEPARATOR) {
                        losses[other] -= graph.weights[pulled];
                        queue.remove(other);
                        queue.add(other, key(other));
                    }
                }
                enqueue(graph, sides, pulled, 1 - side);
            }
        }
    }

    private void enqueue(Graph graph, int[] sides, int v, int opposite) {
        int loss = -graph.weights[v];
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
            int other = graph.neighbours[p];
            loss += sides[other] == opposite ? graph.weights[other] : 0;
        }
        losses[v] = loss;
        queue.add(v, key(v));
    }

    private int key(int v) {
        return Math.max(0, Math.min(2 * MIDDLE_KEY, (int) (MIDDLE_KEY + keyScale * losses[v])));
    }

    private void place(Graph graph, int[] sides, int v, int side) {
        totals[sides[v]] -= graph.weights[v];
        totals[side] += graph.weights[v];
        sides[v] = side;
    }
}
