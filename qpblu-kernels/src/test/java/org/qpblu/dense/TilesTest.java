package org.qpblu.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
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
                for (int i = 0; i < Tiles.ROWS; i++) {
                    expected[rows + i] -= tile[2 * Tiles.ROWS + i];
                }
                tiles.subtract(tile, 2, found, rows);
                assertArrayEquals(expected, found);
            }
        }
    }
}
