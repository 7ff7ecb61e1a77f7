package org.qpblu.control;

/** The time since a start, for limits and reports. No other decision reads it, so that runs repeat exactly. */
public final class Clock {
    private long began = System.nanoTime();

    /** Counts from now. */
    public void restart() {
        began = System.nanoTime();
    }

    /** The seconds so far. */
    public double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    /** What is left of a limit. */
    public double remaining(double limit) {
        return Math.max(0, limit - seconds());
    }
}
