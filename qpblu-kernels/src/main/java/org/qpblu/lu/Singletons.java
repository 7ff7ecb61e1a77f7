package org.qpblu.lu;

import org.qpblu.arrays.Room;
import org.qpblu.spi.KernelOptions.Pivoting;

/**
 * Takes the pivots that are alone in their row or column, for as long as there are any. They change no other entry,
 * so they need no copy of the matrix, and under partial pivoting no threshold.
 */
final class Singletons {
    private final LuFactors factors;
    private int[] rowCount = new int[0];
    private int[] columnCount = new int[0];
    private double[] rowLeast = new double[0];
    private double[] columnLeast = new double[0];

    /** Holds j for column j and ~i for row i. */
    private int[] queue = new int[0];

    private int queued;

    Singletons(LuFactors factors) {
        this.factors = factors;
    }

    /** Records the singleton pivots of {@code a}, whose largest magnitude is {@code norm}. */
    void eliminate(Columns a, Columns transposed, LuPivotRule rule, double norm) {
        rowCount = Room.atLeast(rowCount, a.rows);
        columnCount = Room.atLeast(columnCount, a.count);
        rowLeast = Room.atLeast(rowLeast, a.rows);
        columnLeast = Room.atLeast(columnLeast, a.count);
        queue = Room.atLeast(queue, a.rows + a.count);
        queued = 0;
        measure(a, 0, columnCount, columnLeast, rule, norm);
        measure(transposed, ~0, rowCount, rowLeast, rule, norm);
        double negligible = rule.rankTolerance() * norm;
        for (int next = 0; next < queued; next++) {
            int line = queue[next];
            boolean isColumn = line >= 0;
            if ((isColumn ? columnCount[line] : rowCount[~line]) != 1) {
                continue;
            }
            Columns lines = isColumn ? a : transposed;
            int[] crossing = isColumn ? rowCount : columnCount;
            int p = lines.starts[isColumn ? line : ~line];
            while (crossing[lines.indices[p]] < 0) {
                p++;
            }
            int row = isColumn ? lines.indices[p] : ~line;
            int column = isColumn ? line : lines.indices[p];
            double magnitude = Math.abs(lines.values[p]);
            if (magnitude > negligible && magnitude >= rowLeast[row] && magnitude >= columnLeast[column]) {
                pivot(a, transposed, row, column, lines.values[p]);
            }
        }
    }

    /** Counts each line, finds the least pivot that it allows, and queues it, XORed with flip, if it is single. */
    private void measure(Columns lines, int flip, int[] counts, double[] least, LuPivotRule rule, double norm) {
        for (int j = 0; j < lines.count; j++) {
            counts[j] = lines.starts[j + 1] - lines.starts[j];
            if (counts[j] == 1) {
                queue[queued++] = j ^ flip;
            }
            if (rule.pivoting() == Pivoting.PARTIAL) {
                least[j] = 0;
            } else {
                least[j] = rule.threshold() * (rule.pivoting() == Pivoting.ROOK ? lines.largest(j) : norm);
            }
        }
    }

    private void pivot(Columns a, Columns transposed, int row, int column, double value) {
        rowCount[row] = -1;
        columnCount[column] = -1;
        for (int p = a.starts[column]; p < a.starts[column + 1]; p++) {
            int i = a.indices[p];
            if (rowCount[i] > 0) {
                factors.addLower(i, a.values[p] / value);
                if (--rowCount[i] == 1) {
                    queue[queued++] = ~i;
                }
            }
        }
        for (int p = transposed.starts[row]; p < transposed.starts[row + 1]; p++) {
            int j = transposed.indices[p];
            if (columnCount[j] > 0) {
                factors.addUpper(j, transposed.values[p]);
                if (--columnCount[j] == 1) {
                    queue[queued++] = j;
                }
            }
        }
        factors.addPivot(row, column, value);
    }
}
