package org.qpblu.start;

import org.qpblu.activeset.WorkingState;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;

/**
 * A better hot start for the subproblems of SQP, whose unknown is a step. Once the caller has taken the last step, the
 * old solution is the new origin, and its active bounds are those that are now zero. That holds even if the caller has
 * renumbered the variables, as MPC does when it shifts the horizon.
 */
public final class StepStart {
    /** A bound this near to zero, beside the width of its range or else 1, is tight at the origin. */
    private static final double TIGHT = 1e-8;

    private final ScaledQp qp;
    private final WorkingState point;

    public StepStart(WorkingState point) {
        this.point = point;
        qp = point.qp;
    }

    /**
     * Whether the new bounds look so: they hold the origin, most of those that are not tight there have moved, and
     * about as many are tight as were active.
     */
    public boolean applies() {
        int active = 0;
        int tight = 0;
        int loose = 0;
        for (int j = 0; j < qp.n; j++) {
            if (qp.lower[j] < qp.upper[j] && (Double.isFinite(qp.lower[j]) || Double.isFinite(qp.upper[j]))) {
                double near = near(j);
                if (qp.lower[j] > near || qp.upper[j] < -near) {
                    return false;
                }
                boolean isTight = segmentAtOrigin(j) != Segment.INSIDE;
                active += point.segment(j) == Segment.INSIDE ? 0 : 1;
                tight += isTight ? 1 : 0;
                loose += isTight ? 0 : 1;
            }
        }
        int inactive = tight + loose - active;
        return 2 * qp.movedBounds() > loose && 2 * loose > inactive && 2 * tight >= active;
    }

    /** Moves to the origin, with the bounds that are tight there. The rows keep their places and multipliers. */
    public void place() {
        for (int j = 0; j < qp.n; j++) {
            point.values()[j] = 0;
            if (qp.lower[j] < qp.upper[j]) {
                int segment = segmentAtOrigin(j);
                point.multipliers()[j] = segment == point.segment(j) ? point.multipliers()[j] : 0;
                point.place(j, segment, segment != Segment.INSIDE);
            }
        }
    }

    private int segmentAtOrigin(int j) {
        double near = near(j);
        return qp.lower[j] >= -near ? Segment.LOWER : qp.upper[j] <= near ? Segment.UPPER : Segment.INSIDE;
    }

    private double near(int j) {
        double width = qp.upper[j] - qp.lower[j];
        return TIGHT * (width < 1 / TIGHT ? width : 1);
    }
}
