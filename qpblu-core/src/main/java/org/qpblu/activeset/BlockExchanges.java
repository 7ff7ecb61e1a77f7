package org.qpblu.activeset;

import org.qpblu.control.Backoff;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;
import org.qpblu.kkt.KktSystem;

/**
 * Block exchanges: add the violated constraints, drop those whose multipliers have the wrong sign, solve, repeat. They
 * are fast near a solution but need not converge, so they end when the violations stop getting fewer, and are not
 * tried for a while after they have failed.
 */
final class BlockExchanges {
    /** A sweep must leave at most this share of the fewest violations so far, or it is a strike. */
    private static final double PROGRESS = 0.9;

    private static final int MOST_STRIKES = 4;

    /**
     * Acting on every violation overshoots where neighbours share one cause. So a strike makes the sweeps pass over
     * violations below this share of the largest, and progress lowers the share again.
     */
    private static final double SHARE = 0.4;

    /** The sweeps are undone if the sum of the violations grows this much: the new rows are nearly dependent. */
    private static final double BLOW_UP = 1e3;

    private static final int LONGEST_PAUSE = 31;

    private final WorkingState point;
    private final KktSystem kkt;
    private final InertiaControl inertia;
    private final Supervisor supervisor;
    private final int[] violated;
    private final Checkpoint best;
    private final Backoff backoff = new Backoff(LONGEST_PAUSE);
    private int count;
    private int leaving;
    private double mass;
    private double share;

    BlockExchanges(WorkingState point, InertiaControl inertia, Supervisor supervisor) {
        this.point = point;
        this.inertia = inertia;
        this.supervisor = supervisor;
        kkt = point.kkt;
        best = new Checkpoint(point);
        violated = new int[point.qp.size];
    }

    /** Whether the last run left no violation. */
    boolean succeeded() {
        return count == 0;
    }

    /** Sweeps from a cold start, which says nothing about the warm ones to come. */
    Termination runCold() {
        share = 0;
        collect();
        Termination outcome = exchange();
        share = 0;
        backoff.reset();
        return outcome;
    }

    Termination runWarm() {
        int first = collect();
        if (first == 0) {
            return Termination.DONE;
        }
        Termination outcome = Termination.DONE;
        if (backoff.allows()) {
            outcome = exchange();
            backoff.note(2 * count < first);
        }
        return outcome == Termination.DONE ? release() : outcome;
    }

    private Termination exchange() {
        int fewest = Integer.MAX_VALUE;
        double lightest = Double.POSITIVE_INFINITY;
        int strikes = 0;
        while (count > 0 && !(mass > BLOW_UP * lightest)) {
            strikes = count <= PROGRESS * fewest ? 0 : strikes + 1;
            share = strikes == 0 ? PROGRESS * share : SHARE;
            if (count < fewest) {
                fewest = count;
                lightest = mass;
                best.save();
            }
            if (strikes >= Math.min(MOST_STRIKES, fewest)) {
                return count > fewest ? restore() : Termination.DONE;
            }
            if (!supervisor.allows(Stage.SWEEP)) {
                return supervisor.refusal();
            }
            int kept = keepLargest(point.multipliers, 0, leaving, 0, share / 2);
            if (!apply(keepLargest(point.values, leaving, count, kept, share))) {
                collect();
                return Termination.DONE;
            }
            Termination outcome = inertia.solveForChanges();
            if (outcome != Termination.DONE) {
                return outcome == Termination.BREAKDOWN ? restore() : outcome;
            }
            collect();
        }
        return mass > BLOW_UP * lightest ? restore() : Termination.DONE;
    }

    /** Moves the large violations of a stretch of the list to position {@code next} on, and returns where they end. */
    private int keepLargest(RangedVector side, int from, int to, int next, double least) {
        double largest = 0;
        for (int c = from; c < to; c++) {
            largest = Math.max(largest, side.violation(violated[c]));
        }
        int end = next;
        for (int c = from; c < to; c++) {
            if (side.violation(violated[c]) >= least * largest) {
                violated[end++] = violated[c];
            }
        }
        return end;
    }

    /** Only drops constraints. Dual steps from the point that this reaches leave little for primal ones to undo. */
    private Termination release() {
        for (int before = Integer.MAX_VALUE; leaving > 1 && leaving < before; collect()) {
            before = leaving;
            if (!supervisor.allows(Stage.SWEEP)) {
                return supervisor.refusal();
            }
            Termination outcome = apply(leaving) ? inertia.solveOnWorkingSet() : Termination.DONE;
            if (outcome != Termination.DONE) {
                return outcome;
            }
        }
        return Termination.DONE;
    }

    /** Lists the working constraints that want to leave, then the others that are violated. */
    private int collect() {
        leaving = point.multipliers.listViolations(violated, 0);
        count = point.values.listViolations(violated, leaving);
        mass = 0;
        for (int c = 0; c < count; c++) {
            mass += (c < leaving ? point.multipliers : point.values).violation(violated[c]);
        }
        return count;
    }

    /** Makes the first so many changes of the list, and returns whether any was possible. */
    private boolean apply(int length) {
        boolean updates = kkt.prefersUpdates(length);
        boolean any = false;
        for (int c = 0; c < length; c++) {
            int k = violated[c];
            if (!updates) {
                point.place(k, point.segment(k), !point.isWorking(k));
            }
            if (!updates || point.toggleIfSafe(k)) {
                nextSegment(k);
                any = true;
            }
        }
        return any;
    }

    private void nextSegment(int k) {
        RangedVector side = point.held(k);
        point.nextSegment(k, side, side.value[k] > side.hi[k]);
    }

    private Termination restore() {
        best.restore();
        Termination outcome = inertia.solveOnWorkingSet();
        collect();
        return outcome;
    }

    /**
     * Only adds the violated constraints, for as long as that helps. A smaller null space keeps the reduced Hessian
     * positive definite, so this is safe for any H.
     */
    Termination addViolated(boolean mayRepair) {
        Termination outcome = Termination.DONE;
        int fewest = Integer.MAX_VALUE;
        int strikes = 0;
        while (outcome == Termination.DONE) {
            int length = point.values.listViolations(violated, 0);
            strikes += length < fewest ? 0 : 1;
            fewest = Math.min(fewest, length);
            if (length == 0 || strikes >= MOST_STRIKES - 1) {
                break;
            }
            if (!supervisor.allows(Stage.SWEEP)) {
                return supervisor.refusal();
            }
            boolean updates = kkt.prefersUpdates(length);
            for (int c = 0; c < length; c++) {
                if (updates && !point.toggleIfSafe(violated[c])) {
                    if (!mayRepair) {
                        return Termination.BREAKDOWN;
                    }
                    updates = false;
                }
                point.place(violated[c], point.segment(violated[c]), true);
                nextSegment(violated[c]);
            }
            outcome = inertia.solveOnWorkingSet();
        }
        return outcome;
    }
}
