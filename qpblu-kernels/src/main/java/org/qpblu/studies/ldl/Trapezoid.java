package org.qpblu.studies.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.Graph;
import org.qpblu.spi.KktMatrix;

/**
 * Permutes A to [A1 A2] with a triangular A1, and pairs each row with the variable on that diagonal. A variable that
 * is in only one unpaired row can take that row, which may leave other variables in only one. On a network this is a
 * breadth-first search from the ground.
 */
final class Trapezoid {
    /** The mate of each index, which may be itself. */
    int[] mates = Room.NO_INTS;

    private final Graph graph = new Graph();

    /** For each variable, the number of unpaired rows in which it has an entry. */
    private int[] degrees = Room.NO_INTS;

    private int[] queue = Room.NO_INTS;
    private int queued;

    /** Pairs as many rows as any such permutation can. */
    void find(KktMatrix matrix) {
        int variables = matrix.variables();
        graph.setPattern(matrix.order(), matrix.columnStarts(), matrix.rowIndices());
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        mates = Room.atLeast(mates, matrix.order());
        degrees = Room.filled(degrees, variables, 0);
        queue = Room.atLeast(queue, variables);
        queued = 0;
        for (int p = starts[variables]; p < starts[matrix.order()]; p++) {
            if (neighbours[p] < variables) {
                degrees[neighbours[p]]++;
            }
        }
        for (int v = 0; v < matrix.order(); v++) {
            mates[v] = v;
            if (v < variables && degrees[v] == 1) {
                queue[queued++] = v;
            }
        }
        for (int next = 0; next < queued; next++) {
            int variable = queue[next];
            for (int p = starts[variable + 1] - 1; degrees[variable] == 1 && p >= starts[variable]; p--) {
                if (neighbours[p] >= variables && mates[neighbours[p]] == neighbours[p]) {
                    pair(neighbours[p], matrix);
                }
            }
        }
    }

    /** Of the variables that are in no other unpaired row, the row takes the one with the largest entry. */
    private void pair(int row, KktMatrix matrix) {
        int[] neighbours = graph.neighbours();
        int best = row;
        double largest = -1;
        for (int p = graph.starts()[row]; p < graph.starts()[row + 1] && neighbours[p] < matrix.variables(); p++) {
            int variable = neighbours[p];
            double entry = Math.abs(matrix.values()[graph.sources()[p]]);
            if (--degrees[variable] == 1) {
                queue[queued++] = variable;
            } else if (degrees[variable] == 0 && entry > largest) {
                largest = entry;
                best = variable;
            }
        }
        mates[row] = best;
        mates[best] = row;
    }

    /** How many rows have neither a mate nor a diagonal entry that would do in its place. */
    int unsupportedRows(KktMatrix matrix) {
        int count = 0;
        for (int i = matrix.variables(); i < matrix.order(); i++) {
            count += mates[i] == i && matrix.values()[matrix.columnStarts()[i]] == 0 ? 1 : 0;
        }
        return count;
    }

    /** The cost of the last search. */
    double work() {
        return 10.0 * (graph.edges() + graph.size());
    }
}
