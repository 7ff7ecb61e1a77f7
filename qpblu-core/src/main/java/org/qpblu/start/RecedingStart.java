package org.qpblu.start;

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
    private int[] successor = {};
    private int[] moves = {};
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
        if (last.length != qp.size) {
            last = new byte[qp.size];
            moves = new int[qp.size];
        }
        int changes = 0;
        for (int k = 0; known && k < qp.size; k++) {
            changes += last[k] == point.segment(k) ? 0 : 1;
        }
        boolean recedes = changes >= FEW && listMoves() + unexplained() < CLEARLY * changes;
        for (int k = 0; k < qp.size; k++) {
            last[k] = (byte) point.segment(k);
        }
        known = true;
        if (recedes) {
            int count = listMoves();
            boolean updates = point.prefersUpdates(count);
            // With the drops first, no constraint on the way depends on one that is about to leave.
            move(count, false, updates);
            move(count, true, updates);
        }
    }

    /** Lists the constraints that the last solution, moved by a stage, places otherwise than the working set does. */
    private int listMoves() {
        if (successor.length != qp.size) {
            successor = Stages.successors(qp);
        }
        int count = 0;
        for (int k = 0; k < qp.size; k++) {
            int later = successor[k];
            if (later >= 0 && last[later] != point.segment(k) && canTake(k, later)) {
                moves[count++] = k;
            }
        }
        return count;
    }

    /** The changes among the constraints that have no successor, which a shift leaves as they were. */
    private int unexplained() {
        int count = 0;
        for (int k = 0; k < qp.size; k++) {
            count += successor[k] < 0 && last[k] != point.segment(k) ? 1 : 0;
        }
        return count;
    }

    private boolean canTake(int k, int later) {
        return qp.lower[k] < qp.upper[k]
                && qp.lower[later] < qp.upper[later]
                && (last[later] == Segment.INSIDE || Double.isFinite(last[later] < 0 ? qp.lower[k] : qp.upper[k]));
    }

    private void move(int count, boolean working, boolean updates) {
        for (int t = 0; t < count; t++) {
            int k = moves[t];
            int segment = last[successor[k]];
            if (((segment & 1) != 0) == working
                    && (!updates || working == point.isWorking(k) || point.toggleIfSafe(k))) {
                point.place(k, segment, working);
            }
        }
    }
}
