package org.qpblu;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.LiftedSession;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;

/**
 * Solves a problem, and solves it again after changes, keeping whatever is still valid.
 *
 * <p>Arrays are copied. A rejected change throws {@link IllegalArgumentException} and leaves the solver as it was. A
 * solver serves one thread at a time, and separate solvers share nothing. While it runs, and once it is closed, a call
 * that would change it throws {@link IllegalStateException}.
 */
public final class Solver implements AutoCloseable {
    private static final int[] NONE = {};

    private final IntFunction<String> variableNames = this::variableName;
    private final IntFunction<String> rowNames = this::rowName;
    private Problem named;
    private Settings settings;
    private UserData data;
    private LiftedSession session;
    private @Nullable LiftedSession solved;
    private @Nullable Solution solution;
    private boolean running;
    private boolean closed;

    private Solver(Problem problem, Settings settings) {
        this.settings = Objects.requireNonNull(settings, "settings");
        named = Objects.requireNonNull(problem, "problem");
        data = ProblemConversion.of(problem);
        session = SessionConversion.openLifted(data, settings, null);
    }

    /** A solver for this problem. The work begins with the first solve. */
    public static Solver create(Problem problem, Settings settings) {
        return new Solver(problem, settings);
    }

    /** The answer that a new solver would give, for less: it makes no factors for the solves to come. */
    public static Solution solveOnce(Problem problem, Settings settings) {
        try (Solver solver = new Solver(problem, settings)) {
            solver.session.inner().limits().markLastSolve();
            return solver.solve();
        }
    }

    /** Solves the problem as it now stands, from where the last solve ended unless another start has been given. */
    public Solution solve() {
        run();
        return solution();
    }

    /**
     * Like {@link #solve()}, but writes the point and the multipliers into the caller's arrays. Once the workspace
     * has grown to fit, a warm solve to the optimum of a convex problem allocates nothing.
     */
    public Status solveInto(double[] x, double[] y, double[] z) {
        Checks.length("x", x.length, data.n);
        Checks.length("y", y.length, data.m);
        Checks.length("z", z.length, data.n);
        Status status = run();
        session.copyAnswer(x, y, z);
        return status;
    }

    private Status run() {
        requireIdle();
        solution = null;
        solved = null;
        running = true;
        try {
            Status status = SessionConversion.status(session.solve(), session.inner());
            solved = session;
            return status;
        } finally {
            running = false;
        }
    }

    private void requireIdle() {
        Checks.idle(closed, running);
    }

    /**
     * The result of the last solve.
     *
     * @throws IllegalStateException if there has been none
     */
    public Solution solution() {
        if (solution == null) {
            if (solved == null) {
                throw new IllegalStateException(
                        "there is no solution: no solve has begun, or the last one has not ended");
            }
            solution = new Solution(solved.inner(), solved.answer(), solved.activity());
        }
        return solution;
    }

    /**
     * How the last solution moves with the data.
     *
     * @throws IllegalStateException if it is no optimum, if the solver has been changed since, or if there are soft
     *     bounds on variables or quadratic penalties
     */
    public Sensitivity sensitivity() {
        requireIdle();
        Session plain = SessionConversion.unlifted(session, "sensitivity");
        Solution last = solution();
        return new Sensitivity(plain, last, () -> !closed && !running && solution == last && isSolved());
    }

    private boolean isSolved() {
        return session.equals(solved) && session.inner().isUnchanged();
    }

    /**
     * Solves the problem, and follows its solution exactly while c and the bounds gain t times their rates, for t from
     * 0 to {@code end}. The limits cover the whole path. Afterwards the data and the working set are those at 0.
     *
     * @throws IllegalStateException if the problem is not shown to be convex, or if there are soft bounds on
     *     variables or quadratic penalties
     */
    public SolutionPath path(Perturbation change, double end) {
        PathTracer tracer = new PathTracer(SessionConversion.unlifted(session, "a path"), data, change, end);
        Solution start = solve();
        running = true;
        try {
            return tracer.trace(start);
        } finally {
            running = false;
        }
    }

    /** The problem as it now stands, without Hessian updates, penalties and dual regularization. */
    public Problem problem() {
        return ProblemConversion.toProblem(data, named);
    }

    /** The current settings. */
    public Settings settings() {
        return settings;
    }

    /** Changes the settings. The working set survives, and so do the factors unless the change concerns them. */
    public void setSettings(Settings next) {
        requireIdle();
        if (!SessionConversion.adopt(session.inner(), Objects.requireNonNull(next, "settings"))) {
            replaceSession(data, next, session.nextStart());
        }
        settings = next;
    }

    /** Changes c. The factors survive. */
    public void setLinear(double[] c) {
        requireIdle();
        Checks.finite("linear", c, data.n);
        if (!Arrays.equals(c, data.cost)) {
            System.arraycopy(c, 0, data.cost, 0, data.n);
            session.notice(Change.COST);
        }
    }

