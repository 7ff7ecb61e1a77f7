package org.qpblu.ordering;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;

/**
 * Approximate minimum degree, after Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".
 *
 * <p>An eliminated node becomes a clique, stored as the list of its members. The list of a live node holds first its
 * cliques and then the neighbours that no clique covers. Nodes with equal lists merge into one heavier node.
 */
public final class MinimumDegree {
    private static final int LEFT_FOR_END = 1;
    private static final int WAITING = 2;
    private static final int POLL_INTERVAL = 1 << 21;

    /** With full credit, one clique would grow across the graph and leave a tall tree. */
    private static final float CLIQUE_CREDIT = 0.8f;

    private final Buckets queue = new Buckets();
    private final Hubs hubs = new Hubs();
    private int[] pool = Room.NO_INTS;
    private int[] sparePool = Room.NO_INTS;
    private int[] begin = Room.NO_INTS;
    private int[] length = Room.NO_INTS;
    private int[] cliques = Room.NO_INTS;

    /** Positive for a live node, negated while it is in the newest clique, and otherwise zero. */
    private int[] weight = Room.NO_INTS;

    /** For a node, a bound on the weight of its neighbours. For a clique, the weight of its members. */
    private int[] degree = Room.NO_INTS;

    /** For a clique, {@code stamp} plus its weight outside the newest clique; zero once it is absorbed. */
    private int[] outside = Room.NO_INTS;

    /** For each node, the one that waits for it, or -1. */
    private int[] followers = Room.NO_INTS;

    /** Why a node cannot be chosen yet, or zero. */
    private int[] held = Room.NO_INTS;

    private int[] nextMerged = Room.NO_INTS;
    private int[] lastMerged = Room.NO_INTS;
    private int[] hashHeads = Room.NO_INTS;
    private int[] hashNext = Room.NO_INTS;
    private int[] hashes = Room.NO_INTS;
    private int[] order = Room.NO_INTS;
    private int size;
    private int hubDegree;
    private int hashMask;
    private int poolEnd;
    private int stamp;
    private int heaviestClique;
    private int liveWeight;
    private int ordered;
    private long steps;

    /** An ordering whose workspace grows with use. */
    public MinimumDegree() {}

    /** Writes the nodes to {@code result} in their order of elimination. Returns false if it was cancelled. */
    public boolean order(Graph graph, int[] result, BooleanSupplier cancelled) {
        return order(graph, Room.NO_INTS, 0, result, cancelled);
    }

    /** Leaves the first {@code count} nodes of {@code tail}, none of them dense, for the end and in that order. */
    boolean order(Graph graph, int[] tail, int count, int[] result, BooleanSupplier cancelled) {
        order = result;
        hubDegree = count == 0 ? hubs.degreeIn(graph) : Integer.MAX_VALUE;
        held = Room.filled(held, graph.size, 0);
        for (int t = 0; t < count; t++) {
            held[tail[t]] = LEFT_FOR_END;
        }
        followers = Room.filled(followers, graph.size, -1);
        for (int v = 0; graph.constrained && v < graph.size; v++) {
            int leader = graph.leaders[v];
            if (leader >= 0 && held[v] == 0 && held[leader] == 0 && !isPostponed(graph, leader)) {
                held[v] = WAITING;
                followers[leader] = v;
            }
        }
        load(graph);
        long nextPoll = POLL_INTERVAL;
        while (!queue.isEmpty()) {
            eliminate(queue.poll());
            if (steps > nextPoll) {
                nextPoll = steps + POLL_INTERVAL;
                if (cancelled.getAsBoolean()) {
                    return false;
                }
            }
        }
        System.arraycopy(tail, 0, order, ordered, count);
        return true;
    }

    /** The number of list entries that the last ordering read. */
    public long steps() {
        return steps;
    }

    private boolean isPostponed(Graph graph, int node) {
        return graph.degree(node) > hubDegree || graph.isDense(node);
    }

