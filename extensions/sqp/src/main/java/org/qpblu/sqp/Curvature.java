package org.qpblu.sqp;

import java.util.List;
import org.qpblu.matrix.SymmetricMatrix;

/** The Hessian of a model at one point. */
sealed interface Curvature {
    /** The term sign v v', where the sign is 1 or -1. */
    record Term(double sign, double[] v) {}

    /** A sparse matrix, whose lower triangle has a whole diagonal, plus terms of rank one. */
    record Stored(SymmetricMatrix sparse, List<Term> terms, boolean isDefinite) implements Curvature {
        static Stored diagonal(int n, double value) {
            SymmetricMatrix identity = SymmetricMatrix.diagonal(Vectors.filled(n, 1));
            return new Stored(
                    SymmetricMatrix.fromLowerTriangle(identity.lowerTriangle().withValues(Vectors.filled(n, value))),
                    List.of(),
                    value > 0);
        }

        @Override
        public double[] times(double[] v) {
            double[] product = sparse.multiply(v);
            for (Term term : terms) {
                Vectors.add(product, term.sign * Vectors.dot(term.v, v), term.v);
            }
            return product;
        }
    }

    /** The Hessian of weight f - y'c at x, known by its products. */
    record Products(ScaledProgram program, double[] x, double weight, double[] y) implements Curvature {
        @Override
        public double[] times(double[] v) {
            return program.hessianProduct(x, weight, y, v);
        }
    }

    double[] times(double[] v);
}
