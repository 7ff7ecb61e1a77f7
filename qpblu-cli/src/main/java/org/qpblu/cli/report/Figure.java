package org.qpblu.cli.report;

import java.util.Locale;

/** The numbers that are recorded of a run, in the order of the CSV columns. */
public enum Figure {
    /** The time of the fastest solve. */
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
    PEAK_Z;

    /** The name in files. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