    private void load(Graph graph) {
        size = graph.size;
        int[] starts = graph.starts;
        pool = Room.atLeast(pool, starts[size] * 3L / 2 + 2L * size);
        begin = Room.atLeast(begin, size);
        length = Room.filled(length, size, 0);
        cliques = Room.filled(cliques, size, 0);
        weight = Room.atLeast(weight, size);
        degree = Room.atLeast(degree, size);
        outside = Room.filled(outside, size, 1);
        nextMerged = Room.filled(nextMerged, size, -1);
        lastMerged = Room.atLeast(lastMerged, size);
        hashMask = Integer.highestOneBit(size | 1) - 1;
        hashHeads = Room.filled(hashHeads, hashMask + 1, -1);
        hashNext = Room.atLeast(hashNext, size);
        hashes = Room.atLeast(hashes, size);
        stamp = 2;
        heaviestClique = 0;
        ordered = 0;
        liveWeight = 0;
        poolEnd = 0;
        steps = starts[size];

        int last = size;
        for (int v = size - 1; v >= 0; v--) {
            boolean isDense = isPostponed(graph, v);
            weight[v] = isDense ? 0 : graph.weights[v];
            liveWeight += weight[v];
            lastMerged[v] = v;
            if (isDense) {
                order[--last] = v;
            }
        }
        queue.reset(size, liveWeight);
        for (int v = 0; v < size; v++) {
            if (weight[v] > 0) {
                begin[v] = poolEnd;
                int sum = 0;
                for (int p = starts[v]; p < starts[v + 1]; p++) {
                    int other = graph.neighbours[p];
                    if (weight[other] > 0) {
                        sum += weight[other];
                        pool[poolEnd++] = other;
                    }
                }
                length[v] = poolEnd - begin[v];
                degree[v] = sum;
                if (held[v] == 0) {
                    queue.add(v, weight[v] == 1 ? sum : score(sum, 0, weight[v]));
                }
            }
        }
    }

    private void eliminate(int pivot) {
        if (poolEnd + Math.min(size, degree[pivot]) >= pool.length) {
            compact();
        }
        if (stamp > Integer.MAX_VALUE / 2) {
            for (int v = 0; v < size; v++) {
                outside[v] = Math.min(outside[v], 1);
            }
            stamp = 2;
        }
        retire(pivot);
        formClique(pivot);
        int from = begin[pivot];
        int to = from + length[pivot];
        measureOverlaps(from, to);
        heaviestClique = Math.max(heaviestClique, degree[pivot]);
        for (int p = from; p < to; p++) {
            prune(pool[p], pivot);
        }
        stamp += heaviestClique + 1;
        for (int p = from; p < to; p++) {
            if (weight[pool[p]] < 0) {
                mergeTwins(hashes[pool[p]]);
            }
        }
        int end = from;
        for (int p = from; p < to; p++) {
            int v = pool[p];
            int own = -weight[v];
            if (own > 0) {
                weight[v] = own;
                degree[v] = Math.min(degree[v] + degree[pivot], liveWeight) - own;
                if (held[v] == 0) {
                    queue.add(v, score(degree[v], degree[pivot] - own, own));
                }
                pool[end++] = v;
            }
        }
        length[pivot] = end - from;
    }

    /**
     * Grows with the fill that eliminating a node would cause for each unit of its weight, the newest clique being
     * filled already: Rothberg and Eisenstat, "Node selection strategies for bottom-up sparse matrix ordering".
     */
    private static int score(int degree, int inClique, int own) {
        float fill = (float) degree * degree - CLIQUE_CREDIT * inClique * inClique;
        return Math.min(degree, (int) Math.sqrt(own == 1 ? fill : fill / (float) Math.sqrt(own)));
    }

    /** Puts a node, and those merged into it, next in the order. */
    private void retire(int node) {
        liveWeight -= Math.abs(weight[node]);
        weight[node] = 0;
        for (int v = node; v >= 0; v = nextMerged[v]) {
            order[ordered++] = v;
            if (followers[v] >= 0) {
                held[followers[v]] = 0;
            }
        }
    }

    /** Replaces the pivot's list by the union of its cliques and its neighbours. */
    private void formClique(int pivot) {
        int from = begin[pivot];
        int split = from + cliques[pivot];
        boolean inPlace = split == from;
        int start = inPlace ? from : poolEnd;
        int end = start;
        degree[pivot] = 0;
        for (int p = from; p < split; p++) {
            int clique = pool[p];
            end = collect(pivot, begin[clique], begin[clique] + length[clique], end);
            absorb(clique);
        }
        end = collect(pivot, split, from + length[pivot], end);
        begin[pivot] = start;
        length[pivot] = end - start;
        poolEnd = inPlace ? poolEnd : end;
    }

