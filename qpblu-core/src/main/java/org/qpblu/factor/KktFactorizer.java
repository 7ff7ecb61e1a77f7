package org.qpblu.factor;

import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.qpblu.control.WorkCounter;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Factors K0 with the chosen kernel, and asks a built-in one, with rook pivoting, for whatever that cannot tell. */
public final class KktFactorizer implements AutoCloseable {
    /** The pivot tolerance that reveals the rank (thesis 5.1.2), which is taken when solves lose accuracy. */
    private static final double STRICT = 0.49;

    private final Kernel kernel;
    private final KernelOptions given;
    private final WorkCounter counter;
    private final BooleanSupplier cancelled;
    private final Fallback fallback;
    private final TestSolve test = new TestSolve();
    private final Predicate<double[]> rescuer;
    private final BooleanSupplier tooCostly = this::isCancelledOrTooCostly;
    private double workLimit = Double.POSITIVE_INFINITY;
    private KernelOptions options;
    private KernelHandle chosen;
    private KernelHandle current;
    private boolean stale;
    private boolean inspected;
    private int negativeEigenvalues;

    public KktFactorizer(Kernel kernel, KernelOptions options, WorkCounter counter, BooleanSupplier cancelled) {
        this.cancelled = cancelled;
        KernelOptions rook = KernelOptions.defaults()
                .withPivoting(KernelOptions.Pivoting.ROOK)
                .withRankTolerance(options.rankTolerance())
                .withFallback(options.fallback())
                .withThreads(options.threads());
        fallback = new Fallback(kernel.name(), rook, counter, cancelled);
        rescuer = fallback::solve;
        this.kernel = kernel;
        this.options = options;
        this.counter = counter;
        given = options;
        chosen = new KernelHandle(kernel, options, counter);
        current = chosen;
    }

    /** What factors the matrices of an interior method, with the caller's options. */
    public NewtonFactorizer newNewtonFactorizer(Kernel other) {
        return new NewtonFactorizer(other, given, counter, cancelled);
    }

    /** Cancels each factorization that exceeds this work, as delayed pivots can make it. Only for a built-in kernel. */
    public void limitWork(double work) {
        workLimit = work;
    }

    private boolean isCancelledOrTooCostly() {
        return cancelled.getAsBoolean()
                || (workLimit < Double.POSITIVE_INFINITY && chosen.factors().work() > workLimit);
    }

    /** The kernel that holds the last factors. After a singular result it can name the dependent indices. */
    public KernelHandle handle() {
        return current;
    }

    /** Whether the last factors are those of the built-in kernel in place of the chosen one. */
    public boolean fellBack() {
        return current != chosen;
    }

    /** Valid if the last call of {@link #factor} asked for it. */
    public int negativeEigenvalues() {
        return negativeEigenvalues;
    }

    /**
     * Factors a matrix, which must then stay as it is; the result is never {@link Result#UNSUITED}.
     *
     * @param regularized whether proximal terms make the matrix nonsingular, which spares an iterative kernel the test
     */
    public Result factor(KktMatrix matrix, boolean needsInertia, boolean regularized) {
        if (stale) {
            close();
            chosen = new KernelHandle(kernel, options, counter);
            stale = false;
        }
        current = chosen;
        fallback.standBy(matrix);
        Result result = chosen.factor(matrix, tooCostly);
        if (result == Result.CANCELLED) {
            counter.charge(workLimit < Double.POSITIVE_INFINITY ? workLimit : 0);
            return result;
        }
        boolean sure = regularized && chosen.can(Ability.ITERATIVE);
        boolean trusted = result != Result.UNSUITED
                && (chosen.can(Ability.RANK)
                        || (result == Result.FACTORED && (sure || test.passes(matrix, chosen.factors()))));
        boolean able = chosen.can(Ability.INERTIA) && (!matrix.isInertiaControlled() || chosen.can(Ability.DEFLATION));
        negativeEigenvalues = chosen.factors().negativeEigenvalues();
        inspected = !trusted || (needsInertia && !able);
        if (inspected) {
            result = inspect(matrix, result, trusted);
        }
        chosen.setRescuer(rescuer);
        return result;
    }

    /**
     * After a singular result: whether a solve shows that what is left is still singular. The usual pivot threshold is
     * made for speed, and can let a pivot through that is rounding error.
     */
    public boolean hidesDependence(KktMatrix matrix) {
        return !inspected && chosen.can(Ability.DEFLATION) && !test.passesDeflated(matrix, chosen.factors());
    }

    /** Factors the last matrix again, with the pivoting that reveals its rank. That can cost far more fill. */
    public Result revealRank(KktMatrix matrix) {
        current = fallback.handle();
        Result result = current.factor(matrix, cancelled);
        negativeEigenvalues = current.factors().negativeEigenvalues();
        return result;
    }

    /** Has the built-in kernel factor the matrix too, and take over unless it confirms the chosen one. */
    private Result inspect(KktMatrix matrix, Result result, boolean trusted) {
        if (matrix.operator() != null) {
            return cancelled.getAsBoolean() ? Result.CANCELLED : Result.SINGULAR;
        }
        KernelHandle builtIn = fallback.handle();
        Result verdict = builtIn.factor(matrix, cancelled);
        negativeEigenvalues = builtIn.factors().negativeEigenvalues();
        if (result == Result.FACTORED && verdict == Result.FACTORED && (trusted || test.leftSmallResidual(matrix))) {
            return result;
        }
        // Naming dependent indices for a direct kernel is repair, after which that kernel goes on.
        if (verdict == Result.FACTORED || (verdict == Result.SINGULAR && chosen.can(Ability.ITERATIVE))) {
            if (!fallback.takesOver(result == Result.UNSUITED ? chosen.factors().objection() : Fallback.INACCURATE)) {
                return Result.CANCELLED;
            }
        }
        current = builtIn;
        return verdict;
    }

    /** Pivots more strictly from the next factorization on; false if there is nothing stricter. */
    public boolean tighten() {
        if (options.pivotTolerance().orElse(0) >= STRICT) {
            return false;
        }

        options = options.withPivotTolerance(STRICT);
        stale = true;
        return true;
    }

    /** Goes back to the caller's options. */
    public void relax() {
        stale |= !options.equals(given);
        options = given;
    }

    @Override
    public void close() {
        chosen.close();
        fallback.close();
    }
}
