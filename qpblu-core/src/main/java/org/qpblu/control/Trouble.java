package org.qpblu.control;

/** What the layers around the factors report in the middle of a solve, and may be given a {@link Cure} for. */
public enum Trouble {
    /** A singular matrix has lost its dependent indices, and a test solve finds the rest singular too. */
    HIDDEN_DEPENDENCE,
    /** Refined solves with fresh factors leave a large residual. */
    POOR_FACTORS
}
