package org.qpblu.dense;

import org.jspecify.annotations.Nullable;

/**
 * The innermost step of a dense update: a small block of the product L W', summed in registers.
 *
 * <p>This class does it in scalars, and a subclass with the Vector API. Each entry is the same chain of fused
 * multiply-adds in both, so the choice between them changes no bit.
 */
public class Tiles {
    /** The height of a tile. An array of L must be this much longer than its contents. */
    public static final int ROWS = 16;

    /** The width of a tile. */
    public static final int COLUMNS = 4;

    /** The form that needs no optional module. */
    public static final Tiles PLAIN = new Tiles();

    private static volatile @Nullable Tiles vectorized;

    Tiles() {}

    /** The vector form if its module is present, which it may become at any time, and otherwise the plain one. */
    public static Tiles fastest() {
        Tiles known = vectorized;
        return known != null ? known : load();
    }

    private static Tiles load() {
        Module vectors = ModuleLayer.boot().findModule("jdk.incubator.vector").orElse(null);
        try {
            if (vectors == null) {
                // A module that was loaded after start-up is in no layer that can be asked.
                vectors = Class.forName("jdk.incubator.vector.Vector").getModule();
            }
        } catch (ClassNotFoundException absent) {
            return PLAIN;
        }
        Tiles.class.getModule().addReads(vectors);
        Tiles found;
        try {
            found = Class.forName("org.qpblu.dense.VectorTiles")
                    .asSubclass(Tiles.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError unusable) {
            found = PLAIN;
        }
        vectorized = found;
        return found;
    }

    /**
     * Sets {@code tile[ROWS * j + i]}, for i below {@code rows}, to the sum of {@code l[starts[k] + row + i] * w[at +
     * COLUMNS * (k - from) + j]} over k from {@code from} up to {@code to}. The rest of the tile is scratch.
     */
    public void multiply(
            double[] l, int[] starts, int from, int to, int row, int rows, double[] w, int at, double[] tile) {
        for (int i = 0; i < rows; i += 4) {
            strip(l, starts, from, to, row + i, w, at, tile, i);
        }
    }

    private static void strip(
            double[] l, int[] starts, int from, int to, int row, double[] w, int at, double[] tile, int i) {
        double a0 = 0;
        double b0 = 0;
        double c0 = 0;
        double d0 = 0;
        double a1 = 0;
        double b1 = 0;
        double c1 = 0;
        double d1 = 0;
        double a2 = 0;
        double b2 = 0;
        double c2 = 0;
        double d2 = 0;
        double a3 = 0;
        double b3 = 0;
        double c3 = 0;
        double d3 = 0;
        int shift = at - COLUMNS * from;
        for (int k = from; k < to; k++) {
            int p = starts[k] + row;
            double a = l[p];
            double b = l[p + 1];
            double c = l[p + 2];
            double d = l[p + 3];
            double factor = w[shift + COLUMNS * k];
            a0 = Math.fma(a, factor, a0);
            b0 = Math.fma(b, factor, b0);
            c0 = Math.fma(c, factor, c0);
            d0 = Math.fma(d, factor, d0);
            factor = w[shift + COLUMNS * k + 1];
            a1 = Math.fma(a, factor, a1);
            b1 = Math.fma(b, factor, b1);
            c1 = Math.fma(c, factor, c1);
            d1 = Math.fma(d, factor, d1);
            factor = w[shift + COLUMNS * k + 2];
            a2 = Math.fma(a, factor, a2);
            b2 = Math.fma(b, factor, b2);
            c2 = Math.fma(c, factor, c2);
            d2 = Math.fma(d, factor, d2);
            factor = w[shift + COLUMNS * k + 3];
            a3 = Math.fma(a, factor, a3);
            b3 = Math.fma(b, factor, b3);
            c3 = Math.fma(c, factor, c3);
            d3 = Math.fma(d, factor, d3);
        }
        store(tile, i, a0, b0, c0, d0);
        store(tile, i + ROWS, a1, b1, c1, d1);
        store(tile, i + 2 * ROWS, a2, b2, c2, d2);
        store(tile, i + 3 * ROWS, a3, b3, c3, d3);
    }

    private static void store(double[] tile, int at, double a, double b, double c, double d) {
        tile[at] = a;
        tile[at + 1] = b;
        tile[at + 2] = c;
        tile[at + 3] = d;
    }

    /** Subtracts the first entries of a column of a tile from those of {@code target} that start at {@code at}. */
    public void subtract(double[] tile, int column, int rows, double[] target, int at) {
        for (int i = 0; i < rows; i++) {
            target[at + i] -= tile[column * ROWS + i];
        }
    }

    /**
     * Writes to {@code w} the rows of L D from {@code low} up to {@code high}, in blocks as {@link #multiply} reads
     * them. The first half of {@code sums} gets their diagonal entries of L D L', and the second the sizes of the terms
     * of those. Each half needs room for a multiple of {@link #ROWS} rows, and {@code w} for eight rows more.
     */
    public void pack(
            double[] l, int[] starts, int from, int to, int low, int high, double[] d, double[] w, double[] sums) {
        for (int j = 0; j < high - low; j++) {
            int shift = placeOfRow(j, to - from) - COLUMNS * from;
            double sum = 0;
            double size = 0;
            for (int k = from; k < to; k++) {
                double multiplier = l[starts[k] + low + j];
                double product = multiplier * d[k];
                w[shift + COLUMNS * k] = product;
                sum += product * multiplier;
                size += Math.abs(product * multiplier);
            }
            sums[j] = sum;
            sums[sums.length / 2 + j] = size;
        }
    }

    /** Where {@link #pack} puts the first entry of its row j. The others follow at steps of {@link #COLUMNS}. */
    public static int placeOfRow(int j, int depth) {
        return j / COLUMNS * COLUMNS * depth + j % COLUMNS;
    }

    /**
     * Overwrites the rows from {@code top} up to {@code bottom} of the four columns from k on with their solution X of
     * X D T' = B. The {@code triangle} has, row after row, the entries of -T below its unit diagonal and then 1/D.
     */
    public void solve(double[] l, int[] starts, int k, int top, int bottom, double[] triangle) {
        int p0 = starts[k];
        int p1 = starts[k + 1];
        int p2 = starts[k + 2];
        int p3 = starts[k + 3];
        for (int i = top; i < bottom; i++) {
            double x0 = l[p0 + i];
            double x1 = Math.fma(x0, triangle[1], l[p1 + i]);
            double x2 = Math.fma(x1, triangle[4], Math.fma(x0, triangle[3], l[p2 + i]));
            double x3 = Math.fma(x2, triangle[8], Math.fma(x1, triangle[7], Math.fma(x0, triangle[6], l[p3 + i])));
            l[p0 + i] = x0 * triangle[0];
            l[p1 + i] = x1 * triangle[2];
            l[p2 + i] = x2 * triangle[5];
            l[p3 + i] = x3 * triangle[9];
        }
    }
}
