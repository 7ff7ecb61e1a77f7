package org.qpblu.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Tiles of two vectors by four columns, held in eight registers. */
final class VectorTiles extends Tiles {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    VectorTiles() {
        if (LANES < 4 || 2 * LANES > ROWS) {
            throw new UnsupportedOperationException("vectors of " + LANES + " lanes do not suit the tiles");
        }
    }

    @Override
    public void multiply(
            double[] l, int[] starts, int from, int to, int row, int rows, double[] w, int at, double[] tile) {
        for (int i = 0; i < rows; i += 2 * LANES) {
            strip(l, starts, from, to, row + i, w, at, tile, i);
        }
    }

    private static void strip(
            double[] l, int[] starts, int from, int to, int row, double[] w, int at, double[] tile, int i) {
        DoubleVector a0 = DoubleVector.zero(SPECIES);
        DoubleVector a1 = a0;
        DoubleVector a2 = a0;
        DoubleVector a3 = a0;
        DoubleVector b0 = a0;
        DoubleVector b1 = a0;
        DoubleVector b2 = a0;
        DoubleVector b3 = a0;
        int shift = at - COLUMNS * from;
        for (int k = from; k < to; k++) {
            int p = starts[k] + row;
            DoubleVector a = DoubleVector.fromArray(SPECIES, l, p);
            DoubleVector b = DoubleVector.fromArray(SPECIES, l, p + LANES);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, w[shift + COLUMNS * k]);
            a0 = a.fma(factor, a0);
            b0 = b.fma(factor, b0);
            factor = DoubleVector.broadcast(SPECIES, w[shift + COLUMNS * k + 1]);
            a1 = a.fma(factor, a1);
            b1 = b.fma(factor, b1);
            factor = DoubleVector.broadcast(SPECIES, w[shift + COLUMNS * k + 2]);
            a2 = a.fma(factor, a2);
            b2 = b.fma(factor, b2);
            factor = DoubleVector.broadcast(SPECIES, w[shift + COLUMNS * k + 3]);
            a3 = a.fma(factor, a3);
            b3 = b.fma(factor, b3);
        }
        a0.intoArray(tile, i);
        b0.intoArray(tile, i + LANES);
        a1.intoArray(tile, i + ROWS);
        b1.intoArray(tile, i + ROWS + LANES);
        a2.intoArray(tile, i + 2 * ROWS);
        b2.intoArray(tile, i + 2 * ROWS + LANES);
        a3.intoArray(tile, i + 3 * ROWS);
        b3.intoArray(tile, i + 3 * ROWS + LANES);
    }

    @Override
    public void subtract(double[] tile, int column, double[] target, int at) {
        // Unrolled by hand: the set-up of a compiled loop would cost more than its two or four rounds.
        subtractVector(tile, column * ROWS, target, at);
        subtractVector(tile, column * ROWS + LANES, target, at + LANES);
        if (2 * LANES < ROWS) {
            subtractVector(tile, column * ROWS + 2 * LANES, target, at + 2 * LANES);
            subtractVector(tile, column * ROWS + 3 * LANES, target, at + 3 * LANES);
        }
    }

    private static void subtractVector(double[] tile, int from, double[] target, int at) {
        DoubleVector.fromArray(SPECIES, tile, from)
                .fma(DoubleVector.broadcast(SPECIES, -1.0), DoubleVector.fromArray(SPECIES, target, at))
                .intoArray(target, at);
    }
}
