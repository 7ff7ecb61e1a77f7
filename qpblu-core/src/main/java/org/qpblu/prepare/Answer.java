package org.qpblu.prepare;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SparseMatrix;

/**
 * A candidate answer in the caller's terms, and its measure against the optimality conditions. The measure reads only
 * the caller's own data, so no fault in scaling or in the factors can make a wrong point pass.
 */
public final class Answer {
    /** Covers the rounding error of a plain sum, relative to the magnitudes of its terms. */
    private static final double PLAIN_SUM_ERROR = 1e-14;

    private final Source source;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final double[] ray;
    private final double[] sum;
    private final double[] size;
    private final double[] rowSum;
    private final double[] rowSize;
    private final double[] low;
    private final DenseCopy denseHessian = new DenseCopy(true);
    private final DenseCopy denseRows = new DenseCopy(false);
    private double objective;
    private double penalty;
    private double objectiveSize;
    private double primal;
    private double dual;
    private double gap;

    /** A zero answer to a problem, which it follows as that changes. */
    public Answer(Source source) {
        this.source = source;
        x = new double[source.n];
        y = new double[source.m];
        z = new double[source.n];
        ray = new double[source.n];
        sum = new double[source.n];
        size = new double[source.n];
        rowSum = new double[source.m];
        rowSize = new double[source.m];
        low = new double[source.m];
    }

    /** The point; not a copy. */
    public double[] x() {
        return x;
    }

    /** The row multipliers; not a copy. */
    public double[] y() {
        return y;
    }

    /** The bound multipliers; not a copy. */
    public double[] z() {
        return z;
    }

    /** The unbounded direction; not a copy. */
    public double[] ray() {
        return ray;
    }

    /** The objective, as last measured. */
    public double objective() {
        return objective + source.sense * penalty;
    }

    /** The largest relative violation of a constraint, as last measured. */
    public double primal() {
        return primal;
    }

    /** The largest relative entry of Hx + c - A'y - z, as last measured. */
    public double dual() {
        return dual;
    }

    /** The relative complementarity gap, as last measured. */
    public double gap() {
        return gap;
    }

    /** What the dual residual of variable k, or the violation of row {@code k - n}, was divided by. */
    public double size(int k) {
        return Math.max(1, k < source.n ? size[k] : rowSize[k - source.n]);
    }

    /** Measures the answer, and returns the worst of the three residuals; NaN if anything is not finite. */
    public double measure(double tolerance) {
        multiplyByHessian();
        measureObjective();
        measureStationarity();
        double doubt = measureConstraints();
        if (gap + doubt > tolerance && gap - doubt <= tolerance) {
            recomputeRows();
            measureConstraints();
        }
        return Double.isFinite(objective) ? Math.max(primal, Math.max(dual, gap)) : Double.NaN;
    }

    private void multiplyByHessian() {
        Arrays.fill(sum, 0);
        Arrays.fill(size, 0);
        SparseMatrix h = source.hessian.lowerTriangle();
        if (denseHessian.holds(h)) {
            denseHessian.addProduct(x, sum, size);
        } else {
            addProduct(h);
        }
        addUpdates();
        if (source.operator != null) {
            // Its terms are unknown, and at least as large as their sum.
            double[] product = source.operator.times(x);
            for (int j = 0; j < source.n; j++) {
                sum[j] += product[j];
                size[j] += Math.abs(product[j]);
            }
        }
    }

    private void addProduct(SparseMatrix h) {
        for (int j = 0; j < source.n; j++) {
            int e = h.columnStart(j);
            int end = h.columnStart(j + 1);
            double xj = x[j];
            double total = e < end && h.rowIndex(e) == j ? h.value(e++) * xj : 0;
            double magnitude = Math.abs(total);
            for (; e < end; e++) {
                int i = h.rowIndex(e);
                double across = h.value(e) * x[i];
                double down = h.value(e) * xj;
                total += across;
                magnitude += Math.abs(across);
                sum[i] += down;
                size[i] += Math.abs(down);
            }
            sum[j] += total;
            size[j] += magnitude;
        }
    }

    private void addUpdates() {
        for (int term = 0; term < source.updates.count(); term++) {
            double[] t = source.updates.vector(term);
            double along = source.updates.sign(term) * Dense.dot(t, x, 0, source.n);
            double terms = source.updates.magnitude(term, x);
            for (int j = 0; j < source.n; j++) {
                sum[j] += along * t[j];
                size[j] += terms * Math.abs(t[j]);
            }
        }
    }

