package org.qpblu.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TilesTest {
    @Test
    void bothFormsGiveTheBitsOfTheDefinition() {
        Random random = new Random(1);
        double[] l = random.doubles(1000, -1, 1).toArray();
        double[] w = random.doubles(200, -1, 1).toArray();
        int[] starts = random.ints(40, 0, 900).toArray();
        for (Tiles tiles : List.of(Tiles.PLAIN, Tiles.fastest())) {
            for (int rows = 1; rows <= Tiles.ROWS; rows++) {
                double[] tile = new double[Tiles.ROWS * Tiles.COLUMNS];
                tiles.multiply(l, starts, 3, 3 + 2 * rows, 5, rows, w, 7, tile);
                for (int j = 0; j < Tiles.COLUMNS; j++) {
                    for (int i = 0; i < rows; i++) {
                        double sum = 0;
                        for (int k = 0; k < 2 * rows; k++) {
                            sum = Math.fma(l[starts[3 + k] + 5 + i], w[7 + Tiles.COLUMNS * k + j], sum);
                        }
                        assertEquals(sum, tile[Tiles.ROWS * j + i]);
                    }
                }
                double[] expected = w.clone();
                double[] found = w.clone();
                for (int i = 0; i < rows; i++) {
                    expected[rows + i] -= tile[2 * Tiles.ROWS + i];
                }
                tiles.subtract(tile, 2, rows, found, rows);
                assertArrayEquals(expected, found);
            }
        }
    }

    @Test
    void bothFormsPackTheProductsAndSumTheirDiagonal() {
        Random random = new Random(2);
        double[] l = random.doubles(1000, -1, 1).toArray();
        double[] d = random.doubles(12, -1, 1).toArray();
        int[] starts = random.ints(12, 0, 900).toArray();
        for (Tiles tiles : List.of(Tiles.PLAIN, Tiles.fastest())) {
            for (int rows = 1; rows <= 24; rows++) {
                double[] w = new double[(rows + 8) * 9];
                double[] sums = new double[2 * 32];
                tiles.pack(l, starts, 3, 12, 5, 5 + rows, d, w, sums);
                for (int j = 0; j < rows; j++) {
                    double sum = 0;
                    double size = 0;
                    for (int k = 3; k < 12; k++) {
                        double entry = l[starts[k] + 5 + j];
                        assertEquals(entry * d[k], w[Tiles.placeOfRow(j, 9) + Tiles.COLUMNS * (k - 3)]);
                        sum += entry * d[k] * entry;
                        size += Math.abs(entry * d[k] * entry);
                    }
                    assertEquals(sum, sums[j]);
                    assertEquals(size, sums[32 + j]);
                }
            }
        }
    }

    @Test
    void bothFormsSolveWithTheTriangleToTheSameBits() {
        Random random = new Random(3);
        double[] b = random.doubles(100, -1, 1).toArray();
        double[] triangle = random.doubles(10, 0.5, 1).toArray();
        int[] starts = {0, 20, 40, 60, 80};
        for (int bottom = 2; bottom <= 20; bottom++) {
            double[] x = b.clone();
            Tiles.PLAIN.solve(x, starts, 1, 2, bottom, triangle);
            for (int i = 2; i < bottom; i++) {
                for (int j = 0; j < 4; j++) {
                    double product = x[starts[1 + j] + i] / triangle[j * (j + 3) / 2];
                    for (int k = 0; k < j; k++) {
                        product -= triangle[j * (j + 1) / 2 + k] * x[starts[1 + k] + i] / triangle[k * (k + 3) / 2];
                    }
                    assertEquals(b[starts[1 + j] + i], product, 1e-13);
                }
            }
            double[] fastest = b.clone();
            Tiles.fastest().solve(fastest, starts, 1, 2, bottom, triangle);
            assertArrayEquals(x, fastest);
        }
    }

    /** Vectors are objects until the optimizing compiler has had its turn, and stay so where it fails on them. */
    @Test
    void theStepsTogetherAllocateNothingOnceCompiled() {
        Tiles tiles = Tiles.fastest();
        double[] l = new double[1100];
        double[] w = new double[1000];
        double[] small = new double[Tiles.ROWS * Tiles.COLUMNS];
        int[] starts = IntStream.range(0, 17).map(k -> 64 * k).toArray();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = Long.MAX_VALUE;
        for (int round = 0; round < 20_000 && allocated > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int size = 1; size <= Tiles.ROWS; size++) {
                tiles.pack(l, starts, 0, size, 0, 2 * size, small, w, small);
                tiles.multiply(l, starts, 0, size, 0, size, w, 0, small);
                tiles.subtract(small, 1, size, l, 0);
                tiles.solve(l, starts, 0, 0, 2 * size, small);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertEquals(0, allocated);
    }
}
