package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Buckets;
import org.qpblu.ordering.StrongComponents;
import org.qpblu.ordering.Transversal;

/**
 * Orders the columns of a symmetric matrix so that, with rows to suit, it is upper triangular but for a few short row
 * spikes: section 5 of Fletcher, "Block triangular orderings and factors for sparse matrices in LP".
 *
 * <p>Both methods start from the irreducible blocks, and tear a column of the fewest entries out of each. One of its
 * rows gives the pivot, and the others become spikes.
 */
public final class SpikeOrdering {
    /** How an irreducible block is ordered. */
    public enum Method {
        /** Not at all: the factors are explicit. */
        OFF,
        /** The spikes and their columns go last, and the rest is split into blocks again. */
        SRT,
        /** The rows of the torn column are removed, and the next column is torn from what is left. */
        SPK1
    }

    private final Method method;
    private final Transversal transversal = new Transversal();
    private final StrongComponents components = new StrongComponents();
    private final Buckets byCount = new Buckets();
    /** A diagonal block in its own numbering, with the transversal on its diagonal, by columns and by rows. */
    private final Columns block = new Columns();

    private final Columns blockRows = new Columns();
    private int[] order = Room.NO_INTS;
    private int[] places = Room.NO_INTS;
    private int[] identity = Room.NO_INTS;
    private int[] keys = Room.NO_INTS;
    private int[] counts = Room.NO_INTS;
    private int[] sorted = Room.NO_INTS;
    /** The two ends of each irreducible block that has yet to be ordered. */
    private int[] waiting = Room.NO_INTS;

    private int top;
    private long steps;

    SpikeOrdering(Method method) {
        this.method = method;
    }