    private void measureObjective() {
        double linear = Dense.dot(source.cost, x, 0, source.n);
        double quadratic = Dense.dot(sum, x, 0, source.n) / 2;
        objective = source.offset + linear + quadratic;
        objectiveSize = Math.max(1, Math.abs(linear) + Math.abs(quadratic));
    }

    /** Finishes Hx + c - A'y - z, and forms Ax. */
    private void measureStationarity() {
        Arrays.fill(rowSum, 0);
        Arrays.fill(rowSize, 0);
        Arrays.fill(low, 0);
        if (denseRows.holds(source.rows)) {
            denseRows.addProduct(x, rowSum, rowSize);
            for (int i = 0; i < source.m; i++) {
                if (y[i] != 0) {
                    denseRows.addRow(i, -y[i], sum, size);
                }
            }
        } else {
            addBothProducts(source.rows);
        }
        double worst = 0;
        boolean finite = true;
        for (int j = 0; j < source.n; j++) {
            double miss = Math.abs(sum[j] + source.cost[j] - z[j]);
            double terms = size[j] + Math.abs(source.cost[j]) + Math.abs(z[j]);
            size[j] = terms;
            finite &= terms < Double.POSITIVE_INFINITY;
            if (!(miss <= worst || miss <= worst * terms)) {
                worst = Math.max(worst, miss / Math.max(1, terms));
            }
        }
        dual = finite ? worst : Double.NaN;
    }

    private void addBothProducts(SparseMatrix a) {
        for (int j = 0; j < source.n; j++) {
            double xj = x[j];
            double total = sum[j];
            double magnitude = size[j];
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                int i = a.rowIndex(e);
                double across = a.value(e) * y[i];
                double down = a.value(e) * xj;
                total -= across;
                magnitude += Math.abs(across);
                rowSum[i] += down;
                rowSize[i] += Math.abs(down);
            }
            sum[j] = total;
            size[j] = magnitude;
        }
    }

    /** Forms Ax again with compensated sums, for when large multipliers magnify the rounding of plain ones. */
    private void recomputeRows() {
        SparseMatrix a = source.rows;
        int n = source.n;
        Arrays.fill(rowSum, 0);
        for (int j = 0; j < n; j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                int i = a.rowIndex(e);
                double term = a.value(e) * x[j];
                double total = rowSum[i] + term;
                low[i] += Dense.sumError(rowSum[i], term, total);
                rowSum[i] = total;
            }
        }
    }

    /** Measures violations and the gap, and returns how far plain sums may have moved the gap. */
    private double measureConstraints() {
        primal = 0;
        gap = 0;
        for (int j = 0; j < source.n; j++) {
            if (z[j] != 0 || x[j] < source.lower[j] || x[j] > source.upper[j]) {
                measureConstraint(j, x[j] - source.lower[j], source.upper[j] - x[j], z[j], Math.abs(x[j]));
            }
        }
        double mu = source.dualRegularization;
        double doubt = 0;
        penalty = 0;
        for (int i = 0; i < source.m; i++) {
            if (!(rowSize[i] < Double.POSITIVE_INFINITY)) {
                // Terms that overflow would make any violation look small.
                primal = Double.NaN;
            }
            int k = source.n + i;
            double extra = mu == 0 ? low[i] : low[i] + source.sense * mu * (y[i] - source.dualCenter[i]);
            double overLower = (rowSum[i] - source.lower[k]) + extra;
            double underUpper = (source.upper[k] - rowSum[i]) - extra;
            if (y[i] != 0 || overLower < 0 || underUpper < 0) {
                penalty += measureConstraint(k, overLower, underUpper, y[i], rowSize[i]) + mu * y[i] * y[i] / 2;
                doubt += Math.abs(y[i]) * rowSize[i];
            }
        }
        double wholeSize = Math.max(objectiveSize, penalty);
        gap /= wholeSize;
        return PLAIN_SUM_ERROR * doubt / wholeSize;
    }

    /** Adds one constraint to the violation and the gap, and returns its elastic cost. */
    private double measureConstraint(int k, double overLower, double underUpper, double multiplier, double terms) {
        double violation = -Math.min(overLower, underUpper);
        double distance = source.sense * multiplier > 0 ? overLower : underUpper;
        double pull = Math.abs(multiplier);
        double weight = source.weight[k];
        if (weight < Double.POSITIVE_INFINITY && violation > 0) {
            // The gap of the l1 penalty: zero when the multiplier has reached the weight on the violated side.
            gap += Math.abs(weight * violation + (pull == 0 ? 0 : pull * distance));
            return weight * violation;
        }
        if (violation > 0) {
            primal = Math.max(primal, violation / Math.max(1, terms));
        }
        if (pull != 0) {
            gap += pull * Math.abs(distance);
        }
        return 0;
    }
}
