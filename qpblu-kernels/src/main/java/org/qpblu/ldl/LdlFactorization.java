package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.WorkerPool;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Sparse LDL': with fixed pivots for a regularized matrix, and with threshold pivoting for any other. */
public class LdlFactorization extends StoredFactorization {
    /** After more delays than one for this many pivots, the fronts are rebuilt around the pivots that were taken. */
    private static final int DELAY_SHARE = 4;

    /** From this many entries on, memory counts for more than the cost of allocating it again. */
    private static final int LARGE = 1_000_000;

    /** What the pattern is laid out for. */
    private enum Layout {
        NONE,
        FIXED,
        FRONTS,
        REPLAY
    }

    final Analysis analysis;
    final FrontalElimination elimination;
    final Replay replay;

    private final boolean reuse;
    private final @Nullable MatchedScaling scaling;
    private final AssemblyTree fronts = new AssemblyTree();
    private final LeftLooking leftLooking;
    private final WorkerPool pool;
    private @Nullable PivotPlan pivotPlan;
    private boolean ordered;
    private Layout layout = Layout.NONE;
    private @Nullable KktMatrix announced;
    private boolean factored;
    private boolean fixed;
    private boolean running;
    private double operations;
    private double work;
    private long forecastNonzeros;

    public LdlFactorization(KernelOptions options) {
        PivotRule rule = rule(options);
        reuse = options.pivotReuse();
        scaling = options.matching() ? new MatchedScaling() : null;
        analysis = new Analysis(options, rule, scaling == null ? null : scaling.matching);
        pool = new WorkerPool(options.threads());
        leftLooking = new LeftLooking(factors, pool);
        elimination = new FrontalElimination(factors, fronts, rule, pool);
        replay = new Replay(factors, analysis, leftLooking, rule);
    }

    /** The front in which a {@link PivotPlan} works. */
    protected final Front front() {
        return elimination.front;
    }

    /** Takes the pivots from a plan from now on. Nothing is then peeled, paired or carried over. */
    protected final void follow(PivotPlan given) {
        pivotPlan = given;
    }

    /** The analysis waits for {@link #factor}, in which it can be cancelled, or for a request for a forecast. */
    @Override
    public void analyse(KktMatrix matrix) {
        announced = matrix;
        ordered = false;
        layout = Layout.NONE;
        factored = false;
    }

    private boolean order(KktMatrix matrix, BooleanSupplier cancelled) {
        announced = null;
        fixed = matrix.isRegularized();
        layout = Layout.NONE;
        ordered = pivotPlan == null
                ? analysis.run(matrix, fixed, cancelled)
                : analysis.runInPairs(matrix, pivotPlan.mates(), cancelled);
        double forecast = analysis.tree.operations() / 20 + 6.0 * analysis.tree.entries() + 8.0 * matrix.order();
        work = 2.0 * matrix.nonzeros() + (fixed ? forecast : 3 * forecast);
        forecastNonzeros = 2 * analysis.tree.entries() + matrix.order();
        return ordered;
    }

    private boolean layOut(KktMatrix matrix, BooleanSupplier cancelled) {
        ordered = (ordered || order(matrix, cancelled)) && analysis.improve(fixed, cancelled);
        if (!ordered) {
            return false;
        }
        boolean large = matrix.nonzeros() >= LARGE;
        if (large) {
            analysis.releaseOrderings();
        }
        if (fixed) {
            leftLooking.prepare(matrix, analysis);
            work = leftLooking.panels.work;
        } else {
            fronts.build(analysis);
        }
        operations = analysis.tree.operations();
        if (large) {
            analysis.releaseTree(fixed);
        }
        layout = fixed ? Layout.FIXED : Layout.FRONTS;
        return true;
    }

    private void forecast() {
        if (announced != null) {
            order(scaled(announced), () -> false);
        }
    }

    /** Fixed pivots have no use for a scaling. */
    private KktMatrix scaled(KktMatrix matrix) {
        return scaling == null || matrix.isRegularized() ? matrix : scaling.scale(matrix);
    }

    @Override
    public Result factor(KktMatrix given, BooleanSupplier cancelled) {
        announced = null;
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        KktMatrix matrix = scaled(given);
        boolean replays = mayReplay(matrix) && replay.isPromising(factored);
        if (fixed != matrix.isRegularized() || isOutdated(replays)) {
            analyse(matrix);
            announced = null;
        }
        running = true;
        elimination.polledWork = 0;
        factored = (replays && factorAgain(matrix, cancelled)) || factorAnew(matrix, cancelled);
        running = false;
        if (factored && !fixed && scaling != null) {
            scaling.unscale(factors);
            work += scaling.work();
        }
        return factored ? ready(fixed) : Result.CANCELLED;
    }

    /** Inertia control has to choose its pivots, and a large matrix has no memory to spare for a second layout. */
    private boolean mayReplay(KktMatrix matrix) {
        return pivotPlan == null
                && analysis.canCarry()
                && !matrix.isRegularized()
                && !matrix.isInertiaControlled()
                && matrix.nonzeros() < LARGE;
    }

    /** Whether to analyse again, although the pattern is the same. */
    private boolean isOutdated(boolean replays) {
        return switch (layout) {
            case NONE, FIXED -> false;
            case FRONTS -> factored && (!reuse || replays || elimination.delays > factors.size / DELAY_SHARE);
            case REPLAY -> !factored || !replays;
        };
    }

    /** Tries the last pivots. If they fail, what is left of the analysis serves for a search. */
    private boolean factorAgain(KktMatrix matrix, BooleanSupplier cancelled) {
        if (layout == Layout.REPLAY && !replay.renew(matrix)) {
            ordered = false;
            layout = Layout.NONE;
        }
        if (layout == Layout.NONE
                && (ordered || order(matrix, cancelled))
                && analysis.carried
                && replay.prepare(matrix)) {
            layout = Layout.REPLAY;
        }
        if (layout != Layout.REPLAY) {
            return false;
        }
        if (!replay.factor(matrix, tilesFor(analysis.tree.operations()), cancelled)) {
            analysis.restorePostorder();
            layout = Layout.NONE;
            return false;
        }
        analysis.remember(matrix, factors);
        work = replay.work();
        return true;
    }

    private boolean factorAnew(KktMatrix matrix, BooleanSupplier cancelled) {
        if (cancelled.getAsBoolean() || (layout == Layout.NONE && !layOut(matrix, cancelled))) {
            return false;
        }
        return fixed ? leftLooking.factor(matrix, tilesFor(operations), cancelled) : factorFronts(matrix, cancelled);
    }

    private boolean factorFronts(KktMatrix matrix, BooleanSupplier cancelled) {
        factors.reset(matrix.order());
        if (!analysis.peeling.emit(matrix, analysis.whole, factors)) {
            if (!order(matrix, cancelled) || !layOut(matrix, cancelled)) {
                return false;
            }
            factors.reset(matrix.order());
            analysis.peeling.emit(matrix, analysis.whole, factors);
        }
        if (!elimination.factor(matrix, pivotPlan, tilesFor(operations), cancelled)) {
            return false;
        }
        factors.finish();
        analysis.remember(matrix, factors);
        work = elimination.work;
        return true;
    }

    @Override
    public long nonzeros() {
        forecast();
        return factored ? super.nonzeros() : forecastNonzeros;
    }

    /** Asked from within the test for cancellation, it is the work so far. */
    @Override
    public double work() {
        forecast();
        return running ? elimination.polledWork : fixed ? work : work + analysis.work;
    }

    @Override
    public void close() {
        pool.close();
    }
}
