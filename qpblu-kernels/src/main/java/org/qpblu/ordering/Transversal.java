package org.qpblu.ordering;

import org.qpblu.arrays.Room;

/** Matches columns to rows by augmenting paths, after Duff, "On algorithms for obtaining a maximum transversal". */
public final class Transversal {
    private int[] starts = Room.NO_INTS;
    private int[] rows = Room.NO_INTS;
    private int[] columnOfRow = Room.NO_INTS;
    private int[] visitedFrom = Room.NO_INTS;
    /** The rows of column j before this position are known to be matched. */
    private int[] unchecked = Room.NO_INTS;

    private int[] path = Room.NO_INTS;
    /** For each column on the path, the position of the row by which the path goes on. */
    private int[] exit = Room.NO_INTS;

    /** A workspace for {@link #find}. */
    public Transversal() {}

    /** Returns whether every column of a square pattern finds a row, so that some values make it nonsingular. */
    public boolean find(int order, int[] columnStarts, int[] rowIndices) {
        starts = columnStarts;
        rows = rowIndices;
        columnOfRow = Room.filled(columnOfRow, order, -1);
        visitedFrom = Room.filled(visitedFrom, order, -1);
        unchecked = Room.atLeast(unchecked, order);
        System.arraycopy(starts, 0, unchecked, 0, order);
        path = Room.atLeast(path, order);
        exit = Room.atLeast(exit, order);
        for (int j = 0; j < order; j++) {
            if (!augment(j)) {
                return false;
            }
        }
        return true;
    }

    /** The column that each row is matched to. */
    public int[] columnOfRow() {
        return columnOfRow;
    }

    private boolean augment(int root) {
        enter(root, 0, root);
        for (int depth = 0; depth >= 0; ) {
            int j = path[depth];
            int end = starts[j + 1];
            while (unchecked[j] < end && columnOfRow[rows[unchecked[j]]] >= 0) {
                unchecked[j]++;
            }
            if (unchecked[j] < end) {
                exit[depth] = unchecked[j];
                for (int d = 0; d <= depth; d++) {
                    columnOfRow[rows[exit[d]]] = path[d];
                }
                return true;
            }
            while (exit[depth] < end && visitedFrom[columnOfRow[rows[exit[depth]]]] == root) {
                exit[depth]++;
            }
            if (exit[depth] < end) {
                enter(columnOfRow[rows[exit[depth]]], ++depth, root);
            } else {
                depth--;
            }
        }
        return false;
    }

    private void enter(int column, int depth, int root) {
        visitedFrom[column] = root;
        path[depth] = column;
        exit[depth] = starts[column];
    }
}
