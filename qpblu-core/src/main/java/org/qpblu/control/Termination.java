package org.qpblu.control;

/** How a stretch of the method ended. */
public enum Termination {
    /** It did what it set out to do. */
    DONE,
    /** A proof of infeasibility has passed the check. */
    INFEASIBLE,
    /** A ray has passed the check. */
    UNBOUNDED,
    /** One of the caller's limits was reached. */
    LIMIT,
    /** The attempt has spent the work that it was allowed. */
    BUDGET,
    /** The attempt is going in circles. */
    STALL,
    /** The linear algebra broke down, or no cure got the answer past the check. */
    BREAKDOWN;

    /** Whether the stretch was cut short by a limit, a budget or a stall. */
    public boolean isStopped() {
        return this == LIMIT || this == BUDGET || this == STALL;
    }

    /** Whether it is an answer. */
    public boolean isAnswer() {
        return this == DONE || this == INFEASIBLE || this == UNBOUNDED;
    }
}
