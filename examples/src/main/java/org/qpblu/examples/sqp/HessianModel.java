package org.qpblu.examples.sqp;

/** The H of the QPs: the Hessian of the Lagrangian, or a stand-in for it. */
interface HessianModel {
    /** Which H a run uses. */
    enum Kind {
        /** Quasi-Newton updates, which keep every QP convex. */
        BFGS,
        /** Second derivatives, with which a QP may be indefinite. */
        EXACT
    }

    /** Returns Hs. */
    double[] times(double[] s);

    /** Follows an accepted step, whose multipliers are y. */
    void follow(Linearization before, Linearization after, double[] y);

    /** Readies the solver's H for an ordinary QP, or for one that only reduces the violation. */
    default void install(boolean restoring) {}
}
