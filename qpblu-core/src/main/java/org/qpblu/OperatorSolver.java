package org.qpblu;

import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.operator.ColumnGeneration;
import org.qpblu.operator.HessianBlock;
import org.qpblu.operator.MatrixFree;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.spi.Ability;
import org.qpblu.start.WarmStart;
import org.slf4j.LoggerFactory;

/**
 * Solves a problem whose H is its sparse Hessian plus a {@link HessianOperator}. Only the block of H over the variables
 * that are free, or are about to be, is stored, so it suits solutions with most variables on their bounds. With an
 * iterative kernel and a {@link #convex} objective nothing is stored, and any number of variables may be free.
 *
 * <p>Products cannot prove convexity. So {@link Status#OPTIMAL} means here that the first-order conditions have passed
 * the check with a fresh product, and that the caller has promised convexity. Each solve starts where the last one
 * ended. A solver serves one thread at a time, and holds nothing that needs closing.
 *
 * <p>From a feasible vertex, each round solves for the stored variables, starting warm. A product then prices the
 * others: the most promising enter the block, and those settled on a bound leave. A round costs two products, and a
 * column for each entering variable. Every variable that moves passes through the block; for a local optimum, so do
 * those with zero multipliers, to test their curvature. A listener sees each round as a separate solve. Products that
 * disagree with the columns, or miss the tolerance, give {@link Status#NUMERICAL_FAILURE}.
 *
 * <p>An iterative kernel takes one product for each inner iteration. Supply {@link HessianOperator#diagonal} then:
 * scaling and the preconditioner see nothing else. After a failure or a ray the rounds take over, unless fallbacks are
 * off.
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

    /** Refuses what is not finite. */
    private record Checked(HessianOperator operator) implements HessianBlock.Products {
        @Override
        public void multiply(double[] x, double[] product) {
            operator.multiply(x, product);
            Checks.finite("the operator's product", product, product.length);
        }

        @Override
        public void column(int j, double[] column) {
            operator.column(j, column);
            Checks.finite("the operator's column " + j + ", entry ", column, column.length);
        }

        @Override
        public boolean diagonal(double[] diagonal) {
            boolean given = operator.diagonal(diagonal);
            Checks.finite("the operator's diagonal", diagonal, diagonal.length);
            return given;
        }
    }

    private OperatorSolver(Problem problem, HessianOperator operator, Settings settings, boolean convex) {
        this.problem = Objects.requireNonNull(problem, "problem");
        this.settings = Objects.requireNonNull(settings, "settings");
        this.convex = convex;
        if (settings.convexify() || settings.starts() > 1) {
            throw new IllegalArgumentException("convexify and starts need a stored H, but this one is an operator");
        }
        block = new HessianBlock(problem.hessian(), new Checked(Objects.requireNonNull(operator, "operator")));
        block.requireSymmetry();
        weights = block.pricingWeights();
        boolean byProducts = settings.kernel()
                .filter(kernel -> kernel.abilities().contains(Ability.OPERATOR))
                .isPresent();
        matrixFree = convex && byProducts ? new MatrixFree(block) : null;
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

    /**
     * Like {@link #convex}, for any H. Its optima have the status {@link Status#LOCAL_OPTIMUM}, unless the settings
     * {@link Settings#assumeConvex() assume convexity}.
     */
    public static OperatorSolver general(Problem problem, HessianOperator operator, Settings settings) {
        return new OperatorSolver(problem, operator, settings, settings.assumeConvex());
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

    private Solution solveFrom(@Nullable Solution before) {
        UserData data = ProblemConversion.of(problem);
        WarmStart start = before == null ? null : SessionConversion.start(before.workingSet(), before.x(), null);
        ColumnGeneration stored = new ColumnGeneration(
                data,
                block,
                weights,
                SessionConversion.options(settings),
                (part, options) -> SessionConversion.open(part, options, settings),
                convex);
        if (matrixFree != null) {
            try (Session session = SessionConversion.open(matrixFree.view(data), settings, start)) {
                session.solve();
                if (matrixFree.settles(data, session, settings.tolerance())) {
                    return new Solution(session);
                }
                if (!settings.kernelOptions().fallback()) {
                    return failure(session);
                }
                stored.counter.add(session.counter());
            }
            stored.counter.record(WorkCounter.Event.FALLBACK);
            LoggerFactory.getLogger(OperatorSolver.class).info("products alone gave no optimum; storing a block of H");
        }
        Termination end = stored.solve(start);
        return new Solution(
                SessionConversion.status(end, stored.isConvex(), stored.limit()),
                stored.answer,
                stored.check(),
                stored.objective(),
                Double.NaN,
                end == Termination.DONE && stored.isProvenStrict(),
                0,
                stored.activity,
                new Statistics(stored.counter, stored.clock.seconds()),
                start == null ? Set.of() : Set.of(Solution.Reuse.WORKING_SET));
    }

    /** The last point of a session whose end cannot stand. */
    private static Solution failure(Session session) {
        LoggerFactory.getLogger(OperatorSolver.class).warn("products alone gave no optimum, and fallbacks are off");
        QpMethod method = session.method();
        return new Solution(
                Status.NUMERICAL_FAILURE,
                method.answer(),
                method.check(),
                method.check().objective(),
                Double.NaN,
                false,
                0,
                method.activity(),
                new Statistics(session.counter(), session.seconds()),
                Set.of());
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
