package org.qpblu.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Tiles of two vectors by four columns, held in eight registers.
 *
 * <p>A method whose loop carries vectors must be too long to be inlined, which is above 325 bytes. Compiled into a
 * caller before it has a profile, it would allocate its vectors for good. So it would if vectors of a second length
 * were in use, as the compiler then cannot tell their classes.
 */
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
    public void subtract(double[] tile, int column, int rows, double[] target, int at) {
        // Loops up to an exact end are not unrolled, whose set-up would cost more than their few rounds.
        int from = column * ROWS;
        int i = 0;
        for (int whole = rows & -LANES; i != whole; i += LANES) {
            DoubleVector.fromArray(SPECIES, target, at + i)
                    .sub(DoubleVector.fromArray(SPECIES, tile, from + i))
                    .intoArray(target, at + i);
        }
        if ((rows & 1) != 0) {
            target[at + i] -= tile[from + i];
            i++;
        }
        for (; i != rows; i += 2) {
            target[at + i] -= tile[from + i];
            target[at + i + 1] -= tile[from + i + 1];
        }
    }

    @Override
    public void pack(
            double[] l, int[] starts, int from, int to, int low, int high, double[] d, double[] w, double[] sums) {
        // What a long vector writes beyond its block of a row is overwritten by the next.
        for (int row = low; row < high; row += COLUMNS) {
            int shift = placeOfRow(row - low, to - from) - COLUMNS * from;
            for (int k = from; k < to; k++) {
                DoubleVector.fromArray(SPECIES, l, starts[k] + row)
                        .mul(DoubleVector.broadcast(SPECIES, d[k]))
                        .intoArray(w, shift + COLUMNS * k);
            }
        }
        for (int row = low; row < high; row += 2 * LANES) {
            DoubleVector sumA = DoubleVector.zero(SPECIES);
            DoubleVector sizeA = sumA;
            DoubleVector sumB = sumA;
            DoubleVector sizeB = sumA;
            for (int k = from; k < to; k++) {
                DoubleVector pivot = DoubleVector.broadcast(SPECIES, d[k]);
                DoubleVector a = DoubleVector.fromArray(SPECIES, l, starts[k] + row);
                DoubleVector b = DoubleVector.fromArray(SPECIES, l, starts[k] + row + LANES);
                DoubleVector termA = a.mul(pivot).mul(a);
                DoubleVector termB = b.mul(pivot).mul(b);
                sumA = termA.add(sumA);
                sumB = termB.add(sumB);
                sizeA = termA.abs().add(sizeA);
                sizeB = termB.abs().add(sizeB);
            }
            sumA.intoArray(sums, row - low);
            sumB.intoArray(sums, row - low + LANES);
            sizeA.intoArray(sums, sums.length / 2 + row - low);
            sizeB.intoArray(sums, sums.length / 2 + row - low + LANES);
        }
    }

    @Override
    public void solve(double[] l, int[] starts, int k, int top, int bottom, double[] triangle) {
        int p0 = starts[k];
        int p1 = starts[k + 1];
        int p2 = starts[k + 2];
        int p3 = starts[k + 3];
        int i = top;
        for (; i <= bottom - LANES; i += LANES) {
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, l, p0 + i);
            DoubleVector x1 =
                    x0.fma(DoubleVector.broadcast(SPECIES, triangle[1]), DoubleVector.fromArray(SPECIES, l, p1 + i));
            DoubleVector x2 =
                    x0.fma(DoubleVector.broadcast(SPECIES, triangle[3]), DoubleVector.fromArray(SPECIES, l, p2 + i));
            DoubleVector x3 =
                    x0.fma(DoubleVector.broadcast(SPECIES, triangle[6]), DoubleVector.fromArray(SPECIES, l, p3 + i));
            x2 = x1.fma(DoubleVector.broadcast(SPECIES, triangle[4]), x2);
            x3 = x1.fma(DoubleVector.broadcast(SPECIES, triangle[7]), x3);
            x3 = x2.fma(DoubleVector.broadcast(SPECIES, triangle[8]), x3);
            x0.mul(DoubleVector.broadcast(SPECIES, triangle[0])).intoArray(l, p0 + i);
            x1.mul(DoubleVector.broadcast(SPECIES, triangle[2])).intoArray(l, p1 + i);
            x2.mul(DoubleVector.broadcast(SPECIES, triangle[5])).intoArray(l, p2 + i);
            x3.mul(DoubleVector.broadcast(SPECIES, triangle[9])).intoArray(l, p3 + i);
        }
        super.solve(l, starts, k, i, bottom, triangle);
    }
}
