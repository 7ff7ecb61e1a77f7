package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.activeset.Iterate;
import org.qpblu.prepare.FullKkt;
import org.qpblu.prepare.Model;

/**
 * A first working set from the structure of the problem. Each variable goes where its own terms of the objective
 * want it, and a triangular basis is freed to serve the equalities.
 */
public final class BasisCrash {
    /** A pivot must be at least this share of the largest entry of its column. */
    private static final double PIVOT_SHARE = 0.1;

    private final Model model;
    private final FullKkt matrix;
    private final boolean[] available;

    /** A crash for the model as it is now. */
    public BasisCrash(Model model) {
        this.model = model;
        matrix = model.matrix;
        available = new boolean[model.n];
    }

    /** Places every constraint. */
    public void propose(Iterate point) {
        for (int j = 0; j < model.n; j++) {
            int segment = preferredSegment(j);
            point.place(j, segment, segment != Iterate.INSIDE || model.lower[j] == model.upper[j]);
            available[j] = model.lower[j] < model.upper[j];
        }
        long[] equalities = new long[model.size - model.n];
        int count = 0;
        for (int k = model.n; k < model.size; k++) {
            boolean equality = model.lower[k] == model.upper[k];
            point.place(k, Iterate.INSIDE, equality);
            if (equality) {
                equalities[count++] = (long) matrix.length(k) << Integer.SIZE | k;
            }
        }
        Arrays.sort(equalities, 0, count);
        for (int e = 0; e < count; e++) {
            serve((int) equalities[e], point);
        }
    }

    private int preferredSegment(int j) {
        double curvature = matrix.diagonal(j);
        double cost = model.cost[j];
        if (curvature > 0) {
            double best = -cost / curvature;
            return best < model.lower[j] ? Iterate.LOWER : best > model.upper[j] ? Iterate.UPPER : Iterate.INSIDE;
        }
        boolean hasLower = Double.isFinite(model.lower[j]);
        boolean hasUpper = Double.isFinite(model.upper[j]);
        if (hasLower && hasUpper) {
            // A huge bound is a poor place to start from, whatever the cost says.
            double lower = Math.abs(model.lower[j]) + 1;
            double upper = Math.abs(model.upper[j]) + 1;
            boolean up = Math.max(lower, upper) > 1e6 ? upper < lower : cost < 0;
            return Math.min(lower, upper) > 1e9 ? Iterate.INSIDE : up ? Iterate.UPPER : Iterate.LOWER;
        }
        return model.lower[j] > -1e9 ? Iterate.LOWER : model.upper[j] < 1e9 ? Iterate.UPPER : Iterate.INSIDE;
    }

    /** Frees the best variable that no earlier equality holds. That keeps the basis triangular. */
    private void serve(int k, Iterate point) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int e = matrix.start(k); e < matrix.start(k + 1); e++) {
            int j = matrix.index(e);
            if (available[j] && Math.abs(matrix.value(e)) > PIVOT_SHARE * largestInColumn(j)) {
                double penalty = penalty(j, point);
                if (penalty < least) {
                    least = penalty;
                    best = j;
                }
            }
        }
        if (best >= 0) {
            point.place(best, Iterate.INSIDE, false);
            for (int e = matrix.start(k); e < matrix.start(k + 1); e++) {
                available[matrix.index(e)] = false;
            }
        }
    }

    /** Variables that are free already come first, then those with few bounds and little cost. */
    private double penalty(int j, Iterate point) {
        int bounds = (Double.isFinite(model.lower[j]) ? 1 : 0) + (Double.isFinite(model.upper[j]) ? 1 : 0);
        double cost = Math.abs(model.cost[j]) / (model.largestCost() + Double.MIN_NORMAL);
        return (point.isWorking(j) ? 4 : 0) + bounds + cost;
    }

    private double largestInColumn(int j) {
        double largest = 0;
        for (int e = matrix.split(j); e < matrix.start(j + 1); e++) {
            largest = Math.max(largest, Math.abs(matrix.value(e)));
        }
        return largest;
    }
}
