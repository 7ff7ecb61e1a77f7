package org.qpblu.lu;

import java.util.Arrays;

/**
 * The factors P A Q = L U, where L has a unit diagonal, recorded one pivot at a time.
 *
 * <p>If there are fewer pivots than rows or columns, the solves are those of the submatrix that holds the pivots.
 * They ignore the other entries of a right-hand side and return zeros there. Vectors between L and U are numbered by
 * pivot.
 */
public final class LuFactors extends LuSolves {
    private int rows;
    private int columns;
    private int rank;
    private int[] pivotRow = new int[0];
    private int[] pivotColumn = new int[0];
    private double[] pivots = new double[0];
    private int[] rowPosition = new int[0];
    private int[] columnPosition = new int[0];
    private int[] forwards = new int[0];
    private int[] backwards = new int[0];
    private int[] columnsBackwards = new int[0];
    private double[] pivotsBackwards = new double[0];
    private double[] work = new double[0];

    LuFactors() {
        super(new Triangle(true));
    }

    /** Forgets all pivots, and sets the shape of A. */
    void reset(int rowCount, int columnCount) {
        rows = rowCount;
        columns = columnCount;
        rank = 0;
        int size = Math.max(rows, columns);
        if (size > pivots.length) {
            size += size / 4;
            pivotRow = new int[size];
            pivotColumn = new int[size];
            pivots = new double[size];
            rowPosition = new int[size];
            columnPosition = new int[size];
            forwards = new int[size];
            Arrays.setAll(forwards, k -> k);
            backwards = new int[size];
            columnsBackwards = new int[size];
            pivotsBackwards = new double[size];
            work = new double[size];
        }
        Arrays.fill(rowPosition, 0, rows, -1);
        Arrays.fill(columnPosition, 0, columns, -1);
        lower.below.reset(rows);
        upperTransposed.below.reset(columns);
    }

    /** Adds a multiplier, in a row of A, to the next pivot's column of L. */
    public void addLower(int row, double value) {
        lower.below.add(row, value);
    }

    /** Adds an entry, in a column of A, to the next pivot's row of U. */
    public void addUpper(int column, double value) {
        upperTransposed.below.add(column, value);
    }

    /** Records the next pivot, after the rest of its column of L and of its row of U. */
    public void addPivot(int row, int column, double value) {
        pivotRow[rank] = row;
        pivotColumn[rank] = column;
        pivots[rank] = value;
        rowPosition[row] = rank;
        columnPosition[column] = rank;
        rank++;
        lower.below.endColumn();
        upperTransposed.below.endColumn();
    }

    int rank() {
        return rank;
    }

    boolean hasPivotInRow(int row) {
        return rowPosition[row] >= 0;
    }

    boolean hasPivotInColumn(int column) {
        return columnPosition[column] >= 0;
    }

    int pivotColumn(int k) {
        return pivotColumn[k];
    }

    int rowPosition(int row) {
        return rowPosition[row];
    }

    /** L without its diagonal, which {@link #finish} numbers by pivot. */
    Columns lowerColumns() {
        return lower.below;
    }

    /** The same for the transpose of U. */
    Columns upperRows() {
        return upperTransposed.below;
    }

    double pivot(int k) {
        return pivots[k];
    }

    @Override
    public long nonzeros() {
        return (long) lower.below.size + upperTransposed.below.size + rank;
    }

    /**
     * Prepares for solves with A, given that the recorded factors are those of R A C with diagonal R and C. Then
     * A = (R^-1 L R) (R^-1 U C^-1).
     */
    void finish(double[] rowScale, double[] columnScale) {
        for (int k = 0; k < rank; k++) {
            work[k] = rowScale[pivotRow[k]];
        }
        renumber(lower.below, rowPosition, rowScale);
        for (int k = 0; k < rank; k++) {
            work[k] = 1 / work[k];
            pivots[k] *= work[k] / columnScale[pivotColumn[k]];
            backwards[k] = rank - 1 - k;
            columnsBackwards[rank - 1 - k] = pivotColumn[k];
            pivotsBackwards[rank - 1 - k] = pivots[k];
        }
        renumber(upperTransposed.below, columnPosition, columnScale);
        Arrays.fill(backwards, rank, Math.max(rows, columns), -1);
        upper.below.setTransposedBackwards(upperTransposed.below);
        lower.connect(rowPosition, pivots, forwards);
        upperTransposed.connect(columnPosition, pivots, forwards);
        upper.connect(backwards, pivotsBackwards, columnsBackwards);
    }

    /** Numbers entries by pivot, drops those that have none, and multiplies entry (i, k) by work[k] / scale[i]. */
    private void renumber(Columns factor, int[] position, double[] scale) {
        int[] indices = factor.indices;
        double[] values = factor.values;
        int kept = 0;
        int p = 0;
        for (int k = 0; k < rank; k++) {
            for (int end = factor.starts[k + 1]; p < end; p++) {
                int i = indices[p];
                if (position[i] >= 0 && values[p] != 0) {
                    indices[kept] = position[i];
                    values[kept++] = values[p] * (work[k] / scale[i]);
                }
            }
            factor.starts[k + 1] = kept;
        }
        factor.size = kept;
        factor.rows = rank;
    }

    /** Overwrites {@code b} with the solution of A x = b. */
    @Override
    public void solve(double[] b) {
        double[] w = work;
        for (int k = 0; k < rank; k++) {
            w[k] = b[pivotRow[k]];
        }
        Columns l = lower.below;
        for (int k = 0; k < rank; k++) {
            double x = w[k];
            if (x != 0) {
                for (int p = l.starts[k], end = l.starts[k + 1]; p < end; p++) {
                    w[l.indices[p]] -= l.values[p] * x;
                }
            }
        }
        if (rank < columns) {
            Arrays.fill(b, 0, columns, 0);
        }
        Columns u = upperTransposed.below;
        for (int k = rank - 1; k >= 0; k--) {
            double sum = w[k];
            for (int p = u.starts[k], end = u.starts[k + 1]; p < end; p++) {
                sum -= u.values[p] * w[u.indices[p]];
            }
            w[k] = sum / pivots[k];
            b[pivotColumn[k]] = w[k];
        }
    }
}