    private int collect(int pivot, int from, int to, int at) {
        int end = at;
        for (int p = from; p < to; p++) {
            int v = pool[p];
            int own = weight[v];
            if (own > 0) {
                degree[pivot] += own;
                weight[v] = -own;
                pool[end++] = v;
                queue.remove(v);
            }
        }
        return end;
    }

    private void absorb(int clique) {
        outside[clique] = 0;
        length[clique] = 0;
    }

    private void measureOverlaps(int from, int to) {
        for (int p = from; p < to; p++) {
            int v = pool[p];
            int negated = weight[v];
            int end = begin[v] + cliques[v];
            for (int q = begin[v]; q < end; q++) {
                int clique = pool[q];
                int known = outside[clique];
                if (known != 0) {
                    outside[clique] = (known >= stamp ? known : stamp + degree[clique]) + negated;
                }
            }
        }
    }

    /** Drops from a member's list what the new clique covers, and bounds its degree outside that clique. */
    private void prune(int v, int pivot) {
        int from = begin[v];
        int split = from + cliques[v];
        int to = from + length[v];
        int end = from;
        long sum = 0;
        int hash = 0;
        steps += to - from + 4;
        for (int p = from; p < split; p++) {
            int clique = pool[p];
            int beyond = outside[clique] - stamp;
            if (beyond > 0) {
                sum += beyond;
                hash += clique;
                pool[end++] = clique;
            } else {
                absorb(clique);
            }
        }
        int newSplit = end;
        for (int p = split; p < to; p++) {
            int other = pool[p];
            if (weight[other] > 0) {
                sum += weight[other];
                hash += other;
                pool[end++] = other;
            }
        }
        if (end == from && held[v] == 0) {
            // All its neighbours are in the clique, so it follows the pivot without fill.
            degree[pivot] += weight[v];
            retire(v);
            absorb(v);
            return;
        }
        // The list lost the pivot or one of its cliques, which leaves room for the new one.
        pool[end] = pool[newSplit];
        pool[newSplit] = pool[from];
        pool[from] = pivot;
        cliques[v] = newSplit - from + 1;
        length[v] = end - from + 1;
        degree[v] = (int) Math.min(degree[v], sum);
        hash &= hashMask;
        hashes[v] = hash;
        hashNext[v] = hashHeads[hash];
        hashHeads[hash] = v;
    }

    private void mergeTwins(int hash) {
        int v = hashHeads[hash];
        hashHeads[hash] = -1;
        for (; v >= 0 && hashNext[v] >= 0; v = hashNext[v]) {
            for (int p = begin[v] + 1; p < begin[v] + length[v]; p++) {
                outside[pool[p]] = stamp;
            }
            int before = v;
            for (int other = hashNext[v]; other >= 0; other = hashNext[other]) {
                if (length[other] == length[v]
                        && cliques[other] == cliques[v]
                        && held[other] == held[v]
                        && isStamped(other)) {
                    weight[v] += weight[other];
                    weight[other] = 0;
                    absorb(other);
                    nextMerged[lastMerged[v]] = other;
                    lastMerged[v] = lastMerged[other];
                    hashNext[before] = hashNext[other];
                } else {
                    before = other;
                }
            }
            stamp++;
        }
    }

    private boolean isStamped(int v) {
        for (int p = begin[v] + 1; p < begin[v] + length[v]; p++) {
            if (outside[pool[p]] != stamp) {
                return false;
            }
        }
        return true;
    }

    private void compact() {
        int[] target = Room.atLeast(sparePool, pool.length);
        poolEnd = 0;
        for (int v = 0; v < size; v++) {
            if (length[v] > 0) {
                System.arraycopy(pool, begin[v], target, poolEnd, length[v]);
            }
            begin[v] = poolEnd;
            poolEnd += length[v];
        }
        sparePool = pool;
        pool = target;
    }
}
