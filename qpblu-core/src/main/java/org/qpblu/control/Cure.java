package org.qpblu.control;

/** What a solve can do about an answer that fails the check, or about an attempt that breaks down. */
public enum Cure {
    /** One more step of iterative refinement. */
    CORRECTION,
    /** Iterative refinement in twice the working precision. */
    REFINEMENT,
    /** Working constraints that degenerate steps have taken beyond their bounds are put back. */
    BACK_TO_BOUNDS,
    /** Smaller tolerances for the constraints that the check objects to. */
    STRICTER_TOLERANCES,
    /** New factors in place of updated ones. */
    REFACTORIZATION,
    /** A second factorization of a singular matrix, with the pivoting that reveals its rank. */
    RANK_REVEALING,
    /** A larger pivot threshold. */
    STRICTER_PIVOTS,
    /** Zero for the temporary bounds and the multipliers of dependent rows, which have run away. */
    PULL_IN,
    /** A cold start in place of a warm one. */
    COLD_START,
    /** New scale factors, for data that have moved far or were not scaled. */
    RESCALING,
    /** The solver that works in hundreds of bits. */
    EXTENDED_PRECISION,
    /** Another cold start, by the other crash. */
    SECOND_START
}
