package org.qpblu.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qpblu.Problem;
import org.qpblu.Solution;
import org.qpblu.Status;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.bound.Lifting;
import org.qpblu.sdp.bound.Product;
import org.qpblu.sdp.bound.Proof;
import org.qpblu.sdp.interior.Heap;
import org.qpblu.sdp.interior.Limits;

/**
 * A proven bound on the global optimum of a nonconvex QP, beside a local optimum. It comes from Shor's relaxation, to
 * which violated products of two constraints are added in rounds. The proof allows for every rounding error, and holds
 * also when a limit stops the work.
 */
public final class SemidefiniteBound {
    /** The gap at which a local optimum counts as global. */
    private static final double CLOSED = 1e-6;

    /** A round adds at most this many products for each variable. */
    private static final int CUTS_PER_VARIABLE = 6;

    /** Rounds go on while each closes this share of the gap. */
    private static final double WORTHWHILE = 0.02;

    private static final int MOST_ROUNDS = 30;

    private final Problem problem;
    private final double unit;
    private final double[] start;
    private final Status status;
    private final double bound;
    private final double gap;

    private SemidefiniteBound(Problem problem, Solution solution, double bound, double unit, double[] start) {
        if (solution.x().length != problem.variables() || solution.hessianShift() != 0) {
            throw new IllegalArgumentException("the solution must be of this problem, and not of a convexified one");
        }
        this.problem = problem;
        this.bound = bound;
        this.unit = unit;
        this.start = start;
        double sense = problem.isMaximization() ? -1 : 1;
        double objective = solution.objective();
        double size = Math.min(Math.abs(objective), Math.abs(objective - problem.offset()));
        gap = solution.status().isOptimum()
                ? Math.max(0, sense * (objective - bound)) / Math.max(size, Math.min(1, unit))
                : Double.POSITIVE_INFINITY;
        status = gap <= CLOSED ? Status.OPTIMAL : solution.status();
    }

    /**
     * Bounds a problem, and compares the bound with a solution of it.
     *
     * @throws IllegalArgumentException if the solution is of another or a convexified problem, or the heap is too small
     */
    public static SemidefiniteBound of(Problem problem, Solution solution, SemidefiniteSettings settings) {
        int n = problem.variables();
        // Later rounds hold up to about 20 n products, and the Schur complement half the square of that.
        Heap.require(200.0 * n * n, "the relaxation of " + n + " variables");
        Limits limits = settings.start();
        Lifting lifting = new Lifting(problem);
        List<Product> products = lifting.constraints;
        double sense = problem.isMaximization() ? -1 : 1;
        SemidefiniteBound best =
                new SemidefiniteBound(problem, solution, sense * Double.NEGATIVE_INFINITY, lifting.unit, solution.x());
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            SemidefiniteSolution relaxed = relaxation(lifting.q, products).solve(settings, limits);
            double[] y = relaxed.y();
            double[][] lifted = dense(relaxed.x(0));
            double bound =
                    sense * Math.nextDown(Proof.bound(lifting, products, y) * lifting.unit + sense * problem.offset());
            SemidefiniteBound next =
                    new SemidefiniteBound(problem, solution, bound, lifting.unit, lifting.point(lifted[0]));
            limits.log("round %d: %d constraints, bound %.9e, gap %.1e", round, y.length, next.bound, next.gap);
            boolean stalled = !(next.gap < (1 - WORTHWHILE) * best.gap);
            best = sense * next.bound > sense * best.bound ? next : best;
            if (stalled || best.gap <= CLOSED || limits.isReached()) {
                break;
            }
            List<Product> cuts = lifting.mostViolated(lifted, products, CUTS_PER_VARIABLE * n);
            if (cuts.isEmpty()) {
                break;
            }
            // A cut whose slack exceeds its multiplier is not active.
            List<Product> active = new ArrayList<>();
            SymmetricMatrix slacks = relaxed.x(1);
            for (int k = 0; k < y.length; k++) {
                if (k < lifting.constraints.size() || y[k] >= slacks.get(k, k)) {
                    active.add(products.get(k));
                }
            }
            active.addAll(cuts);
            products = active;
        }
        return best;
    }

    /** Block 0 stands for z z', and block 1 holds the slacks. */
    private static SemidefiniteProgram relaxation(double[][] q, List<Product> products) {
        SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(q.length, products.size());
        for (int j = 0; j < q.length; j++) {
            for (int i = 0; i <= j; i++) {
                builder.cost(0, i, j, q[j][i]);
            }
        }
        for (int k = 0; k < products.size(); k++) {
            int row = builder.addConstraint(k == 0 ? 1 : 0);
            products.get(k).expand((i, j, value) -> builder.entry(row, 0, i, j, i == j ? value : value / 2));
            if (products.get(k).equality()) {
                // An unused slack is given a cost, which takes it to zero.
                builder.cost(1, k, k, 1);
            } else {
                builder.entry(row, 1, k, k, -1);
            }
        }
        return builder.build();
    }

    private static double[][] dense(SymmetricMatrix matrix) {
        double[][] dense = new double[matrix.order()][matrix.order()];
        for (int j = 0; j < dense.length; j++) {
            int column = j;
            Arrays.setAll(dense[j], i -> matrix.get(i, column));
        }
        return dense;
    }

    /**
     * The relaxation's x. A descent from there often finds a better optimum, and the global one if the bound is tight.
     */
    public double[] start() {
        return start.clone();
    }

    /** The same bound, compared with another solution of the problem. */
    public SemidefiniteBound beside(Solution other) {
        return new SemidefiniteBound(problem, other, bound, unit, start);
    }

    /** {@code OPTIMAL} if the gap is at most 1e-6, and otherwise the status of the solution. */
    public Status status() {
        return status;
    }

    /** No feasible point has a better objective. It is infinite if nothing could be proven. */
    public double bound() {
        return bound;
    }

    /**
     * The distance from the solution's objective to the bound, relative to the objective, or absolute for one near
     * zero. It is infinite if the solution is no optimum.
     */
    public double gap() {
        return gap;
    }
}
