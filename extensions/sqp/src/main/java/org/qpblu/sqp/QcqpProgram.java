package org.qpblu.sqp;

import java.util.Arrays;
import org.qpblu.Problem;
import org.qpblu.io.Qcqp;
import org.qpblu.matrix.SparseMatrix;

/**
 * A problem with quadratic constraints, as a nonlinear program. If the problem maximizes, this program minimizes the
 * negated objective.
 */
public final class QcqpProgram implements NonlinearProgram {
    private final Problem problem;
    private final Qcqp.Term[] terms;
    private final double sign;
    private final double[] linear;
    private final double[] entriesOfA;
    private final double[] entriesOfH;

    /** The entries of A, then two for each term. */
    private final Pattern jacobian;

    /** The entries of the lower triangle of H, then one for each term. */
    private final Pattern hessian;

    /**
     * Takes a problem such as {@code ProblemFiles.readQcqp} returns.
     *
     * @throws IllegalArgumentException if a variable is not continuous
     */
    public QcqpProgram(Qcqp qcqp) {
        problem = qcqp.problem();
        if (!problem.isContinuous()) {
            throw new IllegalArgumentException("the SQP solver takes no integer or semi-continuous variables");
        }
        terms = qcqp.terms().toArray(new Qcqp.Term[0]);
        sign = problem.isMaximization() ? -1 : 1;
        linear = problem.linear();
        entriesOfA = problem.rowMatrix().values();
        entriesOfH = problem.hessian().lowerTriangle().values();
        jacobian = pattern(problem.rowMatrix(), 2 * terms.length);
        hessian = pattern(problem.hessian().lowerTriangle(), terms.length);
        for (int t = 0; t < terms.length; t++) {
            Qcqp.Term term = terms[t];
            int k = entriesOfA.length + 2 * t;
            Arrays.fill(jacobian.rows(), k, k + 2, term.row());
            jacobian.columns()[k] = term.first();
            jacobian.columns()[k + 1] = term.second();
            hessian.rows()[entriesOfH.length + t] = Math.max(term.first(), term.second());
            hessian.columns()[entriesOfH.length + t] = Math.min(term.first(), term.second());
        }
    }

    private static Pattern pattern(SparseMatrix matrix, int room) {
        int[] columns = new int[matrix.nonzeros() + room];
        for (int j = 0; j < matrix.columns(); j++) {
            Arrays.fill(columns, matrix.columnStart(j), matrix.columnStart(j + 1), j);
        }
        return new Pattern(Arrays.copyOf(matrix.rowIndices(), columns.length), columns);
    }

    @Override
    public int variables() {
        return problem.variables();
    }

    @Override
    public int rows() {
        return problem.rows();
    }

    @Override
    public void bounds(double[] lower, double[] upper, double[] rowLower, double[] rowUpper) {
        System.arraycopy(problem.lower(), 0, lower, 0, variables());
        System.arraycopy(problem.upper(), 0, upper, 0, variables());
        System.arraycopy(problem.rowLower(), 0, rowLower, 0, rows());
        System.arraycopy(problem.rowUpper(), 0, rowUpper, 0, rows());
    }

    @Override
    public double objective(double[] x) {
        double[] product = problem.hessian().multiply(x);
        double sum = problem.offset();
        for (int j = 0; j < linear.length; j++) {
            sum += (linear[j] + product[j] / 2) * x[j];
        }
        return sign * sum;
    }

    @Override
    public void gradient(double[] x, double[] gradient) {
        double[] product = problem.hessian().multiply(x);
        Arrays.setAll(gradient, j -> sign * (linear[j] + product[j]));
    }

    @Override
    public void constraints(double[] x, double[] values) {
        System.arraycopy(problem.rowMatrix().multiply(x), 0, values, 0, rows());
        for (Qcqp.Term term : terms) {
            values[term.row()] += term.coefficient() * x[term.first()] * x[term.second()];
        }
    }

    @Override
    public Pattern jacobianPattern() {
        return new Pattern(jacobian.rows().clone(), jacobian.columns().clone());
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        System.arraycopy(entriesOfA, 0, values, 0, entriesOfA.length);
        int k = entriesOfA.length;
        for (Qcqp.Term term : terms) {
            values[k++] = term.coefficient() * x[term.second()];
            values[k++] = term.coefficient() * x[term.first()];
        }
    }

    @Override
    public Pattern hessianPattern() {
        return new Pattern(hessian.rows().clone(), hessian.columns().clone());
    }

    @Override
    public void hessian(double[] x, double weight, double[] y, double[] values) {
        for (int k = 0; k < entriesOfH.length; k++) {
            values[k] = sign * weight * entriesOfH[k];
        }
        int k = entriesOfH.length;
        for (Qcqp.Term term : terms) {
            values[k++] = -y[term.row()] * term.coefficient() * (term.first() == term.second() ? 2 : 1);
        }
    }

    @Override
    public boolean hasHessianProducts() {
        return true;
    }

    @Override
    public void hessianProduct(double[] x, double weight, double[] y, double[] v, double[] product) {
        double[] ofObjective = problem.hessian().multiply(v);
        Arrays.setAll(product, j -> sign * weight * ofObjective[j]);
        for (Qcqp.Term term : terms) {
            double entry = -y[term.row()] * term.coefficient();
            product[term.first()] += entry * v[term.second()];
            product[term.second()] += entry * v[term.first()];
        }
    }
}
