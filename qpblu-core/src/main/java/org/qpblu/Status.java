package org.qpblu;

import java.util.Locale;

/** How a solve ended. The first four are given only after a check on the caller's own data. */
public enum Status {
    /**
     * The point is a global minimizer (or maximizer) of a problem that was shown to be convex, or that the caller
     * {@link Settings#assumeConvex() vouches} for.
     */
    OPTIMAL,
    /** The point meets the second-order necessary conditions of a problem that was not shown to be convex. */
    LOCAL_OPTIMUM,
    /** No point meets the constraints; {@link Solution#y()} is a Farkas certificate. */
    INFEASIBLE,
    /** The objective improves without end along {@link Solution#ray()}, from the feasible {@link Solution#x()}. */
    UNBOUNDED,
    /** The time limit passed. */
    TIME_LIMIT,
    /** The iteration limit was reached. */
    ITERATION_LIMIT,
    /** The listener asked to stop, or the thread was interrupted. */
    CANCELLED,
    /** No answer passed the check at the requested tolerance. */
    NUMERICAL_FAILURE;

    /** Whether the point is an optimum, global or local. */
    public boolean isOptimum() {
        return this == OPTIMAL || this == LOCAL_OPTIMUM;
    }

    /** The name in files and on the command line, such as {@code local-optimum}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
