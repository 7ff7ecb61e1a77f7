package org.qpblu.sqp;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Immutable choices for a {@link NonlinearSolver}. Each {@code with} method returns a changed copy. */
public final class NonlinearSettings {
    /** Where the curvature comes from. */
    public enum Hessian {
        /** The first of the others that the program offers. */
        AUTO,
        /** The program's sparse Hessian, which may be indefinite. */
        EXACT,
        /** The program's Hessian products. The regularized method is used, and no KKT matrix is factored. */
        PRODUCTS,
        /** Gradients alone. */
        BFGS
    }

    /** How steps are found and judged. */
    public enum Method {
        /** The filter method, and the regularized one if that fails or crawls. */
        AUTO,
        /** A trust region and a filter, with second-order corrections and feasibility restoration. */
        FILTER,
        /** Stabilized steps on an augmented Lagrangian, which need no independent constraints. */
        REGULARIZED
    }

    private static final NonlinearSettings DEFAULTS = new NonlinearSettings();

    private double tolerance = 1e-6;
    private double timeLimit = Double.POSITIVE_INFINITY;
    private long iterationLimit = 100_000;
    private Hessian hessian = Hessian.AUTO;
    private Method method = Method.AUTO;
    private boolean scaling = true;
    private boolean warmSubproblems = true;
    private NonlinearProgress.@Nullable Listener listener;
    private @Nullable Consumer<String> log;

    private NonlinearSettings() {}

    /** The default settings. */
    public static NonlinearSettings defaults() {
        return DEFAULTS;
    }

    /** The largest violation and first-order error of a solution; 1e-6 by default. The solver aims at a hundredth. */
    public double tolerance() {
        return tolerance;
    }

    /** Sets {@link #tolerance()}. */
    public NonlinearSettings withTolerance(double value) {
        require(value > 0 && value < 1, "the tolerance must be in (0, 1)", value);
        return with(copy -> copy.tolerance = value);
    }

    /** The seconds allowed for one solve; unlimited by default. */
    public double timeLimit() {
        return timeLimit;
    }

    /** Sets {@link #timeLimit()}. */
    public NonlinearSettings withTimeLimit(double value) {
        require(value >= 0, "the time limit must not be negative", value);
        return with(copy -> copy.timeLimit = value);
    }

    /** The steps allowed for one solve; 100,000 by default. */
    public long iterationLimit() {
        return iterationLimit;
    }

    /** Sets {@link #iterationLimit()}. */
    public NonlinearSettings withIterationLimit(long value) {
        require(value >= 0, "the iteration limit must not be negative", value);
        return with(copy -> copy.iterationLimit = value);
    }

    /** Where the curvature comes from. */
    public Hessian hessian() {
        return hessian;
    }

    /** Sets {@link #hessian()}. */
    public NonlinearSettings withHessian(Hessian value) {
        return with(copy -> copy.hessian = Objects.requireNonNull(value, "hessian"));
    }

    /** How steps are found and judged. */
    public Method method() {
        return method;
    }

    /** Sets {@link #method()}. */
    public NonlinearSettings withMethod(Method value) {
        return with(copy -> copy.method = Objects.requireNonNull(value, "method"));
    }

    /** Whether the objective and the rows are scaled by their gradients at the first point; on by default. */
    public boolean scaling() {
        return scaling;
    }

    /** Sets {@link #scaling()}. */
    public NonlinearSettings withScaling(boolean value) {
        return with(copy -> copy.scaling = value);
    }

    /** Whether each QP starts from the last one; on by default. Turning it off shows what that saves. */
    public boolean warmSubproblems() {
        return warmSubproblems;
    }

    /** Sets {@link #warmSubproblems()}. */
    public NonlinearSettings withWarmSubproblems(boolean value) {
        return with(copy -> copy.warmSubproblems = value);
    }

    /** What is told of every step. */
    public Optional<NonlinearProgress.Listener> listener() {
        return Optional.ofNullable(listener);
    }

    /** Sets {@link #listener()}. */
    public NonlinearSettings withListener(NonlinearProgress.Listener value) {
        return with(copy -> copy.listener = Objects.requireNonNull(value, "listener"));
    }

    /** What receives the lines of a table of the iterations, such as {@code System.out::println}. */
    public Optional<Consumer<String>> log() {
        return Optional.ofNullable(log);
    }

    /** Sets {@link #log()}. */
    public NonlinearSettings withLog(Consumer<String> value) {
        return with(copy -> copy.log = Objects.requireNonNull(value, "log"));
    }

    private NonlinearSettings with(Consumer<NonlinearSettings> change) {
        NonlinearSettings copy = new NonlinearSettings();
        copy.tolerance = tolerance;
        copy.timeLimit = timeLimit;
        copy.iterationLimit = iterationLimit;
        copy.hessian = hessian;
        copy.method = method;
        copy.scaling = scaling;
        copy.warmSubproblems = warmSubproblems;
        copy.listener = listener;
        copy.log = log;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean holds, String rule, Object value) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", but is " + value);
        }
    }
}
