package org.qpblu.studies.iterative;

import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;

/** Sums multiples of sparse rows. */
final class Accumulator {
    private double[] values = Room.NO_REALS;
    private int[] listed = Room.NO_INTS;
    private int[] place = Room.NO_INTS;
    private int count;

    void reset(int length) {
        values = Room.atLeast(values, length);
        listed = Room.atLeast(listed, length);
        place = Room.filled(place, length, -1);
        count = 0;
    }

    void add(int index, double value) {
        if (place[index] < 0) {
            place[index] = count;
            listed[count] = index;
            values[count++] = 0;
        }
        values[place[index]] += value;
    }

    void addRow(double factor, Columns matrix, int row) {
        for (int p = matrix.starts()[row], end = matrix.starts()[row + 1]; p < end; p++) {
            add(matrix.indices()[p], factor * matrix.values()[p]);
        }
    }

    double get(int index) {
        return place[index] < 0 ? 0 : values[place[index]];
    }

    double squaredLength() {
        return Dense.dot(values, values, 0, count);
    }

    /** Adds this row vector times a matrix to another accumulator, and starts again from zero. */
    void moveProduct(Columns matrix, Accumulator sum) {
        for (int e = 0; e < count; e++) {
            sum.addRow(values[e], matrix, listed[e]);
        }
        clear();
    }

    /** Makes the sum the next row of a matrix, and starts again from zero. */
    void moveTo(Columns matrix) {
        for (int e = 0; e < count; e++) {
            matrix.add(listed[e], values[e]);
        }
        matrix.endColumn();
        clear();
    }

    void clear() {
        while (count > 0) {
            place[listed[--count]] = -1;
        }
    }
}
