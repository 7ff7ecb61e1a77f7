package org.qpblu.check;

import org.qpblu.arrays.Dense;
import org.qpblu.control.Tolerances;
import org.qpblu.data.UserData;

/**
 * Checks proofs of infeasibility and unboundedness, in twice the working precision. A leftover that is merely small
 * would only show that there is no solution nearby. So whatever must vanish has to do so to rounding against its own
 * terms, and whatever must have a sign has to stand clear of that rounding. Neither depends on the units.
 */
public final class Certificates {
    /** A sum this small beside its terms is zero. It covers the rounding of the data and of the proof. */
    private static final double VANISHED = 0x1p-46;

    /** A sum this small beside its terms proves nothing. */
    private static final double UNCLEAR = 2e-12;

    /** Along a ray that is level only to rounding, x'Hd is uncertain by about the square root of that. */
    private static final double COUPLING_NOISE = 1e-6;

    /** Other tools accept a leftover up to this share of the contradiction. */
    private static final double HARMLESS_LEFTOVER = 1e-9;

    private Certificates() {}

    /**
     * The contradiction that {@code y} proves, over its terms; 0 if it proves none. With z = -A'y, a feasible x would
     * give 0 = y'Ax + z'x &ge; the sum of each multiplier times its bound, so a positive sum is a contradiction.
     * Entries of y that can take no part are set to zero, and {@code z} is filled.
     */
    public static double contradiction(UserData data, double[] y, double[] z) {
        int n = data.n;
        Sums margin = new Sums(1);
        for (int i = 0; i < data.m; i++) {
            double bound = boundFor(data, n + i, y[i]);
            if (Double.isInfinite(bound) || data.weight[n + i] < Double.POSITIVE_INFINITY) {
                y[i] = 0;
            } else {
                margin.add(0, y[i], bound);
            }
        }
        Sums columns = new Sums(n);
        columns.subtractTransposed(data.rows, y);
        for (int j = 0; j < n; j++) {
            z[j] = hasVanished(columns, j) ? 0 : columns.value(j);
            margin.add(0, z[j], boundFor(data, j, z[j]));
        }
        double share = margin.value(0) / margin.terms[0];
        return share > UNCLEAR && data.dualRegularization == 0 ? share : 0;
    }

    /**
     * Whether a proof from {@link #contradiction} would also stand with the rounding errors of A'y taken at face value,
     * as a simpler checker takes them.
     */
    public static boolean bearsLeftovers(UserData data, double[] y, double[] z) {
        Sums columns = new Sums(data.n);
        columns.subtractTransposed(data.rows, y);
        double margin = 0;
        double cost = 0;
        for (int i = 0; i < data.m; i++) {
            margin += y[i] * boundFor(data, data.n + i, y[i]);
        }
        for (int j = 0; j < data.n; j++) {
            margin += z[j] * boundFor(data, j, z[j]);
            double leftover = columns.value(j) - z[j];
            double bound = Math.abs(boundFor(data, j, leftover));
            cost += Math.abs(leftover) * (Double.isFinite(bound) ? bound : 1 / HARMLESS_LEFTOVER);
        }
        return 2 * cost < margin;
    }

    private static double boundFor(UserData data, int k, double multiplier) {
        return multiplier == 0 ? 0 : multiplier > 0 ? data.lower[k] : data.upper[k];
    }

    private static boolean hasVanished(Sums sums, int k) {
        return Math.abs(sums.value(k)) <= VANISHED * sums.terms[k] && sums.terms[k] < Double.POSITIVE_INFINITY;
    }

    /**
     * Whether the objective improves without end along {@code x + t d}, with no constraint in the way. Entries of d
     * that head for a bound are set to zero, and d is scaled to a largest entry of 1.
     */
    public static boolean isRay(UserData data, double[] x, double[] d) {
        int n = data.n;
        for (int j = 0; j < n; j++) {
            d[j] = isBlocked(data, j, d[j]) ? 0 : d[j];
        }
        double length = Dense.largest(d, 0, n);
        if (length == 0) {
            return false;
        }
        Sums slope = new Sums(1);
        for (int j = 0; j < n; j++) {
            d[j] /= length;
            slope.add(0, data.sense * data.cost[j], d[j]);
        }
        Sums moves = new Sums(data.m);
        moves.addProduct(data.rows, d);
        for (int i = 0; i < data.m; i++) {
            if (!hasVanished(moves, i) && isBlocked(data, n + i, moves.value(i))) {
                if (data.weight[n + i] == Double.POSITIVE_INFINITY) {
                    return false;
                }
                slope.add(0, data.weight[n + i], Math.abs(moves.value(i)));
            }
        }
        return descends(data, x, d, slope.value(0) + UNCLEAR * slope.terms[0]);
    }

    private static boolean isBlocked(UserData data, int k, double move) {
        return move != 0 && !Double.isInfinite(boundFor(data, k, -move));
    }

    /**
     * Where Hd vanishes, only c'd can show descent. Negative curvature and the slope x'Hd count only if d itself shows
     * that H is not convex.
     *
     * @param slope the most that c'd and the elastic costs along d can be
     */
    private static boolean descends(UserData data, double[] x, double[] d, double slope) {
        Sums hd = new Sums(data.n);
        hd.addHessian(data, d);
        Sums curvature = new Sums(1);
        double terms = 0;
        double coupling = 0;
        boolean level = true;
        for (int j = 0; j < data.n; j++) {
            curvature.add(0, data.sense * hd.high[j], d[j]);
            curvature.add(0, data.sense * hd.low[j], d[j]);
            terms += hd.terms[j] * Math.abs(d[j]);
            level &= hasVanished(hd, j);
            coupling += data.sense * hd.value(j) * x[j] + COUPLING_NOISE * hd.terms[j] * Math.abs(x[j]);
        }
        if (level) {
            return slope < 0;
        }
        double slack = 0;
        boolean indefinite = false;
        for (int j = 0; j < data.n; j++) {
            slack += Tolerances.CONVEXITY_SLACK * data.curvature(j) * d[j] * d[j];
            // A convex H has (Hd)_j^2 <= H_jj d'Hd.
            indefinite |= hd.value(j) * hd.value(j) > data.curvature(j) * Tolerances.CONVEXITY_SLACK * terms
                    && !hasVanished(hd, j);
        }
        return curvature.value(0) < -Math.max(slack, UNCLEAR * terms)
                || (indefinite && curvature.value(0) <= VANISHED * terms && slope + coupling < 0);
    }
}
