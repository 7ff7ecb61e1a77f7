package org.qpblu.studies.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.Graph;
import org.qpblu.spi.KktMatrix;

/** The diagonal blocks of A, in whatever order its rows and columns come: the sets of rows that share variables. */
final class ConstraintBlocks {
    int count;

    /** Block b has the rows from {@code starts[b]} up to {@code starts[b + 1]}, named as in the KKT matrix. */
    int[] starts = Room.NO_INTS;

    int[] rows = Room.NO_INTS;

    /** The entries of A, and the entries that it would have if every block were full. */
    long entries;

    long area;

    private final Graph graph = new Graph();
    private int[] visited = Room.NO_INTS;
    private int end;

    void find(KktMatrix matrix) {
        int variables = matrix.variables();
        int order = matrix.order();
        graph.setPattern(order, matrix.columnStarts(), matrix.rowIndices());
        starts = Room.filled(starts, order - variables + 1, 0);
        rows = Room.atLeast(rows, order - variables);
        visited = Room.filled(visited, order, 0);
        count = 0;
        end = 0;
        entries = 0;
        area = 0;
        for (int i = variables; i < order; i++) {
            if (visited[i] == 0) {
                addBlock(i, variables);
            }
        }
    }

    private void addBlock(int first, int variables) {
        int[] neighbours = graph.neighbours();
        long columns = 0;
        addRow(first);
        for (int next = starts[count]; next < end; next++) {
            for (int p = graph.starts()[rows[next]]; p < graph.starts()[rows[next] + 1]; p++) {
                int j = neighbours[p];
                if (j < variables && visited[j] == 0) {
                    visited[j] = 1;
                    columns++;
                    addRowsOf(j, variables);
                }
            }
        }
        area += columns * (end - starts[count]);
        starts[++count] = end;
    }

    /** The neighbours of a variable are in increasing order, so its rows come last. */
    private void addRowsOf(int j, int variables) {
        int[] neighbours = graph.neighbours();
        for (int p = graph.starts()[j + 1] - 1; p >= graph.starts()[j] && neighbours[p] >= variables; p--) {
            entries++;
            addRow(neighbours[p]);
        }
    }

    private void addRow(int i) {
        if (visited[i] == 0) {
            visited[i] = 1;
            rows[end++] = i;
        }
    }
}
