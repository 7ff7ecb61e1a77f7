package org.qpblu.activeset;

import org.qpblu.kkt.KktSystem;

/**
 * Block exchanges: add every violated constraint, drop every one whose multiplier has the wrong sign, solve, repeat.
 * They are fast near a solution but need not converge, so they end when the violations stop getting fewer.
 */
final class Sweeps {
    /** A sweep must leave at most this share of the fewest violations so far, or it is a strike. */
    private static final double PROGRESS = 0.9;

    private static final int MOST_STRIKES = 2;

    /** Fewer violations than this are left to single steps. */
    private static final int WORTHWHILE = 3;

    /** The sweeps are undone if they end with this many times the fewest violations. */
    private static final double SETBACK = 1.5;

    private final Iterate point;
    private final KktSystem kkt;
    private final Upkeep upkeep;
    private final Supervisor supervisor;
    private final int[] violated;
    private final byte[] bestSegment;
    private final boolean[] bestWorking;
    private final double[] bestHeld;
    private int count;

    Sweeps(Iterate point, Upkeep upkeep, Supervisor supervisor) {
        this.point = point;
        this.upkeep = upkeep;
        this.supervisor = supervisor;
        kkt = point.kkt;
        int size = point.model.size;
        violated = new int[size];
        bestSegment = new byte[size];
        bestWorking = new boolean[size];
        bestHeld = new double[size];
    }

    /** The violations that the last run left. */
    int violations() {
        return count;
    }

    static final String MODE = System.getProperty("mode", "sweep");
    static final boolean TRACE = Boolean.getBoolean("trace");
    double mass;

    Outcome run() {
        Outcome outcome = MODE.contains("sweep") ? exchange() : Outcome.DONE;
        while (outcome == Outcome.DONE && MODE.contains("drop")) {
            count = 0;
            collect(point.multipliers);
            if (TRACE) System.out.println("  drop " + count);
            if (count < 2 || !apply()) {
                break;
            }
            supervisor.allows(Supervisor.Stage.SWEEP);
            outcome = upkeep.jump();
        }
        return outcome;
    }

    private Outcome exchange() {
        int fewest = Integer.MAX_VALUE;
        double lightest = Double.POSITIVE_INFINITY;
        int strikes = 0;
        while (collect() >= WORTHWHILE) {
            if (TRACE) System.out.println("  sweep " + count + " " + mass + " " + point.largestViolation(true) + " " + point.largestViolation(false));
            if (mass > 1e3 * lightest) {
                return restore();
            }
            strikes = count <= PROGRESS * fewest ? 0 : strikes + 1;
            if (count < fewest) {
                fewest = count;
                lightest = mass;
                save();
            }
            if (strikes >= MOST_STRIKES) {
                return count > SETBACK * fewest ? restore() : Outcome.DONE;
            }
            if (!supervisor.allows(Supervisor.Stage.SWEEP)) {
                return Outcome.STOPPED;
            }
            if (!apply()) {
                return Outcome.DONE;
            }
            Outcome outcome = upkeep.jump();
            if (outcome != Outcome.DONE) {
                return outcome == Outcome.FAILED ? restore() : outcome;
            }
        }
        return mass > 1e3 * lightest ? restore() : Outcome.DONE;
    }

    /** Lists the working constraints that want to leave, then the others that are violated. */
    private int collect() {
        count = 0;
        mass = 0;
        collect(point.multipliers);
        collect(point.values);
        return count;
    }

    private void collect(Side side) {
        for (int k = 0; k < violated.length; k++) {
            if (side.violation(k) > side.tolerance(k) && side.follows(k)) {
                violated[count++] = k;
                mass += side.violation(k);
            }
        }
    }

    /** Makes the changes, and returns whether any was possible. */
    private boolean apply() {
        if (!kkt.prefersUpdates(count)) {
            for (int c = 0; c < count; c++) {
                int k = violated[c];
                point.place(k, point.segment(k), !point.isWorking(k));
                cross(k);
            }
            return true;
        }
        // A change that is singular at first may be fine after the others.
        int refused = toggle(count);
        if (refused > 0 && refused < count) {
            toggle(refused);
        }
        return refused < count;
    }

    private int toggle(int length) {
        int refused = 0;
        for (int c = 0; c < length; c++) {
            int k = violated[c];
            if (kkt.toggleIfSafe(k)) {
                cross(k);
            } else {
                violated[refused++] = k;
            }
        }
        return refused;
    }

    private void cross(int k) {
        Side side = point.held(k);
        point.cross(k, side, side.at[k] > side.hi[k]);
    }

    private void save() {
        for (int k = 0; k < violated.length; k++) {
            bestSegment[k] = (byte) point.segment(k);
            bestWorking[k] = point.isWorking(k);
            bestHeld[k] = point.held(k).at[k];
        }
    }

    private Outcome restore() {
        int changes = 0;
        for (int k = 0; k < violated.length; k++) {
            changes += bestWorking[k] == point.isWorking(k) ? 0 : 1;
        }
        boolean byUpdates = kkt.prefersUpdates(changes);
        for (int k = 0; k < violated.length; k++) {
            if (byUpdates && bestWorking[k] != point.isWorking(k)) {
                kkt.toggle(k);
            }
            point.place(k, bestSegment[k], bestWorking[k]);
            point.held(k).at[k] = bestHeld[k];
        }
        Outcome outcome = upkeep.jump();
        collect();
        return outcome;
    }
}
