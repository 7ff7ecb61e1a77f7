package org.qpblu.sqp;

import java.util.Locale;

/** How a nonlinear solve ended. The first three are given only after a check on the program's own functions. */
public enum NonlinearStatus {
    /** The violation and the error of the first-order conditions are within the tolerance. */
    FIRST_ORDER_POINT,
    /** The constraints are violated, at a stationary point of a weighted sum of the squared violations. */
    LOCALLY_INFEASIBLE,
    /** The violation is within the tolerance, and the objective is below -1e20, which counts as infinite. */
    UNBOUNDED,
    /** The time limit passed. */
    TIME_LIMIT,
    /** The iteration limit was reached. */
    ITERATION_LIMIT,
    /** The listener asked to stop, or the thread was interrupted. */
    CANCELLED,
    /** No step made progress, and the point passes no check. */
    STALLED;

    /** The name in files and on the command line, such as {@code first-order-point}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
