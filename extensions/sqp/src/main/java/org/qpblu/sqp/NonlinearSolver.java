package org.qpblu.sqp;

import java.util.Objects;
import org.qpblu.sqp.NonlinearProgram.Pattern;
import org.qpblu.sqp.NonlinearProgress.Phase;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.NonlinearSettings.Method;

/**
 * Finds a local solution of a {@link NonlinearProgram} by sequential quadratic programming.
 *
 * <p>Between solves the program may change its bounds and its functions, but not its sizes or patterns. Each solve
 * starts from the point and the multipliers of the last, and keeps the scaling, the analysis of the KKT matrix and what
 * BFGS has learned. A solver serves one thread at a time.
 */
public final class NonlinearSolver implements AutoCloseable {
    /** A start at which the program fails is moved off its bounds by this share of its size, or of its range. */
    private static final double INSIDE = 1e-2;

    /** With exact Hessians, a filter method that needs more steps is crawling, and the other method gets a turn. */
    private static final long CRAWLING = 200;

    private final NonlinearSettings settings;
    private final Budget budget = new Budget();
    private final ScaledProgram program;
    private final HessianModel hessians;
    private final Subproblem subproblem;
    private double[] x;
    private double[] y;
    private boolean scaled;
    private boolean running;
    private boolean closed;

    private NonlinearSolver(NonlinearProgram given, NonlinearSettings settings) {
        this.settings = Objects.requireNonNull(settings, "settings");
        program = new ScaledProgram(given, budget);
        Hessian kind = settings.hessian();
        Pattern pattern = kind == Hessian.AUTO || kind == Hessian.EXACT ? given.hessianPattern() : null;
        boolean byProducts =
                kind == Hessian.PRODUCTS || (kind == Hessian.AUTO && pattern == null && given.hasHessianProducts());
        require(kind != Hessian.EXACT || pattern != null, "exact Hessians need the program's hessianPattern");
        require(!byProducts || given.hasHessianProducts(), "the program has no Hessian products");
        require(!byProducts || settings.method() != Method.FILTER, "the filter method cannot use Hessian products");
        hessians = pattern != null
                ? HessianModel.exact(program, pattern)
                : byProducts ? HessianModel.products(program) : new Bfgs(program.n);
        subproblem = byProducts
                ? new MatrixFreeSubproblem(program, budget)
                : new DirectSubproblem(program, budget, settings.warmSubproblems());
        x = new double[program.n];
        y = new double[program.m];
    }

    /**
     * A solver that starts at the origin, unless it is told otherwise.
     *
     * @throws IllegalArgumentException if a pattern is malformed, or the settings ask for derivatives that are not
     *     there
     */
    public static NonlinearSolver create(NonlinearProgram program, NonlinearSettings settings) {
        return new NonlinearSolver(program, settings);
    }

    /** Solves the program once, from this start. */
    public static NonlinearSolution solveOnce(NonlinearProgram program, double[] start, NonlinearSettings settings) {
        try (NonlinearSolver solver = create(program, settings)) {
            solver.startFrom(start);
            return solver.solve();
        }
    }

    /** Starts the next solve from the point within the bounds that is nearest to x. */
    public void startFrom(double[] x) {
        startFrom(x, new double[program.m]);
    }

    /** Starts the next solve from a point and the multipliers of the rows, with the signs of a solution's. */
    public void startFrom(double[] x, double[] y) {
        requireIdle();
        Vectors.requireFinite("x", x, program.n);
        Vectors.requireFinite("y", y, program.m);
        this.x = x.clone();
        this.y = y.clone();
    }

    /**
     * Solves the program as it now stands. An evaluation that throws or is not finite shortens the step.
     *
     * @throws IllegalArgumentException if a range is empty, or the program cannot be evaluated at the start
     */
    public NonlinearSolution solve() {
        requireIdle();
        running = true;
        try {
            budget.begin(settings.timeLimit());
            program.readBounds();
            NonlinearSolution solution = solveFromStart();
            x = solution.x();
            y = solution.status() == NonlinearStatus.LOCALLY_INFEASIBLE ? new double[program.m] : solution.y();
            return solution;
        } finally {
            running = false;
        }
    }

    private NonlinearSolution solveFromStart() {
        double[] nearest = program.bounds().nearest(x);
        try {
            return solveFrom(nearest);
        } catch (EvaluationException e) {
            try {
                return solveFrom(inside(nearest));
            } catch (EvaluationException alsoInside) {
                throw new IllegalArgumentException(
                        "the program cannot be evaluated at the starting point: " + e.getMessage(), e.getCause());
            }
        }
    }

    /** Throws an {@link EvaluationException} if the program fails at this point. */
    private NonlinearSolution solveFrom(double[] point) {
        Linearization at = program.differentiate(program.evaluate(point));
        if (settings.scaling() && !scaled) {
            at = Scaling.apply(program, at);
            scaled = true;
        }
        Iterate start = new Iterate(at, program.scaledMultipliers(y));
        Monitor monitor = new Monitor(program, settings, budget, start);
        try {
            return monitor.solution(runMethods(monitor, start));
        } catch (EvaluationException e) {
            if (monitor.iterations() == 0) {
                throw e;
            }
            // The Hessian has failed for new multipliers, at a point where it once was found.
            return monitor.solution(monitor.current());
        }
    }

    private Iterate runMethods(Monitor monitor, Iterate start) {
        RegularizedMethod regularized = new RegularizedMethod(program, hessians, subproblem, monitor);
        if (settings.method() == Method.REGULARIZED || !(subproblem instanceof DirectSubproblem direct)) {
            monitor.begin(Phase.REGULARIZED);
            return regularized.run(start);
        }
        monitor.begin(Phase.FILTER);
        FilterMethod filter = new FilterMethod(program, hessians, direct, monitor, start);
        // Without rows the two methods are one.
        if (settings.method() == Method.FILTER || program.m == 0) {
            return filter.run();
        }
        long turn = hessians instanceof Bfgs ? settings.iterationLimit() : CRAWLING;
        Iterate first = monitor.within(turn, filter::run);
        if (!monitor.isSettled() && monitor.iterations() >= turn) {
            Iterate tried = monitor.within(turn, () -> regularized.run(start));
            first = monitor.isSettled() ? better(monitor, first, tried) : filter.run();
        }
        if (monitor.isSettled()) {
            return first;
        }
        hessians.reset();
        return better(monitor, first, regularized.run(start));
    }

    private static Iterate better(Monitor monitor, Iterate first, Iterate second) {
        boolean feasible = monitor.isFeasible(first.at()) && monitor.isFeasible(second.at());
        return (feasible
                        ? first.at().f() <= second.at().f()
                        : first.at().h() <= second.at().h())
                ? first
                : second;
    }

    /** Functions such as x log x are defined only inside their bounds. */
    private double[] inside(double[] point) {
        Ranges bounds = program.bounds();
        double[] inside = new double[point.length];
        for (int j = 0; j < inside.length; j++) {
            double margin = INSIDE * Math.min(TrustRegion.size(point[j]), bounds.upper()[j] - bounds.lower()[j]);
            inside[j] = Math.max(bounds.lower()[j] + margin, Math.min(bounds.upper()[j] - margin, point[j]));
        }
        return inside;
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalArgumentException(fault);
        }
    }

    private void requireIdle() {
        if (closed || running) {
            throw new IllegalStateException(
                    closed
                            ? "the solver is closed"
                            : "the solver is running: its listener and program may not call it");
        }
    }

    @Override
    public void close() {
        if (!closed) {
            requireIdle();
            closed = true;
            subproblem.close();
        }
    }
}
