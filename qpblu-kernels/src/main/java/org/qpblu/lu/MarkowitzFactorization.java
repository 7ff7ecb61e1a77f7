package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Matching;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Pivoting;
import org.slf4j.LoggerFactory;

/**
 * Factors KKT matrices by {@link MarkowitzLu}, and finds their rank.
 *
 * <p>If the columns J of a symmetric K are a basis of its range, then K(J, J) is nonsingular. So the dependent
 * columns are deleted together with the same rows, and the rest is factored again for the deflated solves.
 *
 * <p>Partial pivoting can miss a singularity. Unless it was asked for by name, rook pivoting starts over whenever
 * the inverse proves too large for a matrix of full rank.
 */
public final class MarkowitzFactorization extends LuFactorization {
    private static final double PARTIAL_THRESHOLD = 0.1;

    /** A factor tolerance of 2, which reveals rank reliably (Huynh, section 5.1.2). */
    private static final double REVEALING_THRESHOLD = 0.5;

    /** Lets most diagonal pivots through, for a caller that refines. */
    private static final double QUASI_DEFINITE_THRESHOLD = 1e-3;
    /** The cost of finding the block triangular form, for each entry. */
    private static final double SPLITTING = 10;

    /** A threshold bounds L but not its inverse. A larger backward error than this shows that the spikes have grown. */
    private static final double IMPLICIT_ERROR = 1e-12;

    private final MarkowitzLu lu = new MarkowitzLu(factors());
    private final Columns deflated = new Columns();
    private final @Nullable Matching matching;
    private final @Nullable BlockTriangle form;
    private final @Nullable ImplicitFactors implicit;
    private final boolean automatic;
    private final LuPivotRule usual;
    private final LuPivotRule revealing;
    private final LuPivotRule quasiDefiniteRule;
    private boolean[] deleted = new boolean[0];
    private int deletedCount;
    private int order;

    public MarkowitzFactorization(KernelOptions options) {
        this(options, SpikeOrdering.Method.OFF);
    }

    /** Keeps {@link ImplicitFactors} in the order of this method, of the matrices that allow it. */
    public MarkowitzFactorization(KernelOptions options, SpikeOrdering.Method spikes) {
        super(options);
        automatic = options.pivoting() == Pivoting.AUTO;
        Pivoting pivoting = automatic ? Pivoting.PARTIAL : options.pivoting();
        boolean partial = pivoting == Pivoting.PARTIAL;
        matching = options.matching() ? new Matching() : null;
        form = options.blockTriangular() && partial ? new BlockTriangle() : null;
        implicit = spikes != SpikeOrdering.Method.OFF && partial ? new ImplicitFactors(scaled(), spikes) : null;
        double threshold = options.pivotTolerance().orElse(partial ? PARTIAL_THRESHOLD : REVEALING_THRESHOLD);
        usual = new LuPivotRule(pivoting, threshold, options.rankTolerance());
        revealing = new LuPivotRule(Pivoting.ROOK, Math.max(threshold, REVEALING_THRESHOLD), options.rankTolerance());
        quasiDefiniteRule = new LuPivotRule(pivoting, options.pivotTolerance().orElse(QUASI_DEFINITE_THRESHOLD), 0);
    }

    @Override
    protected Result eliminate(Columns a, boolean quasiDefinite, BooleanSupplier cancelled) {
        order = a.count;
        deleted = Room.atLeast(deleted, order);
        lu.prefer(Room.NO_INTS);
        if (matching != null && !quasiDefinite) {
            scaleBy(matching);
            lu.prefer(matching.rowOfColumn());
        }
        LuPivotRule rule = quasiDefinite ? quasiDefiniteRule : usual;
        if (implicit != null && factorImplicitly(implicit, rule, cancelled)) {
            return Result.FACTORED;
        }
        if (form != null && factorBlocks(form, a, rule, cancelled)) {
            return Result.FACTORED;
        }
        int rounds = factorDeflating(a, rule, cancelled);
        if (rounds < 0) {
            return Result.CANCELLED;
        }
        // A third round means that the first chose its columns badly, and that too many are now deleted.
        boolean doubtful = finishFactors() * usual.rankTolerance() > 1 || rounds > 2;
        if (doubtful && automatic && !quasiDefinite) {
            if (factorDeflating(a, revealing, cancelled) < 0) {
                return Result.CANCELLED;
            }
            finishFactors();
        }
        return deletedCount == 0 ? Result.FACTORED : Result.SINGULAR;
    }

    /** Returns false if the matrix needs explicit factors: it may be singular, or its spikes are too long or large. */
    private boolean factorImplicitly(ImplicitFactors spikes, LuPivotRule rule, BooleanSupplier cancelled) {
        deletedCount = 0;
        boolean good = spikes.factor(usual.threshold(), cancelled)
                && scaled().inverseNorm(spikes::solve) * rule.rankTolerance() <= 1
                && scaled().backwardError(spikes::solve) <= IMPLICIT_ERROR;
        charge(spikes.work());
        if (good) {
            solveBy(spikes);
        } else {
            LoggerFactory.getLogger(MarkowitzFactorization.class)
                    .debug("a matrix of order {} gets explicit factors", order);
        }
        return good;
    }

    /** Returns false if the matrix has to be factored as a whole, as one that may be singular has. */
    private boolean factorBlocks(BlockTriangle blocks, Columns a, LuPivotRule rule, BooleanSupplier cancelled) {
        deletedCount = 0;
        charge(SPLITTING * a.size);
        if (!blocks.split(a) || !lu.factor(blocks.inside, blocks.insideTransposed, rule, cancelled)) {
            return false;
        }
        charge(lu.work());
        return factors().rank() == order && finishFactors(blocks) * rule.rankTolerance() <= 1;
    }

    /** Factors and deletes until the rest has full rank. Returns the number of rounds, or -1 if cancelled. */
    private int factorDeflating(Columns a, LuPivotRule rule, BooleanSupplier cancelled) {
        Arrays.fill(deleted, 0, order, false);
        deletedCount = 0;
        Columns rest = a;
        for (int round = 1; lu.factor(rest, rest, rule, cancelled); round++) {
            charge(lu.work());
            if (factors().rank() + deletedCount == order) {
                return round;
            }
            deletedCount = order - factors().rank();
            for (int j = 0; j < order; j++) {
                deleted[j] = !factors().hasPivotInColumn(j);
            }
            deflated.reset(order);
            for (int j = 0; j < order; j++) {
                for (int p = a.starts[j]; p < a.starts[j + 1] && !deleted[j]; p++) {
                    if (!deleted[a.indices[p]]) {
                        deflated.add(a.indices[p], a.values[p]);
                    }
                }
                deflated.endColumn();
            }
            rest = deflated;
        }
        return -1;
    }

    @Override
    public int dependent(int[] indices) {
        int count = 0;
        for (int j = 0; j < order && count < deletedCount; j++) {
            if (deleted[j]) {
                indices[count++] = j;
            }
        }
        return count;
    }
}