    /** Returns false if it was cancelled, if the pattern is singular, or if the spikes are seen to exceed a length. */
    boolean find(Columns a, long longest, BooleanSupplier cancelled) {
        int n = a.count;
        steps = a.size;
        if (!transversal.find(n, a.starts, a.indices)) {
            return false;
        }
        identity = Room.atLeast(identity, n);
        order = Room.atLeast(order, n);
        places = Room.atLeast(places, n);
        keys = Room.atLeast(keys, n);
        sorted = Room.atLeast(sorted, n);
        waiting = Room.atLeast(waiting, n);
        for (int j = 0; j < n; j++) {
            identity[j] = j;
            order[j] = j;
            places[j] = j;
        }
        top = 0;
        split(a, 0, n);
        long length = 0;
        while (top > 0) {
            int to = waiting[--top];
            int from = waiting[--top];
            extract(a, from, to);
            if (block.size < (long) block.count * block.count) {
                blockRows.setTransposed(block);
                length += method == Method.SRT ? tearOnce(a, from, to) : tearAll(from, longest - length, cancelled);
            }
            if (length > longest || cancelled.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }

    /** The column that comes k-th. */
    int[] order() {
        return order;
    }

    /** The cost of the last ordering, in entries read. */
    long steps() {
        return steps;
    }

    private void extract(Columns a, int from, int to) {
        block.reset(to - from);
        for (int k = from; k < to; k++) {
            for (int p = a.starts[order[k]]; p < a.starts[order[k] + 1]; p++) {
                int place = places[transversal.columnOfRow()[a.indices[p]]];
                if (place >= from && place < to) {
                    block.add(place - from, 1);
                }
            }
            block.endColumn();
        }
        steps += 8L * block.size;
    }

    /** Makes a range block upper triangular. */
    private void split(Columns a, int from, int to) {
        extract(a, from, to);
        int blocks = components.find(block.count, block.starts, block.indices, identity);
        for (int j = 0; j < block.count; j++) {
            keys[j] = blocks - 1 - components.blocks()[j];
        }
        sortByKeys(from, blocks);
        for (int b = 0, first = 0; b < blocks; first = counts[b++]) {
            if (counts[b] - first > 1) {
                waiting[top++] = from + first;
                waiting[top++] = from + counts[b];
            }
        }
    }

    /** One level of the recursive Tarjan method, with symmetric permutations. Returns the length of its spikes. */
    private long tearOnce(Columns a, int from, int to) {
        int torn = 0;
        for (int j = 1; j < block.count; j++) {
            int excess = count(block, j) - count(block, torn);
            if (excess < 0 || (excess == 0 && border(j) > border(torn))) {
                torn = j;
            }
        }
        Arrays.fill(keys, 0, block.count, 1);
        for (int p = block.starts[torn]; p < block.starts[torn + 1]; p++) {
            keys[block.indices[p]] = block.indices[p] == torn ? 0 : 2;
        }
        int spikes = count(block, torn) - 1;
        sortByKeys(from, 3);
        split(a, from + 1, to - spikes);
        return (long) spikes * (to - from - spikes);
    }

    /** The entries that leave the block with column j, some of them counted twice. */
    private int border(int j) {
        int sum = 0;
        for (int p = block.starts[j]; p < block.starts[j + 1]; p++) {
            sum += count(block, block.indices[p]) + count(blockRows, block.indices[p]);
        }
        return sum;
    }

    /** Stadtherr and Wood's SPK1, for a whole block. Returns the length of its spikes, or stops beyond the longest. */
    private long tearAll(int from, long longest, BooleanSupplier cancelled) {
        int size = block.count;
        // The entries of each column in the rows that are left, and those of each row, or 0 once it is removed.
        int[] left = keys;
        counts = Room.atLeast(counts, size);
        byCount.reset(size, size);
        for (int j = size - 1; j >= 0; j--) {
            left[j] = count(block, j);
            counts[j] = count(blockRows, j);
            byCount.add(j, left[j]);
        }
        long length = 0;
        for (int k = 0, open = 0; k < size; k++) {
            if (length > longest || (byCount.leastKey() > 1 && cancelled.getAsBoolean())) {
                return longest + 1;
            }
            int torn = bestTear();
            byCount.remove(torn);
            sorted[k] = order[from + torn];
            open += left[torn] - 1;
            length += open;
            for (int p = block.starts[torn]; p < block.starts[torn + 1]; p++) {
                int i = block.indices[p];
                for (int q = blockRows.starts[i]; counts[i] > 0; q++, counts[i]--) {
                    int j = blockRows.indices[q];
                    if (j != torn) {
                        byCount.file(j, --left[j]);
                    }
                }
            }
        }
        place(from);
        return length;
    }

    /** Of the columns with the fewest entries left, the one whose rows take the most entries away. */
    private int bestTear() {
        int fewest = byCount.leastKey();
        int best = byCount.first(fewest);
        int most = 0;
        for (int j = best; j >= 0 && fewest > 0; j = byCount.after(j)) {
            int sum = 0;
            for (int p = block.starts[j]; p < block.starts[j + 1]; p++) {
                sum += counts[block.indices[p]];
            }
            steps += count(block, j);
            best = sum > most ? j : best;
            most = Math.max(most, sum);
        }
        return best;
    }

    /** Sorts the columns of the block, and leaves the end of each key in {@link #counts}. */
    private void sortByKeys(int from, int range) {
        counts = Room.filled(counts, range + 1, 0);
        for (int j = 0; j < block.count; j++) {
            counts[keys[j] + 1]++;
        }
        for (int key = 0; key < range; key++) {
            counts[key + 1] += counts[key];
        }
        for (int j = 0; j < block.count; j++) {
            sorted[counts[keys[j]]++] = order[from + j];
        }
        place(from);
    }

    private void place(int from) {
        for (int k = 0; k < block.count; k++) {
            order[from + k] = sorted[k];
            places[sorted[k]] = from + k;
        }
    }

    private static int count(Columns matrix, int j) {
        return matrix.starts[j + 1] - matrix.starts[j];
    }
}
