package org.qpblu.arrays;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.qpblu.matrix.SparseMatrix;

/**
 * A private copy of a matrix whose values can be overwritten in place. To everyone else a {@link SparseMatrix} is
 * immutable, so the owner must never let this one reach a caller.
 */
public final class MatrixBuffer {
    /** The package of the matrices is exported, and so can have no method that gives this access. */
    private static final VarHandle VALUES_FIELD = findValues();

    private final SparseMatrix matrix;
    private final double[] values;

    /** Copies the values of a matrix, and shares its pattern. */
    public MatrixBuffer(SparseMatrix original) {
        matrix = original.withValues(original.values());
        values = (double[]) VALUES_FIELD.get(matrix);
    }

    private static VarHandle findValues() {
        try {
            return MethodHandles.privateLookupIn(SparseMatrix.class, MethodHandles.lookup())
                    .findVarHandle(SparseMatrix.class, "values", double[].class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the values of a SparseMatrix cannot be reached", e);
        }
    }

    /** The matrix, which changes with {@link #values()}. */
    public SparseMatrix matrix() {
        return matrix;
    }

    /** Its values, which must stay finite; not a copy. */
    public double[] values() {
        return values;
    }
}
