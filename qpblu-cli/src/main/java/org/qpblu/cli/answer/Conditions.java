package org.qpblu.cli.answer;

import java.util.Arrays;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;

/**
 * Measures vectors against the conditions of optimality, infeasibility and unboundedness. It shares no code with the
 * solver, so that it can catch the solver's mistakes.
 *
 * <p>Constraints 0 to m - 1 are the rows, and m + j is the pair of bounds on variable j.
 */
final class Conditions {
    /** A sum this small beside its terms may be all rounding error, and proves nothing. */
    private static final double ROUNDING = 1e-12;

    /**
     * The largest of some errors.
     *
     * @param place the row or variable that has it; empty if the error is 0
     */
    record Worst(double error, String place) {}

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
        double[] w = supported(joined(y, z), sense);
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
        double[] w = supported(joined(y, z), sense);
        Sums values = constraints(x);
        double gap = 0;
        for (int k = 0; k < m + n; k++) {
            gap += Math.abs(w[k] * values.above(k, bound(k, sense * w[k])));
        }
        Sums parts = objectiveParts(x);
        return gap / Math.max(1, Math.abs(parts.value(0)) + Math.abs(parts.value(1)));
    }

    /**
     * How far y is from a Farkas certificate. With z = -A'y, a feasible x has 0 = y'Ax + z'x, which is at least the sum
     * of each multiplier times its bound; so that sum must be positive, and no entry of z may lack its bound.
     */
    double infeasibility(double[] y) {
        double[] w = supported(joined(y, new double[n]), 1);
        double largestY = largest(w);
        Sums z = new Sums(n).minusTransposed(a, w);
        for (int j = 0; j < n; j++) {
            w[m + j] = z.value(j);
        }
        w = supported(w, 1);
        Sums margin = new Sums(1);
        for (int k = 0; k < m + n; k++) {
            margin.add(0, w[k], bound(k, w[k]));
        }
        if (!(margin.value(0) > ROUNDING * margin.magnitude(0))) {
            return Double.POSITIVE_INFINITY;
        }
        double[] columnSizes = columnSizes(a);
        double error = 0;
        for (int j = 0; j < n; j++) {
            if (w[m + j] != z.value(j)) {
                error = Math.max(error, Math.abs(z.value(j)) / Math.min(margin.value(0), columnSizes[j] * largestY));
            }
        }
        return error;
    }

    /** How far x + t ray is from staying feasible and improving without end as t grows. */
    double unboundedness(double[] x, double[] ray) {
        double length = largest(ray);
        if (!(length > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] p = Arrays.stream(ray).map(entry -> entry / length).toArray();
        Sums rates = constraints(p);
        double[] rowSizes = columnSizes(a.transpose());
        double error = primal(x).error();
        for (int k = 0; k < m + n; k++) {
            double rate = rates.value(k);
            if (rate != 0 && Double.isFinite(bound(k, -rate))) {
                error = Math.max(error, Math.abs(rate) / (k < m ? rowSizes[k] : 1));
            }
        }
        double largestH = largest(problem.hessian().lowerTriangle().values());
        double curvature = largestH == 0 ? 0 : 2 * sense * objectiveParts(p).value(1) / largestH;
        if (curvature < -ROUNDING) {
            return error;
        }
        Sums hp = new Sums(n).plus(problem.hessian(), p);
        Sums slope = new Sums(1);
        for (int j = 0; j < n; j++) {
            slope.add(0, c[j], p[j]);
            slope.add(0, hp.value(j), x[j]);
        }
        boolean descends = sense * slope.value(0) < -ROUNDING * slope.magnitude(0);
        return descends ? Math.max(error, Math.sqrt(Math.max(curvature, 0))) : Double.POSITIVE_INFINITY;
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

    private double[] supported(double[] w, double sign) {
        double[] kept = new double[w.length];
        Arrays.setAll(kept, k -> Double.isFinite(bound(k, sign * w[k])) ? w[k] : 0);
        return kept;
    }

    /** The worst of the errors of the constraints from {@code first} on. NaN is worse than any number. */
    private Worst worst(double[] errors, int first) {
        double error = 0;
        int at = -1;
        for (int k = 0; k < errors.length; k++) {
            double candidate = Double.isNaN(errors[k]) ? Double.POSITIVE_INFINITY : errors[k];
            if (candidate > error) {
                error = candidate;
                at = first + k;
            }
        }
        if (at < 0) {
            return new Worst(0, "");
        }
        return new Worst(error, at < m ? "row " + problem.rowName(at) : "variable " + problem.variableName(at - m));
    }

    private static double[] columnSizes(SparseMatrix matrix) {
        double[] sizes = new double[matrix.columns()];
        for (int j = 0; j < sizes.length; j++) {
            for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
                sizes[j] = Math.max(sizes[j], Math.abs(matrix.value(e)));
            }
        }
        return sizes;
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    private static double[] joined(double[] rows, double[] variables) {
        double[] both = Arrays.copyOf(rows, rows.length + variables.length);
        System.arraycopy(variables, 0, both, rows.length, variables.length);
        return both;
    }
}
