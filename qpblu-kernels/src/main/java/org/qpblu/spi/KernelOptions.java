package org.qpblu.spi;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Immutable requests to a kernel. A kernel ignores those that it has no use for. */
public final class KernelOptions {
    /** Where a pivot must be large. */
    public enum Pivoting {
        /** The kernel's choice. */
        AUTO,
        /** In its column. */
        PARTIAL,
        /** In its row and its column, which reveals rank. */
        ROOK,
        /** In all that remains of the matrix. */
        COMPLETE
    }

    /** The fill-reducing ordering. */
    public enum Ordering {
        /** The kernel's choice. */
        AUTO,
        /** Approximate minimum degree. */
        MINIMUM_DEGREE,
        /** Nested dissection. */
        NESTED_DISSECTION,
        /** The order as given. */
        NATURAL
    }

    /** What an iterative kernel puts in the place of H, or of the Schur complement. */
    public enum Preconditioner {
        /** The kernel's choice. */
        AUTO,
        /** The identity for H. */
        IDENTITY,
        /** The diagonal of H. */
        DIAGONAL,
        /** All the stored entries of H. */
        EXACT,
        /** Schilders' incomplete factorization, with the diagonal of the reduced Hessian. */
        INCOMPLETE,
        /** For a control problem, the Schur complement of the states alone. */
        STATE_CONTROL,
        /** For a control problem, a product that also follows the free controls. */
        ACTIVE_SET
    }

    private static final KernelOptions DEFAULTS = new KernelOptions();

    private OptionalDouble pivotTolerance = OptionalDouble.empty();
    private OptionalInt refinementSteps = OptionalInt.empty();
    private Pivoting pivoting = Pivoting.AUTO;
    private Ordering ordering = Ordering.AUTO;
    private Preconditioner preconditioner = Preconditioner.AUTO;
    private OptionalDouble innerTolerance = OptionalDouble.empty();
    private OptionalInt innerLimit = OptionalInt.empty();
    private int keepFactors;
    private double rankTolerance = 1e-11;
    private boolean separateSolves = true;
    private boolean pivotReuse = true;
    private boolean matching;
    private boolean blockTriangular;
    private int threads = 1;
    private boolean fallback = true;
    private Map<String, String> ownOptions = Map.of();

    private KernelOptions() {}

    /** Every choice left to the kernel, on one thread. */
    public static KernelOptions defaults() {
        return DEFAULTS;
    }

    /**
     * The least ratio of a pivot to the entries that it competes with; empty for the kernel's default.
     *
     * <p>The LDL' kernels take at most 0.49, and less in a front with many delayed columns; a quasi-definite matrix
     * needs no pivoting. The default is 0.1 in {@code ldl-mindegree}, and 0.5 in {@code lu} with complete pivoting.
     */
    public OptionalDouble pivotTolerance() {
        return pivotTolerance;
    }

    /** Sets {@link #pivotTolerance()}, in (0, 1]. It is the reciprocal of a factor tolerance. */
    public KernelOptions withPivotTolerance(double tolerance) {
        require(tolerance > 0 && tolerance <= 1, "the pivot tolerance must be in (0, 1]", tolerance);
        KernelOptions copy = copy();
        copy.pivotTolerance = OptionalDouble.of(tolerance);
        return copy;
    }

    /**
     * The most steps of iterative refinement inside a whole solve; empty for the kernel's default.
     *
     * <p>That is 30 for {@code ldl-static}, up to 8 for {@code pardiso}, and 0 for the LU kernels and {@code mumps}.
     */
    public OptionalInt refinementSteps() {
        return refinementSteps;
    }

    /** Sets {@link #refinementSteps()}. */
    public KernelOptions withRefinementSteps(int steps) {
        require(steps >= 0, "the number of refinement steps must not be negative", steps);
        KernelOptions copy = copy();
        copy.refinementSteps = OptionalInt.of(steps);
        return copy;
    }

    /**
     * The pivoting rule.
     *
     * <p>By default {@code lu} takes partial pivoting, and then rook if the inverse proves too large.
     */
    public Pivoting pivoting() {
        return pivoting;
    }

