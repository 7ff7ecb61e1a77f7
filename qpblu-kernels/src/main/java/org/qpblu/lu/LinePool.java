package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Room;

/**
 * Rows or columns that grow and shrink in one pool. A line that outgrows its room moves to the end, and a full pool
 * is packed into a second one, so any call of {@link #makeRoom} may move every line and replace the arrays.
 */
final class LinePool {
    int[] start = new int[0];
    int[] length = new int[0];
    int[] room = new int[0];
    int[] indices = new int[0];
    double[] values = new double[0];

    private final boolean valued;
    private int[] spareIndices = new int[0];
    private double[] spareValues = new double[0];
    private int count;
    private int end;

    LinePool(boolean withValues) {
        valued = withValues;
    }

    /** Makes {@code lineCount} empty lines, in a pool that suits {@code entries} entries. */
    void reset(int lineCount, int entries) {
        count = lineCount;
        end = 0;
        start = Room.atLeast(start, count);
        length = Room.atLeast(length, count);
        room = Room.atLeast(room, count);
        Arrays.fill(start, 0, count, 0);
        Arrays.fill(length, 0, count, 0);
        Arrays.fill(room, 0, count, 0);
        indices = Room.atLeast(indices, 2 * entries + 4 * count);
        if (valued && values.length < indices.length) {
            values = new double[indices.length];
        }
    }

    /** Lets a line hold at least {@code needed} entries. */
    void makeRoom(int line, int needed) {
        if (needed <= room[line]) {
            return;
        }
        int granted = needed + needed / 2 + 4;
        if (granted > indices.length - end) {
            pack(granted);
        }
        move(line, indices, values, granted);
    }

    /** Gives up a line and its room. */
    void release(int line) {
        length[line] = 0;
        room[line] = 0;
    }

    private void pack(int extra) {
        long live = extra;
        for (int line = 0; line < count; line++) {
            live += room[line];
        }
        long wanted = Math.max(indices.length, 2 * live);
        if (wanted > Integer.MAX_VALUE - 8) {
            throw new OutOfMemoryError("the LU factors do not fit in a Java array");
        }
        if (spareIndices.length < wanted) {
            spareIndices = new int[(int) wanted];
            spareValues = new double[valued ? (int) wanted : 0];
        }
        int[] packedIndices = spareIndices;
        double[] packedValues = spareValues;
        end = 0;
        for (int line = 0; line < count; line++) {
            move(line, packedIndices, packedValues, room[line]);
        }
        spareIndices = indices;
        spareValues = values;
        indices = packedIndices;
        values = packedValues;
    }

    private void move(int line, int[] toIndices, double[] toValues, int granted) {
        if (length[line] > 0) {
            System.arraycopy(indices, start[line], toIndices, end, length[line]);
            if (valued) {
                System.arraycopy(values, start[line], toValues, end, length[line]);
            }
        }
        start[line] = end;
        room[line] = granted;
        end += granted;
    }
}
