package org.qpblu;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** A problem in plain arrays that tests may edit. Constraint k is variable k if {@code k < n}, else row k - n. */
final class DenseQp {
    static final double INF = Double.POSITIVE_INFINITY;

    final int n;
    final int m;
    final double[][] h;
    final double[][] a;
    final double[] c;
    final double[] lower;
    final double[] upper;
    double offset;
    boolean maximize;

    /** A problem with zero matrices and no bounds. */
    DenseQp(int n, int m) {
        this.n = n;
        this.m = m;
        h = new double[n][n];
        a = new double[m][n];
        c = new double[n];
        lower = filled(n + m, -INF);
        upper = filled(n + m, INF);
    }

    static double[] filled(int length, double value) {
        double[] array = new double[length];
        Arrays.fill(array, value);
        return array;
    }

    static int[] indices(int count) {
        return IntStream.range(0, count).toArray();
    }

    /** The rows as a matrix, which has the given number of columns even if there are no rows. */
    static SparseMatrix sparse(double[][] rows, int columns) {
        return rows.length == 0 || columns == 0
                ? SparseMatrix.zero(rows.length, columns)
                : SparseMatrix.fromDense(rows);
    }

    double sense() {
        return maximize ? -1 : 1;
    }

    double[] variablePart(double[] all) {
        return Arrays.copyOf(all, n);
    }

    double[] rowPart(double[] all) {
        return Arrays.copyOfRange(all, n, n + m);
    }

    SymmetricMatrix hessian() {
        return SymmetricMatrix.fromFull(sparse(h, n));
    }

    Problem problem() {
        return Problem.builder(n)
                .hessian(hessian())
                .linear(c)
                .offset(offset)
                .rows(sparse(a, n), rowPart(lower), rowPart(upper))
                .bounds(variablePart(lower), variablePart(upper))
                .maximize(maximize)
                .build();
    }

    void bound(int k, double low, double high) {
        lower[k] = low;
        upper[k] = high;
    }

    double[] normal(int k) {
        if (k >= n) {
            return a[k - n].clone();
        }
        double[] unit = new double[n];
        unit[k] = 1;
        return unit;
    }

    double value(int k, double[] x) {
        return k < n ? x[k] : Optimality.dot(a[k - n], x);
    }

    double[] hessianTimes(double[] x) {
        return Arrays.stream(h).mapToDouble(row -> Optimality.dot(row, x)).toArray();
    }

    double objective(double[] x) {
        return offset + Optimality.dot(c, x) + Optimality.dot(hessianTimes(x), x) / 2;
    }

    /** Adds {@code weight * (u v' + v u') / 2} to H. */
    void addToHessian(double weight, double[] u, double[] v) {
        for (int i = 0; i < n; i++) {
            if (u[i] != 0 || v[i] != 0) {
                for (int j = 0; j < n; j++) {
                    h[i][j] += weight * (u[i] * v[j] + v[i] * u[j]) / 2;
                }
            }
        }
    }

    /** The problem over these variables and rows, in this order. An index past the end gives a new, empty one. */
    DenseQp select(int[] variables, int[] rows) {
        DenseQp part = new DenseQp(variables.length, rows.length);
        part.offset = offset;
        part.maximize = maximize;
        for (int j = 0; j < part.n; j++) {
            int from = variables[j];
            if (from < n) {
                part.c[j] = c[from];
                part.bound(j, lower[from], upper[from]);
                for (int i = 0; i < part.n; i++) {
                    part.h[i][j] = variables[i] < n ? h[variables[i]][from] : 0;
                }
                for (int i = 0; i < part.m; i++) {
                    part.a[i][j] = rows[i] < m ? a[rows[i]][from] : 0;
                }
            }
        }
        for (int i = 0; i < part.m; i++) {
            if (rows[i] < m) {
                part.bound(part.n + i, lower[n + rows[i]], upper[n + rows[i]]);
            }
        }
        return part;
    }

    /** A copy with more variables and rows, which are empty and have no bounds. */
    DenseQp grown(int variables, int rows) {
        return select(indices(n + variables), indices(m + rows));
    }

    /** A copy with the objective negated and the opposite sense, which has the same solutions. */
    DenseQp mirrored() {
        DenseQp mirror = grown(0, 0);
        mirror.maximize = !maximize;
        mirror.offset = -offset;
        Arrays.setAll(mirror.c, j -> -c[j]);
        for (int i = 0; i < n; i++) {
            double[] row = h[i];
            Arrays.setAll(mirror.h[i], j -> -row[j]);
        }
        return mirror;
    }
}
