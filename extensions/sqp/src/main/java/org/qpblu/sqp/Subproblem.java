package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/** A way to find steps. */
interface Subproblem extends AutoCloseable {
    /** A step within the region, or null if the rows contradict each other there or no solution was found. */
    @Nullable
    Step solve(Model model, TrustRegion region);

    /** The last step, solved again with {@code error} added to the linearized rows; null if that fails. */
    @Nullable
    Step correct(Model model, Step step, double[] error);

    @Override
    void close();
}
