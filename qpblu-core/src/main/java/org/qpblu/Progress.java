package org.qpblu;

/** A live view of a running solve. It is valid only during the call of {@link Listener#proceed}. */
public sealed interface Progress permits LiveProgress {
    /** Is told of every iteration and every node, on the solving thread. */
    @FunctionalInterface
    interface Listener {
        /** Returns false to end the solve with {@link Status#CANCELLED}. */
        boolean proceed(Progress progress);
    }

    /** What the solver is doing. */
    enum Phase {
        /** Interior-point steps that look for a first working set. */
        INTERIOR,
        /** Changing many constraints at once. */
        SWEEP,
        /** Dual steps that remove constraint violations. */
        FEASIBILITY,
        /** Primal steps that improve the objective. */
        OPTIMALITY
    }

    /** The current phase. */
    Phase phase();

    /** The counts of this solve so far. This allocates. */
    Statistics statistics();

    /** The active-set iterations of this solve so far. */
    long iterations();

    /** The time since this solve began. */
    double seconds();

    /** The objective at the current point, for a product with H; with integer variables, at the best such point. */
    double objective();

    /** What {@link Solution#bound()} would be now. */
    double bound();

    /** What {@link Statistics#nodes()} would be now. */
    long nodes();

    /** The largest violation of a constraint, in the scaled problem if any. This costs a pass over all of them. */
    double primalInfeasibility();

    /** The largest error of a multiplier, in the scaled problem. This costs a pass over all of them. */
    double dualInfeasibility();

    /** The order of the Schur complement C. */
    int borders();

    /** The nonzeros held for the block factor Y. */
    int yNonzeros();

    /** The nonzeros held for the block factor Z; 0 with a symmetric kernel, which needs only Y. */
    int zNonzeros();
}
