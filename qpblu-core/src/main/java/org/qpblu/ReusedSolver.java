package org.qpblu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves separate problems in turn, on one thread. A convex problem with the pattern of the one before it starts hot,
 * with the analysis, and with the factors too if H and A are the same.
 *
 * <p>An answer that could depend on the start, other than by being one of several optima, is that of {@link
 * Solver#solveOnce}: a local optimum, a ray, a convexified H, the iteration limit and a failure.
 */
public final class ReusedSolver implements AutoCloseable {
    private final Settings settings;
    private @Nullable Solver solver;
    private @Nullable Problem last;

    private ReusedSolver(Settings settings) {
        this.settings = Objects.requireNonNull(settings, "settings");
    }

    /** A solver with these settings for every problem. */
    public static ReusedSolver create(Settings settings) {
        return new ReusedSolver(settings);
    }

    /** Solves the next problem. If that throws, the one after it starts cold. */
    public Solution solve(Problem problem) {
        Solver current = solver;
        boolean hot = current != null && last != null && haveOnePattern(last, problem);
        last = null;
        if (current != null && hot) {
            current.setHessian(problem.hessian());
            current.setRowMatrix(problem.rowMatrix());
            current.setLinear(problem.linear());
            current.setOffset(problem.offset());
            current.setBounds(problem.lower(), problem.upper());
            current.setRowBounds(problem.rowLower(), problem.rowUpper());
        } else {
            close();
            current = Solver.create(problem, settings);
            solver = current;
        }
        Solution solution = current.solve();
        Status status = solution.status();
        if ((status == Status.OPTIMAL || status == Status.INFEASIBLE) && solution.hessianShift() == 0) {
            last = problem;
            return solution;
        }
        close();
        boolean stopped = status == Status.TIME_LIMIT || status == Status.CANCELLED;
        return hot && !stopped ? Solver.solveOnce(problem, settings) : solution;
    }

    static boolean haveOnePattern(Problem one, Problem other) {
        return one.isMaximization() == other.isMaximization()
                && one.hasDomainsOf(other)
                && one.rowMatrix().hasSamePattern(other.rowMatrix())
                && one.hessian().lowerTriangle().hasSamePattern(other.hessian().lowerTriangle());
    }

    /** Frees what is kept for the next problem, which then starts cold. */
    @Override
    public void close() {
        if (solver != null) {
            solver.close();
            solver = null;
        }
    }
}
