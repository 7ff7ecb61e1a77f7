package org.qpblu.adapter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SparseMatrix;

class EjmlMatricesTest {
    @Test
    void everyStorageGivesTheSameMatrix() {
        double[][] values = {{0, 1, 0, 0, 0}, {0, 2, 0, -3, 0}, {0, 0, 0, 4, 0}};
        DMatrixRMaj dense = new DMatrixRMaj(values);
        SparseMatrix expected = SparseMatrix.fromDense(values);
        assertEquals(expected, EjmlMatrices.toSparse(dense));
        assertEquals(expected, EjmlMatrices.toSparse(DConvertMatrixStruct.convert(dense, (DMatrixSparseCSC) null, 0)));
        assertEquals(
                expected, EjmlMatrices.toSparse(DConvertMatrixStruct.convert(dense, (DMatrixSparseTriplet) null, 0)));
        assertEquals(SparseMatrix.zero(2, 3), EjmlMatrices.toSparse(new DMatrixSparseCSC(2, 3)));
    }

    @Test
    void shapesAreChecked() {
        DMatrixRMaj h = new DMatrixRMaj(new double[][] {{2, 1}, {1, 3}});
        assertEquals(1, EjmlMatrices.toSymmetricFromFull(h).get(0, 1));
        h.set(0, 1, 5);
        assertThrows(IllegalArgumentException.class, () -> EjmlMatrices.toSymmetricFromFull(h));
        assertThrows(IllegalArgumentException.class, () -> EjmlMatrices.toVector(h));
        double[] bounds = {1, Double.POSITIVE_INFINITY};
        assertArrayEquals(bounds, EjmlMatrices.toVector(new DMatrixRMaj(bounds)));
        assertArrayEquals(bounds, EjmlMatrices.toVector(new DMatrixRMaj(new double[][] {bounds})));
    }
}
