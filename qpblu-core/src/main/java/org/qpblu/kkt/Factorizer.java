package org.qpblu.kkt;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;
import org.slf4j.LoggerFactory;

/** Factors K0 with the chosen kernel, and asks a built-in one, with rook pivoting, for whatever that cannot tell. */
final class Factorizer implements AutoCloseable {
    /** The pivot tolerances that are tried in turn when solves lose accuracy. */
    private static final double[] STRICTER = {0.2, 0.45};

    /** A test solve with a larger error suggests that a kernel has factored a singular matrix unawares. */
    private static final double TEST_ERROR = 1e-5;

    private static final double TEST_RESIDUAL = 1e-11;
    private static final double RANK_STEP = 1e-2;
    private static final double LEAST_RANK_TOLERANCE = 1e-15;

    private final Kernel kernel;
    private final KernelOptions given;
    private final Effort effort;
    private KernelOptions options;
    private Engine chosen;
    private Engine current;
    private @Nullable Engine inspector;
    private int strictness;
    private boolean stale;
    private boolean explained;
    private int negativeEigenvalues;
    private double[] probe = new double[0];
    private double[] response = new double[0];

    Factorizer(Kernel kernel, KernelOptions options, Effort effort) {
        this.kernel = kernel;
        this.options = options;
        this.effort = effort;
        given = options;
        chosen = new Engine(kernel, options, effort);
        current = chosen;
    }

    /** The engine that holds the last factors. After a singular result it can name the dependent indices. */
    Engine engine() {
        return current;
    }

    /** Whether the last factors are those of the built-in kernel in place of the chosen one. */
    boolean fellBack() {
        return current != chosen;
    }

    /** Valid if the last call of {@link #factor} asked for it. */
    int negativeEigenvalues() {
        return negativeEigenvalues;
    }

    /** Factors the matrix; the result is never {@link Result#UNSUITED}. */
    Result factor(KktMatrix matrix, boolean needsInertia, BooleanSupplier cancelled) {
        if (stale) {
            close();
            chosen = new Engine(kernel, options, effort);
            stale = false;
        }
        current = chosen;
        Result result = chosen.factor(matrix, cancelled);
        if (result == Result.CANCELLED) {
            return result;
        }
        boolean trusted = result != Result.UNSUITED
                && (chosen.can(Ability.RANK) || (result == Result.FACTORED && passesTestSolve(matrix)));
        boolean able = chosen.can(Ability.INERTIA) && (!matrix.isInertiaControlled() || chosen.can(Ability.DEFLATION));
        if (trusted && (!needsInertia || able)) {
            negativeEigenvalues = chosen.factors().negativeEigenvalues();
            return result;
        }
        Engine builtIn = inspector();
        Result verdict = builtIn.factor(matrix, cancelled);
        negativeEigenvalues = builtIn.factors().negativeEigenvalues();
        if (result == Result.FACTORED && verdict == Result.FACTORED && (trusted || hasSmallResidual(matrix))) {
            return result;
        }
        current = builtIn;
        if (verdict == Result.FACTORED) {
            effort.record(Effort.Event.FALLBACK);
            explain(result);
        }
        return verdict;
    }

    private void explain(Result result) {
        if (!explained) {
            explained = true;
            String reason = result == Result.UNSUITED ? "is not suited to" : "could not solve accurately with";
            LoggerFactory.getLogger(Factorizer.class)
                    .info("kernel \"{}\" {} a KKT matrix; using \"ldl\" for such matrices", kernel.name(), reason);
        }
    }

    private Engine inspector() {
        if (inspector == null) {
            KernelOptions rook = KernelOptions.defaults()
                    .withPivoting(KernelOptions.Pivoting.ROOK)
                    .withRankTolerance(options.rankTolerance())
                    .withThreads(options.threads());
            inspector = new Engine(Kernels.named("ldl"), rook, effort);
        }
        return inspector;
    }

    private boolean passesTestSolve(KktMatrix matrix) {
        int order = matrix.order();
        if (probe.length < order) {
            probe = new double[2 * order];
            response = new double[2 * order];
            for (int i = 0; i < probe.length; i++) {
                probe[i] = Math.sin(1.0 + (double) i * i);
            }
        }
        matrix.multiply(probe, response);
        boolean accurate = chosen.factors().solve(response);
        for (int i = 0; accurate && i < order; i++) {
            accurate = Math.abs(response[i] - probe[i]) <= TEST_ERROR;
        }
        return accurate;
    }

    /** After a failed test solve with a matrix known to be nonsingular: whether the matrix is only ill-conditioned. */
    private boolean hasSmallResidual(KktMatrix matrix) {
        int order = matrix.order();
        double[] product = new double[order];
        for (int i = 0; i < order; i++) {
            response[i] -= probe[i];
        }
        matrix.multiply(response, product);
        return Arrays.stream(product).allMatch(miss -> Math.abs(miss) <= TEST_RESIDUAL);
    }

    /** Pivots more strictly from the next factorization on; false if there is nothing stricter. */
    boolean tighten() {
        while (strictness < STRICTER.length) {
            double tolerance = STRICTER[strictness++];
            if (tolerance > options.pivotTolerance().orElse(0)) {
                change(options.withPivotTolerance(tolerance));
                return true;
            }
        }
        return false;
    }

    /** Accepts smaller pivots as nonzero from the next factorization on. */
    void trustSmallPivots() {
        if (options.rankTolerance() > LEAST_RANK_TOLERANCE) {
            change(options.withRankTolerance(options.rankTolerance() * RANK_STEP));
        }
    }

    /** Goes back to the caller's options. */
    void relax() {
        strictness = 0;
        if (options != given) {
            change(given);
        }
    }

    private void change(KernelOptions next) {
        options = next;
        stale = true;
    }

    @Override
    public void close() {
        chosen.close();
        if (inspector != null) {
            inspector.close();
            inspector = null;
        }
    }
}
