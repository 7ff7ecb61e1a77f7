package org.qpblu.sdp.interior;

import org.qpblu.sdp.linear.Cholesky;

/**
 * The Nesterov-Todd scaling of one block: a G for which inv(G) X inv(G') and G' S G are the same diagonal matrix D. In
 * the scaled space, Newton's equation for X S = mu I is dX + dS = the target. No method changes its arguments, unless
 * it says so.
 */
interface Cone {
    /** Whether a new X (or S) is positive definite. Its factor is kept for {@link #rescale}. */
    boolean accepts(double[][] u, boolean primal);

    /** Finds G for the X and S last accepted. Returns false if rounding has made that impossible. */
    boolean rescale();

    /** G' U G. */
    double[][] scale(double[][] u);

    /** The scaled A'y. */
    double[][] scaleCombination(double[] y);

    /** Subtracts A(G U G') from a vector. */
    void subtractImage(double[][] u, double[] target);

    /** G U G'. */
    double[][] unscale(double[][] u);

    /** The V with V + h P V P = U, where P = G' G. It may be U itself. */
    double[][] damp(double[][] u);

    /** The predictor's target, -D. */
    double[][] affineTarget();

    /** The corrector's target: mu inv(D) - D, less the second-order term of the predictor's scaled dX. */
    double[][] target(double mu, double[][] dx);

    /** The least eigenvalue of a scaled step relative to D. The boundary is at minus its inverse. */
    double leastRatio(double[][] step);

    /** Adds the block's share of the Schur complement, the matrix of A(unscale(damp(scale(A'y)))). */
    void addSchur(Cholesky schur);
}
