package org.qpblu.iterative;

import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;

/** Preconditioned conjugate gradients (Hestenes and Stiefel), for a system that supplies its own inner products. */
public final class ConjugateGradients {
    /** A matrix M with a preconditioner, both symmetric and positive definite in one inner product. */
    public interface Equations {
        /** Writes q = M p, and returns the inner product of q and p. */
        double multiply(double[] p, double[] q);

        /** Writes the preconditioned residual g, and returns its inner product with r. It may reduce r on the way. */
        double precondition(double[] r, double[] g);
    }

    private final Allowance allowance;
    private double[] p = Room.NO_REALS;
    private double[] q = Room.NO_REALS;
    private int order;

    public ConjugateGradients(Allowance allowance) {
        this.allowance = allowance;
    }

    public void resize(int length) {
        order = length;
        p = Room.atLeast(p, order);
        q = Room.atLeast(q, order);
    }

    /** Improves x and its residual r, until the preconditioner's norm of that has fallen by {@code tolerance}. */
    public void run(Equations equations, double[] x, double[] r, double tolerance) {
        double sigma = equations.precondition(r, p);
        double enough = tolerance * tolerance * sigma;
        while (sigma > enough && sigma > 0 && allowance.next()) {
            // Negative curvature is no obstacle to solving the equations, but zero curvature is.
            double alpha = sigma / equations.multiply(p, q);
            if (!Double.isFinite(alpha)) {
                return;
            }
            Dense.addMultiple(alpha, p, x, 0, order);
            Dense.addMultiple(-alpha, q, r, 0, order);
            double[] g = q;
            double next = equations.precondition(r, g);
            double beta = next / sigma;
            sigma = next;
            for (int k = 0; k < order; k++) {
                p[k] = g[k] + beta * p[k];
            }
        }
    }
}
