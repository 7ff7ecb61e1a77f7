package org.qpblu.check;

import java.util.Arrays;
import org.qpblu.data.DenseCopy;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * The linear part of the optimality conditions at an answer, and its objective. Equation j is entry j of
 * Hx + c - A'y - z, and equation n + i is row i of Ax, with the term of any dual regularization.
 */
final class Equations {
    /** An entry of Hx below this share of its terms may be the error of an x in the null space. */
    private static final double CANCELLED = 1e-9;

    private static final Sums NO_PARTS = new Sums(0);

    /** Hx + c - A'y - z. */
    final Sums stationarity;

    final Sums rows;

    /** |c| + |Hx|, but for entries of Hx that have cancelled. */
    final double[] force;

    /** c'x. */
    double linear;

    /** x'Hx/2. */
    double quadratic;

    /** Both, and the offset. */
    double objective;

    /** The sum of the magnitudes of the products in c'x and x'Hx. */
    double objectiveTerms;

    private final UserData data;
    private final Answer answer;
    private Sums parts = NO_PARTS;
    private final DenseCopy denseHessian;
    private final DenseCopy denseRows;

    Equations(UserData data, Answer answer, DenseCopy denseRows) {
        this.data = data;
        this.answer = answer;
        this.denseRows = denseRows;
        denseHessian = DenseCopy.ofHessian(data);
        stationarity = new Sums(data.n);
        rows = new Sums(data.m);
        force = new double[data.n];
    }

    /** The sum of the magnitudes of the products in equation e. */
    double terms(int e) {
        // One access for both cases. The compiler would hoist the range check of each, fail it, and compile again.
        return (e < data.n ? stationarity : rows).terms[e < data.n ? e : e - data.n];
    }

    /** Evaluates in the working precision. */
    void evaluate() {
        stationarity.clear();
        rows.clear();
        double[] x = answer.x();
        double[] sum = stationarity.high;
        double[] terms = stationarity.terms;
        SparseMatrix h = data.hessian.lowerTriangle();
        if (denseHessian.holds()) {
            denseHessian.addProduct(x, sum, terms);
        } else {
            addSymmetricProduct(h, x, sum, terms);
        }
        stationarity.addUnstored(data, x);
        double[] cost = data.cost;
        double[] z = answer.z();
        double costs = 0;
        double curvature = 0;
        double magnitude = 0;
        for (int j = 0; j < x.length; j++) {
            double gradientTerms = terms[j] + Math.abs(cost[j]);
            costs += cost[j] * x[j];
            curvature += sum[j] * x[j];
            magnitude += Math.abs(x[j]) * gradientTerms;
            force[j] = forceOf(cost[j], sum[j], terms[j]);
            sum[j] += cost[j] - z[j];
            terms[j] = gradientTerms + Math.abs(z[j]);
        }
        linear = costs;
        quadratic = curvature / 2;
        objective = data.offset + linear + quadratic;
        objectiveTerms = magnitude;
        addRowProducts(x, answer.y(), sum, terms);
        addRegularization(answer.y());
    }

    private static double forceOf(double cost, double curving, double terms) {
        return Math.abs(cost) + (Math.abs(curving) > CANCELLED * terms ? Math.abs(curving) : 0);
    }

    private static void addSymmetricProduct(SparseMatrix h, double[] x, double[] sum, double[] terms) {
        for (int j = 0; j < x.length; j++) {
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
                terms[i] += Math.abs(down);
            }
            sum[j] += total;
            terms[j] += magnitude;
        }
    }

    /** Forms Ax, and subtracts A'y from {@code sum}. */
    private void addRowProducts(double[] x, double[] y, double[] sum, double[] terms) {
        SparseMatrix a = data.rows;
        double[] rowSum = rows.high;
        double[] rowTerms = rows.terms;
        if (denseRows.holds()) {
            denseRows.addProduct(x, rowSum, rowTerms);
            denseRows.subtractTransposed(y, sum, terms);
            return;
        }
        for (int j = 0; data.m > 0 && j < data.n; j++) {
            double xj = x[j];
            double total = sum[j];
            double magnitude = terms[j];
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                int i = a.rowIndex(e);
                double across = a.value(e) * y[i];
                double down = a.value(e) * xj;
                total -= across;
                magnitude += Math.abs(across);
                rowSum[i] += down;
                rowTerms[i] += Math.abs(down);
            }
            sum[j] = total;
            terms[j] = magnitude;
        }
    }

    private void addRegularization(double[] y) {
        double mu = data.sense * data.dualRegularization;
        for (int i = 0; mu != 0 && i < data.m; i++) {
            rows.add(i, mu, y[i]);
            rows.add(i, -mu, data.dualCenter[i]);
        }
    }

    /**
     * After {@link #evaluatePrecisely}: how far the rounding of sums, and of x itself, may have moved the objective.
     */
    double unresolved() {
        double sum = parts.lows[0] + parts.lows[1];
        double rounded = 0;
        for (int j = 0; j < data.n; j++) {
            sum += stationarity.lows[j] * Math.abs(answer.x()[j]);
            rounded += answer.isExtended() ? data.curvature(j) * answer.xLow()[j] * answer.xLow()[j] : 0;
        }
        for (int i = 0; i < data.m; i++) {
            sum += rows.lows[i] * Math.abs(answer.y()[i]);
        }
        return Math.ulp(1.0) * sum + rounded;
    }

    /** Evaluates in twice the working precision. */
    void evaluatePrecisely() {
        if (parts.high.length == 0) {
            parts = new Sums(3);
        }
        Arrays.fill(stationarity.lows, 0);
        Arrays.fill(rows.lows, 0);
        Arrays.fill(parts.lows, 0);
        stationarity.clear();
        rows.clear();
        parts.clear();
        double[] x = answer.x();
        stationarity.addHessian(data, x);
        for (int j = 0; j < data.n; j++) {
            force[j] = forceOf(data.cost[j], stationarity.value(j), stationarity.terms[j]);
            parts.add(0, data.cost[j], x[j]);
            parts.add(1, stationarity.high[j], x[j] / 2);
            parts.add(1, stationarity.low[j], x[j] / 2);
            stationarity.add(j, 1, data.cost[j]);
            stationarity.add(j, -1, answer.z()[j]);
        }
        linear = parts.value(0);
        quadratic = parts.value(1);
        parts.add(2, 1, data.offset);
        for (int part = 0; part < 2; part++) {
            parts.add(2, 1, parts.high[part]);
            parts.add(2, 1, parts.low[part]);
        }
        objective = parts.value(2);
        stationarity.subtractTransposed(data.rows, answer.y());
        rows.addProduct(data.rows, x);
        addRegularization(answer.y());
    }

    /** After {@link #evaluatePrecisely}, moves the equations to the unrounded point of an extended answer. */
    void addLowParts() {
        stationarity.addHessian(data, answer.xLow());
        stationarity.subtractTransposed(data.rows, answer.yLow());
        rows.addProduct(data.rows, answer.xLow());
        for (int i = 0; data.dualRegularization != 0 && i < data.m; i++) {
            rows.add(i, data.sense * data.dualRegularization, answer.yLow()[i]);
        }
    }
}
