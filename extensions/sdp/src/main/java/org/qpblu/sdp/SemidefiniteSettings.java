package org.qpblu.sdp;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.sdp.interior.Limits;

/** Immutable choices for the solvers of this package. An interrupt of the thread cancels any of them. */
public final class SemidefiniteSettings {
    private static final SemidefiniteSettings DEFAULTS =
            new SemidefiniteSettings(1e-6, 1e-8, Double.POSITIVE_INFINITY, Long.MAX_VALUE, null);

    private final double tolerance;
    private final double aim;
    private final double timeLimit;
    private final long iterationLimit;
    private final @Nullable Consumer<String> log;

    private SemidefiniteSettings(
            double tolerance, double aim, double timeLimit, long iterationLimit, @Nullable Consumer<String> log) {
        this.tolerance = tolerance;
        this.aim = aim;
        this.timeLimit = timeLimit;
        this.iterationLimit = iterationLimit;
        this.log = log;
    }

    /** No limits and no log. A solve goes on to errors of 1e-8 if it can, and is optimal with errors of 1e-6. */
    public static SemidefiniteSettings defaults() {
        return DEFAULTS;
    }

    /** Sets the largest error that counts as optimal, at which a solve also stops. */
    public SemidefiniteSettings withTolerance(double value) {
        if (!(value > 0 && value < 1)) {
            throw new IllegalArgumentException("the tolerance must be in (0, 1), but is " + value);
        }
        return new SemidefiniteSettings(value, value, timeLimit, iterationLimit, log);
    }

    /** Sets the seconds allowed for one call. */
    public SemidefiniteSettings withTimeLimit(double value) {
        if (!(value >= 0)) {
            throw new IllegalArgumentException("the time limit must not be negative, but is " + value);
        }
        return new SemidefiniteSettings(tolerance, aim, value, iterationLimit, log);
    }

    /** Sets the iterations allowed for one call. */
    public SemidefiniteSettings withIterationLimit(long value) {
        if (value < 0) {
            throw new IllegalArgumentException("the iteration limit must not be negative, but is " + value);
        }
        return new SemidefiniteSettings(tolerance, aim, timeLimit, value, log);
    }

    /** Sets what receives a line for each iteration. */
    public SemidefiniteSettings withLog(Consumer<String> lines) {
        return new SemidefiniteSettings(
                tolerance, aim, timeLimit, iterationLimit, Objects.requireNonNull(lines, "log"));
    }

    double tolerance() {
        return tolerance;
    }

    double aim() {
        return aim;
    }

    Limits start() {
        return new Limits(timeLimit, iterationLimit, log);
    }
}