    /** Changes the constant term of the objective. */
    public void setOffset(double offset) {
        requireIdle();
        Checks.finite("offset", offset);
        if (offset != data.offset) {
            data.offset = offset;
            session.notice(Change.COST);
        }
    }

    /** Changes the bounds on x. The factors survive. */
    public void setBounds(double[] lower, double[] upper) {
        requireIdle();
        Checks.bounds("lower", "upper", lower, upper, data.n, variableNames);
        copyBounds(lower, upper, 0);
    }

    /** Changes the bounds on Ax. The factors survive. */
    public void setRowBounds(double[] lower, double[] upper) {
        requireIdle();
        Checks.bounds("rowLower", "rowUpper", lower, upper, data.m, rowNames);
        copyBounds(lower, upper, data.n);
    }

    private void copyBounds(double[] lower, double[] upper, int first) {
        if (ProblemConversion.copyBounds(lower, upper, data, first)) {
            session.notice(Change.BOUNDS);
        }
    }

    /** Changes the values or the pattern of H, and drops its updates. The working set survives. */
    public void setHessian(SymmetricMatrix hessian) {
        requireIdle();
        Checks.length("each column of the Hessian", hessian.order(), data.n);
        if (data.updates.count() > 0 || !hessian.equals(data.hessian)) {
            data.hessian = hessian;
            data.updates.clear();
            session.notice(Change.HESSIAN);
        }
    }

    /**
     * Like {@link #setHessian} for the same pattern, with the values in the order of {@code
     * problem().hessian().lowerTriangle().values()}. After the first change it allocates nothing.
     */
    public void setHessianValues(double[] values) {
        requireIdle();
        Checks.values("the lower triangle of H", values, data.hessian.lowerTriangle());
        if (data.updates.count() > 0 || ProblemConversion.differ(values, data.hessian.lowerTriangle())) {
            System.arraycopy(values, 0, data.editor.hessianValues(), 0, values.length);
            data.updates.clear();
            session.notice(Change.HESSIAN);
        }
    }

    /** Changes the values or the pattern of A. The working set survives. */
    public void setRowMatrix(SparseMatrix a) {
        requireIdle();
        Checks.length("each row of the row matrix", a.columns(), data.n);
        Checks.length("each column of the row matrix", a.rows(), data.m);
        if (!a.equals(data.rows)) {
            data.rows = a;
            session.notice(Change.ROW_MATRIX);
        }
    }

    /**
     * Like {@link #setRowMatrix} for the same pattern, with the values in the order of {@code
     * problem().rowMatrix().values()}. After the first change it allocates nothing.
     */
    public void setRowMatrixValues(double[] values) {
        requireIdle();
        Checks.values("A", values, data.rows);
        if (ProblemConversion.differ(values, data.rows)) {
            System.arraycopy(values, 0, data.editor.rowValues(), 0, values.length);
            session.notice(Change.ROW_MATRIX);
        }
    }

    /**
     * Replaces the problem by one of any size, and drops the Hessian updates. Variables and rows are matched by name,
     * and keep their place in the working set and their penalties.
     */
    public void setProblem(Problem problem) {
        requireIdle();
        Reshaping change = Reshaping.byName(named, problem);
        if (!change.keepsPlaces(named)) {
            reshape(change);
            data.updates.clear();
            return;
        }
        named = problem;
        setHessian(problem.hessian());
        setRowMatrix(problem.rowMatrix());
        setLinear(problem.linear());
        setOffset(problem.offset());
        setBounds(problem.lower(), problem.upper());
        setRowBounds(problem.rowLower(), problem.rowUpper());
    }

    /** Appends the rows {@code lower <= rows x <= upper}. The working set survives. */
    public void addRows(SparseMatrix rows, double[] lower, double[] upper) {
        reshape(Reshaping.withRows(problem(), rows, lower, upper));
    }

    /** Removes rows; the later ones move up. The working set survives. */
    public void removeRows(int... rows) {
        reshape(Reshaping.without(problem(), NONE, rows));
    }

    /** Appends variables with these columns of A and no entries in H. The working set survives. */
    public void addVariables(SparseMatrix columns, double[] linear, double[] lower, double[] upper) {
        reshape(Reshaping.withVariables(problem(), columns, linear, lower, upper));
    }

    /** Removes variables, as if they were fixed at zero; the later ones move up. The working set survives. */
    public void removeVariables(int... variables) {
        reshape(Reshaping.without(problem(), variables, NONE));
    }

    private void reshape(Reshaping change) {
        requireIdle();
        UserData next = ProblemConversion.reshaped(data, change);
        WarmStart start = session.nextStart();
        replaceSession(
                next,
                settings,
                start == null ? null : start.moved(data.n, change.variableOrigin(), change.rowOrigin()));
        data = next;
        named = change.problem();
    }

    private void replaceSession(UserData next, Settings chosen, @Nullable WarmStart start) {
        LiftedSession opened = SessionConversion.openLifted(next, chosen, start);
        session.close();
        session = opened;
    }

