package org.qpblu.studies.iterative;

import java.util.function.Consumer;
import org.qpblu.iterative.IterativeFactorization;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.spi.KernelOptions;

/** MINRES on K itself, with a {@link BlockDiagonal} preconditioner. */
final class BlockMinres extends IterativeFactorization {
    private final Minres minres = new Minres(allowance);
    private final SymmetricOperator product = k.matrix::multiply;
    private final Consumer<double[]> preconditioner;

    BlockMinres(KernelOptions options, BlockDiagonal blocks) {
        super(options, blocks);
        preconditioner = blocks::solve;
    }

    @Override
    protected void resize() {
        minres.resize(k.order);
    }

    @Override
    protected void approximate(double[] b, double tolerance) {
        minres.run(product, preconditioner, b, tolerance);
    }

    @Override
    public String objection() {
        return k.hasPlainCorner() ? "its rows are not an elliptic state equation" : super.objection();
    }
}
