package org.qpblu.cli.answer;

import java.util.Arrays;

/**
 * Measures certificates of infeasibility and unboundedness. The error of one is the largest sum that has to vanish,
 * over its own terms; it is infinite if what must have a sign does not stand clear of its terms. A leftover that is
 * merely small would show only that there is no solution nearby.
 */
final class Proofs {
    /** If d'Hd vanishes only to rounding, then d, and so x'Hd, is known to about the square root of that. */
    private static final double UNCLEAR_COUPLING = Math.sqrt(Sums.VANISHED);

    private final Equations equations;
    private final int n;

    Proofs(Equations equations) {
        this.equations = equations;
        n = equations.n;
    }

    /**
     * The error of a Farkas certificate. With z = -A'y, a feasible x has 0 = y'Ax + z'x, which is at least the sum of
     * each multiplier times its bound; so that sum must be positive, and no entry of z may lack its bound.
     */
    double infeasibility(double[] y) {
        double[] u = new double[equations.order];
        Sums margin = new Sums(1);
        for (int i = 0; i < y.length; i++) {
            double side = equations.side(n + i, -y[i]);
            if (Double.isFinite(side)) {
                u[n + i] = -y[i];
                margin.add(0, y[i], side);
            }
        }
        Sums z = equations.times(u);
        double error = 0;
        for (int j = 0; j < n; j++) {
            double side = equations.side(u.length - n + j, -z.value(j));
            if (Double.isFinite(side) && z.share(j) > Sums.VANISHED) {
                margin.add(0, z.value(j), side);
            } else {
                error = Math.max(error, z.share(j));
            }
        }
        return margin.value(0) > Sums.UNCLEAR * margin.magnitude(0) ? error : Double.POSITIVE_INFINITY;
    }

    /** The error of the claim that no constraint stops x + t ray, and that the objective improves without end. */
    double unboundedness(double[] x, double[] ray) {
        double length = Arrays.stream(ray).map(Math::abs).max().orElse(0);
        double[] d = new double[equations.order];
        for (int j = 0; j < n; j++) {
            // By a power of two, which adds no rounding error.
            d[j] = Math.scalb(ray[j], -Math.getExponent(length));
        }
        Sums rates = equations.times(d);
        double blocked = 0;
        for (int e = n; e < d.length; e++) {
            if (Double.isFinite(equations.side(e, rates.value(e)))) {
                blocked = Math.max(blocked, rates.share(e));
            }
        }
        return Math.max(blocked, descent(x, d, rates));
    }

    /**
     * A convex objective falls without end only if Hd = 0 and c'd &lt; 0. Negative curvature and the slope x'Hd count
     * only where d shows that H is not convex, even with its diagonal raised.
     */
    private double descent(double[] x, double[] d, Sums hd) {
        Sums form = new Sums(1);
        Sums cost = new Sums(1);
        Sums coupling = new Sums(1);
        double formTerms = 0;
        double couplingTerms = 0;
        double raise = 0;
        double bend = 0;
        for (int j = 0; j < n; j++) {
            form.add(0, hd.value(j), d[j]);
            cost.add(0, -equations.lower[j], d[j]);
            coupling.add(0, hd.value(j), x[j]);
            formTerms += hd.magnitude(j) * Math.abs(d[j]);
            couplingTerms += hd.magnitude(j) * Math.abs(x[j]);
            raise += Curvature.RAISE * diagonal(j) * d[j] * d[j];
            bend = Math.max(bend, hd.share(j));
        }
        double curvature = form.value(0);
        if (curvature < -Math.max(raise, Sums.UNCLEAR * formTerms)) {
            return 0;
        }
        double slope = cost.value(0) + Sums.UNCLEAR * cost.magnitude(0);
        double rounding = Sums.VANISHED * formTerms;
        if (curvature <= rounding && breaksCauchySchwarz(hd, Math.max(0, curvature) + raise + rounding)) {
            return slope + coupling.value(0) + UNCLEAR_COUPLING * couplingTerms < 0 ? 0 : Double.POSITIVE_INFINITY;
        }
        return slope < 0 ? bend : Double.POSITIVE_INFINITY;
    }

    /** A convex H has (Hd)_j^2 &le; H_jj d'Hd. */
    private boolean breaksCauchySchwarz(Sums hd, double curvature) {
        for (int j = 0; j < n; j++) {
            if (hd.share(j) > Sums.VANISHED && Math.abs(hd.value(j)) > Math.sqrt(diagonal(j)) * Math.sqrt(curvature)) {
                return true;
            }
        }
        return false;
    }

    private double diagonal(int j) {
        return Math.abs(equations.matrix.get(j, j));
    }
}
