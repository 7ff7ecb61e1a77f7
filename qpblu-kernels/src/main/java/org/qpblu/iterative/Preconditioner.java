package org.qpblu.iterative;

import java.util.function.BooleanSupplier;
import org.qpblu.spi.Factorization.Result;

/** A matrix near K that is cheap to solve with. It copies what it needs, so that it may outlive its K. */
public interface Preconditioner extends AutoCloseable {
    /** Follows the values of K, and its pattern if that is new. */
    Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled);

    /** Overwrites {@code b} with the solution for it. */
    void solve(double[] b);

    /** What GMRES divides the residuals of K by. */
    default double[] residualScales(Saddle k) {
        return k.scale;
    }

    /** The entries that a solve reads. */
    long nonzeros();

    /** The cost of {@link #prepare}, in entries read. */
    double work();

    @Override
    void close();
}
