package org.qpblu;

/** One time limit for several solves in a row. It counts from its creation. */
final class Deadline {
    private final long began = System.nanoTime();
    private final double seconds;

    Deadline(double seconds) {
        this.seconds = seconds;
    }

    /** The settings with the time that is left as their limit. */
    Settings limit(Settings settings) {
        return settings.withTimeLimit(Math.max(0, seconds - (System.nanoTime() - began) * 1e-9));
    }
}
