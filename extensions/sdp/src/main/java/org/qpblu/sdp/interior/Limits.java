package org.qpblu.sdp.interior;

import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.Status;

/** The clock, the count of iterations and the log of one call, which may solve several programs. */
public final class Limits {
    private final long began = System.nanoTime();
    private final double timeLimit;
    private final long iterationLimit;
    private final @Nullable Consumer<String> log;
    private int iterations;

    /** Starts the clock. */
    public Limits(double timeLimit, long iterationLimit, @Nullable Consumer<String> log) {
        this.timeLimit = timeLimit;
        this.iterationLimit = iterationLimit;
        this.log = log;
    }

    /** The time so far. */
    public double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }

    /** The iterations so far. */
    public int iterations() {
        return iterations;
    }

    /** Counts an iteration. */
    public void count() {
        iterations++;
    }

    /** Whether a limit is reached. */
    public boolean isReached() {
        return reason() != Status.NUMERICAL_FAILURE;
    }

    /** The status of a solve that ends now without an answer. */
    public Status reason() {
        if (Thread.currentThread().isInterrupted()) {
            return Status.CANCELLED;
        }
        if (seconds() >= timeLimit) {
            return Status.TIME_LIMIT;
        }
        return iterations >= iterationLimit ? Status.ITERATION_LIMIT : Status.NUMERICAL_FAILURE;
    }

    /** Logs a line, if there is a log. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    public void log(String pattern, Object... values) {
        if (log != null) {
            log.accept(String.format(Locale.ROOT, pattern, values));
        }
    }
}
