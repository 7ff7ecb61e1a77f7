package org.qpblu.matrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MatricesTest {
    private static void assertRefused(String message, Executable call) {
        String actual = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(actual.contains(message), actual);
    }

    @Test
    void shuffledAndRepeatedTripletsAgreeWithDenseArithmetic() {
        Random random = new Random(5);
        for (int trial = 0; trial < 200; trial++) {
            int m = 1 + random.nextInt(7);
            int n = 1 + random.nextInt(7);
            double[][] dense = new double[m][n];
            double[] x = random.ints(n, -9, 9).asDoubleStream().toArray();
            double[] product = new double[m];
            Triplets triplets = new Triplets();
            for (int k = random.nextInt(40); k > 0; k--) {
                int i = random.nextInt(m);
                int j = random.nextInt(n);
                int value = 1 + random.nextInt(9);
                triplets.add(i, j, value);
                dense[i][j] += value;
                product[i] += value * x[j];
            }
            SparseMatrix a = triplets.toMatrix(m, n);
            SparseMatrix t = a.transpose();
            assertEquals(SparseMatrix.fromDense(dense), a);
            assertEquals(a, SparseMatrix.fromCsr(m, n, t.columnStarts(), t.rowIndices(), t.values()));
            assertArrayEquals(product, a.multiply(x), 0);
            for (int k = 0; k < m * n; k++) {
                assertEquals(dense[k % m][k / m], t.get(k / m, k % m));
            }
        }
    }

    @Test
    void columnsAreSortedAndCopiedAndKeepTheirZeros() {
        double[] values = {1, 0, 2};
        SparseMatrix a = SparseMatrix.fromCsc(3, 2, new int[] {0, 3, 3}, new int[] {2, 0, 2}, values);
        values[0] = 9;
        a.values()[0] = 9;
        assertArrayEquals(new int[] {0, 2}, a.rowIndices());
        assertArrayEquals(new double[] {0, 3}, a.values());
        SparseMatrix other = a.withValues(new double[] {4, 5});
        assertTrue(a.hasSamePattern(other));
        assertNotEquals(a, other);
        assertFalse(a.hasSamePattern(SparseMatrix.zero(3, 2)));
    }

    @Test
    void everyFormOfASymmetricMatrixAgrees() {
        double[][] full = {{2, -1, 0}, {-1, 0, 3}, {0, 3, 5}};
        SparseMatrix lower = SparseMatrix.fromDense(new double[][] {{2, 0, 0}, {-1, 0, 0}, {0, 3, 5}});
        SymmetricMatrix h = SymmetricMatrix.fromFull(full);
        assertEquals(h, SymmetricMatrix.fromLowerTriangle(lower));
        assertEquals(h, SymmetricMatrix.fromUpperTriangle(lower.transpose()));
        Triplets terms = new Triplets()
                .addProduct(0, 0, 1)
                .addProduct(0, 1, -1)
                .addProduct(2, 1, 3)
                .addProduct(2, 2, 2.5);
        assertEquals(lower, terms.toMatrix(3, 3));
        double[] x = {1, 2, 3};
        assertArrayEquals(new double[] {0, 8, 21}, h.multiply(x));
        assertArrayEquals(new double[] {10, 28, 51}, h.plusDiagonal(10).multiply(x));
        assertArrayEquals(new double[] {1, 4, 9}, SymmetricMatrix.diagonal(x).multiply(x));
        assertEquals(
                1,
                SymmetricMatrix.fromFull(new double[][] {{1, 1 + 1e-15}, {1, 1}})
                        .get(0, 1),
                1e-15);
    }

    @Test
    void badInputIsRefusedWithItsPlace() {
        int[] zero = {0};
        double[] one = {1};
        SparseMatrix upper = SparseMatrix.fromDense(new double[][] {{1, 2}, {0, 1}});
        assertRefused("-1 rows", () -> SparseMatrix.zero(-1, 1));
        assertRefused("row 1 has length 1", () -> SparseMatrix.fromDense(new double[][] {{1, 2}, {3}}));
        assertRefused("(0, 1) is NaN", () -> SparseMatrix.fromDense(new double[][] {{1, Double.NaN}}));
        assertRefused("rowIndices[0] = 2", () -> SparseMatrix.fromTriplets(2, 2, new int[] {2}, zero, one));
        assertRefused("columnIndices has length 0", () -> SparseMatrix.fromTriplets(2, 2, zero, new int[0], one));
        assertRefused("columnStarts[0] = 1", () -> SparseMatrix.fromCsc(1, 1, new int[] {1, 2}, zero, one));
        assertRefused("rowStarts[2] = 1 is below", () -> SparseMatrix.fromCsr(2, 1, new int[] {0, 2, 1}, zero, one));
        assertRefused(
                "Infinity",
                () -> new Triplets().add(0, 0, 1e308).add(0, 0, 1e308).toMatrix(1, 1));
        assertRefused("values has length 1", () -> upper.withValues(one));
        assertRefused("x has length 1", () -> upper.multiply(one));
        assertRefused("entry (1, 0) is 0.0, but entry (0, 1) is 2.0", () -> SymmetricMatrix.fromFull(upper));
        assertRefused("entry (0, 1) is above", () -> SymmetricMatrix.fromLowerTriangle(upper));
        assertRefused("entry (1, 0) is below", () -> SymmetricMatrix.fromUpperTriangle(upper.transpose()));
        assertRefused("must be square", () -> SymmetricMatrix.fromFull(SparseMatrix.zero(1, 2)));
    }

    @Test
    void aWorkVectorListsEachPositionOnce() {
        SparseVector vector = new SparseVector(20);
        vector.add(7, 2);
        vector.add(7, -2);
        vector.add(3, 1);
        vector.add(7, 5);
        SparseVector copy = new SparseVector(20);
        copy.add(11, 1);
        copy.copyFrom(vector);
        assertArrayEquals(new int[] {7, 3}, Arrays.copyOf(copy.indices(), copy.count()));
        assertArrayEquals(vector.values(), copy.values());
        assertEquals(5, copy.values()[7]);
        copy.values()[0] = 4;
        copy.reindex(8);
        assertArrayEquals(new int[] {0, 3, 7}, Arrays.copyOf(copy.indices(), copy.count()));
        copy.clear();
        assertArrayEquals(new double[20], copy.values());
    }
}
