package org.qpblu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.data.Operator;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;

/**
 * Solves a convex problem with a kernel that takes H as an operator, so that none of it is stored. The operator's
 * diagonal moves to the sparse part of H, where scaling and preconditioning can see it.
 */
final class MatrixFree {
    private final HessianBlock block;
    private final Settings settings;
    private final double[] diagonal;
    private final double[] copy;

    MatrixFree(HessianBlock block, Settings settings) {
        this.block = block;
        this.settings = settings;
        diagonal = block.operatorDiagonal();
        copy = new double[diagonal.length];
    }

    Solution solve(Problem problem, @Nullable Solution start) {
        UserData data = ProblemConversion.of(problem);
        data.hessian = withDiagonal(problem.hessian().lowerTriangle());
        data.operator = new Operator(this::multiplyOffDiagonal, data.n);
        WarmStart guess = start == null ? null : SessionConversion.start(start.workingSet(), start.x(), null);
        try (Session session = SessionConversion.open(data, settings, guess)) {
            session.solve();
            return new Solution(session);
        }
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
    boolean settles(Problem problem, Solution solution) {
        if (!solution.status().isOptimum()) {
            return solution.status() != Status.UNBOUNDED && solution.status() != Status.NUMERICAL_FAILURE;
        }
        UserData data = ProblemConversion.of(problem);
        data.operator = new Operator(block::multiplyByOperator, data.n);
        Answer answer = new Answer(data.n, data.m);
        answer.setFinal(solution.x(), solution.y(), solution.z());
        return new OptimalityCheck(data, answer).isOptimal(settings.tolerance());
    }
}