    /** Sets {@link #pivoting()}. */
    public KernelOptions withPivoting(Pivoting rule) {
        KernelOptions copy = copy();
        copy.pivoting = Objects.requireNonNull(rule, "rule");
        return copy;
    }

    /**
     * The ordering.
     *
     * <p>By default {@code ldl} takes approximate minimum fill, dense rows last, and for a costly factorization also
     * tries nested dissection. {@code ejml} always orders K'K by minimum degree.
     */
    public Ordering ordering() {
        return ordering;
    }

    /** Sets {@link #ordering()}. */
    public KernelOptions withOrdering(Ordering method) {
        KernelOptions copy = copy();
        copy.ordering = Objects.requireNonNull(method, "method");
        return copy;
    }

    /**
     * A column counts as dependent once all that remains of it is this small beside the terms that formed it.
     *
     * <p>It is 1e-11 by default, and applies to the built-in direct kernels and {@code mumps}.
     */
    public double rankTolerance() {
        return rankTolerance;
    }

    /** Sets {@link #rankTolerance()}, in [0, 1). */
    public KernelOptions withRankTolerance(double tolerance) {
        require(tolerance >= 0 && tolerance < 1, "the rank tolerance must be in [0, 1)", tolerance);
        KernelOptions copy = copy();
        copy.rankTolerance = tolerance;
        return copy;
    }

    /**
     * Whether the solver may use separate L and U solves. If not, it takes L = I.
     *
     * <p>This applies to {@code lu}, {@code umfpack} and {@code superlu}.
     */
    public boolean separateSolves() {
        return separateSolves;
    }

    /** Sets {@link #separateSolves()}. */
    public KernelOptions withSeparateSolves(boolean allowed) {
        KernelOptions copy = copy();
        copy.separateSolves = allowed;
        return copy;
    }

    /**
     * Whether the pivots of one matrix may serve for the next, as long as they are stable.
     *
     * <p>In {@code ldl} the sequence carries over to similar matrices until its extra fill has cost as much as a new
     * order. Recurring patterns need no search while the multipliers stay small, except under inertia control or from a
     * million entries on.
     */
    public boolean pivotReuse() {
        return pivotReuse;
    }

    /** Sets {@link #pivotReuse()}. */
    public KernelOptions withPivotReuse(boolean allowed) {
        KernelOptions copy = copy();
        copy.pivotReuse = allowed;
        return copy;
    }

    /**
     * Whether a matching of the largest product scales the matrix and proposes its pivots.
     *
     * <p>This is for bad scaling that the solver's own leaves. It applies to {@code ldl} and {@code lu}, outside the
     * interior crash; {@code pardiso} always matches.
     */
    public boolean matching() {
        return matching;
    }

    /** Sets {@link #matching()}. */
    public KernelOptions withMatching(boolean wanted) {
        KernelOptions copy = copy();
        copy.matching = wanted;
        return copy;
    }

    /**
     * Whether an LU factors only the irreducible blocks of the block triangular form.
     *
     * <p>This is for LP-like bases in {@code lu}. It needs partial pivoting, and leaves a possibly singular matrix
     * whole.
     */
    public boolean blockTriangular() {
        return blockTriangular;
    }

    /** Sets {@link #blockTriangular()}. */
    public KernelOptions withBlockTriangular(boolean wanted) {
        KernelOptions copy = copy();
        copy.blockTriangular = wanted;
        return copy;
    }

    /** The preconditioner of an iterative kernel. */
    public Preconditioner preconditioner() {
        return preconditioner;
    }

    /** Sets {@link #preconditioner()}. */
    public KernelOptions withPreconditioner(Preconditioner choice) {
        KernelOptions copy = copy();
        copy.preconditioner = Objects.requireNonNull(choice, "choice");
        return copy;
    }

    /**
     * The share of the residual at which an iterative solve ends; empty for the kernel's default.
     *
     * <p>That is 1e-15, or 1e-6 in the interior crash. A solve restarts until its true residual has fallen so far.
     */
    public OptionalDouble innerTolerance() {
        return innerTolerance;
    }

