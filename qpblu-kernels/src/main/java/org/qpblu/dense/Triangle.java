package org.qpblu.dense;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** A large dense symmetric matrix, at first zero. Column j is an array of its own and holds rows 0 to j. */
public final class Triangle implements AutoCloseable {
    /** The most vectors in one update. Together they cost one pass over the matrix. */
    public static final int PANEL = 96;

    private final double[][] columns;
    private final double[][] panel = new double[PANEL][];
    private final WorkerPool pool;
    private final SquareUpdate update;

    /** A matrix whose updates take at most so many threads, which changes no bit. */
    public Triangle(int order, int threads) {
        this(order, threads, Tiles.fastest());
    }

    Triangle(int order, int threads, Tiles tiles) {
        columns = new double[order][];
        Arrays.setAll(columns, j -> vector(j + 1));
        pool = new WorkerPool(threads);
        update = new SquareUpdate(pool, tiles, order);
    }

    /** A zero vector of this length, with the room behind it that {@link #subtractSquares} needs. */
    public static double[] vector(int length) {
        return new double[padded(length)];
    }

    static int padded(int length) {
        return (length + Tiles.ROWS - 1) / Tiles.ROWS * Tiles.ROWS;
    }

    /** Rows 0 to j of column j; what follows them is scratch. */
    public double[] column(int j) {
        return columns[j];
    }

    /** Subtracts v v' for each of the first {@code count} vectors. */
    public void subtractSquares(double[][] vectors, int count) {
        update.subtract(columns, columns.length, vectors, count);
    }

    /**
     * Whether the matrix has a Cholesky factor, which overwrites it; false if cancelled. A zero pivot passes only if
     * its whole column is zero.
     */
    public boolean factor(BooleanSupplier cancelled) {
        int count = 0;
        // From the last index towards the first, so that what remains is always the leading block.
        for (int j = columns.length - 1; j >= 0; j--) {
            double[] column = columns[j];
            PlainUpdate.column(column, j + 1, panel, panel, j, count);
            if (!(column[j] > 0)) {
                if (!isZero(column, j + 1)) {
                    return false;
                }
                continue;
            }
            scale(column, j, 1 / Math.sqrt(column[j]));
            panel[count++] = column;
            if (count == PANEL) {
                update.subtract(columns, j, panel, count);
                count = 0;
                if (cancelled.getAsBoolean()) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isZero(double[] column, int length) {
        for (int i = 0; i < length; i++) {
            if (column[i] != 0) {
                return false;
            }
        }
        return true;
    }

    static void scale(double[] column, int length, double factor) {
        for (int i = 0; i < length; i++) {
            column[i] *= factor;
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
