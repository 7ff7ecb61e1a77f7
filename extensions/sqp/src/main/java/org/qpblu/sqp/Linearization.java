package org.qpblu.sqp;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;

/** A point with the scaled gradient and Jacobian there. */
record Linearization(Point point, double[] gradient, SparseMatrix jacobian) {
    /** The share of its terms by which a function is expected to be wrong. */
    private static final double ROUNDING = 1e-15;

    double[] x() {
        return point.x();
    }

    double f() {
        return point.f();
    }

    double[] c() {
        return point.c();
    }

    double h() {
        return point.h();
    }

    /** The gradient of weight f - y'c. */
    double[] lagrangianGradient(double weight, double[] y) {
        double[] sums = new double[gradient.length];
        for (int j = 0; j < sums.length; j++) {
            double sum = weight * gradient[j];
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                sum -= jacobian.value(k) * y[jacobian.rowIndex(k)];
            }
            sums[j] = sum;
        }
        return sums;
    }

    /** The magnitudes of the products in each entry of {@link #lagrangianGradient}, added up. */
    double[] gradientTerms(double weight, double[] y) {
        double[] sums = new double[gradient.length];
        for (int j = 0; j < sums.length; j++) {
            double sum = Math.abs(weight * gradient[j]);
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                sum += Math.abs(jacobian.value(k) * y[jacobian.rowIndex(k)]);
            }
            sums[j] = sum;
        }
        return sums;
    }

    /** The sum of |J_ij x_j| in each row, which stands for the size of the terms of c_i. */
    double[] rowTerms() {
        double[] x = x();
        double[] sums = new double[jacobian.rows()];
        for (int j = 0; j < x.length; j++) {
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                sums[jacobian.rowIndex(k)] += Math.abs(jacobian.value(k) * x[j]);
            }
        }
        return sums;
    }

    /** The violation that rounding alone may cause near this point. */
    double violationNoise() {
        return ROUNDING * Arrays.stream(rowTerms()).sum();
    }

    /** The rise of f that a step may cause which only takes rounding errors off the rows. */
    double objectiveNoise() {
        double sum = 0;
        for (int j = 0; j < gradient.length; j++) {
            sum += Math.abs(gradient[j] * x()[j]);
        }
        return jacobian.rows() == 0 ? 0 : ROUNDING * sum;
    }

    /** c + Jd. */
    double[] rowsAfter(double[] d) {
        return Vectors.plus(c(), 1, jacobian.multiply(d));
    }
}