    /** Sets {@link #innerTolerance()}, in (0, 1). */
    public KernelOptions withInnerTolerance(double tolerance) {
        require(tolerance > 0 && tolerance < 1, "the inner tolerance must be in (0, 1)", tolerance);
        KernelOptions copy = copy();
        copy.innerTolerance = OptionalDouble.of(tolerance);
        return copy;
    }

    /**
     * The most iterations of one iterative solve; empty for the kernel's default.
     *
     * <p>That is 500 plus 10 for each unknown, at most 5,000. After a failure {@code ldl} takes over, or the interior
     * crash regularizes more.
     */
    public OptionalInt innerLimit() {
        return innerLimit;
    }

    /** Sets {@link #innerLimit()}. */
    public KernelOptions withInnerLimit(int iterations) {
        require(iterations >= 1, "the inner limit must be at least 1", iterations);
        KernelOptions copy = copy();
        copy.innerLimit = OptionalInt.of(iterations);
        return copy;
    }

    /**
     * In the interior crash, an iterative kernel keeps its preconditioner for the next matrices until a solve needs
     * more than so many iterations. With 0 it never does.
     */
    public int keepFactors() {
        return keepFactors;
    }

    /** Sets {@link #keepFactors()}. */
    public KernelOptions withKeepFactors(int iterations) {
        require(iterations >= 0, "the iterations with kept factors must not be negative", iterations);
        KernelOptions copy = copy();
        copy.keepFactors = iterations;
        return copy;
    }

    /**
     * The most threads that a factorization may use.
     *
     * <p>The built-in LDL' kernels and {@code pardiso} use them.
     */
    public int threads() {
        return threads;
    }

    /** Sets {@link #threads()}. */
    public KernelOptions withThreads(int count) {
        require(count >= 1, "the number of threads must be at least 1", count);
        KernelOptions copy = copy();
        copy.threads = count;
        return copy;
    }

    /**
     * Whether {@code ldl} or extended precision may stand in where the kernel refuses a matrix or cannot solve with it.
     * If not, such a solve ends in a numerical failure. {@code ldl} still supplies a missing rank or inertia.
     */
    public boolean fallback() {
        return fallback;
    }

    /** Sets {@link #fallback()}. */
    public KernelOptions withFallback(boolean allowed) {
        KernelOptions copy = copy();
        copy.fallback = allowed;
        return copy;
    }

    /** The values that have been given to the kernel's {@link Kernel#ownOptions()}, by name. */
    public Map<String, String> ownOptions() {
        return ownOptions;
    }

    /** Sets one of {@link #ownOptions()}. A solver refuses a name that its kernel does not declare. */
    public KernelOptions withOwnOption(String name, String value) {
        Map<String, String> own = new TreeMap<>(ownOptions);
        own.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(value, "value"));
        KernelOptions copy = copy();
        copy.ownOptions = Collections.unmodifiableMap(own);
        return copy;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof KernelOptions options && values().equals(options.values()));
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    private List<Object> values() {
        return List.of(
                pivotTolerance,
                refinementSteps,
                pivoting,
                ordering,
                preconditioner,
                innerTolerance,
                innerLimit,
                keepFactors,
                rankTolerance,
                separateSolves,
                pivotReuse,
                matching,
                blockTriangular,
                threads,
                fallback,
                ownOptions);
    }

    private static void require(boolean holds, String rule, Number value) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", but is " + value);
        }
    }

    private KernelOptions copy() {
        KernelOptions copy = new KernelOptions();
        copy.pivotTolerance = pivotTolerance;
        copy.refinementSteps = refinementSteps;
        copy.pivoting = pivoting;
        copy.ordering = ordering;
        copy.rankTolerance = rankTolerance;
        copy.separateSolves = separateSolves;
        copy.pivotReuse = pivotReuse;
        copy.matching = matching;
        copy.blockTriangular = blockTriangular;
        copy.preconditioner = preconditioner;
        copy.innerTolerance = innerTolerance;
        copy.innerLimit = innerLimit;
        copy.keepFactors = keepFactors;
        copy.threads = threads;
        copy.fallback = fallback;
        copy.ownOptions = ownOptions;
        return copy;
    }
}
