package org.qpblu.ldl;

import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.Tiles;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Ability;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.SymmetricFactorization;

/** What the LDL' kernels share: everything that follows once the factors are stored. */
public abstract class StoredFactorization implements SymmetricFactorization {
    public static final Set<Ability> ABILITIES =
            Set.of(Ability.SEPARATE_SOLVES, Ability.SYMMETRIC, Ability.INERTIA, Ability.RANK, Ability.DEFLATION);

    private static final double DEFAULT_THRESHOLD = 0.01;

    /** The strictest threshold that some 1x1 or 2x2 pivot is sure to meet, with a margin for rounding. */
    protected static final double STRICTEST_THRESHOLD = 0.49;

    /** Vectors gain nothing in a factorization of fewer multiplications than this. */
    private static final double WORTH_VECTORS = 2e4;
    /** Vector code is very slow until it is compiled, which costs about what it saves in this many multiplications. */
    private static final long WORTH_COMPILING = 200_000_000;
    /** The multiplications of this process that vectors would have sped up. The choice of tiles changes no bit. */
    private static final AtomicLong FORGONE = new AtomicLong();

    protected final Factors factors = new Factors();
    private final LdlSolves solves = new LdlSolves(factors);
    private @Nullable Tiles fastest;

    static boolean revealsRank(KernelOptions options) {
        return options.pivoting() == KernelOptions.Pivoting.ROOK
                || options.pivoting() == KernelOptions.Pivoting.COMPLETE;
    }

    static PivotRule rule(KernelOptions options) {
        return rule(options, DEFAULT_THRESHOLD);
    }

    /** The rule that the options ask for, with the threshold {@code usual} if they leave it open. */
    protected static PivotRule rule(KernelOptions options, double usual) {
        double threshold = options.pivotTolerance().orElse(revealsRank(options) ? STRICTEST_THRESHOLD : usual);
        return new PivotRule(Math.min(threshold, STRICTEST_THRESHOLD), options.rankTolerance());
    }

    /** The tiles for a factorization of this many multiplications. */
    protected final Tiles tilesFor(double multiplications) {
        if (multiplications < WORTH_VECTORS) {
            return Tiles.PLAIN;
        }
        if (fastest == null) {
            if (FORGONE.get() < WORTH_COMPILING && FORGONE.addAndGet((long) multiplications) < WORTH_COMPILING) {
                return Tiles.PLAIN;
            }
            fastest = Tiles.fastest();
        }
        return fastest;
    }

    /** Makes finished factors ready for solves. */
    protected final Result ready(boolean quasiDefinite) {
        solves.prepare(!quasiDefinite);
        return factors.nullity == 0 ? Result.FACTORED : Result.SINGULAR;
    }

    @Override
    public final boolean solve(double[] b) {
        solves.solve(b);
        return true;
    }

    @Override
    public final void solveL(SparseVector b) {
        solves.solveL(b);
    }

    @Override
    public final void solveD(SparseVector b) {
        solves.solveD(b);
    }

    @Override
    public final void solveU(SparseVector b) {
        solves.solveU(b);
    }

    @Override
    public final int negativeEigenvalues() {
        return factors.negatives;
    }

    @Override
    public final int dependent(int[] indices) {
        int count = 0;
        for (int name = 0; count < factors.nullity; name++) {
            if (factors.isDependent(factors.positions[name])) {
                indices[count++] = name;
            }
        }
        return count;
    }

    @Override
    public long nonzeros() {
        return 2L * factors.entries() + factors.size;
    }
}
