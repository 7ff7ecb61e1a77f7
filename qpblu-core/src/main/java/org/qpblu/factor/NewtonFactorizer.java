package org.qpblu.factor;

import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.WorkCounter;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Factors a series of quasi-definite matrices with one pattern, for a caller that checks its residuals.
 *
 * <p>If the chosen kernel proves unsuited, {@code ldl} takes the rest. Left to itself it uses {@code ldl}, but where
 * the factors are costly and H is not diagonal it first tries {@code pcg}, for as long as that is the cheaper.
 */
public final class NewtonFactorizer implements AutoCloseable {
    /** Factors are costly if they take this much work for each row and each entry of the matrix. */
    private static final double COSTLY = 300;

    /** The least work of one conjugate-gradient step, for each row and each entry. */
    private static final double STEP = 6;

    private final KernelOptions options;
    private final WorkCounter counter;
    private final BooleanSupplier cancelled;
    private final Fallback fallback;
    private final Predicate<double[]> rescuer = this::solveDirectly;
    private KernelHandle main;
    private KktMatrix last = new KktMatrix();
    private @Nullable KernelHandle trial;
    private @Nullable String objection;
    private boolean mayTry;
    private boolean begun;
    private double directWork;
    private double workBefore;

    NewtonFactorizer(Kernel kernel, KernelOptions options, WorkCounter counter, BooleanSupplier cancelled) {
        this.options = options;
        this.counter = counter;
        this.cancelled = cancelled;
        fallback = new Fallback(kernel.name(), options, counter, cancelled);
        main = new KernelHandle(kernel, options, counter);
    }

    /** Begins a series, whose pattern may be new. It may be allowed to try {@code pcg}, which cannot tell inertia. */
    public void beginSeries(boolean mayIterate) {
        endTrial();
        mayTry = mayIterate;
        begun = false;
    }

    /** The kernel that holds the last factors. */
    public KernelHandle handle() {
        return trial == null ? main : trial;
    }

    /** Whether {@code pcg} has had the last matrix. */
    public boolean isIterating() {
        return trial != null;
    }

    /** Factors the next matrix, which must then stay as it is. */
    public Result factor(KktMatrix matrix) {
        last = matrix;
        if (!begun) {
            begin();
        } else if (counter.work() - workBefore > directWork) {
            endTrial();
        }
        workBefore = counter.work();
        if (trial != null
                && trial.factor(matrix, cancelled) == Result.FACTORED
                && trial.factorWork() < directWork / 2) {
            trial.setRescuer(rescuer);
            return Result.FACTORED;
        }
        endTrial();
        Result result = main.refactor(matrix, cancelled);
        boolean refused = result == Result.UNSUITED && matrix.operator() == null;
        String reason = refused ? main.factors().objection() : objection;
        if (reason != null && !fallback.takesOver(reason)) {
            return Result.CANCELLED;
        }
        if (refused) {
            objection = reason;
            main.close();
            main = fallback.handle();
            result = main.factor(matrix, cancelled);
        }
        return result;
    }

    private void begin() {
        begun = true;
        main.analyse(last);
        if (mayTry && hasCoupledVariables()) {
            double size = (double) last.nonzeros() + last.order();
            directWork = main.factorWork();
            if (directWork >= COSTLY * size) {
                int limit = (int) Math.min(
                        directWork / (STEP * size), options.innerLimit().orElse(Integer.MAX_VALUE));
                trial = new KernelHandle(KernelChoice.iterative(), options.withInnerLimit(limit), counter);
            }
        }
    }

    private boolean hasCoupledVariables() {
        int[] starts = last.columnStarts();
        for (int j = 0; j < last.variables(); j++) {
            if (starts[j] + 1 < starts[j + 1] && last.rowIndices()[starts[j] + 1] < last.variables()) {
                return true;
            }
        }
        return false;
    }

    private boolean solveDirectly(double[] b) {
        endTrial();
        return main.refactor(last, cancelled) == Result.FACTORED
                && main.factors().solve(b);
    }

    private void endTrial() {
        if (trial != null) {
            trial.close();
            trial = null;
        }
    }

    @Override
    public void close() {
        endTrial();
        main.close();
    }
}
