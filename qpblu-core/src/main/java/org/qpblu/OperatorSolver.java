package org.qpblu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.Ability;

/**
 * Solves a problem whose H is its sparse Hessian plus a {@link HessianOperator}. Only the block of H over the variables
 * that are free, or are about to be, is stored, so it suits solutions with most variables on their bounds. With an
 * iterative kernel and a {@link #convex} objective nothing is stored, and any number of variables may be free.
 *
 * <p>Products cannot prove convexity. So {@link Status#OPTIMAL} means here that the first-order conditions have passed
 * the check with a fresh product, and that the caller has promised convexity. Each solve starts where the last one
 * ended. A solver serves one thread at a time, and holds nothing that needs closing.
 */
public final class OperatorSolver {
    private final HessianBlock block;
    private final Settings settings;
    private final boolean convex;
    private final double[] weights;
    private final @Nullable MatrixFree matrixFree;
    private Problem problem;
    private @Nullable Solution last;
    private boolean running;

    private OperatorSolver(Problem problem, HessianOperator operator, Settings settings, boolean convex) {
        this.problem = Objects.requireNonNull(problem, "problem");
        this.settings = Objects.requireNonNull(settings, "settings");
        this.convex = convex;
        if (settings.convexify() || settings.starts() > 1) {
            throw new IllegalArgumentException("convexify and starts need a stored H, but this one is an operator");
        }
        block = new HessianBlock(problem.hessian(), Objects.requireNonNull(operator, "operator"));
        block.requireSymmetry();
        weights = block.pricingWeights();
        boolean byProducts = settings.kernel()
                .filter(kernel -> kernel.abilities().contains(Ability.OPERATOR))
                .isPresent();
        matrixFree = convex && byProducts ? new MatrixFree(block, settings) : null;
    }

    /**
     * A solver for an objective that the caller promises to be convex, or concave if it is maximized. If a stored block
     * shows otherwise, the solve goes on as a {@link #general} one.
     *
     * @throws IllegalArgumentException if the operator is not symmetric, or the settings ask for convexify or starts
     */
    public static OperatorSolver convex(Problem problem, HessianOperator operator, Settings settings) {
        return new OperatorSolver(problem, operator, settings, true);
    }

    /** Like {@link #convex}, for any H. Its optima have the status {@link Status#LOCAL_OPTIMUM}. */
    public static OperatorSolver general(Problem problem, HessianOperator operator, Settings settings) {
        return new OperatorSolver(problem, operator, settings, false);
    }

    /**
     * Solves the problem as it now stands. The limits and the statistics cover all the smaller problems on the way.
     *
     * @throws IllegalArgumentException if the operator gives a number that is not finite
     */
    public Solution solve() {
        requireIdle();
        Solution start = last;
        last = null;
        running = true;
        try {
            Solution solution = solveFrom(start);
            last = solution.status() == Status.NUMERICAL_FAILURE ? null : solution;
            return solution;
        } finally {
            running = false;
        }
    }

    private void requireIdle() {
        if (running) {
            throw new IllegalStateException("the solver is running: its listener and operator may not call it");
        }
    }

    private Solution solveFrom(@Nullable Solution start) {
        ColumnGeneration stored = new ColumnGeneration(problem, block, weights, settings, convex);
        if (matrixFree != null) {
            Solution solution = matrixFree.solve(problem, start);
            if (matrixFree.settles(problem, solution)) {
                return solution;
            }
            stored.takeOverFrom(solution);
        }
        return stored.solve(start);
    }

    /** Changes c. The stored block and the working set survive. */
    public void setLinear(double[] c) {
        requireIdle();
        problem = problem.toBuilder().linear(c).build();
    }

    /** Changes the bounds on x. The stored block survives. */
    public void setBounds(double[] lower, double[] upper) {
        requireIdle();
        problem = problem.toBuilder().bounds(lower, upper).build();
    }

    /** Changes the bounds on Ax. The stored block survives. */
    public void setRowBounds(double[] lower, double[] upper) {
        requireIdle();
        problem = problem.toBuilder().rows(problem.rowMatrix(), lower, upper).build();
    }

    /** The products and columns that have been asked of the operator since this solver was made. */
    public long products() {
        return block.products();
    }

    /** The order of the block of H that is stored now. */
    public int storedOrder() {
        return block.size();
    }
}
