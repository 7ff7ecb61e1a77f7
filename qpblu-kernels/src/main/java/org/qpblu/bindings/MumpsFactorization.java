package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Factors with MUMPS, which counts the negative pivots and lists the null ones. */
final class MumpsFactorization extends NativeLdl {
    // Jobs.
    private static final int ANALYSE = 1;
    private static final int FACTOR = 2;
    private static final int SOLVE = 3;

    // Entries of ICNTL.
    private static final int MATCHING = 6;
    private static final int ORDERING = 7;
    private static final int SCALING = 8;
    private static final int REFINEMENT = 10;
    private static final int PAIRING = 12;
    private static final int SEQUENTIAL_ROOT = 13;
    private static final int SPARE_PERCENT = 14;
    private static final int THREADS = 16;
    private static final int RIGHT_HAND_SIDE = 20;
    private static final int NULL_PIVOT_DETECTION = 24;

    // Their values.
    private static final int GIVEN_ORDER = 1;
    private static final int AMF = 2;
    private static final int SCOTCH = 3;
    private static final int QAMD = 6;
    private static final int BY_ROW_SUMS = 7;
    private static final int NO_PAIRS = 1;
    private static final int COMPRESSED_PAIRS = 2;
    private static final int LARGEST_PRODUCT = 5;
    private static final int SPARSE_WITH_PRUNING = 3;

    // Entries of CNTL, INFOG and RINFOG.
    private static final int THRESHOLD = 1;
    private static final int NULL_PIVOT_BOUND = 3;
    private static final int NEGATIVE_PIVOTS = 12;
    private static final int NULL_PIVOTS = 28;
    private static final int FACTOR_ENTRIES = 29;
    private static final int OPERATIONS = 3;

    // Errors.
    private static final int NO_REALS_FOR_ANALYSIS = -5;
    private static final int STRUCTURALLY_SINGULAR = -6;
    private static final int NO_INTEGERS_FOR_ANALYSIS = -7;
    private static final int INTEGER_WORKSPACE_FULL = -8;
    private static final int REAL_WORKSPACE_FULL = -9;
    private static final int NO_MEMORY = -13;

    /** Huynh's threshold for MA57, the same kind of solver (table 6.5). */
    private static final double USUAL_THRESHOLD = 0.25;

    private static final double QUASI_DEFINITE_THRESHOLD = 1e-8;

    /** Delayed pivots need more than the workspace that the analysis foresees: at first this much more, in percent. */
    private static final int FIRST_SPARE = 200;

    private static final int MOST_SPARE = 1 << 20;

    /** The norm of an inverse, in reciprocals of the rank tolerance, that no accepted pivot explains. */
    private static final double HUGE_INVERSE = 100;

    /** Up to this many nonzeros, the forward solve visits only the fronts that they reach. */
    private static final int MOST_SPARSE_ENTRIES = 100;

    private @Nullable Mumps instance;
    private Pointer sparseStarts = new Pointer(0);
    private Pointer sparseRows = new Pointer(0);
    private Pointer sparseValues = new Pointer(0);

    MumpsFactorization(KernelOptions options) {
        super(options);
    }

    @Override
    boolean analyseNative(KktMatrix matrix) {
        Mumps mumps = new Mumps(arena);
        instance = mumps;
        describe(mumps, matrix);
        boolean quasiDefinite = matrix.isQuasiDefinite();
        mumps.setIcntl(
                ORDERING,
                switch (options.ordering()) {
                    case AUTO -> quasiDefinite ? QAMD : AMF;
                    case MINIMUM_DEGREE -> QAMD;
                    case NESTED_DISSECTION -> SCOTCH;
                    case NATURAL -> GIVEN_ORDER;
                });
        if (mumps.icntl(ORDERING) == GIVEN_ORDER) {
            mumps.fields.setPointer(
                    Mumps.PERM_IN, arena.copyOf(IntStream.rangeClosed(1, order).toArray(), order));
        }
        // Scaling by sums shrinks the dense rows, which would otherwise delay most pivots.
        mumps.setIcntl(SCALING, BY_ROW_SUMS);
        mumps.setIcntl(REFINEMENT, options.refinementSteps().orElse(0));
        mumps.setIcntl(SEQUENTIAL_ROOT, 1);
        mumps.setIcntl(SPARE_PERCENT, FIRST_SPARE);
        // A build with OpenMP would take every core, and its results would differ from run to run.
        mumps.setIcntl(THREADS, 1);
        mumps.setIcntl(NULL_PIVOT_DETECTION, 1);
        mumps.setCntl(
                THRESHOLD, options.pivotTolerance().orElse(quasiDefinite ? QUASI_DEFINITE_THRESHOLD : USUAL_THRESHOLD));
        // A negative bound is absolute, and the entries of the scaled matrix are near 1.
        mumps.setCntl(NULL_PIVOT_BOUND, -Math.max(Double.MIN_NORMAL, quasiDefinite ? 0 : options.rankTolerance()));
        // MUMPS writes out of bounds when it is asked to pair a single pivot.
        int status = analyse(mumps, order > 1 && lacksCurvature(matrix));
        return succeeded(status == STRUCTURALLY_SINGULAR ? analyse(mumps, false) : status);
    }

