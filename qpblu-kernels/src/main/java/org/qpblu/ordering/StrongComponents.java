package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/**
 * The irreducible blocks of a square pattern with a transversal: Tarjan, "Depth-first search and linear graph
 * algorithms". They are numbered so that the matrix is block lower triangular.
 */
public final class StrongComponents {
    private int[] blocks = Room.NO_INTS;
    /** For each column, the time of its visit, and the earliest time that it reaches in an unfinished block. */
    private int[] times = Room.NO_INTS;

    private int[] lows = Room.NO_INTS;
    private int[] cursors = Room.NO_INTS;
    private int[] path = Room.NO_INTS;
    private int[] unfinished = Room.NO_INTS;
    private int waiting;
    private int clock;
    private int count;

    /** A workspace for {@link #find}. */
    public StrongComponents() {}

    /** Returns the number of blocks. What the last columns lead to comes last. */
    public int find(int order, int[] starts, int[] rows, int[] columnOfRow) {
        blocks = Room.filled(blocks, order, -1);
        times = Room.filled(times, order, -1);
        lows = Room.atLeast(lows, order);
        cursors = Room.atLeast(cursors, order);
        path = Room.atLeast(path, order);
        unfinished = Room.atLeast(unfinished, order);
        System.arraycopy(starts, 0, cursors, 0, order);
        clock = 0;
        count = 0;
        for (int root = order - 1; root >= 0; root--) {
            if (times[root] < 0) {
                search(root, starts, rows, columnOfRow);
            }
        }
        for (int j = 0; j < order; j++) {
            blocks[j] = count - 1 - blocks[j];
        }
        return count;
    }

    /** The block of each column. A row is in the block of the column that it is matched to. */
    public int[] blocks() {
        return blocks;
    }

    private void search(int root, int[] starts, int[] rows, int[] columnOfRow) {
        enter(root, 0);
        for (int depth = 0; depth >= 0; ) {
            int j = path[depth];
            if (cursors[j] == starts[j + 1]) {
                leave(j);
                depth--;
                continue;
            }
            int next = columnOfRow[rows[cursors[j]]];
            if (times[next] < 0) {
                enter(next, ++depth);
            } else {
                lows[j] = blocks[next] < 0 ? Math.min(lows[j], lows[next]) : lows[j];
                cursors[j]++;
            }
        }
    }

    private void enter(int j, int depth) {
        path[depth] = j;
        unfinished[waiting++] = j;
        times[j] = clock;
        lows[j] = clock++;
    }

    private void leave(int j) {
        if (lows[j] == times[j]) {
            while (blocks[j] < 0) {
                blocks[unfinished[--waiting]] = count;
            }
            count++;
        }
    }
}
