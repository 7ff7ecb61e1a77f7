package org.qpblu.matrix;

import java.util.Arrays;

/**
 * A work vector that knows where its nonzeros are, so that using it costs what it touches.
 *
 * <p>The first {@link #count()} entries of {@link #indices()} list, once each and in no special order, exactly the
 * positions at which {@link #values()} is not zero. Code that writes to the two arrays restores that rule with
 * {@link #setCount} or {@link #reindex}.
 */
public final class SparseVector {
    /** Stands for a listed entry that cancelled, so that a later addition does not list it twice. */
    private static final double CANCELLED = 1e-100;

    private final double[] values;
    private final int[] indices;
    private int count;

    /** A zero vector with room for positions 0 to {@code capacity - 1}. */
    public SparseVector(int capacity) {
        values = new double[capacity];
        indices = new int[capacity];
    }

    /** The entries by position; not a copy. */
    public double[] values() {
        return values;
    }

    /** The positions of the nonzeros; not a copy. */
    public int[] indices() {
        return indices;
    }

    /** The number of nonzeros. */
    public int count() {
        return count;
    }

    /** Declares how many positions have been written to {@link #indices()}. */
    public void setCount(int count) {
        this.count = count;
    }

    /** Adds {@code value} to the entry at {@code position}. */
    public void add(int position, double value) {
        double old = values[position];
        if (old == 0) {
            indices[count++] = position;
        }
        double sum = old + value;
        values[position] = sum == 0 ? CANCELLED : sum;
    }

    /** Lists the nonzeros afresh, in increasing order. All of them must lie below {@code length}. */
    public void reindex(int length) {
        int listed = 0;
        for (int i = 0; i < length; i++) {
            indices[listed] = i;
            listed += values[i] != 0 ? 1 : 0;
        }
        count = listed;
    }

    /** Makes this the zero vector. */
    public void clear() {
        if (count > values.length / 4) {
            Arrays.fill(values, 0);
        } else {
            for (int k = 0; k < count; k++) {
                values[indices[k]] = 0;
            }
        }
        count = 0;
    }

    /** Makes this equal to {@code source}. */
    public void copyFrom(SparseVector source) {
        clear();
        count = source.count;
        for (int k = 0; k < count; k++) {
            int position = source.indices[k];
            indices[k] = position;
            values[position] = source.values[position];
        }
    }
}
