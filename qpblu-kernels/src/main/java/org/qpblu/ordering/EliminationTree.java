package org.qpblu.ordering;

import java.util.function.IntPredicate;
import org.qpblu.arrays.Room;

/**
 * The elimination tree of a graph under an order, renumbered in postorder, with the length of each column of L.
 *
 * <p>The lengths come in nearly linear time from the leaves of the row subtrees: Gilbert, Ng and Peyton, "An efficient
 * algorithm to compute row and column counts for sparse Cholesky factorization".
 */
public final class EliminationTree {
    private int size;
    private int[] order = Room.NO_INTS;
    private int[] positions = Room.NO_INTS;
    private int[] parents = Room.NO_INTS;
    private int[] lengths = Room.NO_INTS;
    private int[] links = Room.NO_INTS;
    private int[] descendants = Room.NO_INTS;
    private int[] lastSeen = Room.NO_INTS;
    private int[] scratch = Room.NO_INTS;
    private long entries;
    private double operations;

    /** A tree that needs {@link #build} before use. */
    public EliminationTree() {}

    /** Builds the tree for eliminating the nodes in the order {@code given}. Siblings keep their order. */
    public void build(Graph graph, int[] given) {
        size = graph.size;
        order = Room.atLeast(order, size);
        positions = Room.atLeast(positions, size);
        parents = Room.atLeast(parents, size);
        lengths = Room.atLeast(lengths, size);
        links = Room.atLeast(links, size);
        scratch = Room.atLeast(scratch, size);
        lastSeen = Room.atLeast(lastSeen, size);
        for (int k = 0; k < size; k++) {
            positions[given[k]] = k;
        }
        findParents(graph, given);
        postorder(given);
        count(graph);
    }

    private void findParents(Graph graph, int[] given) {
        for (int k = 0; k < size; k++) {
            scratch[k] = -1;
            links[k] = k;
            for (int p = graph.starts[given[k]]; p < graph.starts[given[k] + 1]; p++) {
                int i = positions[graph.neighbours[p]];
                while (i < k) {
                    int up = links[i];
                    links[i] = k;
                    if (up == i) {
                        scratch[i] = k;
                        break;
                    }
                    i = up;
                }
            }
        }
    }

    /** Gives each subtree a range of numbers, from the roots down, its root taking the last. */
    private void postorder(int[] given) {
        int[] sizes = Room.filled(lengths, size, 1);
        descendants = Room.atLeast(descendants, size);
        for (int k = 0; k < size; k++) {
            if (scratch[k] >= 0) {
                sizes[scratch[k]] += sizes[k];
            }
        }
        int[] free = lastSeen;
        int freeForRoots = size - 1;
        for (int k = size - 1; k >= 0; k--) {
            int parent = scratch[k];
            int number = parent < 0 ? freeForRoots : free[parent];
            if (parent < 0) {
                freeForRoots -= sizes[k];
            } else {
                free[parent] -= sizes[k];
            }
            free[k] = number - 1;
            order[number] = given[k];
            positions[given[k]] = number;
            parents[number] = parent < 0 ? -1 : positions[given[parent]];
            descendants[number] = sizes[k] - 1;
        }
    }

    /** Row i adds one at each leaf of its subtree, and takes one off where two paths meet and at i itself. */
    private void count(Graph graph) {
        int[] lastLeaf = scratch;
        for (int k = 0; k < size; k++) {
            lengths[k] = 0;
            links[k] = k;
            lastSeen[k] = -1;
            lastLeaf[k] = -1;
        }
        for (int k = 0; k < size; k++) {
            int first = k - descendants[k];
            for (int p = graph.starts[order[k]]; p < graph.starts[order[k] + 1]; p++) {
                int i = positions[graph.neighbours[p]];
                if (i > k) {
                    if (lastSeen[i] < first) {
                        lengths[k]++;
                        lengths[lastLeaf[i] < 0 ? i : representative(lastLeaf[i])]--;
                        lastLeaf[i] = k;
                    }
                    lastSeen[i] = k;
                }
            }
            links[k] = parents[k] < 0 ? k : parents[k];
        }
        entries = 0;
        operations = 0;
        for (int k = 0; k < size; k++) {
            if (parents[k] >= 0) {
                lengths[parents[k]] += lengths[k];
            }
            entries += lengths[k];
            operations += 0.5 * lengths[k] * (lengths[k] + 1.0);
        }
    }

    private int representative(int node) {
        int v = node;
        while (links[v] != v) {
            links[v] = links[links[v]];
            v = links[v];
        }
        return v;
    }

    /**
     * Moves to the front the subtrees in which no column is longer than {@code limit} and no node {@code stays}, and
     * returns how many nodes they have. That changes no fill, and the rest stays in postorder.
     *
     * @param byHeight whether to sort those nodes by their height, so that few depend on the one before
     */
    public int moveShortFirst(int limit, IntPredicate stays, boolean byHeight) {
        int[] numbers = Room.filled(scratch, size, 0);
        int[] firsts = Room.filled(descendants, size, 0);
        int count = 0;
        int tallest = 0;
        for (int k = 0; k < size; k++) {
            int parent = parents[k] < 0 ? k : parents[k];
            if (numbers[k] >= 0 && lengths[k] <= limit && !stays.test(order[k])) {
                count++;
                firsts[numbers[k]]++;
                tallest = Math.max(tallest, numbers[k]);
                if (byHeight && parent != k && numbers[parent] >= 0) {
                    numbers[parent] = Math.max(numbers[parent], numbers[k] + 1);
                }
            } else {
                numbers[k] = -1;
                numbers[parent] = -1;
            }
        }
        if (count == 0) {
            return count;
        }
        for (int height = tallest, end = count; height >= 0; height--) {
            end -= firsts[height];
            firsts[height] = end;
        }
        int next = count;
        for (int k = 0; k < size; k++) {
            numbers[k] = numbers[k] < 0 ? next++ : firsts[numbers[k]]++;
        }
        for (int k = 0; k < size; k++) {
            positions[order[k]] = numbers[k];
            links[numbers[k]] = parents[k] < 0 ? -1 : numbers[parents[k]];
            lastSeen[numbers[k]] = lengths[k];
        }
        for (int v = 0; v < size; v++) {
            order[positions[v]] = v;
        }
        System.arraycopy(links, 0, parents, 0, size);
        System.arraycopy(lastSeen, 0, lengths, 0, size);
        return count;
    }

    /** The number of nodes. */
    public int size() {
        return size;
    }

    /** The node at each position. */
    public int[] order() {
        return order;
    }

    /** The position of each node. */
    public int[] positions() {
        return positions;
    }

    /** The position of the parent of each position, or -1. */
    public int[] parents() {
        return parents;
    }

    /** The number of entries below the diagonal in each column of L. */
    public int[] lengths() {
        return lengths;
    }

    /** The number of entries below the diagonal of L. */
    public long entries() {
        return entries;
    }

    /** The number of multiplications in a factorization. */
    public double operations() {
        return operations;
    }
}
