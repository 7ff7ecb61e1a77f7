package org.qpblu.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemidefiniteTest {
    private static final double SHARE = 1e-10;

    private static double[][] vectors(int count, int order) {
        Random random = new Random(count);
        double[][] vectors = new double[count][];
        Arrays.setAll(vectors, k -> Triangle.vector(order));
        for (double[] vector : vectors) {
            Arrays.setAll(vector, i -> random.nextGaussian());
        }
        return vectors;
    }

    private static boolean holds(int order, Consumer<Triangle> fill, boolean cancelled) {
        try (Semidefinite test = new Semidefinite(order, 1)) {
            return test.holds(fill, SHARE, () -> cancelled);
        }
    }

    private static double sumOfSquares(double[][] vectors, int i, int j) {
        double sum = 0;
        for (double[] vector : vectors) {
            sum += vector[i] * vector[j];
        }
        return sum;
    }

    @ParameterizedTest
    @CsvSource({"1,1", "37,5", "801,96"})
    void tilesLoopsAndThreadsGiveTheSameBits(int order, int count) {
        double[][] vectors = vectors(count, order);
        try (Triangle loops = new Triangle(order, 1, Tiles.PLAIN);
                Triangle tiles = new Triangle(order, 2, Tiles.fastest())) {
            loops.subtractSquares(vectors, count);
            tiles.subtractSquares(vectors, count);
            for (int j = 0; j < order; j++) {
                assertArrayEquals(Arrays.copyOf(loops.column(j), j + 1), Arrays.copyOf(tiles.column(j), j + 1));
                for (int i = 0; i <= j; i++) {
                    assertEquals(-sumOfSquares(vectors, i, j), loops.column(j)[i], 1e-12);
                }
            }
        }
    }

    /** A sum of fewer squares than its order has a null space, in which any other square with a minus sign shows. */
    @ParameterizedTest
    @CsvSource({"300,4", "300,150", "300,290"})
    void aSingularSumOfSquaresPassesUntilATinySquareIsTakenAway(int order, int rank) {
        double[][] squares = vectors(rank, order);
        double[][] other = vectors(1, order);
        for (double weight : new double[] {0, 1e-7}) {
            Consumer<Triangle> fill = h -> {
                for (int j = 0; j < order; j++) {
                    for (int i = 0; i <= j; i++) {
                        // One variable is in no square, and the others differ in their units.
                        double units = i == 7 || j == 7 ? 0 : Math.scalb(1.0, 9 * (i % 5 + j % 5));
                        h.column(j)[i] = units * (sumOfSquares(squares, i, j) - weight * sumOfSquares(other, i, j));
                    }
                }
            };
            assertEquals(weight == 0, holds(order, fill, false));
            assertFalse(holds(order, fill, true));
        }
    }

    @Test
    void anEntryBetweenTwoZerosOfTheDiagonalIsFound() {
        for (double entry : new double[] {0, 1e-30}) {
            Consumer<Triangle> fill = h -> {
                for (int j = 0; j < 200; j++) {
                    Arrays.fill(h.column(j), Math.min(2, j + 1), j + 1, 1);
                }
                h.column(1)[0] = entry;
            };
            assertEquals(entry == 0, holds(200, fill, false));
        }
    }

    @Test
    void aDominantDiagonalNeedsNoFactorization() {
        Consumer<Triangle> fill = h -> {
            for (int j = 0; j < 200; j++) {
                Arrays.fill(h.column(j), 0, j, -1);
                h.column(j)[j] = 199;
            }
        };
        // A factorization would be cancelled.
        assertTrue(holds(200, fill, true));
    }
}
