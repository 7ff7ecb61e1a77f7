package org.qpblu.dense;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * The update C -= L L' of a large upper triangle, for a stretch of rows at a time. With the Vector API it uses tiles.
 * Without, scalar tiles would be three times slower than long loops that the compiler vectorizes. Those form the same
 * chains of fused multiply-adds, so the choice changes no bit, and neither do threads.
 */
final class SquareUpdate {
    /** So many rows of a panel of L stay in the second-level cache while the columns of C pass by. */
    private static final int STRETCH = 768;

    /** With its header, an array this much longer fills whole cache lines, and so is aligned like its neighbours. */
    private static final int PADDING = 6;

    /** The columns of C that a thread takes at a time. Their rows of L stay in the first-level cache. */
    private static final int BLOCK = 16;

    private final WorkerPool pool;
    private final Tiles tiles;
    private final boolean tiled;
    private final IntConsumer job = this::takeBlocks;
    private final AtomicInteger nextBlock = new AtomicInteger();
    private final int[] starts = new int[Triangle.PANEL];

    /** Two arrays for each thread, and then the stretch of L: in strips for tiles, and otherwise by columns. */
    private final double[][] arrays;

    private final int stretchAt;
    private double[][] c = {};
    private double[][] l = {};
    private int depth;
    private int top;
    private int end;

    SquareUpdate(WorkerPool pool, Tiles tiles, int order) {
        this.pool = pool;
        this.tiles = tiles;
        tiled = !tiles.equals(Tiles.PLAIN);
        stretchAt = 2 * pool.size();
        int rows = Math.min(STRETCH, Triangle.padded(order));
        arrays = new double[stretchAt + (tiled ? 1 : Triangle.PANEL)][];
        Arrays.setAll(
                arrays, k -> new double[tiled ? (k < stretchAt ? BLOCK : rows) * Triangle.PANEL : rows + PADDING]);
        Arrays.setAll(starts, k -> k * Tiles.ROWS);
    }

    /** Updates the first {@code columns} columns. Each array must have room for whole tiles. */
    void subtract(double[][] target, int columns, double[][] panel, int count) {
        c = target;
        l = panel;
        depth = count;
        end = columns;
        for (top = 0; top < end; top += STRETCH) {
            int rows = Math.min(STRETCH, end - top);
            for (int k = 0; k < depth; k++) {
                for (int i = 0; tiled && i < rows; i += Tiles.ROWS) {
                    System.arraycopy(l[k], top + i, arrays[stretchAt], i * depth + starts[k], Tiles.ROWS);
                }
                if (!tiled) {
                    System.arraycopy(l[k], top, arrays[stretchAt + k], 0, rows);
                }
            }
            nextBlock.set(top);
            pool.run(job);
        }
    }

    private void takeBlocks(int thread) {
        for (int first = nextBlock.getAndAdd(BLOCK); first < end; first = nextBlock.getAndAdd(BLOCK)) {
            int last = Math.min(end, first + BLOCK);
            if (tiled) {
                byTiles(first, last, arrays[2 * thread], arrays[2 * thread + 1]);
            }
            for (int j = first; !tiled && j < last; j += 2) {
                byLoops(j, Math.min(j + 1, last - 1), arrays[2 * thread], arrays[2 * thread + 1]);
            }
        }
    }

    private void byTiles(int first, int last, double[] factors, double[] tile) {
        for (int left = 0; left < last - first; left += Tiles.COLUMNS) {
            for (int k = 0; k < depth; k++) {
                System.arraycopy(l[k], first + left, factors, left * depth + Tiles.COLUMNS * k, Tiles.COLUMNS);
            }
        }
        double[] strips = arrays[stretchAt];
        for (int i = top; i < Math.min(top + STRETCH, last); i += Tiles.ROWS) {
            for (int left = first; left < last; left += Tiles.COLUMNS) {
                tiles.multiply(
                        strips, starts, 0, depth, (i - top) * depth, Tiles.ROWS, factors, (left - first) * depth, tile);
                for (int j = left; j < Math.min(last, left + Tiles.COLUMNS); j++) {
                    tiles.subtract(tile, j - left, Tiles.ROWS, c[j], i);
                }
            }
        }
    }

    /** Updates two columns, which at the end of the matrix may be the same one. */
    private void byLoops(int left, int right, double[] s, double[] t) {
        int rows = Math.min(STRETCH, right + 1 - top);
        Arrays.fill(s, 0, rows, 0);
        Arrays.fill(t, 0, rows, 0);
        for (int k = 0; k < depth; k += 2) {
            // An odd column of L is paired with zero times itself.
            int next = Math.min(k + 1, depth - 1);
            double present = next - k;
            addTwo(
                    s,
                    t,
                    rows,
                    arrays[stretchAt + k],
                    arrays[stretchAt + next],
                    l[k][left],
                    present * l[next][left],
                    l[k][right],
                    present * l[next][right]);
        }
        subtractSums(s, Math.min(rows, left + 1 - top), c[left], top);
        if (right != left) {
            subtractSums(t, rows, c[right], top);
        }
    }

    /** Two sums of two products are the most that JDK 17 reliably vectorizes in one loop. */
    private static void addTwo(
            double[] s, double[] t, int rows, double[] a, double[] b, double sa, double sb, double ta, double tb) {
        for (int i = 0; i < rows; i++) {
            double p = a[i];
            double q = b[i];
            s[i] = Math.fma(q, sb, Math.fma(p, sa, s[i]));
            t[i] = Math.fma(q, tb, Math.fma(p, ta, t[i]));
        }
    }

    private static void subtractSums(double[] sums, int rows, double[] column, int at) {
        for (int i = 0; i < rows; i++) {
            column[at + i] -= sums[i];
        }
    }
}
