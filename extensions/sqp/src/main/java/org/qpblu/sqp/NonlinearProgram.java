package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/**
 * Minimize f(x) subject to {@code rowLower <= c(x) <= rowUpper} and {@code lower <= x <= upper}, for smooth f and c.
 *
 * <p>The sizes and the sparsity are fixed. Every method fills all of the arrays that the solver passes, and keeps
 * none of them. At a solution grad f = J'y + z, so the Lagrangian is f(x) - y'c(x).
 */
public interface NonlinearProgram {
    /** The positions of the nonzeros of a matrix, in the order of its values. Repeated positions are summed. */
    record Pattern(int[] rows, int[] columns) {}

    int variables();

    int rows();

    /** Fills the bounds on x and on c(x). They arrive infinite. */
    void bounds(double[] lower, double[] upper, double[] rowLower, double[] rowUpper);

    double objective(double[] x);

    void gradient(double[] x, double[] gradient);

    void constraints(double[] x, double[] values);

    Pattern jacobianPattern();

    void jacobian(double[] x, double[] values);

    /** One triangle of the Hessian of the Lagrangian, or null if {@link #hessian} is not implemented. */
    default @Nullable Pattern hessianPattern() {
        return null;
    }

    /** Fills the values of the Hessian of {@code weight} f(x) - y'c(x), in the order of {@link #hessianPattern}. */
    default void hessian(double[] x, double weight, double[] y, double[] values) {
        throw new IllegalStateException("the program gives a Hessian pattern, but does not implement hessian");
    }

    /** Whether {@link #hessianProduct} is implemented. */
    default boolean hasHessianProducts() {
        return false;
    }

    /** Fills the product of v with the Hessian of {@code weight} f(x) - y'c(x). */
    default void hessianProduct(double[] x, double weight, double[] y, double[] v, double[] product) {
        throw new IllegalStateException("the program announces Hessian products, but does not implement them");
    }
}
