package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/** A priority queue of nodes with small integer keys. Among equal keys the last one in is the first one out. */
public final class Buckets {
    private int[] heads = Room.NO_INTS;
    private int[] next = Room.NO_INTS;
    private int[] previous = Room.NO_INTS;
    private int[] keys = Room.NO_INTS;
    private int least;
    private int count;

    /** A queue that needs {@link #reset} before use. */
    public Buckets() {}

    /** Empties the queue, for nodes below {@code nodes} and keys up to {@code largestKey}. */
    public void reset(int nodes, int largestKey) {
        heads = Room.filled(heads, largestKey + 1, -1);
        next = Room.atLeast(next, nodes);
        previous = Room.atLeast(previous, nodes);
        keys = Room.filled(keys, nodes, -1);
        least = largestKey;
        count = 0;
    }

    /** Adds a node that is not in the queue. */
    public void add(int node, int key) {
        int head = heads[key];
        next[node] = head;
        previous[node] = -1;
        if (head >= 0) {
            previous[head] = node;
        }
        heads[key] = node;
        keys[node] = key;
        least = Math.min(least, key);
        count++;
    }

    /** Gives a node this key, whether or not it is in the queue. */
    public void file(int node, int key) {
        remove(node);
        add(node, key);
    }

    /** The first node with this key, or -1. */
    public int first(int key) {
        return heads[key];
    }

    /** The next node with the key of this one, or -1. */
    public int after(int node) {
        return next[node];
    }

    /** Removes a node if it is in the queue. */
    public void remove(int node) {
        int key = keys[node];
        if (key < 0) {
            return;
        }
        int after = next[node];
        int before = previous[node];
        if (after >= 0) {
            previous[after] = before;
        }
        if (before >= 0) {
            next[before] = after;
        } else {
            heads[key] = after;
        }
        keys[node] = -1;
        count--;
    }

    /** Whether no node is left. */
    public boolean isEmpty() {
        return count == 0;
    }

    /** The least key in the queue, which must not be empty. */
    public int leastKey() {
        while (heads[least] < 0) {
            least++;
        }
        return least;
    }

    /** Removes and returns a node of the least key. */
    public int poll() {
        int node = heads[leastKey()];
        remove(node);
        return node;
    }
}
