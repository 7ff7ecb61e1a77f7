package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** Solves a tiny problem that attains its optimum by trying every working set with a nonsingular KKT matrix. */
final class Enumeration {
    private static final double ZERO = 1e-9;

    private final DenseQp qp;
    private final List<double[]> normals = new ArrayList<>();
    private final double[] targets;
    private double best = DenseQp.INF;

    private Enumeration(DenseQp qp) {
        this.qp = qp;
        targets = new double[qp.n];
    }

    /** The global optimum; empty if no point is feasible. */
    static OptionalDouble optimum(DenseQp qp) {
        Enumeration search = new Enumeration(qp);
        search.extend(0);
        return search.best == DenseQp.INF ? OptionalDouble.empty() : OptionalDouble.of(qp.sense() * search.best);
    }

    private void extend(int first) {
        tryWorkingSet();
        for (int k = first; k < qp.n + qp.m && normals.size() < qp.n; k++) {
            for (double bound : new double[] {qp.lower[k], qp.upper[k]}) {
                if (Double.isFinite(bound)) {
                    targets[normals.size()] = bound;
                    normals.add(qp.normal(k));
                    extend(k + 1);
                    normals.remove(normals.size() - 1);
                }
            }
        }
    }

    private void tryWorkingSet() {
        int order = qp.n + normals.size();
        double[][] system = new double[order][order + 1];
        for (int j = 0; j < qp.n; j++) {
            System.arraycopy(qp.h[j], 0, system[j], 0, qp.n);
            system[j][order] = -qp.c[j];
            for (int w = 0; w < normals.size(); w++) {
                system[j][qp.n + w] = normals.get(w)[j];
                system[qp.n + w][j] = normals.get(w)[j];
                system[qp.n + w][order] = targets[w];
            }
        }
        if (!diagonalize(system)) {
            return;
        }
        double[] x = new double[qp.n];
        Arrays.setAll(x, j -> system[j][order] / system[j][j]);
        for (int k = 0; k < qp.n + qp.m; k++) {
            if (qp.value(k, x) < qp.lower[k] - ZERO || qp.value(k, x) > qp.upper[k] + ZERO) {
                return;
            }
        }
        best = Math.min(best, qp.sense() * qp.objective(x));
    }

    /** Gauss-Jordan elimination with partial pivoting; false if the matrix is singular. */
    private static boolean diagonalize(double[][] system) {
        for (int k = 0; k < system.length; k++) {
            for (int i = k + 1; i < system.length; i++) {
                if (Math.abs(system[i][k]) > Math.abs(system[k][k])) {
                    double[] larger = system[i];
                    system[i] = system[k];
                    system[k] = larger;
                }
            }
            if (Math.abs(system[k][k]) < ZERO) {
                return false;
            }
            for (int i = 0; i < system.length; i++) {
                double factor = i == k ? 0 : system[i][k] / system[k][k];
                for (int j = k; j <= system.length && factor != 0; j++) {
                    system[i][j] -= factor * system[k][j];
                }
            }
        }
        return true;
    }
}
