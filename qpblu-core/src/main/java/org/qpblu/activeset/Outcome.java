package org.qpblu.activeset;

/** How a stretch of the method ended. */
public enum Outcome {
    /** It did what it set out to do. */
    DONE,
    /** The supervisor accepted a proof of infeasibility. */
    INFEASIBLE,
    /** The supervisor accepted a ray. */
    UNBOUNDED,
    /** The supervisor, or a kernel at its request, stopped it. */
    STOPPED,
    /** The linear algebra broke down. */
    FAILED
}
