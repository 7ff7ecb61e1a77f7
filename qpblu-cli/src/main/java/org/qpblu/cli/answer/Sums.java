package org.qpblu.cli.answer;

import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** A vector of sums of products in twice the working precision, each with the sum of its terms' magnitudes. */
final class Sums {
    /** A sum this small beside its terms is zero, but for the rounding of the data and of the answer. */
    static final double VANISHED = 0x1p-46;

    /** A sum this small beside its terms may be all rounding error, and proves nothing. */
    static final double UNCLEAR = 1e-12;

    private final double[] high;
    private final double[] low;
    private final double[] magnitude;

    Sums(int count) {
        high = new double[count];
        low = new double[count];
        magnitude = new double[count];
    }

    /** Adds a b to sum k, and keeps the rounding errors of the product and of the addition. */
    void add(int k, double a, double b) {
        double product = a * b;
        double sum = high[k] + product;
        double absorbed = sum - high[k];
        low[k] += Math.fma(a, b, -product) + ((high[k] - (sum - absorbed)) + (product - absorbed));
        high[k] = sum;
        magnitude[k] += Math.abs(product);
    }

    /** Adds Ax. */
    Sums plus(SparseMatrix a, double[] x) {
        for (int j = 0; j < a.columns(); j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                add(a.rowIndex(e), a.value(e), x[j]);
            }
        }
        return this;
    }

    /** Adds Hx. */
    Sums plus(SymmetricMatrix h, double[] x) {
        SparseMatrix lower = h.lowerTriangle();
        for (int j = 0; j < lower.columns(); j++) {
            for (int e = lower.columnStart(j); e < lower.columnStart(j + 1); e++) {
                if (lower.rowIndex(e) != j) {
                    add(j, lower.value(e), x[lower.rowIndex(e)]);
                }
            }
        }
        return plus(lower, x);
    }

    /** Subtracts A'y. */
    Sums minusTransposed(SparseMatrix a, double[] y) {
        for (int j = 0; j < a.columns(); j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                add(j, -a.value(e), y[a.rowIndex(e)]);
            }
        }
        return this;
    }

    double value(int k) {
        return high[k] + low[k];
    }

    /** Sum k minus a number, without the cancellation of subtracting from the rounded sum. */
    double above(int k, double number) {
        return high[k] - number + low[k];
    }

    double magnitude(int k) {
        return magnitude[k];
    }

    /** The magnitude of sum k over that of its terms; NaN after an overflow. */
    double share(int k) {
        if (magnitude[k] == Double.POSITIVE_INFINITY) {
            return Double.NaN;
        }
        return magnitude[k] == 0 ? 0 : Math.abs(value(k)) / magnitude[k];
    }

    /** What a residual of sum k is measured against. */
    double scale(int k) {
        return Math.max(1, magnitude[k]);
    }
}
