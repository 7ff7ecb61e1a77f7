package org.qpblu.sqp;

/** The clock and the counts of the solve that is running. */
final class Budget {
    private Counts counts = new Counts();
    private long began;
    private double timeLimit;

    void begin(double seconds) {
        counts = new Counts();
        began = System.nanoTime();
        timeLimit = seconds;
    }

    Counts counts() {
        return counts;
    }

    double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    double secondsLeft() {
        return Math.max(0, timeLimit - seconds());
    }

    /** Whether the time is up, or the thread is interrupted. */
    boolean isSpent() {
        return secondsLeft() == 0 || Thread.currentThread().isInterrupted();
    }
}
