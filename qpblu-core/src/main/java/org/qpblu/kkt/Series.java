package org.qpblu.kkt;

import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/**
 * Factors a series of quasi-definite matrices with one pattern, for a caller that checks its residuals.
 *
 * <p>If the chosen kernel proves unsuited, {@code ldl} takes the rest. Left to itself it uses {@code ldl}, but where
 * the factors are costly and H is not diagonal it first tries {@code pcg}, for as long as that is the cheaper.
 */
public final class Series implements AutoCloseable {
    /** Factors are costly if they take this much work for each row and each entry of the matrix. */
    private static final double COSTLY = 300;

    /** The least work of one conjugate-gradient step, for each row and each entry. */
    private static final double STEP = 6;

    private final KernelOptions options;
    private final Effort effort;
    private final BooleanSupplier cancelled;
    private final FallbackLog log;
    private final String name;
    private final Predicate<double[]> rescuer = this::solveDirectly;
    private Engine main;
    private KktMatrix last = new KktMatrix();
    private @Nullable Engine trial;
    private @Nullable String objection;
    private boolean mayTry;
    private boolean begun;
    private double directWork;
    private double workBefore;

    Series(Kernel kernel, KernelOptions options, Effort effort, BooleanSupplier cancelled, FallbackLog log) {
        this.options = options;
        this.effort = effort;
        this.cancelled = cancelled;
        this.log = log;
        name = kernel.name();
        main = new Engine(kernel, options, effort);
    }

    /** Lets the series try {@code pcg}, which cannot tell the inertia. */
    public void allowIterating() {
        mayTry = true;
    }

    /** The engine that holds the last factors. */
    public Engine engine() {
        return trial == null ? main : trial;
    }

    /** Factors the next matrix, which must then stay as it is. */
    public Result factor(KktMatrix matrix) {
        last = matrix;
        if (!begun) {
            begin();
        } else if (effort.work() - workBefore > directWork) {
            endTrial();
        }
        workBefore = effort.work();
        if (trial != null
                && trial.factor(matrix, cancelled) == Result.FACTORED
                && trial.factorWork() < directWork / 2) {
            trial.setRescuer(rescuer);
            return Result.FACTORED;
        }
        endTrial();
        Result result = main.refactor(matrix, cancelled);
        if (result == Result.UNSUITED && matrix.operator() == null) {
            objection = main.factors().objection();
            main.close();
            main = new Engine(Kernels.named("ldl"), options, effort);
            result = main.factor(matrix, cancelled);
        }
        if (objection != null) {
            log.record(name, objection);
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
                trial = new Engine(Kernels.named("pcg"), options.withInnerLimit(limit), effort);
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
