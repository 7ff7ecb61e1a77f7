package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.activeset.WorkingState;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;

/**
 * A first working set from the structure of the problem. Each variable goes where its own terms of the objective
 * want it, and a triangular basis is freed to serve the equalities.
 */
public final class BasisCrash {
    /** A pivot must be at least this share of the largest entry of its column. */
    private static final double PIVOT_SHARE = 0.1;

    private final ScaledQp qp;
    private final FullKkt matrix;
    private final boolean[] available;

    /** A crash for the scaled problem as it is now. */
    public BasisCrash(ScaledQp qp) {
        this.qp = qp;
        matrix = qp.matrix;
        available = new boolean[qp.n];
    }

    /** Places every constraint. */
    public void propose(WorkingState point) {
        for (int j = 0; j < qp.n; j++) {
            int segment = preferredSegment(j);
            point.place(j, segment, segment != Segment.INSIDE || qp.lower[j] == qp.upper[j]);
            available[j] = qp.lower[j] < qp.upper[j];
        }
        long[] equalities = new long[qp.size - qp.n];
        int count = 0;
        for (int k = qp.n; k < qp.size; k++) {
            boolean equality = qp.lower[k] == qp.upper[k];
            point.place(k, Segment.INSIDE, equality);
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
        double cost = qp.cost[j];
        if (curvature > 0) {
            double best = -cost / curvature;
            return best < qp.lower[j] ? Segment.LOWER : best > qp.upper[j] ? Segment.UPPER : Segment.INSIDE;
        }
        boolean hasLower = Double.isFinite(qp.lower[j]);
        boolean hasUpper = Double.isFinite(qp.upper[j]);
        if (hasLower && hasUpper) {
            // A huge bound is a poor place to start from, whatever the cost says.
            double lower = Math.abs(qp.lower[j]) + 1;
            double upper = Math.abs(qp.upper[j]) + 1;
            boolean up = Math.max(lower, upper) > 1e6 ? upper < lower : cost < 0;
            return Math.min(lower, upper) > 1e9 ? Segment.INSIDE : up ? Segment.UPPER : Segment.LOWER;
        }
        return qp.lower[j] > -1e9 ? Segment.LOWER : qp.upper[j] < 1e9 ? Segment.UPPER : Segment.INSIDE;
    }

    /** Frees the best variable that no earlier equality holds. That keeps the basis triangular. */
    private void serve(int k, WorkingState point) {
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
            point.place(best, Segment.INSIDE, false);
            for (int e = matrix.start(k); e < matrix.start(k + 1); e++) {
                available[matrix.index(e)] = false;
            }
        }
    }

    /** Variables that are free already come first, then those with few bounds and little cost. */
    private double penalty(int j, WorkingState point) {
        int bounds = (Double.isFinite(qp.lower[j]) ? 1 : 0) + (Double.isFinite(qp.upper[j]) ? 1 : 0);
        double cost = Math.abs(qp.cost[j]) / (qp.largestCost() + Double.MIN_NORMAL);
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
