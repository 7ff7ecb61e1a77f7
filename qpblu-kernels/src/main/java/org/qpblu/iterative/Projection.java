package org.qpblu.iterative;

import org.jspecify.annotations.Nullable;

/** A constraint preconditioner: it has the constraints of a {@link Saddle}, and a simpler Hessian G in place of M. */
interface Projection extends Preconditioner {
    /**
     * Finds the extended vector g that minimizes g'Gg/2 - r'g on the constraints, and their multipliers y.
     *
     * @param d holds the right-hand side of the constraints in the places of the rows; null for zero
     * @param y receives the multipliers in the places of the rows, and anything in the other places
     */
    void project(double[] r, double @Nullable [] d, double[] g, double[] y);
}
