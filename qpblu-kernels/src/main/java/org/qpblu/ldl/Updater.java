package org.qpblu.ldl;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Tiles;

/** Subtracts L D L', for finished columns of L that share their rows, from the columns that are being formed. */
abstract class Updater {
    /** The most columns on either side of one product. A strip of L of this depth stays in the first-level cache. */
    static final int WIDEST = 128;

    /** An update by fewer columns than this is quicker without tiles. */
    private static final int TILED = 3;

    /** An update of at least this depth and width copies L, {@code BAND} rows at a time, into contiguous strips. */
    private static final int WORTH_PACKING = 24;

    private static final int BAND = 192;

    final Factors factors;

    /** The place in the target's columns of each row of the matrix, and of each row of the source. */
    int[] places = Room.NO_INTS;

    int[] map = Room.NO_INTS;
    Tiles tiles = Tiles.PLAIN;

    private final double[] tile = new double[Tiles.ROWS * Tiles.COLUMNS];
    private final double[] sums = new double[2 * WIDEST];
    private double[] products = Room.NO_REALS;
    private double[] strips = Room.NO_REALS;
    private int[] stripStarts = Room.NO_INTS;

    Updater(Factors factors) {
        this.factors = factors;
    }

    /** The array that holds the target's column for a row of the matrix. */
    abstract double[] array(int row);

    /** Where in its array that column starts. */
    abstract int offset(int row);

    /** Subtracts from the diagonal entry of that column a sum of terms of total size {@code size}. */
    abstract void subtractDiagonal(int row, double sum, double size);

    /** Updates by the columns from {@code from} up to {@code to} those named by their rows from low up to high. */
    final void update(int from, int to, int low, int high) {
        int[] rows = factors.rows;
        int list = factors.rowStarts[from];
        for (int i = 0; i < high; i++) {
            map[i] = places[rows[list + i]];
        }
        if (to - from == 1) {
            updateByOne(from, low, high);
        } else if (to - from < TILED) {
            updateByTwo(from, low, high);
        } else {
            for (int k = from; k < to; k += WIDEST) {
                for (int j = low; j < high; j += WIDEST) {
                    updateByTiles(k, Math.min(to, k + WIDEST), j, Math.min(high, j + WIDEST));
                }
            }
        }
    }

    private void updateByOne(int k, int low, int high) {
        double[] values = factors.values;
        int[] targets = map;
        int source = factors.starts[k];
        for (int j = low; j < high; j++) {
            int row = factors.rows[factors.rowStarts[k] + j];
            double w = values[source + j] * factors.pivots[k];
            subtractDiagonal(row, w * values[source + j], Math.abs(w * values[source + j]));
            double[] target = array(row);
            int offset = offset(row);
            for (int i = 0; i < j; i++) {
                int at = offset + targets[i];
                target[at] = Math.fma(values[source + i], -w, target[at]);
            }
        }
    }

    private void updateByTwo(int k, int low, int high) {
        double[] values = factors.values;
        int[] targets = map;
        int first = factors.starts[k];
        int second = factors.starts[k + 1];
        double coupling = factors.pairs == 0 ? 0 : factors.pivotCouplings[k];
        for (int j = low; j < high; j++) {
            int row = factors.rows[factors.rowStarts[k] + j];
            double l0 = values[first + j];
            double l1 = values[second + j];
            double w0 = l0 * factors.pivots[k] + l1 * coupling;
            double w1 = l1 * factors.pivots[k + 1] + l0 * coupling;
            subtractDiagonal(row, w0 * l0 + w1 * l1, Math.abs(w0 * l0) + Math.abs(w1 * l1));
            double[] target = array(row);
            int offset = offset(row);
            for (int i = 0; i < j; i++) {
                target[offset + targets[i]] -= Math.fma(values[first + i], w0, values[second + i] * w1);
            }
        }
    }

    /** Like {@link #update}, for at most {@link #WIDEST} columns on either side and with {@link #map} in place. */
    final void updateByTiles(int from, int to, int low, int high) {
        int depth = to - from;
        int list = factors.rowStarts[from];
        pack(from, to, low, high);
        if (depth >= WORTH_PACKING && high - low >= WORTH_PACKING) {
            for (int band = 0; band < high - 1; band += BAND) {
                updateBand(from, to, low, high, band);
            }
            return;
        }
        for (int top = 0; top < high - 1; top += Tiles.ROWS) {
            int skipped = Math.max(0, top + 1 - low) / Tiles.COLUMNS * Tiles.COLUMNS;
            for (int left = low + skipped; left < high; left += Tiles.COLUMNS) {
                int right = Math.min(high, left + Tiles.COLUMNS);
                int height = Math.min(Tiles.ROWS, right - 1 - top);
                tiles.multiply(
                        factors.values, factors.starts, from, to, top, height, products, (left - low) * depth, tile);
                subtractTile(list, top, left, right);
            }
        }
    }

