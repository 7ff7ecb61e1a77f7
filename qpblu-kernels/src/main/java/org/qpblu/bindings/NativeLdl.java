package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.util.function.BooleanSupplier;
import org.qpblu.lu.ScaledMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * A symmetric factorization that stays in a native library. The library sees the lower triangle of S K S, for a
 * diagonal scaling S, and never a matrix of order 0.
 */
abstract class NativeLdl implements Factorization {
    /** Rough costs, in entries read by a solve, of ordering one entry and of taking one pivot. */
    private static final double ANALYSIS = 100;

    private static final double PER_PIVOT = 500;

    final KernelOptions options;

    /** Holds all that belongs to one analysis. */
    final Arena arena = new Arena();

    int order;
    Pointer values = new Pointer(0);
    Pointer vector = new Pointer(0);

    private final ScaledMatrix scaled = new ScaledMatrix();
    private final KktMatrix given = new KktMatrix();
    private final LastPattern pattern = new LastPattern();
    private boolean analysed;

    NativeLdl(KernelOptions options) {
        this.options = options;
    }

    /** Starts the library on this pattern, with {@link #values} in place. Returns false if it cannot take it. */
    abstract boolean analyseNative(KktMatrix matrix);

    /** Factors {@link #values}. */
    abstract Result factorNative();

    /** Overwrites {@link #vector}, a copy of {@code b}, with the solution. Returns false after an error. */
    abstract boolean solveNative(double[] b);

    /** Frees what the library holds, if anything. */
    abstract void releaseNative();

    /** The floating-point operations of the last factorization. */
    abstract double operations();

    /** Whether factors that the library has accepted are too poor to be given out. */
    abstract boolean isDoubtful(KktMatrix matrix);

    @Override
    public final Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        order = matrix.order();
        if (order == 0) {
            close();
            return Result.FACTORED;
        }
        scale(matrix);
        // The libraries order by value too, so the analysis waits until here.
        analysed &= !pattern.replace(order, given.columnStarts(), given.rowIndices(), given.isQuasiDefinite());
        boolean reused = analysed;
        Result result = attempt(cancelled);
        if (result == Result.UNSUITED && reused) {
            // The pivots that the analysis paired were those of other values.
            analysed = false;
            result = attempt(cancelled);
        }
        return result;
    }

    private Result attempt(BooleanSupplier cancelled) {
        if (analysed) {
            values.write(0, given.values(), 0, given.nonzeros());
        } else {
            close();
            values = arena.copyOf(given.values(), given.nonzeros());
            vector = arena.doubles(order);
            analysed = analyseNative(given);
        }
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        Result result = analysed ? factorNative() : Result.UNSUITED;
        return result == Result.FACTORED && isDoubtful(given) ? Result.UNSUITED : result;
    }

    /** Leaves out the zeros off the diagonal, which PARDISO's matching would take for pivots. */
    private void scale(KktMatrix matrix) {
        scaled.set(matrix);
        double[] s = scaled.scale();
        int[] starts = matrix.columnStarts();
        given.reset(matrix.variables());
        for (int j = 0; j < order; j++) {
            given.addColumn(j, matrix.values()[starts[j]] * s[j] * s[j]);
            for (int p = starts[j] + 1; p < starts[j + 1]; p++) {
                int i = matrix.rowIndices()[p];
                if (matrix.values()[p] != 0) {
                    given.addEntry(i, matrix.values()[p] * s[j] * s[i]);
                }
            }
        }
        if (matrix.isQuasiDefinite()) {
            given.markQuasiDefinite();
        }
    }

    /** A lower bound on the norm of the inverse of S K S. */
    final double inverseNorm() {
        return scaled.inverseNorm(this::solve);
    }

    /** The backward error of a solve with S K S. */
    final double trialError() {
        return scaled.backwardError(this::solve);
    }

    @Override
    public final boolean solve(double[] b) {
        if (order == 0) {
            return true;
        }
        if (!analysed) {
            throw new IllegalStateException("no matrix has been factored");
        }
        multiplyByScale(b);
        vector.write(0, b, 0, order);
        boolean solved = solveNative(b);
        vector.read(0, b, 0, order);
        multiplyByScale(b);
        return solved;
    }

    private void multiplyByScale(double[] b) {
        double[] s = scaled.scale();
        for (int i = 0; i < order; i++) {
            b[i] *= s[i];
        }
    }

    @Override
    public final double work() {
        return ANALYSIS * given.nonzeros() + PER_PIVOT * order + (analysed ? operations() / 2 : 0);
    }

    @Override
    public final void close() {
        releaseNative();
        arena.close();
        analysed = false;
    }
}
