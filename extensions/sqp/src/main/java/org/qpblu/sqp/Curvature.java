package org.qpblu.sqp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The Hessian of a model at one point. */
sealed interface Curvature {
    /** The term sign v v', where the sign is 1 or -1. */
    record Term(double sign, double[] v) {}

    /** A sparse matrix, whose lower triangle has a whole diagonal, plus terms of rank one. */
    record Stored(SymmetricMatrix sparse, List<Term> terms, boolean isDefinite) implements Curvature {
        static Stored diagonal(int n, double value) {
            int[] starts = IntStream.rangeClosed(0, n).toArray();
            SparseMatrix lower = SparseMatrix.fromCsc(n, n, starts, Arrays.copyOf(starts, n), Vectors.filled(n, value));
            return new Stored(SymmetricMatrix.fromLowerTriangle(lower), List.of(), value > 0);
        }

        /** The sparse part plus rho times the squared norm in which the trust region at x measures steps. */
        SymmetricMatrix shifted(double rho, double[] x) {
            SparseMatrix lower = sparse.lowerTriangle();
            double[] values = lower.values();
            for (int j = 0; j < x.length; j++) {
                values[lower.columnStart(j)] += rho * TrustRegion.weight(x[j]);
            }
            return SymmetricMatrix.fromLowerTriangle(lower.withValues(values));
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
