package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;

/** A growing list of doubles, which also serves as a stack. */
final class DoubleList {
    private double[] items = new double[16];
    private int size;

    void add(double item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
        }
        items[size++] = item;
    }

    double get(int index) {
        return items[index];
    }

    void set(int index, double item) {
        items[index] = item;
    }

    double pop() {
        return items[--size];
    }

    void truncate(int length) {
        size = length;
    }

    double[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
