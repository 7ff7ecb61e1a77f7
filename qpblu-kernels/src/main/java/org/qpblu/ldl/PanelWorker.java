package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.dense.StaticPivoting;
import org.qpblu.dense.Tiles;
import org.qpblu.spi.KktMatrix;

/**
 * One thread's means to compute panels of L with fixed pivots: {@link #open} a panel, {@link #update} it by each
 * earlier one that has rows in it, and {@link #close} it.
 */
final class PanelWorker extends Updater {
    final StaticPivoting pivoting = new StaticPivoting();
    /** Whether the pivots stay as they are found, for a monitor to judge. */
    boolean monitored;

    /** The size of the terms that formed each pivot. All workers share it. */
    private double[] magnitudes = Room.NO_REALS;

    PanelWorker(Factors factors) {
        super(factors);
    }

    void start(Panels panels, KktMatrix matrix, Tiles form, double[] sharedMagnitudes) {
        pivoting.reset(matrix.variables(), matrix.isQuasiDefinite());
        tiles = form;
        magnitudes = sharedMagnitudes;
        if (factors.flat < factors.size) {
            places = Room.atLeast(places, factors.size);
            map = Room.atLeast(map, panels.longest);
        }
    }

    /** Takes pivot j, which is a sum of terms of this total size, and returns its inverse. */
    double settle(int j, double found, double magnitude) {
        double pivot = found;
        if (!monitored) {
            pivot = pivoting.safe(factors.order[j], found, magnitude);
        }
        double inverse = 1 / pivot;
        factors.pivots[j] = pivot;
        factors.diagonal[j] = inverse;
        return inverse;
    }

    /** Starts the panel whose first column this is. */
    void open(int first) {
        factors.place(first, places);
    }

    private int length(int k) {
        return factors.starts[k + 1] - factors.starts[k];
    }

    @Override
    double[] array(int row) {
        return factors.values;
    }

    @Override
    int offset(int row) {
        return factors.starts[row];
    }

    @Override
    void subtractDiagonal(int row, double sum, double size) {
        factors.pivots[row] -= sum;
        magnitudes[row] += size;
    }

    /** Updates a pivot by column k, which has its row at {@code place}. Returns that entry of L D. */
    private double updateDiagonal(int column, int k, int place) {
        double multiplier = factors.values[factors.starts[k] + place];
        double w = multiplier * factors.pivots[k];
        subtractDiagonal(column, w * multiplier, Math.abs(w * multiplier));
        return w;
    }

    /** Eliminates the columns of the open panel, which has had all updates from outside. */
    void close(int first, int end) {
        if (factors.mates[first] != first) {
            eliminatePair(first);
            return;
        }
        if (end - first > Tiles.COLUMNS) {
            for (int i = 0, length = length(first); i < length; i++) {
                map[i] = i;
            }
        }
        eliminate(first, end);
    }

    /** The 2x2 pivot [a b; b c] has its b at the end of column k. */
    private void eliminatePair(int k) {
        double[] values = factors.values;
        int first = factors.starts[k];
        int second = factors.starts[k + 1];
        double a = factors.pivots[k];
        double b = values[second - 1];
        double c = factors.pivots[k + 1];
        double determinant = a * c - b * b;
        double inverseA = c / determinant;
        double inverseB = -b / determinant;
        double inverseC = a / determinant;
        for (int i = 0, length = length(k + 1); i < length; i++) {
            double u = values[first + i];
            double v = values[second + i];
            values[first + i] = inverseA * u + inverseB * v;
            values[second + i] = inverseB * u + inverseC * v;
        }
        values[second - 1] = 0;
        factors.diagonal[k] = inverseA;
        factors.diagonal[k + 1] = inverseC;
        for (int j = k; j < k + 2; j++) {
            factors.coupling[j] = inverseB;
            factors.pivotCouplings[j] = b;
        }
    }

    private void eliminate(int from, int to) {
        if (to - from <= Tiles.COLUMNS) {
            for (int j = from; j < to; j++) {
                eliminateColumn(from, j);
            }
            return;
        }
        int middle = from + (to - from + Tiles.COLUMNS) / (2 * Tiles.COLUMNS) * Tiles.COLUMNS;
        eliminate(from, middle);
        updateByTiles(from, middle, length(to - 1), length(middle - 1));
        eliminate(middle, to);
    }

    /** Finishes column j, which still lacks the updates by the columns from {@code from} on, three at most. */
    private void eliminateColumn(int from, int j) {
        int[] starts = factors.starts;
        double[] values = factors.values;
        int length = length(j);
        int own = starts[j];
        if (j == from) {
            double inverse = settle(j, factors.pivots[j], magnitudes[j]);
            for (int p = own; p < own + length; p++) {
                values[p] *= inverse;
            }
            return;
        }
        double w0 = -updateDiagonal(j, from, length);
        double w1 = j > from + 1 ? -updateDiagonal(j, from + 1, length) : 0;
        double w2 = j > from + 2 ? -updateDiagonal(j, from + 2, length) : 0;
        double inverse = settle(j, factors.pivots[j], magnitudes[j]);
        int p0 = starts[from];
        int p1 = starts[Math.min(from + 1, j - 1)];
        int p2 = starts[j - 1];
        for (int i = 0; i < length; i++) {
            double sum = Math.fma(values[p0 + i], w0, values[own + i]);
            values[own + i] = Math.fma(values[p2 + i], w2, Math.fma(values[p1 + i], w1, sum)) * inverse;
        }
    }
}
