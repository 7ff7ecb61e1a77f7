package org.qpblu.lu;

import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Buckets;

/**
 * The part of a matrix that Gaussian elimination has yet to reach: its values by columns and its pattern by rows.
 *
 * <p>A row goes on listing columns that have left until {@link #tidyRow} is called, so that a dense row is never
 * searched. Every line that changes is filed anew under its count.
 */
final class ActiveMatrix {
    /** A column is worth a hash table if it is this long, and {@link #SCANS_PER_LOOKUP} longer for each look-up. */
    private static final int LONG_COLUMN = 48;

    private static final int SCANS_PER_LOOKUP = 16;
    private static final double UNKNOWN = -1;

    final LinePool columns = new LinePool(true);
    final LinePool rows = new LinePool(false);
    final Buckets columnBuckets = new Buckets();
    final Buckets rowBuckets = new Buckets();
    int[] rowCount = new int[0];
    boolean[] columnLeft = new boolean[0];

    /** For each column, the size of the terms that formed it. */
    double[] terms = new double[0];

    int height;
    int width;
    int remainingRows;
    int remainingColumns;

    /** Entries visited since {@link #load}. */
    long operations;

    private final LuFactors factors;
    private final ColumnIndex index = new ColumnIndex(columns);
    private double[] columnLargest = new double[0];
    private double[] rowLargest = new double[0];
    private int[] offsetOf = new int[0];
    private int[] multiplierRows = new int[0];
    private double[] multipliers = new double[0];
    private int multiplierCount;
    private int[] touched = new int[0];
    private int touchedCount;
    private double dropped;

    ActiveMatrix(LuFactors factors) {
        this.factors = factors;
    }

    /** Takes the rows and columns of {@code a} that have no pivot yet. Its largest magnitude is {@code norm}. */
    void load(Columns a, Columns transposed, double norm) {
        resize(a.rows, a.count);
        columns.reset(width, a.size);
        rows.reset(height, a.size);
        index.reset(width);
        dropped = LuPivotRule.DROPPED * norm;
        operations = 0;
        remainingRows = height - factors.rank();
        remainingColumns = width - factors.rank();
        for (int j = width - 1; j >= 0; j--) {
            columnLeft[j] = factors.hasPivotInColumn(j);
            if (!columnLeft[j]) {
                columns.makeRoom(j, a.starts[j + 1] - a.starts[j]);
                int at = columns.start[j];
                for (int p = a.starts[j]; p < a.starts[j + 1]; p++) {
                    if (!factors.hasPivotInRow(a.indices[p])) {
                        columns.indices[at] = a.indices[p];
                        columns.values[at++] = a.values[p];
                    }
                }
                columns.length[j] = at - columns.start[j];
                terms[j] = norm;
                columnChanged(j);
            }
        }
        for (int i = height - 1; i >= 0; i--) {
            rowCount[i] = 0;
            if (!factors.hasPivotInRow(i)) {
                int length = transposed.starts[i + 1] - transposed.starts[i];
                rows.makeRoom(i, length);
                System.arraycopy(transposed.indices, transposed.starts[i], rows.indices, rows.start[i], length);
                rows.length[i] = length;
                rowCount[i] = tidyRow(i);
                rowChanged(i);
            }
        }
    }

    private void resize(int rowTotal, int columnTotal) {
        height = rowTotal;
        width = columnTotal;
        rowCount = Room.atLeast(rowCount, height);
        rowLargest = Room.atLeast(rowLargest, height);
        offsetOf = Room.atLeast(offsetOf, height);
        multiplierRows = Room.atLeast(multiplierRows, height);
        multipliers = Room.atLeast(multipliers, height);
        columnLeft = Room.atLeast(columnLeft, width);
        columnLargest = Room.atLeast(columnLargest, width);
        terms = Room.atLeast(terms, width);
        touched = Room.atLeast(touched, width);
        columnBuckets.reset(width, largestKey());
        rowBuckets.reset(height, largestKey());
    }

    int largestKey() {
        return Math.max(height, width) + 1;
    }

    /** Removes from row i the columns that have left, and returns its length. */
    int tidyRow(int i) {
        int[] indices = rows.indices;
        int start = rows.start[i];
        int kept = start;
        for (int p = start, end = start + rows.length[i]; p < end; p++) {
            indices[kept] = indices[p];
            kept += columnLeft[indices[p]] ? 0 : 1;
        }
        operations += rows.length[i];
        rows.length[i] = kept - start;
        return kept - start;
    }

    /** The entry (i, j), which must be in the pattern. */
    double get(int i, int j) {
        if (columns.length[j] > 4 * LONG_COLUMN) {
            index.prepare(j, 0);
        }
        if (index.covers(j)) {
            return columns.values[columns.start[j] + index.find(j, i)];
        }
        int p = columns.start[j];
        while (columns.indices[p] != i) {
            p++;
        }
        operations += p - columns.start[j];
        return columns.values[p];
    }

    double largestInColumn(int j) {
        if (columnLargest[j] == UNKNOWN) {
            int start = columns.start[j];
            columnLargest[j] = Dense.largest(columns.values, start, start + columns.length[j]);
            operations += columns.length[j];
        }
        return columnLargest[j];
    }

