package org.qpblu.studies.iterative;

import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.spi.KernelOptions;

/**
 * MINRES on {@code Q M Q}, where Q projects orthogonally onto the null space of the constraints (Lu, Delaney and Jiao,
 * "OPINS: An Orthogonally Projected Implicit Null-Space Method for Singular and Nonsingular Saddle-Point Systems").
 * Of the solutions of a singular compatible system it finds the one with the least x'Gx.
 *
 * <p>It works in the units {@code s = G^(1/2) w} of the extended vector of {@link Saddle}, in which the projection of
 * a constraint preconditioner is orthogonal. That takes the place of the paper's dense QR factorization.
 */
final class Opins extends IterativeFactorization implements SymmetricOperator {
    /** What a projection leaves of a vector that it should annul. */
    private static final double NOISE = 1e-15;

    private final FactoredProjection projection;
    private final Minres minres = new Minres(allowance);
    private double[] w = Room.NO_REALS;
    private double[] r = Room.NO_REALS;
    private double[] s = Room.NO_REALS;
    private double[] g = Room.NO_REALS;
    private double[] y = Room.NO_REALS;
    private double[] root = Room.NO_REALS;

    Opins(KernelOptions options, FactoredProjection projection) {
        super(options, projection);
        this.projection = projection;
    }

    @Override
    protected boolean acceptsDependentRows() {
        return true;
    }

    @Override
    protected void resize() {
        minres.resize(k.order);
        w = Room.atLeast(w, k.order);
        r = Room.atLeast(r, k.order);
        s = Room.atLeast(s, k.order);
        g = Room.atLeast(g, k.order);
        y = Room.atLeast(y, k.order);
        root = Room.atLeast(root, k.order);
    }

    @Override
    protected void approximate(double[] b, double tolerance) {
        k.startOnConstraints(projection, b, w, r, y);
        // Without the force of the multipliers, the residual is no larger than its projection.
        projection.project(r, null, g, y);
        k.subtractForce(y, r);
        double whole = 0;
        for (int i = 0; i < k.order; i++) {
            root[i] = Math.sqrt(projection.weight(i));
            whole += root[i] > 0 ? r[i] * r[i] / projection.weight(i) : 0;
        }
        projectResidual(s);
        double reach = NOISE * Math.sqrt(whole / Dense.dot(s, s, 0, k.order));
        if (reach < 1) {
            minres.run(this, residual -> {}, s, Math.max(tolerance, reach));
            projectStep(s);
            Dense.addMultiple(1, g, w, 0, k.order);
        }
        k.findResidual(b, w, r);
        projection.project(r, null, g, b);
        System.arraycopy(w, 0, b, 0, k.n);
    }

    @Override
    public void multiply(double[] step, double[] product) {
        projectStep(step);
        k.curve(g, r);
        projectResidual(product);
    }

    /** Writes Q times a step to g, in the units of K. */
    private void projectStep(double[] step) {
        for (int i = 0; i < k.order; i++) {
            r[i] = root[i] * step[i];
        }
        projection.project(r, null, g, y);
    }

    /** Writes Q times the residual r, in the units of s. */
    private void projectResidual(double[] result) {
        projection.project(r, null, g, y);
        for (int i = 0; i < k.order; i++) {
            result[i] = root[i] * g[i];
        }
    }
}
