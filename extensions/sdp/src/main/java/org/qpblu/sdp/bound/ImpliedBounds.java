package org.qpblu.sdp.bound;

import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;

/**
 * Finds bounds that the rows imply, rounded outwards. Without a range, a variable may make the relaxation unbounded.
 */
final class ImpliedBounds {
    /** Chains of rows are followed this far. */
    private static final int PASSES = 20;

    private ImpliedBounds() {}

    /** Replaces each bound that is infinite, or far wider than needed. Column i of {@code rows} is row i. */
    static void tighten(Problem problem, SparseMatrix rows, double[] lower, double[] upper) {
        double[] rowLower = problem.rowLower();
        double[] rowUpper = problem.rowUpper();
        for (int pass = 0; pass < PASSES; pass++) {
            for (int i = 0; i < rows.columns(); i++) {
                tighten(rows, i, 1, rowUpper[i], lower, upper);
                tighten(rows, i, -1, -rowLower[i], lower, upper);
            }
        }
    }

    /** Uses that sign times row i is at most the limit. */
    private static void tighten(SparseMatrix rows, int i, double sign, double limit, double[] lower, double[] upper) {
        int from = rows.columnStart(i);
        int to = rows.columnStart(i + 1);
        double room = limit;
        double size = Math.abs(limit);
        int infinite = 0;
        for (int p = from; p < to; p++) {
            double least = least(sign * rows.value(p), rows.rowIndex(p), lower, upper);
            infinite += Double.isFinite(least) ? 0 : 1;
            room -= Double.isFinite(least) ? least : 0;
            size += Double.isFinite(least) ? Math.abs(least) : 0;
        }
        room += 2 * (to - from + 4) * Math.ulp(size);
        for (int p = from; p < to && Double.isFinite(room); p++) {
            int j = rows.rowIndex(p);
            double a = sign * rows.value(p);
            double own = least(a, j, lower, upper);
            if (a != 0 && infinite == (Double.isFinite(own) ? 0 : 1)) {
                double bound = (room + (Double.isFinite(own) ? own : 0)) / a;
                if (a > 0 && isWorth(bound, upper[j], lower[j])) {
                    upper[j] = Math.nextUp(bound);
                } else if (a < 0 && isWorth(-bound, -lower[j], -upper[j])) {
                    lower[j] = Math.nextDown(bound);
                }
            }
        }
    }

    private static boolean isWorth(double implied, double upper, double lower) {
        return implied < upper && (upper == Double.POSITIVE_INFINITY || implied - lower < (upper - lower) / 2);
    }

    private static double least(double a, int j, double[] lower, double[] upper) {
        return a == 0 ? 0 : a * (a > 0 ? lower[j] : upper[j]);
    }
}
