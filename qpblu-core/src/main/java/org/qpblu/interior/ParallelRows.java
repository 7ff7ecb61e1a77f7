package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.data.FullKkt;

/** A hash table of rows that finds those that are multiples of each other. */
final class ParallelRows {
    /** Entries that differ by less than this share are the same. */
    private static final double SAME = 1e-14;

    /** A row is compared with so many others at most, which bounds the work whatever the pattern is. */
    private static final int MOST_PROBES = 8;

    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final FullKkt matrix;
    private final int[] table;
    private final int[] keys;

    ParallelRows(FullKkt matrix, int rows) {
        this.matrix = matrix;
        table = new int[Integer.highestOneBit(rows | 1) << 2];
        keys = new int[table.length];
    }

    void clear() {
        Arrays.fill(table, -1);
    }

    /** An earlier row of which row k is a multiple. If there is none, this is -1 and k joins the table. */
    int find(int k) {
        int from = matrix.start(k);
        int last = matrix.start(k + 1) - 1;
        int middle = (from + last + 1) >>> 1;
        long hash = ((matrix.index(from) * MIX + matrix.index(middle)) * MIX + matrix.index(last)) * MIX + last - from;
        hash = (hash * MIX + Float.floatToIntBits((float) (matrix.value(middle) / matrix.value(from)))) * MIX;
        int key = (int) (hash >>> Integer.SIZE);
        for (int probe = 0; probe < MOST_PROBES; probe++) {
            int slot = (key + probe) & (table.length - 1);
            if (table[slot] < 0) {
                table[slot] = k;
                keys[slot] = key;
                break;
            }
            if (keys[slot] == key && isMultiple(k, table[slot])) {
                return table[slot];
            }
        }
        return -1;
    }

    /** Row k over a row of which it is a multiple. */
    double ratio(int k, int other) {
        int offset = 0;
        while (offset < matrix.length(other) - 1 && matrix.value(matrix.start(other) + offset) == 0) {
            offset++;
        }
        return matrix.value(matrix.start(k) + offset) / matrix.value(matrix.start(other) + offset);
    }

    private boolean isMultiple(int k, int other) {
        if (matrix.length(k) != matrix.length(other)) {
            return false;
        }
        double ratio = ratio(k, other);
        for (int e = matrix.start(k), f = matrix.start(other); e < matrix.start(k + 1); e++, f++) {
            if (matrix.index(e) != matrix.index(f)
                    || !(Math.abs(matrix.value(e) - ratio * matrix.value(f)) <= SAME * Math.abs(matrix.value(e)))) {
                return false;
            }
        }
        return ratio != 0;
    }
}
