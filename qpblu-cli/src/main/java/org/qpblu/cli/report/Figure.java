package org.qpblu.cli.report;

import java.util.List;
import java.util.Locale;

/** The numbers that are recorded of a run, in the order of the CSV columns. */
public enum Figure {
    /** The time of the fastest solve, or of the fastest whole run of a sequence. */
    SECONDS,
    /** The objective at the point that was returned. */
    OBJECTIVE,
    /** The largest error that the check found. */
    ERROR,
    ITERATIONS,
    INTERIOR_ITERATIONS,
    /** Those of the Krylov methods inside an iterative kernel. */
    INNER_ITERATIONS,
    FACTORIZATIONS,
    UPDATES,
    /** How often a built-in kernel stood in for the chosen one. */
    KERNEL_FALLBACKS,
    /** The number of variables less the number of bounds and rows that are held at the end. */
    DEGREES_OF_FREEDOM,
    /** The time of the traced solve, of which the next four are parts. */
    TRACED_SECONDS,
    FACTOR_SECONDS,
    SOLVE_SECONDS,
    UPDATE_SECONDS,
    PRICING_SECONDS,
    /** The most nonzeros that Y held during the traced solve. */
    PEAK_Y,
    /** The same for Z. */
    PEAK_Z,
    /** How often extended precision took over from the kernel. */
    EXTENDED_PRECISION,
    /** The length of a sequence. */
    STEPS,
    /** The time of its first step, which starts cold. The next three are over the steps after it. */
    FIRST_STEP_SECONDS,
    MEDIAN_STEP_SECONDS,
    P99_STEP_SECONDS,
    WORST_STEP_SECONDS;

    /** The times of a sequence's steps. */
    public static List<Figure> stepTimes() {
        return List.of(FIRST_STEP_SECONDS, MEDIAN_STEP_SECONDS, P99_STEP_SECONDS, WORST_STEP_SECONDS);
    }

    /** The name in files. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
