package org.qpblu;

import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.Options;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;

/** Immutable choices for a {@link Solver}. Each {@code with} method returns a changed copy. */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class Settings implements Serializable {
    /** How a cold start finds its first working set. */
    public enum Crash {
        /** The basis for up to 60 inequalities, and the interior method for more. */
        AUTO,
        /** A basis picked from the structure of the problem. */
        BASIS,
        /** The constraints that an interior-point method finds active. */
        INTERIOR
    }

    /** How singular KKT matrices are dealt with. */
    public enum Repair {
        /** Pivoting finds dependent rows, which are dropped, and dependent variables, which are held. */
        PIVOTING,
        /** Small primal and dual terms keep every KKT matrix nonsingular, and proximal steps remove their effect. */
        REGULARIZATION
    }

    private static final Settings DEFAULTS = new Settings();

    private double tolerance = 1e-9;
    private double timeLimit = Double.POSITIVE_INFINITY;
    private long iterationLimit = Long.MAX_VALUE;
    private Crash crash = Crash.AUTO;
    private Repair repair = Repair.PIVOTING;
    private int updateLimit = Options.DEFAULT_UPDATE_LIMIT;
    private boolean scaling = true;
    private boolean presolve = true;
    private boolean profiling;
    private boolean convexify;
    private boolean assumeConvex;
    private int starts = 1;
    private long seed;
    private double gap = 1e-6;
    private KernelOptions kernelOptions = KernelOptions.defaults();
    private @Nullable Kernel kernel;
    private Progress.@Nullable Listener listener;

    private Settings() {}

    /** The default settings. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** The largest {@link Residuals#worst()} that counts as optimal; 1e-9 by default. */
    public double tolerance() {
        return tolerance;
    }

    /** Sets {@link #tolerance()}. */
    public Settings withTolerance(double value) {
        require(value > 0 && value < 1, "the tolerance must be in (0, 1)", value);
        return with(copy -> copy.tolerance = value);
    }

    /** The seconds allowed for one solve; unlimited by default. */
    public double timeLimit() {
        return timeLimit;
    }

    /** Sets {@link #timeLimit()}. */
    public Settings withTimeLimit(double value) {
        require(value >= 0, "the time limit must not be negative", value);
        return with(copy -> copy.timeLimit = value);
    }

    /** The active-set iterations allowed for one solve; unlimited by default. */
    public long iterationLimit() {
        return iterationLimit;
    }

    /** Sets {@link #iterationLimit()}. */
    public Settings withIterationLimit(long value) {
        require(value >= 0, "the iteration limit must not be negative", value);
        return with(copy -> copy.iterationLimit = value);
    }

    /** How a cold start finds its first working set. */
    public Crash crash() {
        return crash;
    }

    /** Sets {@link #crash()}. */
    public Settings withCrash(Crash value) {
        return with(copy -> copy.crash = Objects.requireNonNull(value, "crash"));
    }

    /** How singular KKT matrices are dealt with. */
    public Repair repair() {
        return repair;
    }

    /** Sets {@link #repair()}. */
    public Settings withRepair(Repair value) {
        return with(copy -> copy.repair = Objects.requireNonNull(value, "repair"));
    }

    /**
     * The most block-LU updates between two factorizations; 1000 by default. The solver refactors sooner when that
     * pays. With 0 it refactors at every change.
     */
    public int updateLimit() {
        return updateLimit;
    }

    /** Sets {@link #updateLimit()}. */
    public Settings withUpdateLimit(int value) {
        require(value >= 0, "the update limit must not be negative", value);
        return with(copy -> copy.updateLimit = value);
    }

    /** Whether rows, variables and the objective are scaled by powers of two; they are by default. */
    public boolean scaling() {
        return scaling;
    }

    /** Sets {@link #scaling()}. */
    public Settings withScaling(boolean value) {
        return with(copy -> copy.scaling = value);
    }

    /** Whether the interior crash first simplifies the problem; it does by default. */
    public boolean presolve() {
        return presolve;
    }

    /** Sets {@link #presolve()}. */
    public Settings withPresolve(boolean value) {
        return with(copy -> copy.presolve = value);
    }

    /**
     * Whether an indefinite H is made definite by adding a multiple of the identity, which
     * {@link Solution#hessianShift()} reports; off by default.
     */
    public boolean convexify() {
        return convexify;
    }

    /** Sets {@link #convexify()}. */
    public Settings withConvexify(boolean value) {
        return with(copy -> copy.convexify = value);
    }

    /**
     * Whether the caller vouches that H is positive semidefinite, or negative semidefinite when maximizing, so that it
     * is not tested; off by default. {@link Status#OPTIMAL} then promises only that the first-order conditions have
     * passed the check. With {@link #convexify()}, H is tested all the same.
     */
    public boolean assumeConvex() {
        return assumeConvex;
    }

    /** Sets {@link #assumeConvex()}. */
    public Settings withAssumeConvex(boolean value) {
        return with(copy -> copy.assumeConvex = value);
    }

    /** The starts from which a nonconvex problem is solved, of which the best end is kept; 1 by default. */
    public int starts() {
        return starts;
    }

    /** Sets {@link #starts()}. */
    public Settings withStarts(int value) {
        require(value >= 1, "the number of starts must be at least 1", value);
        return with(copy -> copy.starts = value);
    }

    /** The seed of the random {@link #starts()} after the first; 0 by default. */
    public long seed() {
        return seed;
    }

    /** Sets {@link #seed()}. */
    public Settings withSeed(long value) {
        return with(copy -> copy.seed = value);
    }

    /** With integer variables, the share of the objective by which an optimum may miss its bound; 1e-6 by default. */
    public double gap() {
        return gap;
    }

    /** Sets {@link #gap()}. */
    public Settings withGap(double value) {
        require(value >= 0 && value < 1, "the gap must be in [0, 1)", value);
        return with(copy -> copy.gap = value);
    }

    /** Whether {@link Statistics} splits the time among tasks, at a small cost; off by default. */
    public boolean profiling() {
        return profiling;
    }

    /** Sets {@link #profiling()}. */
    public Settings withProfiling(boolean value) {
        return with(copy -> copy.profiling = value);
    }

    /** The requests passed to the kernel, among them the number of threads. */
    public KernelOptions kernelOptions() {
        return kernelOptions;
    }

    /** The kernel options, which must suit the kernel. The two are set in any order, so only a solver can tell. */
    KernelOptions checkedKernelOptions() {
        for (String name : kernelOptions.ownOptions().keySet()) {
            if (kernel == null) {
                throw new IllegalArgumentException("the kernel option \"" + name + "\" is set, but no kernel is named");
            }
            Set<String> known = new TreeSet<>(kernel.ownOptions().keySet());
            if (!known.contains(name)) {
                throw new IllegalArgumentException("kernel \"" + kernel.name() + "\" has no option \"" + name
                        + "\"; it has " + (known.isEmpty() ? "none of its own" : String.join(", ", known)));
            }
        }
        return kernelOptions;
    }

    /** Sets {@link #kernelOptions()}. */
    public Settings withKernelOptions(KernelOptions value) {
        return with(copy -> copy.kernelOptions = Objects.requireNonNull(value, "kernelOptions"));
    }

    /** The kernel that factors KKT matrices. If empty, the solver takes {@code dense} or {@code ldl} by the problem. */
    public Optional<Kernel> kernel() {
        return Optional.ofNullable(kernel);
    }

    /** Sets {@link #kernel()}. */
    public Settings withKernel(Kernel value) {
        return with(copy -> copy.kernel = Objects.requireNonNull(value, "kernel"));
    }

    /**
     * Sets {@link #kernel()} to an installed kernel.
     *
     * @throws IllegalArgumentException if there is none of this name, or it cannot run here
     */
    public Settings withKernel(String name) {
        return withKernel(Kernels.named(name));
    }

    /** The listener that follows a solve and may cancel it. */
    public Optional<Progress.Listener> listener() {
        return Optional.ofNullable(listener);
    }

    /** Sets {@link #listener()}. */
    public Settings withListener(Progress.Listener value) {
        return with(copy -> copy.listener = Objects.requireNonNull(value, "listener"));
    }

    @Serial
    private Object writeReplace() throws NotSerializableException {
        return StoredForms.SettingsForm.of(this);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw StoredForms.bypassed("a set of settings");
    }

    private static void require(boolean holds, String rule, Number value) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", but is " + value);
        }
    }

    private Settings with(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.tolerance = tolerance;
        copy.timeLimit = timeLimit;
        copy.iterationLimit = iterationLimit;
        copy.crash = crash;
        copy.repair = repair;
        copy.updateLimit = updateLimit;
        copy.scaling = scaling;
        copy.presolve = presolve;
        copy.profiling = profiling;
        copy.convexify = convexify;
        copy.assumeConvex = assumeConvex;
        copy.starts = starts;
        copy.seed = seed;
        copy.gap = gap;
        copy.kernelOptions = kernelOptions;
        copy.kernel = kernel;
        copy.listener = listener;
        change.accept(copy);
        return copy;
    }
}
