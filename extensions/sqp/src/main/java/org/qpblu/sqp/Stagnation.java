package org.qpblu.sqp;

/** Notices when a quantity has long failed to fall. */
final class Stagnation {
    private final int patience;
    private final double share;
    private double mark = Double.POSITIVE_INFINITY;
    private int idle;

    /** Progress is a fall by this share, within so many steps. */
    Stagnation(int patience, double share) {
        this.patience = patience;
        this.share = share;
    }

    /** Takes the value after a step. */
    void add(double value) {
        if (value < (1 - share) * mark) {
            mark = value;
            idle = 0;
        }
        idle++;
    }

    boolean hasSetIn() {
        return idle > patience;
    }

    void reset() {
        mark = Double.POSITIVE_INFINITY;
        idle = 0;
    }
}
