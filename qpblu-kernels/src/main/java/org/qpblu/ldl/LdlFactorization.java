package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.Crew;
import org.qpblu.dense.Tiles;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Sparse LDL': with fixed pivots for a quasi-definite matrix, and with threshold pivoting for any other. */
final class LdlFactorization extends StoredFactorization {
    private final Analysis analysis;
    private final AssemblyTree fronts = new AssemblyTree();
    private final Multifrontal multifrontal;
    private final LeftLooking leftLooking;
    private final Crew crew;
    private Tiles tiles = Tiles.PLAIN;
    private boolean analysed;
    private boolean factored;
    private boolean fixed;
    private double work;

    LdlFactorization(KernelOptions options) {
        analysis = new Analysis(options, rule(options));
        crew = new Crew(options.threads());
        leftLooking = new LeftLooking(factors, crew);
        multifrontal = new Multifrontal(rule(options));
    }

    @Override
    public void analyse(KktMatrix matrix) {
        analyse(matrix, () -> false);
    }

    private boolean analyse(KktMatrix matrix, BooleanSupplier cancelled) {
        fixed = matrix.isQuasiDefinite();
        factored = false;
        analysed = false;
        if (!analysis.run(matrix, fixed, cancelled)) {
            return false;
        }
        double operations = analysis.tree.operations();
        tiles = Tiles.forJob(operations);
        if (fixed) {
            leftLooking.prepare(matrix, analysis);
            work = leftLooking.panels.work;
        } else {
            fronts.build(analysis);
            work = operations / 8 + 4.0 * (fronts.entries + fronts.passed) + 100.0 * fronts.count;
        }
        analysed = true;
        return true;
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        if (cancelled.getAsBoolean()
                || ((!analysed || fixed != matrix.isQuasiDefinite()) && !analyse(matrix, cancelled))) {
            return Result.CANCELLED;
        }
        factored = fixed ? leftLooking.factor(matrix, tiles, cancelled) : factorFronts(matrix, cancelled);
        return factored ? ready(fixed) : Result.CANCELLED;
    }

    private boolean factorFronts(KktMatrix matrix, BooleanSupplier cancelled) {
        factors.reset(matrix.order());
        if (!analysis.peeling.emit(matrix, analysis.whole, factors)) {
            if (!analyse(matrix, cancelled)) {
                return false;
            }
            factors.reset(matrix.order());
            analysis.peeling.emit(matrix, analysis.whole, factors);
        }
        if (!multifrontal.factor(matrix, analysis.names, fronts, factors, cancelled)) {
            return false;
        }
        factors.finish();
        work = multifrontal.work + 4.0 * matrix.nonzeros();
        return true;
    }

    @Override
    public long nonzeros() {
        return factored ? super.nonzeros() : 2 * analysis.tree.entries() + analysis.whole.size();
    }

    @Override
    public double work() {
        return fixed ? work : work + analysis.work;
    }

    @Override
    public void close() {
        crew.close();
    }
}
