package org.qpblu.large;

import java.util.Arrays;
import org.qpblu.check.Answer;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * Forecasts how many variables will be free at the solution, by projected Gauss-Seidel sweeps on the Lagrangian. The
 * multipliers of the rows stay as they are. A sweep costs one pass over the triangle of H.
 */
final class FreeForecast {
    /** The count settles long before the point does. */
    private static final int SWEEPS = 3;

    private FreeForecast() {}

    /** Whether more than so many variables look like being free, seen from this point and its multipliers. */
    static boolean exceeds(UserData data, Answer from, double most) {
        double[] x = from.x().clone();
        double[] cost = data.cost.clone();
        SparseMatrix a = data.rows;
        for (int j = 0; j < data.n; j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                cost[j] -= a.value(e) * from.y()[a.rowIndex(e)];
            }
        }
        int free = 0;
        for (int k = 0; k < SWEEPS; k++) {
            free = sweep(data, cost, x);
        }
        return free > most;
    }

    /** Minimizes along each variable in turn, and returns how many have ended between their bounds. */
    private static int sweep(UserData data, double[] cost, double[] x) {
        SparseMatrix h = data.hessian.lowerTriangle();
        // Entry j gathers the terms of the variables before j as they move.
        double[] gradient = Arrays.copyOf(cost, data.n);
        int free = 0;
        for (int j = 0; j < data.n; j++) {
            int end = h.columnStart(j + 1);
            double slope = gradient[j];
            for (int e = h.columnStart(j); e < end; e++) {
                slope += h.value(e) * x[h.rowIndex(e)];
            }
            double curvature = data.curvature(j);
            double moved = curvature > 0 ? x[j] - data.sense * slope / curvature : x[j];
            double xj = Math.max(data.lower[j], Math.min(data.upper[j], moved));
            x[j] = xj;
            free += data.lower[j] < xj && xj < data.upper[j] ? 1 : 0;
            for (int e = h.columnStart(j); xj != 0 && e < end; e++) {
                gradient[h.rowIndex(e)] += h.value(e) * xj;
            }
        }
        return free;
    }
}
