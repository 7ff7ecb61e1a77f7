package org.qpblu.activeset;

/** What the loop asks of its caller: leave to go on, and the check of a certificate on the caller's own data. */
public interface Supervisor {
    /** The kinds of iteration. */
    enum Stage {
        INTERIOR,
        SWEEP,
        DUAL,
        PRIMAL
    }

    /** Whether another iteration may begin; if so, it is counted. */
    boolean allows(Stage stage);

    /** Whether the change of y along this direction proves that no point is feasible. */
    boolean provesInfeasible(Direction direction);

    /** Whether the objective falls without end along this direction. */
    boolean provesUnbounded(Direction direction);
}
