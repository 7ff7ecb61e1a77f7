package org.qpblu.iterative;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.spi.KernelOptions;

/**
 * Conjugate gradients on the null space of the constraints, in the extended form of {@link Saddle}. Each projection
 * hands its multipliers to y and removes their force from the residual, which keeps rounding errors as small as what is
 * left (Gould, Hribar and Nocedal, "On the solution of equality constrained quadratic programming problems arising in
 * optimization").
 */
public final class ProjectedCg extends IterativeFactorization implements ConjugateGradients.Equations {
    final Projection projection;

    private final ConjugateGradients cg = new ConjugateGradients(allowance);
    private double[] w = Room.NO_REALS;
    private double[] r = Room.NO_REALS;
    private double[] y = Room.NO_REALS;
    private double[] dy = Room.NO_REALS;

    public ProjectedCg(KernelOptions options, Projection projection) {
        super(options, projection);
        this.projection = projection;
    }

    @Override
    protected void resize() {
        cg.resize(k.order);
        w = Room.atLeast(w, k.order);
        r = Room.atLeast(r, k.order);
        y = Room.atLeast(y, k.order);
        dy = Room.atLeast(dy, k.order);
    }

    @Override
    protected void approximate(double[] b, double tolerance) {
        k.startOnConstraints(projection, b, w, r, dy);
        Arrays.fill(y, k.n, k.order, 0);
        cg.run(this, w, r, tolerance);
        System.arraycopy(w, 0, b, 0, k.n);
        System.arraycopy(y, k.n, b, k.n, k.order - k.n);
    }

    @Override
    public double multiply(double[] p, double[] q) {
        k.curve(p, q);
        return Dense.dot(p, q, 0, k.order);
    }

    @Override
    public double precondition(double[] residual, double[] g) {
        projection.project(residual, null, g, dy);
        k.subtractForce(dy, residual);
        Dense.addMultiple(1, dy, y, k.n, k.order);
        return Dense.dot(residual, g, 0, k.order);
    }
}
