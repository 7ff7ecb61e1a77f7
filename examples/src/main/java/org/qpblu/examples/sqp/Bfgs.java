package org.qpblu.examples.sqp;

import static org.qpblu.examples.sqp.Vectors.dot;
import static org.qpblu.examples.sqp.Vectors.minus;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.Solver;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * Damped BFGS in the product form H &larr; (I + vu')H(I + uv'). The solver takes each update as two borders of its
 * factors, so H stays sparse.
 */
final class Bfgs implements HessianModel {
    /** Powell's damping: an update leaves at least this share of the curvature along the step. */
    private static final double LEAST_CURVATURE = 0.2;

    private record Factor(double[] u, double[] v) {}

    private final Solver solver;
    private final SymmetricMatrix first;
    private final int memory;
    private final List<Factor> factors = new ArrayList<>();

    /** After {@code memory} updates, H starts again from the solver's sparse one. */
    Bfgs(Solver solver, int memory) {
        this.solver = solver;
        this.memory = memory;
        first = solver.problem().hessian();
    }

    @Override
    public void follow(Linearization before, Linearization after, double[] y) {
        update(
                minus(after.point().x(), before.point().x()),
                minus(after.lagrangianGradient(y), before.lagrangianGradient(y)));
    }

    /** Makes Hs equal the change in the gradient of the Lagrangian over the step s, as far as damping allows. */
    void update(double[] s, double[] change) {
        if (factors.size() == memory) {
            factors.clear();
            solver.resetHessianUpdates();
        }
        double[] hs = times(s);
        double before = dot(s, hs);
        if (!(before > 0)) {
            return;
        }
        double seen = dot(s, change);
        double after = Math.max(seen, LEAST_CURVATURE * before);
        double share = seen == after ? 1 : (before - after) / (before - seen);
        double root = Math.sqrt(before / after);
        double[] u = Vectors.of(s.length, j -> s[j] / before);
        double[] v = Vectors.of(s.length, j -> root * (share * change[j] + (1 - share) * hs[j]) - hs[j]);
        factors.add(new Factor(u, v));
        solver.updateHessianProduct(u, v);
    }

    @Override
    public double[] times(double[] s) {
        double[] product = s;
        for (int k = factors.size() - 1; k >= 0; k--) {
            product = identityPlus(factors.get(k).u, factors.get(k).v, product);
        }
        product = first.multiply(product);
        for (Factor factor : factors) {
            product = identityPlus(factor.v, factor.u, product);
        }
        return product;
    }

    /** Returns (I + ab')w. */
    private static double[] identityPlus(double[] a, double[] b, double[] w) {
        double along = dot(b, w);
        return Vectors.of(w.length, j -> w[j] + along * a[j]);
    }
}
