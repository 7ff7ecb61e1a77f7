package org.qpblu.ldl;

import org.qpblu.dense.StaticPivoting;
import org.qpblu.dense.Tiles;
import org.qpblu.ordering.Room;

/**
 * One thread's means to compute panels of L with fixed pivots: {@link #open} a panel, {@link #update} it by each
 * earlier one that has rows in it, and {@link #close} it.
 */
final class PanelWorker {
    /** An update by fewer columns than this is quicker without tiles. */
    private static final int TILED = 3;

    final StaticPivoting pivoting = new StaticPivoting();

    private final Factors factors;
    private final double[] tile = new double[Tiles.ROWS * Tiles.COLUMNS];
    private Tiles tiles = Tiles.PLAIN;

    /** D, and the size of the terms that formed it. All workers share them. */
    private double[] pivots = Room.NO_REALS;

    private double[] magnitudes = Room.NO_REALS;

    /** The place in the open panel of each row of the matrix, and of each row of the panel that updates it. */
    private int[] places = Room.NO_INTS;

    private int[] map = Room.NO_INTS;
    private double[] products = Room.NO_REALS;

    /** The updates of a short column; zero between columns. */
    private double[] sums = Room.NO_REALS;

    PanelWorker(Factors factors) {
        this.factors = factors;
    }

    void start(Panels panels, int variables, Tiles form, double[] sharedPivots, double[] sharedMagnitudes) {
        pivoting.reset(variables);
        tiles = form;
        pivots = sharedPivots;
        magnitudes = sharedMagnitudes;
        if (factors.flat < factors.size) {
            int widest = Math.min(Panels.WIDEST, panels.longest + 1);
            places = Room.atLeast(places, factors.size);
            map = Room.atLeast(map, panels.longest);
            products = Room.atLeast(products, (long) widest * (widest + Tiles.COLUMNS));
        }
    }

    /** Computes the short columns from {@code from} up to {@code to}. */
    void shortColumns(Panels panels, int from, int to) {
        sums = Room.atLeast(sums, factors.size);
        int[] starts = factors.starts;
        int[] rows = factors.rows;
        double[] values = factors.values;
        double[] x = sums;
        for (int j = from; j < to; j++) {
            double pivot = pivots[j];
            double magnitude = Math.abs(pivot);
            for (int u = panels.updateStarts[j], last = panels.updateStarts[j + 1]; u < last; u++) {
                int k = panels.updateSources[u];
                int end = starts[k] + panels.updatePlaces[u];
                double w = values[end] * pivots[k];
                pivot -= w * values[end];
                magnitude += Math.abs(w * values[end]);
                for (int p = starts[k]; p != end; p++) {
                    x[rows[p]] += values[p] * w;
                }
            }
            double inverse = settle(j, pivot, magnitude);
            for (int p = starts[j], end = starts[j + 1]; p != end; p++) {
                values[p] = (values[p] - x[rows[p]]) * inverse;
                x[rows[p]] = 0;
            }
        }
    }

    private double settle(int j, double found, double magnitude) {
        double pivot = pivoting.safe(factors.order[j], found, magnitude);
        double inverse = 1 / pivot;
        pivots[j] = pivot;
        factors.diagonal[j] = inverse;
        return inverse;
    }

    /** Starts the panel with the columns from {@code first} up to {@code end}. */
    void open(int first, int end) {
        int from = factors.rowStarts[first];
        int length = length(first);
        for (int i = 0; i < length; i++) {
            places[factors.rows[from + i]] = i;
        }
        places[first] = length;
        for (int j = first; j < end; j++) {
            magnitudes[j] = Math.abs(pivots[j]);
        }
    }

    private int length(int k) {
        return factors.starts[k + 1] - factors.starts[k];
    }

    /**
     * Subtracts the product of the columns from {@code from} up to {@code to}. Their rows from place {@code low} on are
     * columns of the open panel, as far down as {@code first}.
     */
    void update(int from, int to, int low, int first) {
        int[] rows = factors.rows;
        int list = factors.rowStarts[from];
        int length = length(to - 1);
        int high = low + 1;
        while (high < length && rows[list + high] >= first) {
            high++;
        }
        for (int i = 0; i < high; i++) {
            map[i] = places[rows[list + i]];
        }
        if (to - from >= TILED) {
            updateByTiles(from, to, low, high);
            return;
        }
        int k = from;
        for (; k + 1 < to; k += 2) {
            updateByTwo(k, low, high);
        }
        if (k < to) {
            updateByOne(k, low, high);
        }
    }

