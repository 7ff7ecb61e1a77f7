package org.qpblu.control;

/** The thresholds that several classes share. Those without a unit of their own apply to the scaled problem. */
public final class Tolerances {
    /** A rate this far below the largest unknown of its direction is rounding error, and blocks no step. */
    public static final double RATE_FLOOR = 1e-12;

    /** A direction whose residual is larger, beside its largest unknown, would spoil the point within a few steps. */
    public static final double INACCURATE = 1e-10;

    /** The diagonal of H is raised by this share before it is tested, since rounding makes a singular H indefinite. */
    public static final double CONVEXITY_ROUNDING = 1e-13;

    /** Failing that, it may be raised by this share and still count as convex: its data may have only 11 digits. */
    public static final double CONVEXITY_SLACK = 1e-10;

    /** At a value this far out, rounding x to doubles begins to break rows of ordinary size. */
    public static final double DRIFTED = 1e6;

    /** The share of the objective that a barely convex H may be able to gain elsewhere. */
    public static final double CONVEXITY_LOSS = 1e-6;

    private Tolerances() {}
}
