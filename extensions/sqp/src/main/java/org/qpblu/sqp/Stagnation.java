package org.qpblu.sqp;

/** Notices when a falling quantity has all but stopped falling. */
final class Stagnation {
    private final int patience;
    private final double share;
    private double mark = Double.POSITIVE_INFINITY;
    private int idle;

    /** Progress is a fall by this share of the magnitude, within so many steps. */
    Stagnation(int patience, double share) {
        this.patience = patience;
        this.share = share;
    }

    /** Takes the value after a step, and returns whether progress has ceased. */
    boolean after(double value) {
        if (value + share * Math.abs(value) < mark) {
            mark = value;
            idle = 0;
        }
        return ++idle > patience;
    }
}
