package org.qpblu.dense;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.qpblu.arrays.Room;

/** The update C -= L W' of a large upper triangle by tiles. Threads take blocks of columns, which changes no bit. */
final class TiledUpdate {
    private static final int BLOCK = 32;

    /** Threads share an update from this many entries of C on. */
    private static final int WORTH_THREADS = 50_000;

    Tiles tiles = Tiles.PLAIN;

    private final WorkerPool pool;
    private final IntConsumer job = this::takeBlocks;
    private final AtomicInteger nextBlock = new AtomicInteger();
    private final double[][] scratch;
    private final double[][] packedW;

    /** L in strips of the height of a tile, each strip in one piece. */
    private double[] packedL = Room.NO_REALS;

    private int[] starts = Room.NO_INTS;
    private double[][] c = {};
    private double[][] w = {};
    private int from;
    private int depth;
    private int to;

    TiledUpdate(WorkerPool pool) {
        this.pool = pool;
        scratch = new double[pool.size()][Tiles.ROWS * Tiles.COLUMNS];
        packedW = new double[pool.size()][0];
    }

    /** Updates the columns from {@code first} up to {@code end}. Each must have room for whole tiles. */
    void triangle(double[][] target, int first, int end, double[][] l, double[][] products, int count) {
        c = target;
        w = products;
        from = first;
        to = end;
        depth = count;
        starts = Room.atLeast(starts, depth);
        packedL = Room.atLeast(packedL, (long) (end + Tiles.ROWS) * depth);
        for (int k = 0; k < depth; k++) {
            starts[k] = k * Tiles.ROWS;
            for (int top = 0; top < end; top += Tiles.ROWS) {
                System.arraycopy(l[k], top, packedL, top * depth + starts[k], Tiles.ROWS);
            }
        }
        nextBlock.set(0);
        if (pool.size() > 1 && (long) (end - first) * (end + first) > 2 * WORTH_THREADS) {
            pool.run(job);
        } else {
            takeBlocks(0);
        }
    }

    private void takeBlocks(int thread) {
        packedW[thread] = Room.atLeast(packedW[thread], (long) BLOCK * depth);
        for (int end = to - nextBlock.getAndAdd(BLOCK); end > from; end = to - nextBlock.getAndAdd(BLOCK)) {
            block(Math.max(from, end - BLOCK), end, packedW[thread], scratch[thread]);
        }
    }

    private void block(int first, int end, double[] packed, double[] tile) {
        for (int k = 0; k < depth; k++) {
            for (int j = 0; j < end - first; j++) {
                int lane = j % Tiles.COLUMNS;
                packed[(j - lane) * depth + Tiles.COLUMNS * k + lane] = w[k][first + j];
            }
        }
        for (int left = first; left < end; left += Tiles.COLUMNS) {
            int right = Math.min(end, left + Tiles.COLUMNS);
            for (int top = 0; top < right; top += Tiles.ROWS) {
                tiles.multiply(
                        packedL, starts, 0, depth, top * depth, Tiles.ROWS, packed, (left - first) * depth, tile);
                for (int j = Math.max(left, top); j < right; j++) {
                    tiles.subtract(tile, j - left, Tiles.ROWS, c[j], top);
                }
            }
        }
    }
}
