package org.qpblu.interior;

import org.qpblu.data.Segment;

/**
 * Chooses single changes of the working set by parametric principal pivoting (Cottle, Pang and Stone, "The Linear
 * Complementarity Problem"). Unlike sweeps, those cannot cycle on a convex problem.
 *
 * <p>Each constraint has a <em>position</em>: its value if that is free, and otherwise its multiplier, with the sign
 * that makes it negative when right. The path sets out from positions that are in range, which solve a problem with
 * shifted data, and heads for those of the minimizer on the working set. The first to leave its range is changed.
 */
final class PivotPath {
    private final InteriorProblem problem;
    private final byte[] segment;
    private final byte[] next;
    private final double[] target;
    private double[] position = {};

    /**
     * @param next the segments that would mend the violations of the minimizer
     * @param target the positions of the minimizer
     */
    PivotPath(InteriorProblem problem, byte[] segment, byte[] next, double[] target) {
        this.problem = problem;
        this.segment = segment;
        this.next = next;
        this.target = target;
    }

    /** Sets out with all violations equally far inside their ranges, so that the largest is met first. */
    void begin(double valueDepth, double multiplierDepth) {
        position = position.length == target.length ? position : new double[target.length];
        for (int k = 0; k < target.length; k++) {
            if (next[k] == segment[k]) {
                position[k] = target[k];
            } else if (segment[k] == Segment.INSIDE) {
                position[k] = limit(k) - next[k] * valueDepth;
            } else {
                position[k] = -multiplierDepth;
            }
        }
    }

    private double limit(int k) {
        return segment[k] != Segment.INSIDE ? 0 : next[k] == Segment.LOWER ? problem.lower[k] : problem.upper[k];
    }

    /** Goes as far as the ranges allow, and returns the constraint that must change there. There must be one. */
    int advance() {
        int blocker = -1;
        double step = Double.POSITIVE_INFINITY;
        for (int k = 0; k < target.length; k++) {
            if (next[k] != segment[k]) {
                double share = (limit(k) - position[k]) / (target[k] - position[k]);
                share = share > 0 && share <= 1 ? share : 0;
                blocker = share < step ? k : blocker;
                step = Math.min(step, share);
            }
        }
        for (int k = 0; k < target.length; k++) {
            position[k] += step * (target[k] - position[k]);
        }
        boolean enters = segment[blocker] == Segment.INSIDE;
        position[blocker] =
                enters ? 0 : segment[blocker] == Segment.LOWER ? problem.lower[blocker] : problem.upper[blocker];
        return blocker;
    }
}
