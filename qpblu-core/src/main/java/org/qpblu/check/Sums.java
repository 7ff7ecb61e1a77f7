package org.qpblu.check;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Operator;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * A vector of sums of products in twice the working precision (Ogita, Rump and Oishi, "Accurate sum and dot
 * product"). Each comes with its <em>terms</em>: the sum of the magnitudes of its products.
 */
final class Sums {
    /** The terms of an operator are estimated from so many further products. */
    private static final int PROBES = 2;

    final double[] high;
    final double[] low;
    final double[] terms;

    /** The low parts that each sum has passed through, added up. Their rounding is all of its error. */
    final double[] lows;

    Sums(int count) {
        high = new double[count];
        low = new double[count];
        terms = new double[count];
        lows = new double[count];
    }

    void clear() {
        for (int k = 0; k < high.length; k++) {
            high[k] = 0;
            low[k] = 0;
            terms[k] = 0;
        }
    }

    double value(int k) {
        return high[k] + low[k];
    }

    /** Sum k less a number, without the error of rounding the sum first. */
    double minus(int k, double number) {
        return (high[k] - number) + low[k];
    }

    /** Adds a b to sum k. */
    void add(int k, double a, double b) {
        double product = a * b;
        double sum = high[k] + product;
        low[k] += Dense.sumError(high[k], product, sum) + Math.fma(a, b, -product);
        lows[k] += Math.abs(low[k]);
        high[k] = sum;
        terms[k] += Math.abs(product);
    }

    /** Adds Ax. */
    void addProduct(SparseMatrix a, double[] x) {
        for (int j = 0; j < a.columns(); j++) {
            for (int e = a.columnStart(j), end = x[j] == 0 ? 0 : a.columnStart(j + 1); e < end; e++) {
                add(a.rowIndex(e), a.value(e), x[j]);
            }
        }
    }

    /** Subtracts A'y. */
    void subtractTransposed(SparseMatrix a, double[] y) {
        for (int j = 0; j < a.columns(); j++) {
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                if (y[a.rowIndex(e)] != 0) {
                    add(j, -a.value(e), y[a.rowIndex(e)]);
                }
            }
        }
    }

    /** Adds Hx. */
    void addHessian(UserData data, double[] x) {
        SparseMatrix h = data.hessian.lowerTriangle();
        addProduct(h, x);
        for (int j = 0; j < data.n; j++) {
            for (int e = h.columnStart(j), end = h.columnStart(j + 1); e < end; e++) {
                if (h.rowIndex(e) != j && x[h.rowIndex(e)] != 0) {
                    add(j, h.value(e), x[h.rowIndex(e)]);
                }
            }
        }
        addUnstored(data, x);
    }

    /** Adds the product of x with the low-rank part of H and with its operator. */
    void addUnstored(UserData data, double[] x) {
        for (int term = 0; term < data.updates.count(); term++) {
            double[] t = data.updates.vector(term);
            double along = 0;
            double alongLow = 0;
            for (int j = 0; j < data.n; j++) {
                double product = t[j] * x[j];
                alongLow += Dense.sumError(along, product, along + product) + Math.fma(t[j], x[j], -product);
                along += product;
            }
            double sign = data.updates.sign(term);
            double cancelled = data.updates.magnitude(term, x) - Math.abs(along);
            for (int j = 0; j < data.n; j++) {
                add(j, sign * t[j], along);
                low[j] += sign * t[j] * alongLow;
                terms[j] += Math.abs(t[j]) * cancelled;
            }
        }
        if (data.operator != null) {
            addOperator(data.operator, x);
        }
    }

    /** The terms of an operator are unknown, but no product with other signs in x can exceed them. */
    private void addOperator(Operator operator, double[] x) {
        double[] product = operator.times(x).clone();
        double[] largest = Arrays.stream(product).map(Math::abs).toArray();
        double[] flipped = new double[x.length];
        for (int probe = 0; probe < PROBES; probe++) {
            int first = probe * x.length;
            Arrays.setAll(flipped, j -> Math.copySign(x[j], Dense.irregular(first + j)));
            double[] response = operator.times(flipped);
            Arrays.setAll(largest, j -> Math.max(largest[j], Math.abs(response[j])));
        }
        for (int j = 0; j < x.length; j++) {
            add(j, 1, product[j]);
            terms[j] += largest[j] - Math.abs(product[j]);
        }
    }
}
