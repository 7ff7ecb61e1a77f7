package org.qpblu.activeset;

import org.qpblu.arrays.Dense;
import org.qpblu.prepare.Model;

/**
 * Keeps held entries from hiding errors. A variable on a temporary bound, and the multiplier of a dependent row, stay
 * wherever they were put. If that is far out along a null direction, as after an interior method has diverged,
 * their terms cancel in every residual and swamp the data. They are then moved to zero.
 */
final class Anchors {
    /** Held entries below this are harmless in a scaled problem. */
    static final double HARMLESS = 1e3;

    /** How far terms may exceed what they sum to. Multipliers of sound problems spread further than values. */
    private static final double VALUE_EXCESS = 1e5;

    private static final double MULTIPLIER_EXCESS = 1e12;

    private Anchors() {}

    /** Zeroes the held entries that are too far out, and returns whether there were any. */
    static boolean pullIn(Iterate point) {
        Model model = point.model;
        double[] x = point.values();
        double[] gradient = point.followers.scratch();
        System.arraycopy(model.cost, 0, gradient, 0, model.n);
        model.updates.addProduct(x, gradient);
        double bounds = 1;
        double terms = 0;
        for (int k = 0; k < model.size; k++) {
            bounds = Math.max(bounds, Math.max(finite(model.lower[k]), finite(model.upper[k])));
            if (k < model.n) {
                terms = Math.max(terms, addColumn(model, k, x[k], gradient));
            }
        }
        double force = Math.max(Dense.largest(gradient, 0, model.n), model.largestCost());
        double valueLimit = terms > VALUE_EXCESS * force ? HARMLESS : VALUE_EXCESS * bounds;
        boolean moved = clear(point, point.values, valueLimit);
        return clear(point, point.multipliers, MULTIPLIER_EXCESS * force) || moved;
    }

    private static double finite(double bound) {
        return Double.isFinite(bound) ? Math.abs(bound) : 0;
    }

    /** Adds column j of the sparse H times {@code xj}, and returns the diagonal term of the whole H. */
    private static double addColumn(Model model, int j, double xj, double[] gradient) {
        for (int e = model.matrix.start(j); e < model.matrix.split(j); e++) {
            gradient[model.matrix.index(e)] += model.matrix.value(e) * xj;
        }
        double diagonal = Math.abs(model.matrix.diagonal(j));
        for (int term = 0; term < model.updates.count(); term++) {
            diagonal += model.updates.vector(term)[j] * model.updates.vector(term)[j];
        }
        return diagonal * Math.abs(xj);
    }

    private static boolean clear(Iterate point, Side side, double limit) {
        boolean far = false;
        for (int k = 0; k < side.at.length; k++) {
            far |= !side.follows(k) && point.hasRange(k, side) && Math.abs(side.at[k]) > limit;
        }
        for (int k = 0; far && k < side.at.length; k++) {
            if (!side.follows(k) && point.hasRange(k, side)) {
                side.at[k] = 0;
            }
        }
        return far;
    }
}
