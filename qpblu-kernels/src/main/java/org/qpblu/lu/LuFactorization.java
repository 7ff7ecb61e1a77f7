package org.qpblu.lu;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SparseVector;
import org.qpblu.ordering.Matching;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;

/** What every LU of a KKT matrix shares, whoever does the elimination: scaling, the solves and refinement. */
public abstract class LuFactorization implements SplitFactorization {
    /** The cost of copying, scaling and rearranging one entry of the matrix or of its factors. */
    private static final double HANDLING = 8;

    private final ScaledMatrix scaled = new ScaledMatrix();
    private final LuFactors factors = new LuFactors();
    private final BlockSolves blockSolves = new BlockSolves(factors);
    private final Consumer<double[]> plainSolve = this::solveOnce;
    private final int refinementSteps;
    private double[] rightHandSide = new double[0];
    private double[] correction = new double[0];
    private FactorSolves solves = factors;
    private double work;

    /** A factorization that refines its whole solves as often as the options ask, and by default never. */
    protected LuFactorization(KernelOptions options) {
        refinementSteps = options.refinementSteps().orElse(0);
    }

    /**
     * Records the factors of the scaled matrix {@code a}, which has at least one column, in {@link #factors()}. It
     * calls {@link #finishFactors()} if they are to be used.
     */
    protected abstract Result eliminate(Columns a, boolean quasiDefinite, BooleanSupplier cancelled);

    @Override
    public final Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        int n = matrix.order();
        scaled.set(matrix);
        factors.reset(n, n);
        work = HANDLING * (scaled.columns().size + 4.0 * n);
        if (refinementSteps > 0) {
            rightHandSide = Room.atLeast(rightHandSide, n);
            correction = Room.atLeast(correction, n);
        }
        if (n == 0) {
            finishFactors();
            return Result.FACTORED;
        }
        return eliminate(scaled.columns(), matrix.isQuasiDefinite(), cancelled);
    }

    /** Where {@link #eliminate} records its pivots. It finds them empty. */
    protected final LuFactors factors() {
        return factors;
    }

    /** Adds to {@link #work()}. */
    protected final void charge(double amount) {
        work += amount;
    }

    /** Readies the recorded factors for solves, and returns an estimate of the norm of the scaled inverse. */
    protected final double finishFactors() {
        return finishFactors(null);
    }

    /** The same, where the recorded factors may be only those of the blocks of {@code form}. */
    final double finishFactors(@Nullable BlockTriangle form) {
        factors.finish(scaled.scale(), scaled.scale());
        solves = factors;
        if (form != null) {
            blockSolves.build(form, scaled.scale());
            solves = blockSolves;
        }
        work += HANDLING * solves.nonzeros();
        return scaled.inverseNorm(plainSolve);
    }

    /** The matrix that {@link #eliminate} is given, with its scales. */
    final ScaledMatrix scaled() {
        return scaled;
    }

    /** Solves with other factors than the recorded ones, until {@link #finishFactors()}. */
    final void solveBy(FactorSolves other) {
        solves = other;
    }

    /** Scales the matrix that {@link #eliminate} was given further, by a matching. */
    final void scaleBy(Matching matching) {
        scaled.match(matching);
        work += matching.steps();
    }

    private void solveOnce(double[] b) {
        solves.solve(b);
    }

    @Override
    public final boolean solve(double[] b) {
        int n = scaled.columns().count;
        if (refinementSteps > 0) {
            System.arraycopy(b, 0, rightHandSide, 0, n);
        }
        solves.solve(b);
        for (int step = 0; step < refinementSteps; step++) {
            System.arraycopy(rightHandSide, 0, correction, 0, n);
            scaled.subtractProduct(b, correction);
            solves.solve(correction);
            for (int i = 0; i < n; i++) {
                b[i] += correction[i];
            }
            if (Dense.largest(correction, 0, n) <= Math.ulp(Dense.largest(b, 0, n))) {
                break;
            }
        }
        return true;
    }

    @Override
    public final void solveL(SparseVector b) {
        solves.solveL(b);
    }

    @Override
    public final void solveU(SparseVector b) {
        solves.solveU(b);
    }

    @Override
    public final void solveUTransposed(SparseVector b) {
        solves.solveUTransposed(b);
    }

    @Override
    public final long nonzeros() {
        return solves.nonzeros();
    }

    @Override
    public final double work() {
        return work;
    }
}
