package org.qpblu;

import org.qpblu.matrix.SymmetricOperator;

/**
 * A symmetric Hessian that is known by its products, for an {@link OperatorSolver}. All arrays have an entry for each
 * variable, and each output is filled with zeros before the call. The vectors to be multiplied are often sparse.
 *
 * <p>The operator must not change while a solver uses it.
 */
@FunctionalInterface
public interface HessianOperator extends SymmetricOperator {
    /** Writes column j. The default multiplies a unit vector, so override it if a column is cheaper than that. */
    default void column(int j, double[] column) {
        double[] unit = new double[column.length];
        unit[j] = 1;
        multiply(unit, column);
    }

    /**
     * Writes the diagonal and returns true, or returns false if it is not at hand. It only guides the choice of the
     * variables to free, and so may be approximate.
     */
    default boolean diagonal(double[] diagonal) {
        return false;
    }
}
