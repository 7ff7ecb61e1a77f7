package org.qpblu.operator;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Termination;
import org.qpblu.data.Matrices;
import org.qpblu.data.Operator;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.solve.Session;

/**
 * Solves a convex problem with a kernel that takes H as an operator, so that none of it is stored. The operator's
 * diagonal moves to the sparse part of H, where scaling and preconditioning can see it.
 */
public final class MatrixFree {
    private final HessianBlock block;
    private final double[] diagonal;
    private final double[] copy;

    public MatrixFree(HessianBlock block) {
        this.block = block;
        diagonal = block.operatorDiagonal();
        copy = new double[diagonal.length];
    }

    /** The data with the operator added, for a session to solve. */
    public UserData view(UserData data) {
        UserData view = data.view();
        view.hessian = withDiagonal(data.hessian.lowerTriangle());
        view.operator = new Operator(this::multiplyOffDiagonal, data.n);
        return view;
    }

    private SymmetricMatrix withDiagonal(SparseMatrix lower) {
        Triplets entries =
                Matrices.joined(lower, SymmetricMatrix.diagonal(diagonal).lowerTriangle(), 0, 0);
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(diagonal.length, diagonal.length));
    }

    private void multiplyOffDiagonal(double[] x, double[] product) {
        if (!Double.isFinite(Dense.dot(x, x, 0, copy.length))) {
            // An iteration has diverged, which is no fault of the caller's operator.
            Arrays.fill(product, Double.NaN);
            return;
        }
        System.arraycopy(x, 0, copy, 0, copy.length);
        block.multiplyByOperator(copy, product);
        for (int j = 0; j < copy.length; j++) {
            product[j] -= diagonal[j] * x[j];
        }
    }

    /**
     * Whether a solution can stand. The diagonal may be a poor guess, which loosens the solver's own checks wherever H
     * enters them. So an optimum is measured again on the problem as given, and a ray does not count.
     */
    public boolean settles(UserData data, Session session, double tolerance) {
        Termination end = session.end();
        if (end != Termination.DONE) {
            return end != Termination.UNBOUNDED && session.limits().isFinal(end);
        }
        UserData view = data.view();
        view.operator = new Operator(block::multiplyByOperator, data.n);
        Answer found = session.method().answer();
        Answer answer = new Answer(data.n, data.m);
        answer.setFinal(found.x(), found.y(), found.z());
        return new OptimalityCheck(view, answer).isOptimal(tolerance);
    }
}
