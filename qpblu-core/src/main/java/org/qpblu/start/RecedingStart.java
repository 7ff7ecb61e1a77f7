package org.qpblu.start;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.WorkingState;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;

/**
 * A better hot start for a receding horizon whose caller does not shift it. There each stage tends to take over the
 * working set of the one behind it. The start is moved so whenever that would have clearly helped the last solve.
 */
public final class RecedingStart {
    /** So few changes of the working set are not worth predicting. */
    private static final int FEW = 6;

    /** The moved start must have missed by less than this share of the changes. */
    private static final double CLEARLY = 0.8;

    private final ScaledQp qp;
    private final WorkingState point;
    private int @Nullable [] successor;
    private byte[] last = {};
    private boolean known;

    public RecedingStart(WorkingState point) {
        this.point = point;
        qp = point.qp;
    }

    /** Notes that the next start will not be the solution that follows the last one. */
    public void forget() {
        known = false;
    }

    /** Takes the working set as the latest solution, and moves it on by a stage if the one before suggests that. */
    public void advance() {
        int changes = 0;
        if (!known) {
            last = last.length == qp.size ? last : new byte[qp.size];
        } else {
            for (int k = 0; k < qp.size; k++) {
                changes += last[k] == point.segment(k) ? 0 : 1;
            }
        }
        boolean recedes = changes >= FEW && misses() < CLEARLY * changes;
        for (int k = 0; k < qp.size; k++) {
            last[k] = (byte) point.segment(k);
        }
        known = true;
        if (recedes) {
            boolean updates = point.prefersUpdates(misses());
            // With the drops first, no constraint on the way depends on one that is about to leave.
            move(true, updates);
            move(false, updates);
        }
    }

    private int misses() {
        int count = 0;
        for (int k = 0; k < qp.size; k++) {
            count += predicted(k) == point.segment(k) ? 0 : 1;
        }
        return count;
    }

    private int predicted(int k) {
        if (successor == null) {
            successor = Stages.successors(qp);
        }
        int later = successor[k];
        if (later < 0 || qp.lower[k] == qp.upper[k] || qp.lower[later] == qp.upper[later]) {
            return last[k];
        }
        int segment = last[later];
        return segment == Segment.INSIDE || Double.isFinite(segment < 0 ? qp.lower[k] : qp.upper[k])
                ? segment
                : last[k];
    }

    private void move(boolean dropping, boolean updates) {
        for (int k = 0; k < qp.size; k++) {
            int segment = predicted(k);
            boolean working = (segment & 1) != 0;
            if (segment != last[k]
                    && working != dropping
                    && (!updates || working == point.isWorking(k) || point.toggleIfSafe(k))) {
                point.place(k, segment, working);
            }
        }
    }
}
