package org.qpblu.data;

import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.MatrixBuffer;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * Overwrites the values of H and A in {@link UserData}. The first edit of a matrix replaces it by a private copy, and
 * later ones allocate nothing.
 */
public final class MatrixEditor {
    private final UserData data;
    private @Nullable MatrixBuffer hessian;
    private @Nullable MatrixBuffer rows;

    MatrixEditor(UserData data) {
        this.data = data;
    }

    /** The values of the lower triangle of H, for the caller to overwrite at once. */
    public double[] hessianValues() {
        if (hessian == null || !holds(hessian, data.hessian.lowerTriangle())) {
            hessian = new MatrixBuffer(data.hessian.lowerTriangle());
            data.hessian = SymmetricMatrix.fromLowerTriangle(hessian.matrix());
        }
        data.hessianEdits++;
        return hessian.values();
    }

    /** The values of A, for the caller to overwrite at once. */
    public double[] rowValues() {
        if (rows == null || !holds(rows, data.rows)) {
            rows = new MatrixBuffer(data.rows);
            data.rows = rows.matrix();
        }
        data.rowEdits++;
        return rows.values();
    }

    /** H as it is now, in a matrix that no later edit changes. */
    public SymmetricMatrix hessianSnapshot() {
        SparseMatrix h = data.hessian.lowerTriangle();
        return holds(hessian, h) ? SymmetricMatrix.fromLowerTriangle(h.withValues(h.values())) : data.hessian;
    }

    /** A as it is now, in a matrix that no later edit changes. */
    public SparseMatrix rowsSnapshot() {
        return holds(rows, data.rows) ? data.rows.withValues(data.rows.values()) : data.rows;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean holds(@Nullable MatrixBuffer buffer, SparseMatrix matrix) {
        return buffer != null && buffer.matrix() == matrix;
    }
}