    private void describe(Mumps mumps, KktMatrix matrix) {
        int entries = matrix.nonzeros();
        int[] indices = new int[entries];
        Arrays.setAll(indices, p -> matrix.rowIndices()[p] + 1);
        mumps.fields.setPointer(Mumps.IRN, arena.copyOf(indices, entries));
        for (int j = 0; j < order; j++) {
            Arrays.fill(indices, matrix.columnStarts()[j], matrix.columnStarts()[j + 1], j + 1);
        }
        mumps.fields.setPointer(Mumps.JCN, arena.copyOf(indices, entries));
        mumps.fields.setInt(Mumps.N, order);
        mumps.fields.setLong(Mumps.NNZ, entries);
        mumps.fields.setPointer(Mumps.A, values);
        mumps.fields.setPointer(mumps.layout.rhs(), vector);
        sparseStarts = arena.copyOf(new int[] {1, 1}, 2);
        sparseRows = arena.ints(MOST_SPARSE_ENTRIES + 1);
        sparseValues = arena.doubles(MOST_SPARSE_ENTRIES + 1);
        mumps.fields.setPointer(mumps.layout.irhsPtr(), sparseStarts);
        mumps.fields.setPointer(mumps.layout.irhsSparse(), sparseRows);
        mumps.fields.setPointer(mumps.layout.rhsSparse(), sparseValues);
    }

    /** Pairing pivots in advance adds fill, and pays only when most variables cannot be pivots alone. */
    private static boolean lacksCurvature(KktMatrix matrix) {
        long zeros = IntStream.range(0, matrix.variables())
                .filter(j -> matrix.values()[matrix.columnStarts()[j]] == 0)
                .count();
        return 2 * zeros > matrix.variables();
    }

    private static int analyse(Mumps mumps, boolean inPairs) {
        mumps.setIcntl(MATCHING, inPairs ? LARGEST_PRODUCT : 0);
        mumps.setIcntl(PAIRING, inPairs ? COMPRESSED_PAIRS : NO_PAIRS);
        return mumps.run(ANALYSE);
    }

    @Override
    Result factorNative() {
        Mumps mumps = mumps();
        int status = mumps.run(FACTOR);
        while ((status == INTEGER_WORKSPACE_FULL || status == REAL_WORKSPACE_FULL)
                && mumps.icntl(SPARE_PERCENT) < MOST_SPARE) {
            mumps.setIcntl(SPARE_PERCENT, 4 * mumps.icntl(SPARE_PERCENT));
            status = mumps.run(FACTOR);
        }
        if (!succeeded(status)) {
            return Result.UNSUITED;
        }
        return mumps.infog(NULL_PIVOTS) > 0 ? Result.SINGULAR : Result.FACTORED;
    }

    /** A huge inverse without a null pivot is a singularity that MUMPS has missed. */
    @Override
    boolean isDoubtful(KktMatrix matrix) {
        return !matrix.isQuasiDefinite() && inverseNorm() * options.rankTolerance() > HUGE_INVERSE;
    }

    private static boolean succeeded(int status) {
        if (status == NO_MEMORY || status == NO_REALS_FOR_ANALYSIS || status == NO_INTEGERS_FOR_ANALYSIS) {
            throw new OutOfMemoryError("MUMPS ran out of memory");
        }
        return status >= 0;
    }

    @Override
    boolean solveNative(double[] b) {
        Mumps mumps = mumps();
        int count = gather(b);
        boolean sparse = count > 0 && count <= MOST_SPARSE_ENTRIES && mumps.icntl(REFINEMENT) == 0;
        mumps.setIcntl(RIGHT_HAND_SIDE, sparse ? SPARSE_WITH_PRUNING : 0);
        mumps.fields.setInt(mumps.layout.nzRhs(), count);
        sparseStarts.setInt(Integer.BYTES, count + 1);
        return succeeded(mumps.run(SOLVE));
    }

    /** Writes {@code b} in sparse form and returns its number of nonzeros, or stops at one too many. */
    private int gather(double[] b) {
        int count = 0;
        for (int i = 0; i < order && count <= MOST_SPARSE_ENTRIES; i++) {
            if (b[i] != 0) {
                sparseRows.setInt((long) Integer.BYTES * count, i + 1);
                sparseValues.setDouble((long) Double.BYTES * count++, b[i]);
            }
        }
        return count;
    }

    @Override
    public int negativeEigenvalues() {
        return instance == null ? 0 : instance.infog(NEGATIVE_PIVOTS);
    }

    @Override
    public int dependent(int[] indices) {
        int count = instance == null ? 0 : instance.infog(NULL_PIVOTS);
        for (int k = 0; k < count; k++) {
            indices[k] = mumps().fields.getPointer(mumps().layout.pivnulList()).getInt((long) Integer.BYTES * k) - 1;
        }
        return count;
    }

    @Override
    public long nonzeros() {
        // A negative count is in millions. A solve reads L twice.
        long entries = instance == null ? 0 : instance.infog(FACTOR_ENTRIES);
        return 2 * (entries < 0 ? -1_000_000 * entries : entries);
    }

    @Override
    double operations() {
        return mumps().rinfog(OPERATIONS);
    }

    @Override
    void releaseNative() {
        if (instance != null) {
            instance.end();
            instance = null;
        }
    }

    private Mumps mumps() {
        return Objects.requireNonNull(instance, "no matrix has been factored");
    }
}
