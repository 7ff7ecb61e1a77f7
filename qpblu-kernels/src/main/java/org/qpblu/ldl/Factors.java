package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.Tiles;

/**
 * The storage of L and of the inverse of D, filled one pivot after another.
 *
 * <p>Column k of L has the values from {@code starts[k]} up to {@code starts[k + 1]}, and as many rows from {@code
 * rowStarts[k]} on. The columns of a dense block share one list of rows, each using one entry less than the one before.
 * Rows are named as in the matrix while the factors grow, and by pivot position after {@link #finish}.
 */
public final class Factors {
    /** This many columns with shared rows are swept together. */
    static final int BUNDLE = 4;

    public int size;
    public int count;
    public int[] order = Room.NO_INTS;
    int[] positions = Room.NO_INTS;
    public int[] starts = new int[1];
    public int[] rowStarts = Room.NO_INTS;
    public int[] rows = Room.NO_INTS;
    public double[] values = Room.NO_REALS;
    int rowEnd;
    /** The first columns, which update no other; see {@link Peeling}. Only a layout by {@link Panels} notes them. */
    int peeled;

    /** Row k of the inverse of D has {@code diagonal[k]} at k and {@code coupling[k]} at {@code mates[k]}. */
    public double[] diagonal = Room.NO_REALS;

    public double[] coupling = Room.NO_REALS;
    public int[] mates = Room.NO_INTS;

    /** D itself, in the same form. */
    double[] pivots = Room.NO_REALS;

    double[] pivotCouplings = Room.NO_REALS;

    /** The first column of each bundle, in increasing order and followed by {@code size}. */
    int[] bundles = new int[1];

    /** The first {@code flat} columns are short and share no rows; {@code owners} has the column of each entry. */
    int flat;

    int[] owners = Room.NO_INTS;
    int bundleCount;
    int negatives;
    int nullity;
    int pairs;

    public void reset(int matrixOrder) {
        size = matrixOrder;
        order = Room.atLeast(order, size);
        positions = Room.atLeast(positions, size);
        starts = Room.atLeast(starts, size + 1);
        rowStarts = Room.atLeast(rowStarts, size + 1);
        diagonal = Room.atLeast(diagonal, size);
        coupling = Room.atLeast(coupling, size);
        pivots = Room.atLeast(pivots, size);
        pivotCouplings = Room.atLeast(pivotCouplings, size);
        mates = Room.atLeast(mates, size);
        bundles = Room.atLeast(bundles, size / BUNDLE + 1);
        count = 0;
        rowEnd = 0;
        peeled = 0;
        flat = 0;
        bundleCount = 0;
        negatives = 0;
        nullity = 0;
        pairs = 0;
    }

    public int entries() {
        return starts[count];
    }

    /** Makes room for this many more values and rows. */
    public void reserve(long valueCount, long rowCount) {
        values = Room.extended(values, starts[count] + valueCount + Tiles.ROWS);
        rows = Room.extended(rows, rowEnd + rowCount);
    }

    /** Starts the next column, which is empty so far. */
    public void addColumn(int name, double diagonalOfInverse) {
        int k = count++;
        order[k] = name;
        diagonal[k] = diagonalOfInverse;
        coupling[k] = 0;
        pivotCouplings[k] = 0;
        mates[k] = k;
        rowStarts[k] = rowEnd;
        starts[k + 1] = starts[k];
    }

    /** Appends to the last column, within the room reserved. */
    public void addEntry(int name, double value) {
        rows[rowEnd++] = name;
        values[starts[count]++] = value;
    }

    /** Makes columns k and k + 1 a 2x2 pivot. */
    public void couple(int k, double couplingOfInverse) {
        coupling[k] = couplingOfInverse;
        coupling[k + 1] = couplingOfInverse;
        mates[k] = k + 1;
        mates[k + 1] = k;
        pairs++;
    }

