package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Ordering;
import org.qpblu.spi.KktMatrix;

/**
 * Factors with PARDISO, which reads the lower triangle by columns as the upper one by rows. It perturbs a small pivot
 * rather than delay it, so its pivots tell neither rank nor inertia.
 */
final class PardisoFactorization extends NativeLdl {
    // Phases.
    private static final int ANALYSE = 11;
    private static final int FACTOR = 22;
    private static final int SOLVE = 33;
    private static final int RELEASE = -1;

    // Entries of iparm, numbered from 0.
    private static final int NO_DEFAULTS = 0;
    private static final int ORDERING = 1;
    private static final int GIVEN_ORDER = 4;
    private static final int SOLVE_IN_PLACE = 5;
    private static final int REFINEMENT = 7;
    private static final int PERTURBATION = 9;
    private static final int SCALING = 10;
    private static final int MATCHING = 12;
    private static final int FACTOR_ENTRIES = 17;
    private static final int BUNCH_KAUFMAN = 20;
    private static final int ZERO_BASED = 34;

    // Their values.
    private static final int MINIMUM_DEGREE = 0;
    private static final int METIS = 2;
    private static final int REPORT = -1;

    /** Pivots below 10^-digits are perturbed: Huynh's value (table 6.6), and one for a caller that refines. */
    private static final int USUAL_DIGITS = 8;

    private static final int QUASI_DEFINITE_DIGITS = 15;

    /** Backward errors: that of a stable factorization, and the largest that refinement may leave. */
    private static final double ACCURATE = 1e-14;

    private static final double USABLE = 1e-11;
    private static final int MOST_STEPS = 8;

    private static final int NO_MEMORY = -2;
    private static final int SYMMETRIC_INDEFINITE = -2;
    private static final int SLOTS = 64;

    private final int[] one = {1};
    private final int[] type = {SYMMETRIC_INDEFINITE};
    private final int[] silent = {0};
    private final int[] phase = {0};
    private final int[] size = {0};
    private final int[] error = {0};
    private final int[] iparm = new int[SLOTS];
    private @Nullable Arguments arguments;

    private record Arguments(
            Pointer handle,
            Pointer starts,
            Pointer indices,
            @Nullable Pointer order,
            Pointer work) {}

    PardisoFactorization(KernelOptions options) {
        super(options);
    }

    @Override
    boolean analyseNative(KktMatrix matrix) {
        boolean natural = options.ordering() == Ordering.NATURAL;
        size[0] = order;
        arguments = new Arguments(
                arena.zeros(SLOTS * Long.BYTES),
                arena.copyOf(matrix.columnStarts(), order + 1),
                arena.copyOf(matrix.rowIndices(), matrix.nonzeros()),
                natural ? arena.copyOf(IntStream.range(0, order).toArray(), order) : null,
                arena.doubles(order));
        Arrays.fill(iparm, 0);
        iparm[NO_DEFAULTS] = 1;
        iparm[ORDERING] = options.ordering() == Ordering.MINIMUM_DEGREE ? MINIMUM_DEGREE : METIS;
        iparm[GIVEN_ORDER] = natural ? 1 : 0;
        iparm[SOLVE_IN_PLACE] = 1;
        iparm[REFINEMENT] = options.refinementSteps().orElse(0);
        iparm[PERTURBATION] = matrix.isQuasiDefinite() ? QUASI_DEFINITE_DIGITS : USUAL_DIGITS;
        // Without the pairs that a matching finds, static pivots meet the zero diagonal.
        iparm[MATCHING] = matrix.isQuasiDefinite() || natural ? 0 : 1;
        iparm[SCALING] = iparm[MATCHING];
        iparm[FACTOR_ENTRIES] = REPORT;
        iparm[BUNCH_KAUFMAN] = 1;
        iparm[ZERO_BASED] = 1;
        return run(ANALYSE);
    }

    @Override
    Result factorNative() {
        return run(FACTOR) ? Result.FACTORED : Result.UNSUITED;
    }

    /** Unless the options say otherwise, solves are refined just when a trial shows that they need it. */
    @Override
    boolean isDoubtful(KktMatrix matrix) {
        if (matrix.isQuasiDefinite() || options.refinementSteps().isPresent()) {
            return false;
        }
        iparm[REFINEMENT] = 0;
        if (trialError() <= ACCURATE) {
            return false;
        }
        iparm[REFINEMENT] = MOST_STEPS;
        return !(trialError() <= USABLE);
    }

    @Override
    boolean solveNative(double[] b) {
        return run(SOLVE);
    }

    private boolean run(int step) {
        if (arguments == null) {
            throw new IllegalStateException("no matrix has been factored");
        }
        phase[0] = step;
        int threads = Pardiso.MKL_Set_Num_Threads_Local(options.threads());
        Pardiso.pardiso(
                arguments.handle,
                one,
                one,
                type,
                phase,
                size,
                values,
                arguments.starts,
                arguments.indices,
                arguments.order,
                one,
                iparm,
                silent,
                vector,
                arguments.work,
                error);
        Pardiso.MKL_Set_Num_Threads_Local(threads);
        if (error[0] == NO_MEMORY) {
            throw new OutOfMemoryError("PARDISO ran out of memory");
        }
        return error[0] == 0;
    }

    @Override
    public long nonzeros() {
        // A solve reads L twice.
        return arguments == null ? 0 : 2L * Math.max(0, iparm[FACTOR_ENTRIES]);
    }

    /** As if the columns of L were of equal length, because PARDISO's own count slows its analysis. */
    @Override
    double operations() {
        double entries = iparm[FACTOR_ENTRIES];
        return entries * entries / order;
    }

    @Override
    void releaseNative() {
        if (arguments != null) {
            run(RELEASE);
            arguments = null;
        }
    }
}
