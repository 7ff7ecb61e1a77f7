package org.qpblu.prepare;

import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SparseMatrix;

/** Checks proofs of infeasibility and unboundedness on the caller's own data. An error of 0 is an exact proof. */
public final class Certificates {
    /** A sum this small beside its terms proves nothing. */
    private static final double ROUNDING = 2e-12;

    private Certificates() {}

    /**
     * How far {@code y} is from proving that no point is feasible. With z = -A'y, a feasible x would give
     * 0 = y'Ax + z'x &ge; the sum of each multiplier times its bound, so a positive sum is a contradiction. Entries of
     * y that can take no part are set to zero, {@code z} is filled, and its entries that lack a bound are the error.
     */
    public static double infeasibilityError(Source source, double[] y, double[] z) {
        int n = source.n;
        double margin = 0;
        double terms = 0;
        for (int i = 0; i < source.m; i++) {
            double bound = boundFor(source, n + i, y[i]);
            if (Double.isInfinite(bound) || source.weight[n + i] < Double.POSITIVE_INFINITY) {
                y[i] = 0;
            } else {
                margin += y[i] * bound;
                terms += Math.abs(y[i] * bound);
            }
        }
        SparseMatrix a = source.rows;
        double largestY = Dense.largest(y, 0, source.m);
        double stray = 0;
        double error = 0;
        for (int j = 0; j < n; j++) {
            double high = 0;
            double low = 0;
            double largestEntry = 0;
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                double term = -a.value(e) * y[a.rowIndex(e)];
                low += Dense.sumError(high, term, high + term);
                high += term;
                largestEntry = Math.max(largestEntry, Math.abs(a.value(e)));
            }
            z[j] = high + low;
            double bound = boundFor(source, j, z[j]);
            if (Double.isInfinite(bound)) {
                stray = Math.max(stray, Math.abs(z[j]));
                error = Math.max(error, Math.abs(z[j]) / (largestEntry * largestY));
                z[j] = 0;
            } else {
                margin += z[j] * bound;
                terms += Math.abs(z[j] * bound);
            }
        }
        boolean contradiction = margin > ROUNDING * terms && source.dualRegularization == 0;
        return contradiction ? Math.max(error, stray / margin) : Double.POSITIVE_INFINITY;
    }

    private static double boundFor(Source source, int k, double multiplier) {
        return multiplier == 0 ? 0 : multiplier > 0 ? source.lower[k] : source.upper[k];
    }

    /**
     * How far {@code x + t ray} is from keeping its feasibility and improving without end. The ray is scaled to a
     * largest entry of 1.
     */
    public static double unboundednessError(Source source, double[] x, double[] ray) {
        int n = source.n;
        double length = Dense.largest(ray, 0, n);
        if (length == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double blocked = 0;
        for (int j = 0; j < n; j++) {
            ray[j] /= length;
            blocked = Math.max(blocked, intoBound(source, j, ray[j]));
        }
        double[] moves = source.rows.multiply(ray);
        double[] rowSize = new double[source.m];
        for (int e = 0; e < source.rows.nonzeros(); e++) {
            int i = source.rows.rowIndex(e);
            rowSize[i] = Math.max(rowSize[i], Math.abs(source.rows.value(e)));
        }
        double slope = 0;
        for (int i = 0; i < source.m; i++) {
            double move = intoBound(source, n + i, moves[i]);
            if (source.weight[n + i] < Double.POSITIVE_INFINITY) {
                slope += source.weight[n + i] * move;
            } else if (move > 0) {
                blocked = Math.max(blocked, move / rowSize[i]);
            }
        }
        return Math.max(blocked, descentError(source, x, ray, slope));
    }

    private static double intoBound(Source source, int k, double move) {
        return Double.isFinite(boundFor(source, k, -move)) ? Math.abs(move) : 0;
    }

    /** Zero for negative curvature; otherwise the slope must be negative, and the curvature is the error. */
    private static double descentError(Source source, double[] x, double[] ray, double elasticSlope) {
        double[] product = source.hessianTimes(ray);
        double curvature = source.sense * Dense.dot(product, ray, 0, source.n) / hessianSize(source);
        if (curvature < -ROUNDING) {
            return 0;
        }
        double slope = elasticSlope;
        double terms = elasticSlope;
        for (int j = 0; j < source.n; j++) {
            slope += source.sense * (source.cost[j] * ray[j] + product[j] * x[j]);
            terms += Math.abs(source.cost[j] * ray[j]) + Math.abs(product[j] * x[j]);
        }
        if (!(slope < -ROUNDING * terms)) {
            return Double.POSITIVE_INFINITY;
        }
        return curvature <= curvatureNoise(source, ray) / hessianSize(source) ? 0 : Math.sqrt(curvature);
    }

    /** The most that rounding can add to the computed curvature along {@code ray}. */
    private static double curvatureNoise(Source source, double[] ray) {
        SparseMatrix h = source.hessian.lowerTriangle();
        double terms = 0;
        for (int j = 0; j < source.n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                terms += 2 * Math.abs(h.value(e) * ray[j] * ray[h.rowIndex(e)]);
            }
        }
        for (int term = 0; term < source.updates.count(); term++) {
            double along = Dense.dot(source.updates.vector(term), ray, 0, source.n);
            terms += 2 * Math.abs(along) * source.updates.magnitude(term, ray);
        }
        return 2 * Math.ulp(1.0) * terms;
    }

    private static double hessianSize(Source source) {
        SparseMatrix h = source.hessian.lowerTriangle();
        double largest = 0;
        for (int e = 0; e < h.nonzeros(); e++) {
            largest = Math.max(largest, Math.abs(h.value(e)));
        }
        for (int term = 0; term < source.updates.count(); term++) {
            double entry = Dense.largest(source.updates.vector(term), 0, source.n);
            largest = Math.max(largest, entry * entry);
        }
        return largest > 0 ? largest : 1;
    }
}
