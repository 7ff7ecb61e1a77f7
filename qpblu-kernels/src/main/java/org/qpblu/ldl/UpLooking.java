package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.StaticPivoting;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.Room;
import org.qpblu.spi.KktMatrix;

/** Factors a very sparse quasi-definite matrix row by row. The pattern of each row of L is found once and kept. */
final class UpLooking {
    private static final int POLL_MASK = 1023;

    private final StaticPivoting pivoting = new StaticPivoting();
    private int[] entryStarts = Room.NO_INTS;
    private int[] entryColumns = Room.NO_INTS;
    private int[] entrySources = Room.NO_INTS;
    private int[] rowStarts = Room.NO_INTS;
    private int[] rowColumns = Room.NO_INTS;
    private int[] ends = Room.NO_INTS;
    private int[] marks = Room.NO_INTS;
    private double[] work = Room.NO_REALS;

    /** Lays out the factors, all but their values. */
    void prepare(Analysis analysis, Factors factors) {
        Graph graph = analysis.graph;
        int size = graph.size();
        int[] parents = analysis.tree.parents();
        int[] positions = analysis.tree.positions();
        factors.reset(size);
        factors.reserve(analysis.tree.entries(), analysis.tree.entries());
        entryStarts = Room.atLeast(entryStarts, size + 1);
        entryColumns = Room.atLeast(entryColumns, graph.starts()[size] / 2);
        entrySources = Room.atLeast(entrySources, graph.starts()[size] / 2);
        rowStarts = Room.atLeast(rowStarts, size + 1);
        rowColumns = Room.atLeast(rowColumns, analysis.tree.entries());
        ends = Room.atLeast(ends, size);
        marks = Room.atLeast(marks, size);
        work = Room.atLeast(work, size);
        int at = 0;
        int end = 0;
        for (int i = 0; i < size; i++) {
            int node = analysis.names[i];
            factors.addColumn(node, 1);
            factors.positions[node] = i;
            ends[i] = factors.rowEnd;
            factors.rowEnd += analysis.tree.lengths()[i];
            factors.starts[i + 1] = factors.rowEnd;
            marks[i] = i;
            for (int p = graph.starts()[node]; p < graph.starts()[node + 1]; p++) {
                int k = positions[graph.neighbours()[p]];
                if (k < i) {
                    entryColumns[at] = k;
                    entrySources[at++] = graph.sources()[p];
                    for (; marks[k] != i; k = parents[k]) {
                        marks[k] = i;
                        factors.rows[ends[k]++] = i;
                        end++;
                    }
                }
            }
            entryStarts[i + 1] = at;
            rowStarts[i + 1] = end;
        }
        factors.bundles[0] = size;
        System.arraycopy(rowStarts, 0, ends, 0, size);
        for (int k = 0; k < size; k++) {
            for (int p = factors.starts[k]; p < factors.starts[k + 1]; p++) {
                rowColumns[ends[factors.rows[p]]++] = k;
            }
        }
    }

    /** Row i of L D solves a triangular system with the rows before it. Returns false if cancelled. */
    boolean factor(KktMatrix matrix, Factors factors, BooleanSupplier cancelled) {
        pivoting.reset(matrix.variables());
        double[] given = matrix.values();
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        double[] values = factors.values;
        double[] inverses = factors.diagonal;
        double[] x = work;
        for (int i = 0; i < factors.size; i++) {
            for (int p = entryStarts[i]; p < entryStarts[i + 1]; p++) {
                x[entryColumns[p]] = given[entrySources[p]];
            }
            double pivot = given[matrix.columnStarts()[factors.order[i]]];
            double magnitude = Math.abs(pivot);
            for (int q = rowStarts[i]; q < rowStarts[i + 1]; q++) {
                int k = rowColumns[q];
                double xk = x[k];
                x[k] = 0;
                int end = ends[k]++;
                for (int p = starts[k]; p < end; p++) {
                    x[rows[p]] -= values[p] * xk;
                }
                double multiplier = xk * inverses[k];
                values[end] = multiplier;
                pivot -= multiplier * xk;
                magnitude += Math.abs(multiplier * xk);
            }
            ends[i] = starts[i];
            inverses[i] = 1 / pivoting.safe(factors.order[i], pivot, magnitude);
            if ((i & POLL_MASK) == POLL_MASK && cancelled.getAsBoolean()) {
                return false;
            }
        }
        factors.negatives = pivoting.negatives();
        return true;
    }
}
