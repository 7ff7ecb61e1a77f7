package org.qpblu.sqp;

import java.util.Objects;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sqp.NonlinearProgram.Pattern;

/**
 * The only caller of the user's program. It scales f and each row by a power of two, which adds no rounding error,
 * counts the calls, and turns every failure of an evaluation into an {@link EvaluationException}.
 */
final class ScaledProgram {
    final int n;
    final int m;

    private final NonlinearProgram program;
    private final Budget budget;
    private final Pattern jacobianPattern;
    private final Sparsity jacobianSparsity;
    private double objectiveScale = 1;
    private double[] rowScales;
    private Ranges bounds;
    private Ranges rowBounds;

    ScaledProgram(NonlinearProgram program, Budget budget) {
        this.program = Objects.requireNonNull(program, "program");
        this.budget = budget;
        n = program.variables();
        m = program.rows();
        if (n < 0 || m < 0) {
            throw new IllegalArgumentException("the program has " + n + " variables and " + m + " rows");
        }
        jacobianPattern = program.jacobianPattern();
        jacobianSparsity = Sparsity.ofJacobian(jacobianPattern, m, n);
        rowScales = Vectors.filled(m, 1);
        bounds = Ranges.free(n);
        rowBounds = Ranges.free(m);
    }

    /** Asks for the bounds again, since they may change between solves. */
    void readBounds() {
        Ranges onX = Ranges.free(n);
        Ranges onRows = Ranges.free(m);
        program.bounds(onX.lower(), onX.upper(), onRows.lower(), onRows.upper());
        onX.validate("lower", "upper");
        onRows.validate("rowLower", "rowUpper");
        bounds = onX;
        rowBounds = new Ranges(scaledRows(onRows.lower(), 1), scaledRows(onRows.upper(), 1));
    }

    /** Sets the scales of a program that has had none, and returns the same point in them. */
    Linearization scale(double objective, double[] rows, Linearization at) {
        objectiveScale = objective;
        rowScales = rows;
        readBounds();
        double[] c = scaledRows(at.c(), 1);
        double[] values = at.jacobian().values();
        for (int k = 0; k < values.length; k++) {
            values[k] *= rows[at.jacobian().rowIndex(k)];
        }
        return new Linearization(
                new Point(at.x(), objective * at.f(), c, rowBounds.violation(c)),
                Vectors.times(objective, at.gradient()),
                at.jacobian().withValues(values));
    }

    Ranges bounds() {
        return bounds;
    }

    Ranges rowBounds() {
        return rowBounds;
    }

    double objectiveScale() {
        return objectiveScale;
    }

    double rowScale(int i) {
        return rowScales[i];
    }

    double[] unscaledMultipliers(double[] y) {
        return scaledRows(y, 1 / objectiveScale);
    }

    double[] scaledMultipliers(double[] y) {
        double[] scaled = new double[m];
        for (int i = 0; i < m; i++) {
            scaled[i] = y[i] * objectiveScale / rowScales[i];
        }
        return scaled;
    }

    private double[] scaledRows(double[] values, double factor) {
        double[] scaled = new double[m];
        for (int i = 0; i < m; i++) {
            scaled[i] = values[i] * rowScales[i] * factor;
        }
        return scaled;
    }

    /** The functions at x + d. A variable that the step takes to a bound lands on it exactly. */
    Point evaluate(double[] from, double[] d) {
        double[] x = new double[n];
        for (int j = 0; j < n; j++) {
            double lower = bounds.lower()[j];
            double upper = bounds.upper()[j];
            x[j] = d[j] <= lower - from[j] ? lower : d[j] >= upper - from[j] ? upper : from[j] + d[j];
        }
        return evaluate(bounds.nearest(x));
    }

    Point evaluate(double[] x) {
        budget.counts().evaluations++;
        double[] f = new double[1];
        double[] c = new double[m];
        call("objective", f, () -> f[0] = objectiveScale * program.objective(x.clone()));
        call("constraints", c, () -> program.constraints(x.clone(), c));
        double[] scaled = scaledRows(c, 1);
        return new Point(x, f[0], scaled, rowBounds.violation(scaled));
    }

    Linearization differentiate(Point point) {
        budget.counts().gradients++;
        double[] gradient = new double[n];
        double[] values = new double[jacobianPattern.rows().length];
        call("gradient", gradient, () -> program.gradient(point.x().clone(), gradient));
        call("jacobian", values, () -> program.jacobian(point.x().clone(), values));
        for (int k = 0; k < values.length; k++) {
            values[k] *= rowScales[jacobianPattern.rows()[k]];
        }
        SparseMatrix jacobian = jacobianSparsity.matrix(values);
        return new Linearization(point, Vectors.times(objectiveScale, gradient), jacobian);
    }

    /** The values of the Hessian of weight f - y'c, in the order of the program's pattern of so many entries. */
    double[] hessian(double[] x, double weight, double[] y, int entries) {
        budget.counts().hessians++;
        double[] values = new double[entries];
        call("hessian", values, () -> program.hessian(x.clone(), weight * objectiveScale, scaledRows(y, 1), values));
        return values;
    }

    double[] hessianProduct(double[] x, double weight, double[] y, double[] v) {
        budget.counts().hessians++;
        double[] product = new double[n];
        call(
                "hessianProduct",
                product,
                () -> program.hessianProduct(x.clone(), weight * objectiveScale, scaledRows(y, 1), v.clone(), product));
        return product;
    }

    private static void call(String method, double[] result, Runnable evaluation) {
        try {
            evaluation.run();
        } catch (RuntimeException e) {
            throw new EvaluationException(method + " throws " + e, e);
        }
        int k = Vectors.firstNotFinite(result);
        if (k >= 0) {
            String place = result.length > 1 ? " at index " + k : "";
            throw new EvaluationException(method + " gives " + result[k] + place, null);
        }
    }
}
