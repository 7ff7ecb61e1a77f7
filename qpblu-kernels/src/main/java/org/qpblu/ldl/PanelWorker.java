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

    private final double[] triangle = new double[10];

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

    /** Whether {@link #settle} would take pivot j as it is found. If so, it counts as taken. */
    boolean takes(int j, double found, double magnitude) {
        return monitored || pivoting.takes(factors.order[j], found, magnitude);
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
        if (to - from == Tiles.COLUMNS) {
            eliminateBundle(from);
            return;
        }
        if (to - from < Tiles.COLUMNS) {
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

    /** Finishes the four columns from k on, which lack only the updates by each other. */
    private void eliminateBundle(int k) {
        int[] starts = factors.starts;
        double[] values = factors.values;
        double[] pivots = factors.pivots;
        int p1 = starts[k + 1];
        int p2 = starts[k + 2];
        int p3 = starts[k + 3];
        double w10 = values[p1 - 1];
        double w20 = values[p1 - 2];
        double w30 = values[p1 - 3];
        double d0 = settle(k, pivots[k], magnitudes[k]);
        double l10 = w10 * d0;
        double l20 = w20 * d0;
        double l30 = w30 * d0;
        double w21 = values[p2 - 1] - l20 * w10;
        double w31 = values[p2 - 2] - l30 * w10;
        double d1 = settleAfter(k + 1, l10 * w10, 0, 0);
        double l21 = w21 * d1;
        double l31 = w31 * d1;
        double w32 = values[p3 - 1] - l30 * w20 - l31 * w21;
        double d2 = settleAfter(k + 2, l20 * w20, l21 * w21, 0);
        double l32 = w32 * d2;
        double d3 = settleAfter(k + 3, l30 * w30, l31 * w31, l32 * w32);
        values[p1 - 1] = l10;
        values[p1 - 2] = l20;
        values[p1 - 3] = l30;
        values[p2 - 1] = l21;
        values[p2 - 2] = l31;
        values[p3 - 1] = l32;
        double[] t = triangle;
        t[0] = d0;
        t[1] = -l10;
        t[2] = d1;
        t[3] = -l20;
        t[4] = -l21;
        t[5] = d2;
        t[6] = -l30;
        t[7] = -l31;
        t[8] = -l32;
        t[9] = d3;
        tiles.solve(values, starts, k, 0, p3 - p2 - 1, t);
    }

    /** Takes pivot j less these terms, and returns its inverse. */
    private double settleAfter(int j, double a, double b, double c) {
        magnitudes[j] += Math.abs(a) + Math.abs(b) + Math.abs(c);
        return settle(j, factors.pivots[j] - a - b - c, magnitudes[j]);
    }

    /** Finishes column j, which still lacks the updates by the columns from {@code from} on, two at most. */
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
        double inverse = settle(j, factors.pivots[j], magnitudes[j]);
        int p0 = starts[from];
        int p1 = starts[j - 1];
        for (int i = 0; i < length; i++) {
            double sum = Math.fma(values[p0 + i], w0, values[own + i]);
            values[own + i] = Math.fma(values[p1 + i], w1, sum) * inverse;
        }
    }
}
