package org.qpblu.matrix;

import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;

/**
 * What a serialized stream holds in place of a matrix. The names of this record and of its components are part of the
 * stored format.
 *
 * @param symmetric whether the entries are the lower triangle of a {@link SymmetricMatrix}
 */
record MatrixForm(int version, boolean symmetric, int rows, int columns, int[] starts, int[] indices, double[] values)
        implements Serializable {
    static final int VERSION = 1;

    /** The refusal of a stream that holds the fields of a matrix, which nothing has checked. */
    static InvalidObjectException bypassed() {
        return new InvalidObjectException("a matrix is only read from its stored form");
    }

    @Serial
    private Object readResolve() throws InvalidObjectException {
        if (version != VERSION) {
            throw new InvalidObjectException("the stored matrix has version " + version
                    + ", but this release of QPBLU reads only version " + VERSION);
        }
        try {
            SparseMatrix matrix = SparseMatrix.fromCsc(rows, columns, starts, indices, values);
            return symmetric ? SymmetricMatrix.fromLowerTriangle(matrix) : matrix;
        } catch (RuntimeException e) {
            throw new InvalidObjectException("the stored matrix is damaged: " + e.getMessage());
        }
    }
}
