package org.qpblu.lu;

/** Items filed under small integer keys, as circular doubly linked lists whose heads follow the items. */
final class Buckets {
    private int[] next = new int[0];
    private int[] previous = new int[0];
    private int items;

    /** Makes all buckets, up to {@code largestKey}, empty. */
    void reset(int itemCount, int largestKey) {
        items = itemCount;
        int nodes = items + largestKey + 1;
        next = Workspace.atLeast(next, nodes);
        previous = Workspace.atLeast(previous, nodes);
        for (int node = 0; node < nodes; node++) {
            next[node] = node;
            previous[node] = node;
        }
    }

    /** Moves an item to the front of a bucket. */
    void file(int item, int key) {
        unlink(item);
        int head = items + key;
        int first = next[head];
        next[item] = first;
        previous[item] = head;
        previous[first] = item;
        next[head] = item;
    }

    /** Takes an item out of its bucket, if it is in one. */
    void remove(int item) {
        unlink(item);
        next[item] = item;
        previous[item] = item;
    }

    /** The first item under a key, or -1. */
    int first(int key) {
        return after(items + key);
    }

    /** The next item in the same bucket, or -1. */
    int after(int item) {
        return next[item] < items ? next[item] : -1;
    }

    private void unlink(int item) {
        next[previous[item]] = next[item];
        previous[next[item]] = previous[item];
    }
}
