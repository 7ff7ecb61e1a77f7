package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.ordering.Room;
import org.qpblu.spi.KktMatrix;

/**
 * Assembles and eliminates the fronts of an assembly tree. A front lists its other rows, then its pivots, then those
 * that its children delayed, so the indices of a child's contribution rise with those of its parent.
 */
final class Multifrontal {
    private static final double POLL_INTERVAL = 2e6;

    /** The cost of the last factorization. */
    double work;

    int delays;

    private final Front front = new Front();
    private final ThresholdPivoting threshold;
    private int[] places = Room.NO_INTS;
    private int[] map = Room.NO_INTS;
    private double[] scales = Room.NO_REALS;

    /** Each contribution has its names, its order and its number of delayed pivots here. */
    private int[] nameStack = Room.NO_INTS;

    /** Each contribution has its magnitudes and its triangle here. */
    private double[] valueStack = Room.NO_REALS;

    private int nameTop;
    private int valueTop;

    Multifrontal(PivotRule rule) {
        threshold = new ThresholdPivoting(front, rule);
    }

    /** Appends the pivots of the core to the factors. Returns false if cancelled. */
    boolean factor(KktMatrix matrix, int[] pivots, AssemblyTree tree, Factors out, BooleanSupplier cancelled) {
        places = Room.atLeast(places, matrix.order());
        map = Room.atLeast(map, matrix.order());
        measure(matrix);
        out.reserve(tree.entries, 0);
        nameTop = 0;
        valueTop = 0;
        work = 0;
        delays = 0;
        double nextPoll = POLL_INTERVAL;
        for (int f = 0; f < tree.count; f++) {
            int kept = tree.rowStarts[f + 1] - tree.rowStarts[f];
            open(tree, f, pivots);
            addEntries(matrix, tree, f, pivots);
            for (int child = 0; child < tree.children[f]; child++) {
                addContribution();
            }
            if (!threshold.eliminate(kept, cancelled)) {
                return false;
            }
            out.addFront(front);
            if (kept > 0) {
                pushContribution(kept);
            }
            double size = front.size();
            double left = front.remaining();
            work += 100 + 2 * size * size + (size * size * size - left * left * left) / 48;
            if (work > nextPoll) {
                nextPoll = work + POLL_INTERVAL;
                if (cancelled.getAsBoolean()) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Finds the size of the terms that each column starts with. */
    private void measure(KktMatrix matrix) {
        scales = Room.zeros(scales, matrix.order());
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        for (int j = 0; j < matrix.order(); j++) {
            double largest = scales[j];
            for (int p = starts[j], end = starts[j + 1]; p < end; p++) {
                double size = Math.abs(values[p]);
                largest = size > largest ? size : largest;
                scales[rows[p]] = size > scales[rows[p]] ? size : scales[rows[p]];
            }
            scales[j] = largest;
        }
    }

    private void open(AssemblyTree tree, int f, int[] pivots) {
        int kept = tree.rowStarts[f + 1] - tree.rowStarts[f];
        int size = kept + tree.firsts[f + 1] - tree.firsts[f];
        for (int child = 0, top = nameTop; child < tree.children[f]; child++) {
            size += nameStack[top - 1];
            top -= nameStack[top - 2] + 2;
        }
        front.reset(size);
        int[] names = front.names();
        System.arraycopy(tree.rows, tree.rowStarts[f], names, 0, kept);
        int end = kept;
        for (int k = tree.firsts[f + 1] - 1; k >= tree.firsts[f]; k--) {
            names[end++] = pivots[k];
        }
        for (int top = nameTop; end < size; top -= nameStack[top - 2] + 2) {
            int delayed = nameStack[top - 1];
            System.arraycopy(nameStack, top - 2 - delayed, names, end, delayed);
            end += delayed;
        }
        for (int i = 0; i < size; i++) {
            places[names[i]] = i;
        }
    }

    private void addEntries(KktMatrix matrix, AssemblyTree tree, int f, int[] pivots) {
        double[] values = matrix.values();
        for (int k = tree.firsts[f]; k < tree.firsts[f + 1]; k++) {
            int j = places[pivots[k]];
            double[] column = front.column(j);
            column[j] = values[matrix.columnStarts()[pivots[k]]];
            front.magnitudes()[j] = scales[pivots[k]];
            for (int p = tree.entryStarts[k]; p < tree.entryStarts[k + 1]; p++) {
                column[places[tree.entryRows[p]]] = values[tree.entrySources[p]];
            }
        }
    }

    private void addContribution() {
        int size = nameStack[nameTop - 2];
        nameTop -= size + 2;
        valueTop -= (int) (size * (size + 3L) / 2);
        double[] stack = valueStack;
        double[] magnitudes = front.magnitudes();
        int[] targets = map;
        int at = valueTop;
        for (int j = 0; j < size; j++) {
            int target = places[nameStack[nameTop + j]];
            targets[j] = target;
            double magnitude = stack[at++];
            magnitudes[target] = Math.max(magnitudes[target], magnitude);
            double[] column = front.column(target);
            for (int i = 0; i <= j; i++) {
                column[targets[i]] += stack[at + i];
            }
            at += j + 1;
        }
    }

    private void pushContribution(int kept) {
        int size = front.remaining();
        nameStack = Room.extended(nameStack, nameTop + size + 2L);
        valueStack = Room.extended(valueStack, valueTop + size * (size + 3L) / 2);
        System.arraycopy(front.names(), 0, nameStack, nameTop, size);
        nameTop += size;
        nameStack[nameTop++] = size;
        nameStack[nameTop++] = size - kept;
        delays += size - kept;
        for (int j = 0; j < size; j++) {
            valueStack[valueTop++] = front.magnitudes()[j];
            System.arraycopy(front.column(j), 0, valueStack, valueTop, j + 1);
            valueTop += j + 1;
        }
    }
}
