package org.qpblu.large;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * The rows {@code a'x + alpha r = b} that state a sum of squares. The residual r is a free variable that is in no other
 * row, and its only entry in H is its curvature h. The other variables and rows are <em>kept</em>.
 */
final class FitRows {
    /** With fewer entries in these rows, the other methods take less than a millisecond or two. */
    private static final int LEAST_ENTRIES = 10_000;

    /** From this share of nonzeros on, one dense Gram matrix costs less than a dozen sparse factorizations. */
    private static final double DENSE_SHARE = 0.2;

    /** For each row its residual, or -1 if the row is kept. */
    final int[] residual;

    /** For each row with a residual, alpha and h. */
    final double[] alpha;

    final double[] curvature;
    final int[] keptVariables;
    final int[] keptRows;

    private FitRows(UserData data, int[] residual) {
        this.residual = residual;
        alpha = new double[data.m];
        curvature = new double[data.m];
        boolean[] isResidual = new boolean[data.n];
        for (int i = 0; i < data.m; i++) {
            if (residual[i] >= 0) {
                isResidual[residual[i]] = true;
                alpha[i] = data.rows.get(i, residual[i]);
                curvature[i] = data.hessian.get(residual[i], residual[i]);
            }
        }
        keptVariables = IntStream.range(0, data.n).filter(j -> !isResidual[j]).toArray();
        keptRows = IntStream.range(0, data.m).filter(i -> residual[i] < 0).toArray();
    }

    /** The rows of a problem, if they are dense and at least as many as the kept variables; else null. */
    static @Nullable FitRows of(UserData data) {
        SparseMatrix a = data.rows;
        if (a.nonzeros() < LEAST_ENTRIES || 2L * data.m < data.n) {
            return null;
        }
        int candidates = 0;
        for (int j = 0; j < data.n; j++) {
            candidates += mayBeResidual(data, j) ? 1 : 0;
        }
        if (2L * candidates < data.n) {
            return null;
        }
        FitRows fit = new FitRows(data, findResiduals(data));
        double count = data.m - fit.keptRows.length;
        double entries = 0;
        for (int j : fit.keptVariables) {
            entries += a.columnStart(j + 1) - a.columnStart(j);
        }
        // The kept rows may hold some of these entries, but no more than this.
        entries -= (double) fit.keptRows.length * fit.keptVariables.length;
        boolean suits = count >= fit.keptVariables.length
                && entries >= Math.max(LEAST_ENTRIES, DENSE_SHARE * count * fit.keptVariables.length);
        return suits ? fit : null;
    }

    private static boolean mayBeResidual(UserData data, int j) {
        SparseMatrix a = data.rows;
        SparseMatrix h = data.hessian.lowerTriangle();
        int e = a.columnStart(j);
        int d = h.columnStart(j);
        return a.columnStart(j + 1) == e + 1
                && a.value(e) != 0
                && h.columnStart(j + 1) == d + 1
                && h.rowIndex(d) == j
                && data.sense * h.value(d) > 0
                && hasFittingBounds(data, j, a.rowIndex(e));
    }

    private static boolean hasFittingBounds(UserData data, int j, int row) {
        return data.lower[j] == Double.NEGATIVE_INFINITY
                && data.upper[j] == Double.POSITIVE_INFINITY
                && data.lower[data.n + row] == data.upper[data.n + row];
    }

    private static int[] findResiduals(UserData data) {
        SparseMatrix h = data.hessian.lowerTriangle();
        boolean[] coupled = new boolean[data.n];
        int[] residual = new int[data.m];
        Arrays.fill(residual, -1);
        for (int j = 0; j < data.n; j++) {
            if (!coupled[j] && mayBeResidual(data, j)) {
                residual[data.rows.rowIndex(data.rows.columnStart(j))] = j;
            }
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                coupled[h.rowIndex(e)] = true;
            }
        }
        return residual;
    }

    /** Whether the rows are still equalities, and their residuals free. */
    boolean fitsBoundsOf(UserData data) {
        for (int i = 0; i < data.m; i++) {
            if (residual[i] >= 0 && !hasFittingBounds(data, residual[i], i)) {
                return false;
            }
        }
        return true;
    }
}