    /** Adds {@code weight * t t'} to H, as a border of the factors. H itself stays sparse. */
    public void updateHessian(double weight, double[] t) {
        requireIdle();
        Checks.finite("weight", weight);
        Checks.finite("t", t, data.n);
        ProblemConversion.addTerm(data, weight, t);
        session.notice(Change.NEW_UPDATES);
    }

    /** Replaces H by {@code (I + v u') H (I + u v')}, as two borders of the factors. */
    public void updateHessianProduct(double[] u, double[] v) {
        requireIdle();
        Checks.finite("u", u, data.n);
        Checks.finite("v", v, data.n);
        ProblemConversion.addProductTerms(data, u, v);
        session.notice(Change.NEW_UPDATES);
    }

    /** Drops all updates of H. */
    public void resetHessianUpdates() {
        setHessian(data.hessian);
    }

    /** Starts the next solve from a working set. One that is wrong or singular is repaired. */
    public void startFrom(WorkingSet workingSet) {
        requireIdle();
        Checks.length("the working set's list of variables", workingSet.variables(), data.n);
        Checks.length("the working set's list of rows", workingSet.rows(), data.m);
        session.startFrom(SessionConversion.start(workingSet, null, null));
    }

    /** Starts the next solve from the constraints that are tight or violated at a point. */
    public void startFrom(double[] x) {
        requireIdle();
        Checks.finite("x", x, data.n);
        session.startFrom(new WarmStart(null, x.clone(), null));
    }

    /** Starts the next solve from a point and its multipliers, which may be inexact. */
    public void startFrom(double[] x, double[] y, double[] z) {
        requireIdle();
        Checks.finite("x", x, data.n);
        Checks.finite("y", y, data.m);
        Checks.finite("z", z, data.n);
        session.startFrom(new WarmStart(null, x.clone(), Vectors.joined(z, y)));
    }

    /**
     * Moves the working set, the point and the multipliers that the next solve starts from by one stage of a receding
     * horizon: variable j takes what variable {@code j + variables} had, and rows likewise. The last stage keeps its
     * own. The data stay, and may be set before or after. Without a start it does nothing.
     */
    public void shift(int variables, int rows) {
        requireIdle();
        Checks.stage("variables", variables, data.n);
        Checks.stage("rows", rows, data.m);
        session.shift(variables, rows);
    }

    /** Makes the next solve that of a new solver, bit for bit. */
    public void startCold() {
        requireIdle();
        replaceSession(data, settings, null);
    }

    /** Lets each row be violated at the given positive cost per unit. An infinite weight keeps a row hard. */
    public void setElastic(double[] rowWeights) {
        requireIdle();
        Checks.positive("rowWeights", rowWeights, data.m);
        soften(data.n, rowWeights, null);
    }

    /**
     * Lets each row be violated by v at the cost {@code linear[i] v + quadratic[i] v^2 / 2}. An infinite weight keeps a
     * row hard. This replaces the weights of {@link #setElastic}, and that replaces these.
     */
    public void setSoftRows(double[] linear, double[] quadratic) {
        requireIdle();
        SoftWeights.check(linear, quadratic, data.m);
        soften(data.n, linear, quadratic);
    }

    /**
     * Like {@link #setSoftRows}, for the bounds on x.
     *
     * @throws IllegalStateException if a bound would be soft under dual regularization
     */
    public void setSoftBounds(double[] linear, double[] quadratic) {
        requireIdle();
        SoftWeights.check(linear, quadratic, data.n);
        SoftWeights.requireCompatible(data.dualRegularization, linear, quadratic, data.n);
        soften(0, linear, quadratic);
    }

    private void soften(int first, double[] linear, double @Nullable [] quadratic) {
        if (!SoftWeights.write(session, first, linear, quadratic)) {
            replaceSession(data, settings, session.nextStart());
        }
    }

    /**
     * Regularizes the rows about the multipliers {@code center}, as stabilized SQP does. When minimizing, the row
     * bounds then apply to {@code Ax + mu (y - center)}, and the objective gains {@code mu |y|^2 / 2}. A mu of 0
     * ends it.
     *
     * @throws IllegalStateException if mu is positive and a variable has soft bounds
     */
    public void setDualRegularization(double mu, double[] center) {
        requireIdle();
        Checks.notNegative("mu", mu);
        Checks.finite("center", center, data.m);
        SoftWeights.requireCompatible(mu, data.weight, data.quadraticWeight, data.n);
        if (mu != data.dualRegularization || !Arrays.equals(center, data.dualCenter)) {
            data.dualRegularization = mu;
            System.arraycopy(center, 0, data.dualCenter, 0, data.m);
            session.notice(Change.REGULARIZATION);
        }
    }

    private String variableName(int j) {
        return named.variableName(j);
    }

    private String rowName(int i) {
        return named.rowName(i);
    }

    /** Frees what a native kernel holds. */
    @Override
    public void close() {
        if (!closed) {
            requireIdle();
            closed = true;
            session.close();
        }
    }
}
