package org.qpblu.adapter;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Copies the matrices of EJML, dense or sparse. Needs {@code org.ejml:ejml-core}.
 *
 * <p>For a {@code SimpleMatrix}, pass {@code getDDRM()} or {@code getDSCC()}.
 */
public final class EjmlMatrices {
    private EjmlMatrices() {}

    /** Returns a copy. The stored zeros of a sparse matrix are kept, and repeated triplets are summed. */
    public static SparseMatrix toSparse(DMatrix matrix) {
        Triplets entries = new Triplets();
        if (matrix instanceof DMatrixSparse sparse) {
            sparse.createCoordinateIterator().forEachRemaining(entry -> entries.add(entry.row, entry.col, entry.value));
        } else {
            for (int i = 0; i < matrix.getNumRows(); i++) {
                for (int j = 0; j < matrix.getNumCols(); j++) {
                    if (matrix.get(i, j) != 0) {
                        entries.add(i, j, matrix.get(i, j));
                    }
                }
            }
        }
        return entries.toMatrix(matrix.getNumRows(), matrix.getNumCols());
    }

    /**
     * Returns a copy of a matrix that holds both triangles.
     *
     * @throws IllegalArgumentException if it is not symmetric
     */
    public static SymmetricMatrix toSymmetricFromFull(DMatrix full) {
        return SymmetricMatrix.fromFull(toSparse(full));
    }

    /**
     * Returns a copy of a single row or column, whose entries may be infinite.
     *
     * @throws IllegalArgumentException for any other shape
     */
    public static double[] toVector(DMatrix vector) {
        int rows = vector.getNumRows();
        int columns = vector.getNumCols();
        if (rows > 1 && columns > 1) {
            throw new IllegalArgumentException("a " + rows + " x " + columns + " matrix is not a vector");
        }
        double[] values = new double[rows * columns];
        for (int k = 0; k < values.length; k++) {
            values[k] = rows == 1 ? vector.get(0, k) : vector.get(k, 0);
        }
        return values;
    }
}
