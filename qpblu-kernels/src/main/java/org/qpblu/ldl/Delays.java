package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;

/**
 * The columns that found no stable pivot, on their way to the parent front. Those of one child form a parcel on a
 * stack: its names, and each delayed column down to its diagonal.
 */
final class Delays {
    /** A parcel ends with the number of its other rows and of its columns, and the start of its values. */
    private static final int TRAILER = 3;

    private final PivotRule rule;
    private int[] names = Room.NO_INTS;
    private double[] values = Room.NO_REALS;
    private int nameTop;
    private int valueTop;
    private int[] hollow = Room.NO_INTS;
    private double[] block = Room.NO_REALS;
    private double[] sizes = Room.NO_REALS;

    Delays(PivotRule rule) {
        this.rule = rule;
    }

    void clear() {
        nameTop = 0;
        valueTop = 0;
    }

    void push(Front front, int kept) {
        int size = front.remaining();
        names = Room.extended(names, (long) nameTop + size + TRAILER);
        values = Room.extended(values, valueTop + (size - kept) * (size + kept + 1L) / 2);
        System.arraycopy(front.names(), 0, names, nameTop, size);
        nameTop += size;
        names[nameTop++] = kept;
        names[nameTop++] = size - kept;
        names[nameTop++] = valueTop;
        for (int j = kept; j < size; j++) {
            System.arraycopy(front.column(j), 0, values, valueTop, j + 1);
            valueTop += j + 1;
        }
    }

    /** Appends the names of the top {@code count} columns, but for those whose place is negative. Returns the end. */
    int list(int count, int[] places, int[] target, int from) {
        int end = from;
        for (int top = nameTop, seen = 0; seen < count; top -= TRAILER + names[top - 2] + names[top - 3]) {
            seen += names[top - 2];
            for (int p = top - TRAILER - names[top - 2]; p < top - TRAILER; p++) {
                if (places[names[p]] >= 0) {
                    target[end++] = names[p];
                }
            }
        }
        return end;
    }

    /** Moves the top {@code count} columns into a front, but for those whose place is negative. */
    void pop(int count, int[] places, Front front) {
        for (int seen = 0; seen < count; ) {
            int kept = names[nameTop - 3];
            int size = kept + names[nameTop - 2];
            seen += size - kept;
            valueTop = names[nameTop - 1];
            nameTop -= size + TRAILER;
            for (int j = kept, at = valueTop; j < size; j++, at += j) {
                if (places[names[nameTop + j]] >= 0) {
                    double[] column = front.column(places[names[nameTop + j]]);
                    for (int i = 0; i <= j; i++) {
                        int place = places[names[nameTop + i]];
                        if (place >= 0) {
                            column[place] = values[at + i];
                        }
                    }
                }
            }
        }
    }

    /**
     * Of the top {@code count} columns, those with entries only in the front's first {@code rows} rows span no more
     * than that many dimensions. Finds a basis of them by complete pivoting, and gives the others to the factors as
     * dependent, with a negative place. Returns how many those are.
     */
    int thin(int count, int rows, int[] places, double[] magnitudes, Factors factors) {
        int columns = gatherHollow(count, rows, places, magnitudes);
        int rank = 0;
        while (rank < rows && eliminateLargest(rank, columns, rows)) {
            rank++;
        }
        for (int c = rank; c < columns; c++) {
            places[hollow[c]] = -1;
            factors.addColumn(hollow[c], 0);
        }
        return columns - rank;
    }

    private int gatherHollow(int count, int rows, int[] places, double[] magnitudes) {
        hollow = Room.atLeast(hollow, count);
        sizes = Room.atLeast(sizes, count);
        block = Room.zeros(block, Room.checked((long) count * rows));
        int columns = 0;
        for (int top = nameTop, seen = 0; seen < count; top -= TRAILER + names[top - 2] + names[top - 3]) {
            int kept = names[top - 3];
            int size = kept + names[top - 2];
            int list = top - TRAILER - size;
            seen += size - kept;
            boolean empty = true;
            for (int j = kept, at = names[top - 1]; j < size; j++, at += j) {
                for (int i = kept; i <= j; i++) {
                    empty &= rule.isNull(
                            Math.abs(values[at + i]),
                            Math.min(magnitudes[names[list + i]], magnitudes[names[list + j]]));
                }
            }
            for (int j = kept, at = names[top - 1]; empty && j < size; j++, at += j) {
                for (int i = 0; i < kept; i++) {
                    block[columns * rows + places[names[list + i]]] = values[at + i];
                }
                sizes[columns] = magnitudes[names[list + j]];
                hollow[columns++] = names[list + j];
            }
        }
        return columns;
    }

    /** Moves the column with the largest entry to place {@code rank} and reduces the rest; false if all are null. */
    private boolean eliminateLargest(int rank, int columns, int rows) {
        int best = -1;
        double largest = 0;
        for (int c = rank; c < columns; c++) {
            for (int p = c * rows; p < (c + 1) * rows; p++) {
                if (Math.abs(block[p]) > largest && !rule.isNull(Math.abs(block[p]), sizes[c])) {
                    largest = Math.abs(block[p]);
                    best = p;
                }
            }
        }
        if (best < 0) {
            return false;
        }
        int chosen = best / rows;
        for (int c = rank; c < columns; c++) {
            double factor = block[c * rows + best % rows] / block[best];
            if (c != chosen && factor != 0) {
                sizes[c] = Math.max(sizes[c], Math.abs(factor) * largest);
                for (int i = 0; i < rows; i++) {
                    block[c * rows + i] -= factor * block[chosen * rows + i];
                }
            }
        }
        System.arraycopy(block, rank * rows, block, chosen * rows, rows);
        sizes[chosen] = sizes[rank];
        int name = hollow[chosen];
        hollow[chosen] = hollow[rank];
        hollow[rank] = name;
        return true;
    }
}
