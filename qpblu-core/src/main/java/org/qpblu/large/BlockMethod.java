package org.qpblu.large;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.dense.Semidefinite;
import org.qpblu.dense.Triangle;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.operator.ColumnGeneration;
import org.qpblu.operator.HessianBlock;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;

/**
 * A cold solve with a large dense H, for a solution that has most variables on their bounds. {@link ColumnGeneration}
 * factors only the block of H over the others, where the interior method would factor all of H a dozen times. It gives
 * up if most variables look like being free, or if the work grows too large.
 */
final class BlockMethod extends Reduction {
    /** With this share of the variables free, the rounds take about as long as the interior method. */
    private static final double LARGEST_BLOCK = 0.6;

    /** So do rounds whose counted work is that of so many factorizations of H, for it runs in short, slow loops. */
    private static final double MOST_FACTORIZATIONS = 4;

    /** The free variables are forecast when the block holds this share of all, and so has cost little. */
    private static final double FIRST_FORECAST = 0.02;

    /** A small block pays too much for its rows, which makes too many variables look free. So it may grow to this. */
    private static final double SECOND_FORECAST = 0.08;

    /** With more rows for each variable than this, a feasible vertex can cost as much as the interior method. */
    private static final double MOST_ROWS = 0.025;

    private @Nullable ColumnGeneration rounds;
    private double nextForecast = FIRST_FORECAST;
    private double slack = Double.NaN;

    BlockMethod(UserData data, WorkCounter counter, Limits limits) {
        super(data, counter, limits);
    }

    static boolean suits(UserData data) {
        if (!Semidefinite.suits(data.n, data.hessian.lowerTriangle().nonzeros()) || data.m > MOST_ROWS * data.n) {
            return false;
        }
        int unbounded = 0;
        for (int j = 0; j < data.n; j++) {
            unbounded += Double.isInfinite(data.lower[j]) && Double.isInfinite(data.upper[j]) ? 1 : 0;
        }
        return unbounded <= LARGEST_BLOCK * data.n;
    }

    /** The general method's block-LU updates are the faster from a working set, and allocate nothing. */
    @Override
    public boolean follows(Set<Change> changes) {
        return false;
    }

    @Override
    Termination solve(@Nullable WarmStart start, boolean resumes, Options options) {
        HessianBlock block = new HessianBlock(SymmetricMatrix.zero(data.n), new StoredColumns(data.hessian));
        ColumnGeneration generation =
                new ColumnGeneration(data, block, block.pricingWeights(), forPart(options), this::open, true);
        rounds = generation;
        generation.continueWhile(() -> isWorthwhile(block, generation));
        Termination end = generation.solve(null);
        rounds = null;
        counter.addPart(generation.counter);
        System.arraycopy(generation.answer.x(), 0, answer.x(), 0, data.n);
        System.arraycopy(generation.activity, 0, activity, 0, activity.length);
        if (end == Termination.INFEASIBLE) {
            // The certificate was found and checked on the caller's constraints, and H has no part in it.
            check.isFeasible(options.tolerance());
        }
        System.arraycopy(generation.answer.y(), 0, answer.y(), 0, data.m);
        System.arraycopy(generation.answer.z(), 0, answer.z(), 0, data.n);
        strict = generation.isProvenStrict();
        boolean optimal = end == Termination.DONE
                && generation.isConvex()
                && check.isOptimal(options.tolerance())
                && check.isSharp()
                && (options.assumeConvex() || isConvex(options));
        return optimal || end == Termination.INFEASIBLE ? end : giveUp(options);
    }

    private boolean isWorthwhile(HessianBlock block, ColumnGeneration generation) {
        if (block.size() < nextForecast * data.n) {
            return true;
        }
        if (!FreeForecast.exceeds(data, generation.answer, LARGEST_BLOCK * data.n)) {
            nextForecast = Double.POSITIVE_INFINITY;
            return true;
        }
        nextForecast = SECOND_FORECAST;
        return block.size() < SECOND_FORECAST * data.n && Dense.largest(generation.answer.y(), 0, data.m) > 0;
    }

    @Override
    boolean affords(Session session) {
        return rounds != null
                && rounds.isConvex()
                && rounds.counter.work() + session.counter().work() <= MOST_FACTORIZATIONS * Semidefinite.work(data.n);
    }

    /** With the answer at hand, one test suffices: that with the most slack which leaves it a global minimizer. */
    private boolean isConvex(Options options) {
        double share = Math.max(
                Tolerances.CONVEXITY_ROUNDING,
                Math.min(Tolerances.CONVEXITY_SLACK, data.harmlessSlack(answer.x(), check.objectiveSize())));
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.FACTOR);
        counter.record(WorkCounter.Event.FACTORIZATION);
        try (Semidefinite test =
                new Semidefinite(data.n, options.kernelOptions().threads())) {
            slack = test.holds(this::write, share, limits::mustStop) ? share : Double.NaN;
        }
        counter.switchTo(outer);
        return !Double.isNaN(slack);
    }

    /** With the variables in reverse, the columns of the lower triangle are those of the upper one. */
    private void write(Triangle triangle) {
        SparseMatrix lower = data.hessian.lowerTriangle();
        int last = data.n - 1;
        for (int j = 0; j <= last; j++) {
            double[] column = triangle.column(last - j);
            for (int e = lower.columnStart(j), end = lower.columnStart(j + 1); e < end; e++) {
                column[last - lower.rowIndex(e)] = data.sense * lower.value(e);
            }
        }
    }

    @Override
    public double convexitySlack() {
        return slack;
    }
}