    /** Runs down the target's columns, so that both they and the strips are read in sequence. */
    private void updateBand(int from, int to, int low, int high, int band) {
        int depth = to - from;
        int end = Math.min(high - 1, band + BAND);
        if (strips.length == 0) {
            strips = new double[BAND * WIDEST];
            stripStarts = new int[WIDEST];
            Arrays.setAll(stripStarts, k -> k * Tiles.ROWS);
        }
        for (int k = 0; k < depth; k++) {
            for (int top = band; top < end; top += Tiles.ROWS) {
                System.arraycopy(
                        factors.values,
                        factors.starts[from + k] + top,
                        strips,
                        (top - band) * depth + k * Tiles.ROWS,
                        Tiles.ROWS);
            }
        }
        for (int left = low; left < high; left += Tiles.COLUMNS) {
            int right = Math.min(high, left + Tiles.COLUMNS);
            for (int top = band; top < Math.min(end, right - 1); top += Tiles.ROWS) {
                tiles.multiply(
                        strips,
                        stripStarts,
                        0,
                        depth,
                        (top - band) * depth,
                        Tiles.ROWS,
                        products,
                        (left - low) * depth,
                        tile);
                subtractTile(factors.rowStarts[from], top, left, right);
            }
        }
    }

    /** Subtracts the part of the tile that lies above the diagonal. */
    private void subtractTile(int list, int top, int left, int right) {
        int bottom = Math.min(top + Tiles.ROWS, right - 1);
        boolean contiguous = map[bottom - 1] - map[top] == bottom - 1 - top;
        for (int j = Math.max(left, top + 1); j < right; j++) {
            int row = factors.rows[list + j];
            if (contiguous) {
                tiles.subtract(tile, j - left, Math.min(j, bottom) - top, array(row), offset(row) + map[top]);
            } else {
                scatter((j - left) * Tiles.ROWS - top, top, Math.min(j, bottom), row);
            }
        }
    }

    private void scatter(int shift, int from, int to, int row) {
        double[] target = array(row);
        int offset = offset(row);
        for (int i = from; i < to; i++) {
            target[offset + map[i]] -= tile[shift + i];
        }
    }

    /** Writes the rows of L D from {@code low} up to {@code high} in tile order, and updates their diagonal. */
    private void pack(int from, int to, int low, int high) {
        int needed = (to - from) * (high - low + 2 * Tiles.COLUMNS);
        if (products.length < needed) {
            products = Room.atLeast(products, needed);
        }
        boolean coupled = false;
        for (int k = factors.pairs > 0 ? from : to; k < to; k++) {
            coupled |= factors.mates[k] != k;
        }
        if (coupled) {
            packCoupled(from, to, low, high);
        } else {
            tiles.pack(factors.values, factors.starts, from, to, low, high, factors.pivots, products, sums);
        }
        for (int j = 0, list = factors.rowStarts[from] + low; j != high - low; j++) {
            subtractDiagonal(factors.rows[list + j], sums[j], sums[WIDEST + j]);
        }
    }

    /** {@link Tiles#pack} for a D with 2x2 pivots. */
    private void packCoupled(int from, int to, int low, int high) {
        int[] starts = factors.starts;
        double[] values = factors.values;
        for (int j = low; j < high; j++) {
            int shift = Tiles.placeOfRow(j - low, to - from) - Tiles.COLUMNS * from;
            double sum = 0;
            double size = 0;
            for (int k = from; k < to; k++) {
                double multiplier = values[starts[k] + j];
                double w = multiplier * factors.pivots[k]
                        + values[starts[factors.mates[k]] + j] * factors.pivotCouplings[k];
                products[shift + Tiles.COLUMNS * k] = w;
                sum += w * multiplier;
                size += Math.abs(w * multiplier);
            }
            sums[j - low] = sum;
            sums[WIDEST + j - low] = size;
        }
    }
}