    double largestInRow(int i) {
        if (rowLargest[i] == UNKNOWN) {
            double largest = 0;
            for (int p = rows.start[i], end = p + tidyRow(i); p < end; p++) {
                largest = Math.max(largest, Math.abs(get(i, rows.indices[p])));
            }
            rowLargest[i] = largest;
        }
        return rowLargest[i];
    }

    /** The largest magnitude in the columns that the last pivot changed. */
    double largestTouched() {
        double largest = 0;
        for (int e = 0; e < touchedCount; e++) {
            largest = Math.max(largest, largestInColumn(touched[e]));
        }
        return largest;
    }

    /** Removes column j, with or without a pivot. */
    void removeColumn(int j) {
        for (int p = columns.start[j], end = p + columns.length[j]; p < end; p++) {
            int i = columns.indices[p];
            rowCount[i]--;
            rowChanged(i);
        }
        columnLeft[j] = true;
        columnBuckets.remove(j);
        columns.release(j);
        index.forget(j);
        remainingColumns--;
    }

    /** Records a pivot in the factors, and subtracts its column of L times its row of U from the rest. */
    void eliminate(int row, int column, double pivot) {
        multiplierCount = 0;
        for (int p = columns.start[column], end = p + columns.length[column]; p < end; p++) {
            int i = columns.indices[p];
            double multiplier = columns.values[p] / pivot;
            if (i != row && Math.abs(multiplier) > LuPivotRule.DROPPED) {
                multiplierRows[multiplierCount] = i;
                multipliers[multiplierCount++] = multiplier;
                factors.addLower(i, multiplier);
            }
        }
        removeColumn(column);
        touchedCount = tidyRow(row);
        System.arraycopy(rows.indices, rows.start[row], touched, 0, touchedCount);
        rows.release(row);
        rowBuckets.remove(row);
        rowCount[row] = 0;
        remainingRows--;
        for (int e = 0; e < touchedCount; e++) {
            int j = touched[e];
            int length = columns.length[j];
            columns.makeRoom(j, length + multiplierCount);
            if (length > (index.covers(j) ? 2 * multiplierCount : LONG_COLUMN + SCANS_PER_LOOKUP * multiplierCount)) {
                updateByIndex(j, row);
            } else {
                updateByScan(j, row);
            }
            columnChanged(j);
        }
        for (int e = 0; e < multiplierCount; e++) {
            rowChanged(multiplierRows[e]);
        }
        factors.addPivot(row, column, pivot);
    }

    private void updateByScan(int j, int pivotRow) {
        index.forget(j);
        int[] indices = columns.indices;
        double[] values = columns.values;
        int[] offsets = offsetOf;
        int start = columns.start[j];
        int length = columns.length[j];
        for (int offset = 0; offset < length; offset++) {
            offsets[indices[start + offset]] = offset;
        }
        length--;
        int hole = offsets[pivotRow];
        offsets[indices[start + length]] = hole;
        double u = moveToUpper(j, hole);
        operations += length + multiplierCount;
        if (u == 0) {
            return;
        }
        for (int e = 0; e < multiplierCount; e++) {
            int i = multiplierRows[e];
            // An offset left from another column fails this test, so the offsets are never cleared.
            int offset = offsets[i];
            if (offset < length && indices[start + offset] == i) {
                values[start + offset] -= multipliers[e] * u;
            } else {
                fill(i, j, -multipliers[e] * u);
            }
        }
    }

    private void updateByIndex(int j, int pivotRow) {
        index.prepare(j, multiplierCount);
        int start = columns.start[j];
        int hole = index.find(j, pivotRow);
        index.put(j, columns.indices[start + columns.length[j] - 1], hole);
        double u = moveToUpper(j, hole);
        operations += 4L * multiplierCount + 8;
        if (u == 0) {
            return;
        }
        for (int e = 0; e < multiplierCount; e++) {
            int i = multiplierRows[e];
            int offset = index.find(j, i);
            if (offset >= 0) {
                columns.values[start + offset] -= multipliers[e] * u;
            } else {
                index.put(j, i, columns.length[j]);
                fill(i, j, -multipliers[e] * u);
            }
        }
    }

    /** Moves an entry of column j to U and returns it, or 0 if it is dropped. The last entry takes its place. */
    private double moveToUpper(int j, int offset) {
        int at = columns.start[j] + offset;
        int last = columns.start[j] + --columns.length[j];
        double u = columns.values[at];
        columns.indices[at] = columns.indices[last];
        columns.values[at] = columns.values[last];
        double magnitude = Math.abs(u);
        if (magnitude <= dropped) {
            return 0;
        }
        if (magnitude > terms[j]) {
            terms[j] = magnitude;
        }
        factors.addUpper(j, u);
        return u;
    }

    private void fill(int i, int j, double value) {
        int at = columns.start[j] + columns.length[j]++;
        columns.indices[at] = i;
        columns.values[at] = value;
        if (rows.length[i] == rows.room[i]) {
            int length = tidyRow(i);
            rows.makeRoom(i, length + length / 4 + 1);
        }
        rows.indices[rows.start[i] + rows.length[i]++] = j;
        rowCount[i]++;
    }

    /** An empty column is filed too, so that the search finds it dependent. */
    void columnChanged(int j) {
        columnLargest[j] = UNKNOWN;
        columnBuckets.file(j, Math.max(1, columns.length[j]));
    }

    private void rowChanged(int i) {
        rowLargest[i] = UNKNOWN;
        rowBuckets.file(i, rowCount[i]);
    }
}
