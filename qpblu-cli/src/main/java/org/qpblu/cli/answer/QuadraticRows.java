package org.qpblu.cli.answer;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.io.Qcqp;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The QPs by which a claim about a problem with quadratic rows is judged. Row i is c_i(x) = A_i x + q_i(x). */
public final class QuadraticRows {
    private final Qcqp qcqp;
    private final Problem problem;

    /** Takes the problem. */
    public QuadraticRows(Qcqp qcqp) {
        this.qcqp = qcqp;
        problem = qcqp.problem();
    }

    /**
     * The subproblem of SQP at (x, y): the rows are replaced by their tangents, and the objective keeps its value and
     * gradient at x but takes the Hessian of the Lagrangian. So (x, y) meets the first-order conditions of both
     * problems or of neither.
     */
    public Problem subproblem(double[] x, double[] y) {
        Triplets tangents = new Triplets(problem.rowMatrix());
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        double[] linear = problem.linear();
        double offset = problem.offset();
        for (Qcqp.Term term : qcqp.terms()) {
            int i = term.row();
            double byFirst = term.coefficient() * x[term.second()];
            double bySecond = term.coefficient() * x[term.first()];
            double value = byFirst * x[term.first()];
            tangents.add(i, term.first(), byFirst);
            tangents.add(i, term.second(), bySecond);
            lower[i] += value;
            upper[i] += value;
            linear[term.first()] += y[i] * byFirst;
            linear[term.second()] += y[i] * bySecond;
            offset -= y[i] * value;
        }
        return problem.toBuilder()
                .hessian(lessRows(problem.hessian(), y))
                .linear(linear)
                .offset(offset)
                .rows(tangents.toMatrix(), lower, upper)
                .build();
    }

    /**
     * Whether the Lagrangian is convex where the linear equalities hold. A first-order point then minimizes it, and so
     * is a global optimum. That is always so if the problem is convex.
     */
    boolean hasConvexLagrangian(double[] y) {
        return Curvature.isConvex(new Equations(
                withoutQuadraticRows().hessian(lessRows(problem.hessian(), y)).build()));
    }

    /**
     * Minimize the sum of y_i (b_i - c_i(x)) over the quadratic rows, subject to the other constraints, where b_i is
     * the lower bound if y_i is positive and else the upper. No term is positive at a feasible point, so a positive
     * global minimum proves that there is none.
     */
    public Problem weightedViolation(double[] y) {
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        double[] weights = new double[y.length];
        qcqp.terms().forEach(term -> weights[term.row()] = -y[term.row()]);
        return withoutQuadraticRows()
                .maximize(false)
                .hessian(lessRows(SymmetricMatrix.zero(problem.variables()), y))
                .linear(problem.rowMatrix().transpose().multiply(weights))
                .offset(IntStream.range(0, y.length)
                        .filter(i -> weights[i] != 0)
                        .mapToDouble(i -> y[i] * (y[i] > 0 ? lower[i] : upper[i]))
                        .sum())
                .build();
    }

    private Problem.Builder withoutQuadraticRows() {
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        for (Qcqp.Term term : qcqp.terms()) {
            lower[term.row()] = Double.NEGATIVE_INFINITY;
            upper[term.row()] = Double.POSITIVE_INFINITY;
        }
        return problem.toBuilder().rows(problem.rowMatrix(), lower, upper);
    }

    /** A matrix less the Hessian of y'q(x). */
    private SymmetricMatrix lessRows(SymmetricMatrix matrix, double[] y) {
        Triplets sum = new Triplets(matrix.lowerTriangle());
        for (Qcqp.Term term : qcqp.terms()) {
            int i = Math.max(term.first(), term.second());
            int j = Math.min(term.first(), term.second());
            sum.add(i, j, -y[term.row()] * term.coefficient() * (i == j ? 2 : 1));
        }
        return SymmetricMatrix.fromLowerTriangle(sum.toMatrix());
    }

    /** A matrix to which entries are added. */
    private static final class Triplets {
        private final SparseMatrix start;
        private final IntStream.Builder rows = IntStream.builder();
        private final IntStream.Builder columns = IntStream.builder();
        private final DoubleStream.Builder values = DoubleStream.builder();

        Triplets(SparseMatrix start) {
            this.start = start;
            for (int j = 0; j < start.columns(); j++) {
                for (int k = start.columnStart(j); k < start.columnStart(j + 1); k++) {
                    add(start.rowIndex(k), j, start.value(k));
                }
            }
        }

        void add(int row, int column, double value) {
            if (value != 0) {
                rows.add(row);
                columns.add(column);
                values.add(value);
            }
        }

        SparseMatrix toMatrix() {
            return SparseMatrix.fromTriplets(
                    start.rows(),
                    start.columns(),
                    rows.build().toArray(),
                    columns.build().toArray(),
                    values.build().toArray());
        }
    }
}
