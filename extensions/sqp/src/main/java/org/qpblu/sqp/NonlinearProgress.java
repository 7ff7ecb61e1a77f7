package org.qpblu.sqp;

/** A view of a running nonlinear solve, in the program's own units. It is valid only while the listener runs. */
public sealed interface NonlinearProgress permits Monitor {
    /** Is told of the start and of every step taken, on the solving thread. */
    @FunctionalInterface
    interface Listener {
        /** Returns false to end the solve with {@link NonlinearStatus#CANCELLED}. */
        boolean proceed(NonlinearProgress progress);
    }

    /** What the solver is doing. */
    enum Phase {
        /** Steps that a filter judges. */
        FILTER,
        /** Steps that reduce the violation alone. */
        RESTORATION,
        /** Steps that an augmented Lagrangian judges. */
        REGULARIZED
    }

    Phase phase();

    /** The steps taken so far. */
    long iterations();

    /** The points at which the functions have been evaluated. */
    long evaluations();

    double seconds();

    /** A copy of the current point. */
    double[] x();

    double objective();

    /** As {@link NonlinearSolution#violation()}. */
    double violation();

    /** As {@link NonlinearSolution#firstOrderError()}. */
    double firstOrderError();
}
