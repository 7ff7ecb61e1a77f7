package org.qpblu.examples.sqp;

import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Minimize f(x) subject to bounds on x and on c(x). */
interface NonlinearProgram {
    /** The ranges {@code lower <= v <= upper} of a vector v. */
    record Bounds(double[] lower, double[] upper) {
        /** The sum of the amounts by which the entries are out of range. */
        double violation(double[] values) {
            double sum = 0;
            for (int k = 0; k < values.length; k++) {
                sum += Math.max(0, Math.max(lower[k] - values[k], values[k] - upper[k]));
            }
            return sum;
        }

        double[] nearest(double[] values) {
            return Vectors.of(values.length, k -> Math.max(lower[k], Math.min(upper[k], values[k])));
        }
    }

    double[] start();

    Bounds bounds();

    Bounds constraintBounds();

    double objective(double[] x);

    double[] gradient(double[] x);

    double[] constraints(double[] x);

    SparseMatrix jacobian(double[] x);

    /** The Hessian of the Lagrangian f - y'c. */
    SymmetricMatrix hessian(double[] x, double[] y);

    /** A sparse positive definite guess of the Hessian of the Lagrangian, from which BFGS starts. */
    default SymmetricMatrix firstHessian() {
        return SymmetricMatrix.diagonal(Vectors.of(start().length, j -> 1));
    }
}
