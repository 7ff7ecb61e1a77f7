package org.qpblu.sdp.interior;

import java.util.Arrays;

/** A growing list of entries of numbered symmetric matrices. Each stands for its mirror image too. */
public final class Entries {
    /** The number of the matrix C. */
    public static final int COST = -1;

    int count;
    int[] matrix = {};
    int[] row = {};
    int[] column = {};
    double[] value = {};

    /** An empty list. */
    public Entries() {}

    /** Appends an entry, unless it is zero. */
    public void add(int number, int i, int j, double entry) {
        if (entry == 0) {
            return;
        }
        if (count == value.length) {
            resize(this, 2 * count + 8);
        }
        matrix[count] = number;
        row[count] = i;
        column[count] = j;
        value[count++] = entry;
    }

    /** A copy. */
    public Entries copy() {
        Entries copy = new Entries();
        resize(copy, count);
        return copy;
    }

    private void resize(Entries target, int room) {
        target.count = count;
        target.matrix = Arrays.copyOf(matrix, room);
        target.row = Arrays.copyOf(row, room);
        target.column = Arrays.copyOf(column, room);
        target.value = Arrays.copyOf(value, room);
    }
}
