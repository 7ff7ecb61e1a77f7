package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;

/**
 * Measures an answer against the conditions of optimality, with each residual over its terms or over 1. It shares no
 * code with the solver, so that it can catch the solver's mistakes.
 *
 * <p>Constraints 0 to m - 1 are the rows, and m + j is the pair of bounds on variable j.
 */
final class Conditions {
    /**
     * The largest of some errors.
     *
     * @param place the row or variable that has it; empty if the error is 0
     */
    record Worst(double error, String place) {
        /** The worst of the errors from {@code first} up to {@code end}. NaN is worse than any number. */
        static Worst of(int first, int end, IntToDoubleFunction errors, IntFunction<String> places) {
            double error = 0;
            int at = -1;
            for (int k = first; k < end; k++) {
                double candidate = errors.applyAsDouble(k);
                if (!(candidate <= error) && error < Double.POSITIVE_INFINITY) {
                    error = Double.isNaN(candidate) ? Double.POSITIVE_INFINITY : candidate;
                    at = k;
                }
            }
            return new Worst(error, at < 0 ? "" : places.apply(at));
        }

        /** The worse of the two. */
        Worst or(Worst other) {
            return other.error <= error ? this : other;
        }
    }

    private final Problem problem;
    private final SparseMatrix a;
    private final int m;
    private final int n;
    private final double[] c;
    private final double[] lower;
    private final double[] upper;
    private final double sense;

    Conditions(Problem problem) {
        this.problem = problem;
        a = problem.rowMatrix();
        m = problem.rows();
        n = problem.variables();
        c = problem.linear();
        lower = joined(problem.rowLower(), problem.lower());
        upper = joined(problem.rowUpper(), problem.upper());
        sense = problem.isMaximization() ? -1 : 1;
    }

    double objective(double[] x) {
        Sums parts = objectiveParts(x);
        return problem.offset() + parts.value(0) + parts.value(1);
    }

    /** The largest violation of a constraint, relative to its terms. */
    Worst primal(double[] x) {
        Sums values = constraints(x);
        double[] errors = new double[m + n];
        for (int k = 0; k < m + n; k++) {
            errors[k] = Math.max(-values.above(k, lower[k]), values.above(k, upper[k])) / values.scale(k);
        }
        return worst(errors, 0);
    }

    /** The bound multipliers that make Hx + c = A'y + z hold. */
    double[] impliedZ(double[] x, double[] y) {
        Sums residual = gradient(x).minusTransposed(a, y);
        double[] z = new double[n];
        Arrays.setAll(z, residual::value);
        return z;
    }

    /** The largest entry of Hx + c - A'y - z, relative to its terms, without multipliers of infinite bounds. */
    Worst dual(double[] x, double[] y, double[] z) {
        double[] w = supported(joined(y, z));
        Sums residual = gradient(x).minusTransposed(a, w);
        double[] errors = new double[n];
        for (int j = 0; j < n; j++) {
            residual.add(j, -1, w[m + j]);
            errors[j] = Math.abs(residual.value(j)) / residual.scale(j);
        }
        return worst(errors, m);
    }

    /** The sum of each multiplier times the distance to its bound, relative to the objective's two parts. */
    double gap(double[] x, double[] y, double[] z) {
        double[] w = supported(joined(y, z));
        Sums values = constraints(x);
        double gap = 0;
        for (int k = 0; k < m + n; k++) {
            gap += Math.abs(w[k] * values.above(k, bound(k, sense * w[k])));
        }
        return gap / Math.max(1, objectiveSize(x));
    }

    /** |c'x| + |x'Hx/2|. */
    double objectiveSize(double[] x) {
        Sums parts = objectiveParts(x);
        return Math.abs(parts.value(0)) + Math.abs(parts.value(1));
    }

    /** The two sums c'x and x'Hx/2. */
    private Sums objectiveParts(double[] x) {
        Sums hx = new Sums(n).plus(problem.hessian(), x);
        Sums parts = new Sums(2);
        for (int j = 0; j < n; j++) {
            parts.add(0, c[j], x[j]);
            parts.add(1, hx.value(j), x[j] / 2);
        }
        return parts;
    }

    private Sums gradient(double[] x) {
        Sums gradient = new Sums(n).plus(problem.hessian(), x);
        for (int j = 0; j < n; j++) {
            gradient.add(j, 1, c[j]);
        }
        return gradient;
    }

    private Sums constraints(double[] x) {
        Sums values = new Sums(m + n).plus(a, x);
        for (int j = 0; j < n; j++) {
            values.add(m + j, 1, x[j]);
        }
        return values;
    }

    /** The bound that a multiplier of this sign belongs to when minimizing. */
    private double bound(int k, double multiplier) {
        return multiplier == 0 ? 0 : multiplier > 0 ? lower[k] : upper[k];
    }

    private double[] supported(double[] w) {
        double[] kept = new double[w.length];
        Arrays.setAll(kept, k -> Double.isFinite(bound(k, sense * w[k])) ? w[k] : 0);
        return kept;
    }

    /** The worst of the errors of the constraints from {@code first} on. */
    private Worst worst(double[] errors, int first) {
        return Worst.of(
                first,
                m + n,
                k -> errors[k - first],
                k -> k < m ? "row " + problem.rowName(k) : "variable " + problem.variableName(k - m));
    }

    private static double[] joined(double[] rows, double[] variables) {
        double[] both = Arrays.copyOf(rows, rows.length + variables.length);
        System.arraycopy(variables, 0, both, rows.length, variables.length);
        return both;
    }
}
