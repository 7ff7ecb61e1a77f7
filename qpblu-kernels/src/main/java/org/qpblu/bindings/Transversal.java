package org.qpblu.bindings;

import java.util.Arrays;
import org.qpblu.lu.Columns;

/** Matches columns to rows by augmenting paths, after Duff, "On algorithms for obtaining a maximum transversal". */
final class Transversal {
    private final int[] starts;
    private final int[] rows;
    private final int[] columnOfRow;
    private final int[] visitedFrom;

    /** The rows of column j before this position are known to be matched. */
    private final int[] unchecked;

    private final int[] path;

    /** For each column on the path, the position of the row by which the path goes on. */
    private final int[] exit;

    private Transversal(Columns a) {
        int n = a.count();
        starts = a.starts();
        rows = a.indices();
        columnOfRow = new int[n];
        Arrays.fill(columnOfRow, -1);
        visitedFrom = columnOfRow.clone();
        unchecked = Arrays.copyOf(starts, n);
        path = new int[n];
        exit = new int[n];
    }

    /** Whether some values on the pattern of the square {@code a} make it nonsingular. */
    static boolean isComplete(Columns a) {
        Transversal matching = new Transversal(a);
        for (int j = 0; j < a.count(); j++) {
            if (!matching.augment(j)) {
                return false;
            }
        }
        return true;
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