    private void updateByOne(int k, int low, int high) {
        double[] values = factors.values;
        int[] targets = map;
        int source = factors.starts[k];
        for (int j = low; j < high; j++) {
            int column = factors.rows[factors.rowStarts[k] + j];
            double w = -updateDiagonal(column, k, j);
            int target = factors.starts[column];
            for (int i = 0; i < j; i++) {
                int at = target + targets[i];
                values[at] = Math.fma(values[source + i], w, values[at]);
            }
        }
    }

    private void updateByTwo(int k, int low, int high) {
        double[] values = factors.values;
        int[] targets = map;
        int first = factors.starts[k];
        int second = factors.starts[k + 1];
        for (int j = low; j < high; j++) {
            int column = factors.rows[factors.rowStarts[k] + j];
            double w0 = updateDiagonal(column, k, j);
            double w1 = updateDiagonal(column, k + 1, j);
            int target = factors.starts[column];
            for (int i = 0; i < j; i++) {
                values[target + targets[i]] -= Math.fma(values[first + i], w0, values[second + i] * w1);
            }
        }
    }

    /** Updates a pivot by column k, which has its row at {@code place}. Returns that entry of L D. */
    private double updateDiagonal(int column, int k, int place) {
        double multiplier = factors.values[factors.starts[k] + place];
        double w = multiplier * pivots[k];
        pivots[column] -= w * multiplier;
        magnitudes[column] += Math.abs(w * multiplier);
        return w;
    }

    private void updateByTiles(int from, int to, int low, int high) {
        int depth = to - from;
        int list = factors.rowStarts[from];
        int[] starts = factors.starts;
        double[] values = factors.values;
        pack(from, to, low, high);
        for (int row = 0; row < high - 1; row += Tiles.ROWS) {
            boolean contiguous = row + Tiles.ROWS < high && map[row + Tiles.ROWS - 1] - map[row] == Tiles.ROWS - 1;
            int skipped = Math.max(0, row + 1 - low) / Tiles.COLUMNS * Tiles.COLUMNS;
            for (int left = low + skipped; left < high; left += Tiles.COLUMNS) {
                int right = Math.min(high, left + Tiles.COLUMNS);
                int height = Math.min(Tiles.ROWS, right - 1 - row);
                tiles.multiply(values, starts, from, to, row, height, products, (left - low) * depth, tile);
                for (int j = left; j < right; j++) {
                    int target = starts[factors.rows[list + j]];
                    if (contiguous && j - row >= Tiles.ROWS) {
                        tiles.subtract(tile, j - left, values, target + map[row]);
                    } else {
                        scatter((j - left) * Tiles.ROWS - row, row, Math.min(j, row + Tiles.ROWS), target);
                    }
                }
            }
        }
    }

    private void scatter(int shift, int from, int to, int target) {
        double[] values = factors.values;
        for (int i = from; i < to; i++) {
            values[target + map[i]] -= tile[shift + i];
        }
    }

    /** Writes the rows of L D from {@code low} up to {@code high} in tile order, and updates their pivots. */
    private void pack(int from, int to, int low, int high) {
        int[] starts = factors.starts;
        double[] values = factors.values;
        for (int j = low; j < high; j++) {
            int lane = (j - low) % Tiles.COLUMNS;
            int shift = (j - low - lane) * (to - from) + lane - Tiles.COLUMNS * from;
            double sum = 0;
            double size = 0;
            for (int k = from; k < to; k++) {
                double multiplier = values[starts[k] + j];
                double w = multiplier * pivots[k];
                products[shift + Tiles.COLUMNS * k] = w;
                sum += w * multiplier;
                size += Math.abs(w * multiplier);
            }
            int column = factors.rows[factors.rowStarts[from] + j];
            pivots[column] -= sum;
            magnitudes[column] += size;
        }
    }

    /** Eliminates the columns of the open panel, which has had all updates from outside. */
    void close(int first, int end) {
        if (end - first > Tiles.COLUMNS) {
            for (int i = 0, length = length(first); i < length; i++) {
                map[i] = i;
            }
        }
        eliminate(first, end);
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
            double inverse = settle(j, pivots[j], magnitudes[j]);
            for (int p = own; p < own + length; p++) {
                values[p] *= inverse;
            }
            return;
        }
        double w0 = -updateDiagonal(j, from, length);
        double w1 = j > from + 1 ? -updateDiagonal(j, from + 1, length) : 0;
        double w2 = j > from + 2 ? -updateDiagonal(j, from + 2, length) : 0;
        double inverse = settle(j, pivots[j], magnitudes[j]);
        int p0 = starts[from];
        int p1 = starts[Math.min(from + 1, j - 1)];
        int p2 = starts[j - 1];
        for (int i = 0; i < length; i++) {
            double sum = Math.fma(values[p0 + i], w0, values[own + i]);
            values[own + i] = Math.fma(values[p2 + i], w2, Math.fma(values[p1 + i], w1, sum)) * inverse;
        }
    }
}
