package org.qpblu.factor;

import java.util.Arrays;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.qpblu.arrays.Room;
import org.qpblu.control.WorkCounter;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;

/** One kernel at work. It analyses only when the pattern is new, and books the cost. */
public final class KernelHandle implements AutoCloseable {
    /** Guesses for a kernel that does not count: its fill, and the cost of factoring over that of solving. */
    private static final int ASSUMED_FILL = 6;

    private static final int ASSUMED_SOLVES = 40;

    private final Set<Ability> abilities;
    private final SplitFactorization factors;
    private final WorkCounter counter;
    private int[] starts = new int[0];
    private int[] rows = new int[0];
    private int order = -1;
    private int variables;
    private boolean quasiDefinite;
    private int entries;

    /** Starts a factorization by this kernel. */
    public KernelHandle(Kernel kernel, KernelOptions options, WorkCounter counter) {
        this.counter = counter;
        abilities = kernel.abilities();
        Factorization created = kernel.create(options);
        factors = options.separateSolves() && created instanceof SplitFactorization split
                ? split
                : new UnsplitAdapter(created, counter);
    }

    /** Whether the kernel has an ability. */
    public boolean can(Ability ability) {
        return abilities.contains(ability);
    }

    /** The factors of the last matrix. */
    public SplitFactorization factors() {
        return factors;
    }

    /** Analyses the pattern, unless it is the last one. */
    public void analyse(KktMatrix matrix) {
        if (isLastPattern(matrix)) {
            return;
        }
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.FACTOR);
        order = -1;
        entries = matrix.nonzeros();
        factors.analyse(matrix);
        counter.record(WorkCounter.Event.ANALYSIS);
        starts = copied(matrix.columnStarts(), starts, matrix.order() + 1);
        rows = copied(matrix.rowIndices(), rows, entries);
        order = matrix.order();
        variables = matrix.variables();
        quasiDefinite = matrix.isQuasiDefinite();
        counter.switchTo(outer);
    }

    /** Factors a matrix of any pattern. */
    public Factorization.Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        analyse(matrix);
        return refactor(matrix, cancelled);
    }

    /** Factors a matrix that is known to have the last pattern. */
    public Factorization.Result refactor(KktMatrix matrix, BooleanSupplier cancelled) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.FACTOR);
        Factorization.Result result = factors.factor(matrix, cancelled);
        counter.record(WorkCounter.Event.FACTORIZATION);
        // After a cancellation, asking for the cost would make a kernel finish its analysis.
        counter.charge(result == Factorization.Result.CANCELLED ? 0 : factorWork());
        counter.switchTo(outer);
        return result;
    }

    /** Names what finishes a solve that does not converge, until the next factorization. */
    void setRescuer(Predicate<double[]> solve) {
        if (factors instanceof UnsplitAdapter whole) {
            whole.setRescuer(solve);
        }
    }

    /** The cost of a dense solve. */
    public double solveWork() {
        long counted = factors.nonzeros();
        return order + (counted > 0 ? counted : (double) ASSUMED_FILL * entries);
    }

    /** The cost of the last factorization; after {@link #analyse} alone, a forecast. */
    public double factorWork() {
        double counted = factors.work();
        return counted > 0 ? counted : ASSUMED_SOLVES * solveWork();
    }

    private boolean isLastPattern(KktMatrix matrix) {
        return matrix.order() == order
                && matrix.variables() == variables
                && matrix.isQuasiDefinite() == quasiDefinite
                && Arrays.equals(matrix.columnStarts(), 0, order + 1, starts, 0, order + 1)
                && Arrays.equals(matrix.rowIndices(), 0, entries, rows, 0, entries);
    }

    private static int[] copied(int[] data, int[] room, int length) {
        int[] target = Room.atLeast(room, length);
        System.arraycopy(data, 0, target, 0, length);
        return target;
    }

    @Override
    public void close() {
        factors.close();
    }
}
