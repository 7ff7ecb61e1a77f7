package org.qpblu.matrix;

/** A symmetric matrix known by its products. */
@FunctionalInterface
public interface SymmetricOperator {
    /** Overwrites the leading entries of {@code product} with this matrix times the leading entries of {@code x}. */
    void multiply(double[] x, double[] product);
}
