package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;

/** A growing list of ints, which also serves as a stack. */
public final class IntList {
    private int[] items = new int[16];
    private int size;

    public void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
        }
        items[size++] = item;
    }

    public int get(int index) {
        return items[index];
    }

    public int pop() {
        return items[--size];
    }

    public int size() {
        return size;
    }

    void truncate(int length) {
        size = length;
    }

    void sortFrom(int index) {
        Arrays.sort(items, index, size);
    }

    int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
