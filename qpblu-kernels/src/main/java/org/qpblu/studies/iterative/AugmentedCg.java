package org.qpblu.studies.iterative;

import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.ConjugateGradients;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.spi.KernelOptions;

/**
 * Conjugate gradients on the doubly augmented system {@code [H + 2 A'D^-1 A, A'; A, D]}, which is positive definite
 * when K has the right inertia (Forsgren, Gill and Griffin, "Iterative solution of augmented systems arising in
 * interior methods"). D is C, with something tiny in place of zero.
 *
 * <p>That matrix is T K and its preconditioner is T P, for one T. So the recurrences are those of K and P, in the inner
 * product {@code r'g + 2 r2'D^-1 r2} of a residual r with its preimage g, and no term of size 1/D has to cancel.
 */
final class AugmentedCg extends IterativeFactorization implements ConjugateGradients.Equations {
    private final FactoredProjection p;
    private final ConjugateGradients cg = new ConjugateGradients(allowance);
    private double[] r = Room.NO_REALS;
    private double[] product = Room.NO_REALS;

    AugmentedCg(KernelOptions options, FactoredProjection p) {
        super(options, p);
        this.p = p;
    }

    @Override
    protected void resize() {
        cg.resize(k.order);
        r = Room.atLeast(r, k.order);
        product = Room.atLeast(product, k.order);
    }

    @Override
    protected void approximate(double[] b, double tolerance) {
        System.arraycopy(b, 0, r, 0, k.order);
        // A solve with P comes first, lest the residual of the rows over D swamp the measure of progress.
        p.solve(b);
        multiply(b, product);
        Dense.addMultiple(-1, product, r, 0, k.order);
        cg.run(this, b, r, tolerance);
        // That measure weighs the multipliers by D, and so hardly sees their error, which P removes.
        p.solve(r);
        Dense.addMultiple(1, r, b, k.n, k.order);
    }

    @Override
    public double multiply(double[] direction, double[] q) {
        k.matrix.multiply(direction, q);
        for (int i = k.n; i < k.order; i++) {
            q[i] -= (p.weight(i) - k.curvature[i]) * direction[i];
        }
        return inner(q, direction);
    }

    @Override
    public double precondition(double[] residual, double[] g) {
        System.arraycopy(residual, 0, g, 0, k.order);
        p.solve(g);
        return inner(residual, g);
    }

    private double inner(double[] image, double[] preimage) {
        double sum = Dense.dot(image, preimage, 0, k.order);
        for (int i = k.n; i < k.order; i++) {
            sum += 2 * image[i] * image[i] / p.weight(i);
        }
        return sum;
    }
}
