package org.qpblu.activeset;

/**
 * Block exchanges that only add the violated constraints. A smaller null space keeps the reduced Hessian positive
 * definite, so they are safe for any H. They need not reach a feasible point, and end when they stop helping.
 */
final class Additions {
    private static final int MOST_STRIKES = 3;

    private final Iterate point;
    private final Upkeep upkeep;
    private final Supervisor supervisor;
    private int[] violated = {};

    Additions(Iterate point, Upkeep upkeep, Supervisor supervisor) {
        this.point = point;
        this.upkeep = upkeep;
        this.supervisor = supervisor;
    }

    Outcome run() {
        if (violated.length == 0) {
            violated = new int[point.model.size];
        }
        Outcome outcome = Outcome.DONE;
        int fewest = Integer.MAX_VALUE;
        int strikes = 0;
        while (outcome == Outcome.DONE) {
            int count = point.values.listViolations(violated, 0);
            strikes += count < fewest ? 0 : 1;
            fewest = Math.min(fewest, count);
            if (count == 0 || strikes >= MOST_STRIKES) {
                break;
            }
            if (!supervisor.allows(Supervisor.Stage.SWEEP)) {
                return Outcome.STOPPED;
            }
            add(count);
            outcome = upkeep.jump();
        }
        return outcome;
    }

    private void add(int count) {
        Side values = point.values;
        boolean update = point.kkt.prefersUpdates(count);
        for (int c = 0; c < count; c++) {
            int k = violated[c];
            update = update && point.kkt.toggleIfSafe(k);
            point.place(k, point.segment(k), true);
            point.cross(k, values, values.at[k] > values.hi[k]);
        }
    }
}
