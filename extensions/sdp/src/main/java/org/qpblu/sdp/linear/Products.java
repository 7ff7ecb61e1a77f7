package org.qpblu.sdp.linear;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.dense.Tiles;

/**
 * Matrix products on the kernels' register tiles. Zeros at either end of a strip are skipped, so triangular and block
 * diagonal factors cost only what they hold. An instance owns the buffers, and serves one thread.
 */
public final class Products {
    /** The depth of a strip: one of each factor fits the first-level cache. */
    private static final int DEPTH = 192;

    /** So many rows of the left factor stay in the second-level cache. */
    private static final int HEIGHT = 192;

    /** A tile does about this many operations in the time of one in a loop over a column. */
    private static final int TILE_SPEEDUP = 12;

    private final Tiles tiles = Tiles.fastest();
    private final int[] starts = new int[DEPTH];
    private final double[] tile = new double[Tiles.ROWS * Tiles.COLUMNS];
    private final Strips left = new Strips(Tiles.ROWS);
    private final Strips right = new Strips(Tiles.COLUMNS);

    /** A multiplier with empty buffers. */
    public Products() {
        Arrays.setAll(starts, k -> k * Tiles.ROWS);
    }

    /** A B, where A has at least one column. */
    public double[][] times(double[][] a, double[][] b) {
        int rows = a[0].length;
        double[][] c = new double[b.length][rows];
        if (!isSparse(b)) {
            subtract(-1, a, false, b, true, rows, a.length, c, false);
            return c;
        }
        for (int j = 0; j < b.length; j++) {
            addProduct(a, b[j], c[j]);
        }
        return c;
    }

    /** Adds A x to y. */
    public static void addProduct(double[][] a, double[] x, double[] y) {
        for (int k = 0; k < a.length; k++) {
            if (x[k] != 0) {
                Dense.addMultiple(x[k], a[k], y, 0, y.length);
            }
        }
    }

    /** A' B, over as many rows as A has. */
    public double[][] transposeTimes(double[][] a, double[][] b) {
        double[][] c = new double[b.length][a.length];
        subtract(-1, a, true, b, true, a.length, a[0].length, c, false);
        return c;
    }

    /** Subtracts A B from as many rows of C as A has. */
    public void subtractProduct(double[][] a, double[][] b, double[][] c) {
        subtract(1, a, false, b, true, a[0].length, a.length, c, false);
    }

    /** A' A. */
    public double[][] gram(double[][] a) {
        double[][] c = new double[a.length][a.length];
        subtract(-1, a, true, a, true, a.length, a[0].length, c, true);
        return Matrices.mirror(c);
    }

    /** A B', which the caller knows to be symmetric of this order. */
    public double[][] symmetric(double[][] a, double[][] b, int order) {
        double[][] c = new double[order][order];
        subtract(-1, a, false, b, false, order, a.length, c, true);
        return Matrices.mirror(c);
    }

    /** F U F' for a symmetric U. */
    public double[][] congruence(double[][] f, double[][] u) {
        return symmetric(times(f, u), f, f[0].length);
    }

    private static boolean isSparse(double[][] b) {
        long room = b.length == 0 ? 0 : (long) b.length * b[0].length / TILE_SPEEDUP;
        for (int j = 0; j < b.length && room >= 0; j++) {
            for (double value : b[j]) {
                room -= value != 0 ? 1 : 0;
            }
        }
        return room >= 0;
    }

    /** C -= sign L R', where L and R are given by their columns, or by their rows if flipped. */
    private void subtract(
            double sign,
            double[][] l,
            boolean flipL,
            double[][] r,
            boolean flipR,
            int rows,
            int depth,
            double[][] c,
            boolean upper) {
        for (int k = 0; k < depth; k += DEPTH) {
            int deep = Math.min(DEPTH, depth - k);
            right.pack(sign, r, flipR, 0, c.length, k, deep);
            for (int top = 0; top < rows; top += HEIGHT) {
                int bottom = Math.min(rows, top + HEIGHT);
                left.pack(1, l, flipL, top, bottom, k, deep);
                for (int j = upper ? top : 0; j < c.length; j += Tiles.COLUMNS) {
                    subtractTiles(c, j, top, upper ? Math.min(bottom, j + Tiles.COLUMNS) : bottom, deep);
                }
            }
        }
    }

    private void subtractTiles(double[][] c, int j, int top, int bottom, int deep) {
        int width = Math.min(Tiles.COLUMNS, c.length - j);
        for (int i = top; i < bottom; i += Tiles.ROWS) {
            int from = Math.max(left.from[(i - top) / Tiles.ROWS], right.from[j / Tiles.COLUMNS]);
            int to = Math.min(left.to[(i - top) / Tiles.ROWS], right.to[j / Tiles.COLUMNS]);
            if (from >= to) {
                continue;
            }
            int height = Math.min(Tiles.ROWS, bottom - i);
            int at = j * deep + from * Tiles.COLUMNS;
            tiles.multiply(left.values, starts, from, to, (i - top) * deep, height, right.values, at, tile);
            for (int q = 0; q < width; q++) {
                tiles.subtract(tile, q, height, c[j + q], i);
            }
        }
    }

    /** Rows of a factor in strips of one width, each strip in one piece, with the range of its nonzero columns. */
    private static final class Strips {
        private final int width;
        private double[] values = {};
        private int[] from = {};
        private int[] to = {};

        Strips(int width) {
            this.width = width;
        }

        void pack(double sign, double[][] a, boolean flip, int top, int bottom, int first, int deep) {
            int count = (bottom - top + width - 1) / width;
            if (from.length < count) {
                from = new int[count];
                to = new int[count];
                values = new double[count * width * DEPTH];
            }
            for (int s = 0; s < count; s++) {
                int base = s * width * deep;
                int row = top + s * width;
                int lanes = Math.min(width, bottom - row);
                if (lanes < width) {
                    Arrays.fill(values, base, base + width * deep, 0);
                }
                if (flip) {
                    for (int i = 0; i < lanes; i++) {
                        spread(sign, a[row + i], first, deep, base + i);
                    }
                } else {
                    collect(sign, a, row, lanes, first, deep, base);
                }
                trim(s, base, width * deep);
            }
        }

        private void spread(double sign, double[] row, int first, int deep, int at) {
            double[] target = values;
            for (int k = 0; k < deep; k++) {
                target[at + k * width] = sign * row[first + k];
            }
        }

        private void collect(double sign, double[][] a, int row, int lanes, int first, int deep, int at) {
            double[] target = values;
            for (int k = 0; k < deep; k++) {
                double[] column = a[first + k];
                if (sign == 1) {
                    System.arraycopy(column, row, target, at + k * width, lanes);
                } else {
                    for (int i = 0; i < lanes; i++) {
                        target[at + k * width + i] = -column[row + i];
                    }
                }
            }
        }

        private void trim(int strip, int base, int length) {
            int low = 0;
            int high = length;
            while (low < high && values[base + low] == 0) {
                low++;
            }
            while (low < high && values[base + high - 1] == 0) {
                high--;
            }
            from[strip] = low / width;
            to[strip] = (high + width - 1) / width;
        }
    }
}