    /**
     * Appends the pivots of a front as one block, without the rows that it found dependent, and then those as empty
     * columns. Returns the end of the block.
     */
    public int addFront(Front front) {
        int top = front.size() - 1;
        int bottom = front.remaining();
        int[] names = front.names();
        reserve(0, top + 1L);
        System.arraycopy(names, 0, rows, rowEnd, bottom);
        int length = bottom;
        int whole = top + 1;
        for (int j = bottom; j <= top; j++) {
            if (front.isDiscarded(j)) {
                whole = Math.min(whole, j);
            } else {
                rows[rowEnd + length++] = names[j];
            }
        }
        reserve((long) (length - bottom) * (length + bottom - 1) / 2, 0);
        int first = count;
        for (int j = top; j >= bottom; j--) {
            if (j < whole || !front.isDiscarded(j)) {
                addPivot(front, j, whole);
            }
        }
        int end = count;
        rowEnd += end > first ? length - 1 : 0;
        addBundles(first, end);
        for (int j = whole; j <= top; j++) {
            if (front.isDiscarded(j)) {
                addColumn(names[j], 0);
            }
        }
        return end;
    }

    /** The rows of the front before {@code whole} are not dependent. */
    private void addPivot(Front front, int j, int whole) {
        pivots[count] = front.pivot(j);
        addColumn(front.names()[j], front.inverseDiagonal(j));
        if (j + 1 < front.size() && front.inverseCoupling(j + 1) != 0) {
            couple(count - 2, front.inverseCoupling(j + 1));
            pivotCouplings[count - 2] = front.pivotCoupling(j + 1);
            pivotCouplings[count - 1] = front.pivotCoupling(j + 1);
        }
        double[] column = front.column(j);
        System.arraycopy(column, 0, values, starts[count], Math.min(j, whole));
        starts[count] += Math.min(j, whole);
        for (int i = whole; i < j; i++) {
            if (!front.isDiscarded(i)) {
                values[starts[count]++] = column[i];
            }
        }
    }

    /** Notes that the columns from {@code from} up to {@code to} share their rows. */
    void addBundles(int from, int to) {
        for (int k = from; k + BUNDLE <= to; k += BUNDLE) {
            bundles[bundleCount++] = k;
        }
    }

    /** Renumbers the rows and reads the inertia off D. */
    public void finish() {
        for (int k = 0; k < size; k++) {
            positions[order[k]] = k;
        }
        renumberRows(rowEnd);
        readInertia();
        bundles[bundleCount] = size;
    }

    /** Numbers the first {@code end} rows by pivot position. */
    void renumberRows(int end) {
        for (int p = 0; p < end; p++) {
            rows[p] = positions[rows[p]];
        }
    }

    void readInertia() {
        negatives = 0;
        nullity = 0;
        for (int k = 0; k < size; k++) {
            if (mates[k] == k) {
                negatives += diagonal[k] < 0 ? 1 : 0;
                nullity += diagonal[k] == 0 ? 1 : 0;
            } else if (mates[k] > k) {
                boolean definite = diagonal[k] * diagonal[k + 1] > coupling[k] * coupling[k];
                negatives += !definite ? 1 : diagonal[k] < 0 ? 2 : 0;
            }
        }
    }

    /** Lets the forward sweep take the first columns, which must share no rows, in one loop over their entries. */
    void flatten(int columns) {
        flat = columns;
        owners = Room.atLeast(owners, starts[flat]);
        for (int k = 0; k < flat; k++) {
            for (int p = starts[k]; p < starts[k + 1]; p++) {
                owners[p] = k;
            }
        }
    }

    /** Notes the place of each row in column k, and that of k itself as the one after the last. */
    void place(int k, int[] places) {
        int length = starts[k + 1] - starts[k];
        for (int i = 0; i < length; i++) {
            places[rows[rowStarts[k] + i]] = i;
        }
        places[k] = length;
    }

    public boolean isDependent(int k) {
        return diagonal[k] == 0 && mates[k] == k;
    }
}
