package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.dense.Crew;
import org.qpblu.dense.Tiles;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Sparse LDL': with fixed pivots for a quasi-definite matrix, and with threshold pivoting for any other. */
class LdlFactorization extends StoredFactorization {
    /** After more delays than one for this many pivots, the plan is redrawn around the pivots that were taken. */
    private static final int DELAY_SHARE = 4;

    /** From this many entries on, memory counts for more than the cost of allocating it again. */
    private static final int LARGE = 1_000_000;

    final Analysis analysis;
    final FrontalElimination elimination;
    private final AssemblyTree fronts = new AssemblyTree();
    private final LeftLooking leftLooking;
    private final Crew crew;
    private Tiles tiles = Tiles.PLAIN;
    private boolean ordered;
    private boolean planned;
    private @Nullable KktMatrix announced;
    private boolean factored;
    private boolean fixed;
    private double work;
    private long forecastNonzeros;

    LdlFactorization(KernelOptions options) {
        analysis = new Analysis(options, rule(options));
        crew = new Crew(options.threads());
        leftLooking = new LeftLooking(factors, crew);
        elimination = new FrontalElimination(factors, fronts, rule(options), crew);
    }

    /** The analysis waits for {@link #factor}, in which it can be cancelled, or for a request for a forecast. */
    @Override
    public void analyse(KktMatrix matrix) {
        announced = matrix;
        ordered = false;
        planned = false;
        factored = false;
    }

    private boolean order(KktMatrix matrix, BooleanSupplier cancelled) {
        announced = null;
        fixed = matrix.isQuasiDefinite();
        planned = false;
        ordered = analysis.run(matrix, fixed, cancelled);
        double forecast = analysis.tree.operations() / 20 + 6.0 * analysis.tree.entries() + 8.0 * matrix.order();
        work = 2.0 * matrix.nonzeros() + (fixed ? forecast : 3 * forecast);
        forecastNonzeros = 2 * analysis.tree.entries() + matrix.order();
        return ordered;
    }

    private boolean plan(KktMatrix matrix, BooleanSupplier cancelled) {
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
        tiles = tilesFor(analysis.tree.operations());
        if (large) {
            analysis.releaseTree(fixed);
        }
        planned = true;
        return true;
    }

    private void forecast() {
        if (announced != null) {
            order(announced, () -> false);
        }
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        boolean wasteful = factored && !fixed && elimination.delays > factors.size / DELAY_SHARE;
        if (fixed != matrix.isQuasiDefinite() || wasteful) {
            analyse(matrix);
        }
        announced = null;
        if (cancelled.getAsBoolean() || (!planned && !plan(matrix, cancelled))) {
            return Result.CANCELLED;
        }
        factored = fixed ? leftLooking.factor(matrix, tiles, cancelled) : factorFronts(matrix, cancelled);
        return factored ? ready(fixed) : Result.CANCELLED;
    }

    private boolean factorFronts(KktMatrix matrix, BooleanSupplier cancelled) {
        factors.reset(matrix.order());
        if (!analysis.peeling.emit(matrix, analysis.whole, factors)) {
            if (!order(matrix, cancelled) || !plan(matrix, cancelled)) {
                return false;
            }
            factors.reset(matrix.order());
            analysis.peeling.emit(matrix, analysis.whole, factors);
        }
        if (!elimination.factor(matrix, tiles, cancelled)) {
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

    @Override
    public double work() {
        forecast();
        return fixed ? work : work + analysis.work;
    }

    @Override
    public void close() {
        crew.close();
    }
}
