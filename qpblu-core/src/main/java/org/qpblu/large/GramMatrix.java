package org.qpblu.large;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.Matrices;
import org.qpblu.data.UserData;
import org.qpblu.dense.Triangle;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The Hessian once the residuals are eliminated: G = H + the sum over the {@link FitRows} of (h / alpha^2) a a'. */
final class GramMatrix {
    /**
     * G must stay definite when its diagonal is lowered by this share, a thousand times its rounding error. That proves
     * convexity, and makes each step of refinement gain several digits. It admits a condition of 1e5 in the rows.
     */
    private static final double MARGIN = 1e-11;

    private GramMatrix() {}

    /** G over the kept variables; null if it lacks the margin, or if the caller has asked to stop. */
    static @Nullable SymmetricMatrix of(UserData data, FitRows fit, int threads, BooleanSupplier cancelled) {
        int order = fit.keptVariables.length;
        try (Triangle g = new Triangle(order, threads)) {
            if (!subtractSquares(data, fit, g, cancelled)) {
                return null;
            }
            int[] starts = new int[order + 1];
            int[] rows = new int[Math.toIntExact(order * (order + 1L) / 2)];
            double[] values = new double[rows.length];
            SparseMatrix own = Matrices.submatrix(data.hessian.lowerTriangle(), fit.keptVariables, fit.keptVariables);
            for (int j = 0; j < order; j++) {
                // The triangle has the variables in reverse, and the sign of a minimization.
                double[] column = g.column(order - 1 - j);
                for (int e = own.columnStart(j); e < own.columnStart(j + 1); e++) {
                    column[order - 1 - own.rowIndex(e)] -= data.sense * own.value(e);
                }
                for (int i = j; i < order; i++) {
                    column[order - 1 - i] *= -1;
                    rows[starts[j] + i - j] = i;
                    values[starts[j] + i - j] = data.sense * column[order - 1 - i];
                }
                starts[j + 1] = starts[j] + order - j;
                column[order - 1 - j] *= 1 - MARGIN;
            }
            return Arrays.stream(values).allMatch(Double::isFinite) && g.factor(cancelled)
                    ? SymmetricMatrix.fromLowerTriangle(SparseMatrix.fromCsc(order, order, starts, rows, values))
                    : null;
        }
    }

    /** Gathers the rows from the columns of A, a panel at a time. Returns false if cancelled. */
    private static boolean subtractSquares(UserData data, FitRows fit, Triangle g, BooleanSupplier cancelled) {
        SparseMatrix a = data.rows;
        int order = fit.keptVariables.length;
        int[] next = Arrays.stream(fit.keptVariables).map(a::columnStart).toArray();
        double[][] panel = new double[Triangle.PANEL][];
        Arrays.setAll(panel, k -> Triangle.vector(order));
        double[] weights = new double[Triangle.PANEL];
        for (int first = 0; first < data.m; first += Triangle.PANEL) {
            int count = Math.min(Triangle.PANEL, data.m - first);
            for (int k = 0; k < count; k++) {
                int i = first + k;
                weights[k] = fit.residual[i] < 0 ? 0 : Math.sqrt(data.sense * fit.curvature[i]) / fit.alpha[i];
                Arrays.fill(panel[k], 0);
            }
            for (int p = 0; p < order; p++) {
                int e = next[p];
                for (int end = a.columnStart(fit.keptVariables[p] + 1); e < end && a.rowIndex(e) < first + count; e++) {
                    int k = a.rowIndex(e) - first;
                    panel[k][order - 1 - p] = weights[k] * a.value(e);
                }
                next[p] = e;
            }
            g.subtractSquares(panel, count);
            if (cancelled.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }
}
