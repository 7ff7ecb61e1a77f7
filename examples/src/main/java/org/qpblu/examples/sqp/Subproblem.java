package org.qpblu.examples.sqp;

import static org.qpblu.examples.sqp.Vectors.minus;

import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.examples.sqp.NonlinearProgram.Bounds;

/**
 * The QP for a step d: minimize g'd + d'Hd/2, subject to the bounds on x + d and on c + Jd, and to |d| &le; radius in
 * every entry. One solver serves the whole run, so each QP starts where the last one ended.
 */
final class Subproblem implements AutoCloseable {
    /** Each update makes every solve dearer, and a large problem gains little from the older ones. */
    private static final int SMALL_MEMORY = 8;

    private static final int LARGE_MEMORY = 60;
    private static final int FEW_VARIABLES = 100;

    private final Bounds bounds;
    private final Bounds constraintBounds;
    private final boolean warm;
    private final Solver solver;
    private final HessianModel hessian;
    private final int n;
    private final int m;
    private int solves;
    private long iterations;
    private long factorizations;
    private double seconds;

    /** What the QPs of a run have cost. The iterations include those of the interior crash. */
    record Cost(int solves, long iterations, long factorizations, double seconds) {}

    Subproblem(NonlinearProgram program, Linearization first, HessianModel.Kind kind, boolean warm) {
        this.warm = warm;
        bounds = program.bounds();
        constraintBounds = program.constraintBounds();
        n = bounds.lower().length;
        m = constraintBounds.lower().length;
        Problem problem = Problem.builder(n)
                .hessian(program.firstHessian())
                .rows(first.jacobian(), constraintBounds.lower(), constraintBounds.upper())
                .build();
        solver = Solver.create(problem, Settings.defaults());
        hessian = kind == HessianModel.Kind.EXACT
                ? new ExactHessian(program, solver, first)
                : new Bfgs(solver, n <= FEW_VARIABLES ? LARGE_MEMORY : SMALL_MEMORY);
    }

    HessianModel hessian() {
        return hessian;
    }

    /** The ordinary step. The solver notices what has not changed, and then keeps its factors. */
    Solution step(Linearization here, double radius) {
        double[] x = here.point().x();
        hessian.install(false);
        solver.setLinear(here.gradient());
        solver.setRowMatrix(here.jacobian());
        solver.setBounds(
                Vectors.of(n, j -> Math.max(bounds.lower()[j] - x[j], -radius)),
                Vectors.of(n, j -> Math.min(bounds.upper()[j] - x[j], radius)));
        solver.setElastic(Vectors.of(m, i -> Double.POSITIVE_INFINITY));
        solver.setDualRegularization(0, new double[m]);
        return withConstraints(here.point().constraints());
    }

    /** The last QP with another c, which corrects a step for the curvature of the constraints. */
    Solution withConstraints(double[] c) {
        solver.setRowBounds(minus(constraintBounds.lower(), c), minus(constraintBounds.upper(), c));
        return solve();
    }

    /** The last QP with its rows relaxed by {@code mu (y - center)}. It is feasible, and its multipliers are unique. */
    Solution stabilized(double mu, double[] center) {
        solver.setDualRegularization(mu, center);
        return solve();
    }

    /** The last QP with the weighted violation of its rows in place of g'd. */
    Solution elastic(double weight) {
        solver.setDualRegularization(0, new double[m]);
        hessian.install(true);
        solver.setLinear(new double[n]);
        solver.setElastic(Vectors.of(m, i -> weight));
        return solve();
    }

    private Solution solve() {
        if (!warm) {
            solver.startCold();
        }
        Solution solution = solver.solve();
        solves++;
        iterations += solution.statistics().iterations() + solution.statistics().interiorIterations();
        factorizations += solution.statistics().factorizations();
        seconds += solution.statistics().seconds();
        return solution;
    }

    Cost cost() {
        return new Cost(solves, iterations, factorizations, seconds);
    }

    @Override
    public void close() {
        solver.close();
    }
}
