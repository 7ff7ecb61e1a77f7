package org.qpblu.studies.iterative;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.FactoredProjection;
import org.qpblu.iterative.Preconditioner;
import org.qpblu.iterative.Saddle;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;

/**
 * The preconditioner diag(G, S), where G is the diagonal of H and S stands for {@code C + A G^-1 A'}. With G = H and
 * the exact S, the preconditioned matrix has three distinct eigenvalues when C is zero.
 *
 * <p>For a control problem S is a product {@code L L'} (see {@link StateEquation}), and multigrid solves with L. For
 * any other, unless a control problem was promised, S is exact and {@code ldl} factors it.
 */
final class BlockDiagonal implements Preconditioner {
    /** With fewer rows the exact S costs little, so multigrid is used only on request. */
    private static final int MANY_ROWS = 2000;

    private final KernelOptions.Preconditioner kind;
    private final StateEquation equation = new StateEquation();
    private final Multigrid multigrid = new Multigrid();
    private final FactoredProjection exact;
    private double[] inverse = Room.NO_REALS;
    private double[] rows = Room.NO_REALS;
    private boolean byMultigrid;
    private boolean analysed;
    private int n;
    private int order;

    BlockDiagonal(KernelOptions options) {
        kind = options.preconditioner();
        exact = new FactoredProjection(
                options, KernelOptions.Preconditioner.DIAGONAL, FactoredProjection.Lifted.VARIABLES);
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        n = k.n;
        order = k.order;
        inverse = Room.atLeast(inverse, n);
        rows = Room.atLeast(rows, order);
        for (int j = 0; j < n; j++) {
            inverse[j] = 1 / k.positiveCurvature(j);
        }
        analysed &= !newPattern;
        boolean statesOnly = kind == KernelOptions.Preconditioner.STATE_CONTROL;
        boolean promised = statesOnly || kind == KernelOptions.Preconditioner.ACTIVE_SET;
        boolean tried = promised || (kind == KernelOptions.Preconditioner.AUTO && order - n >= MANY_ROWS);
        byMultigrid = tried && equation.find(k, inverse, !statesOnly) && multigrid.build(equation.l, cancelled);
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        if (byMultigrid || promised) {
            return byMultigrid ? Result.FACTORED : Result.UNSUITED;
        }
        Result result = exact.prepare(k, !analysed, cancelled);
        analysed = true;
        return result;
    }

    @Override
    public void solve(double[] b) {
        for (int j = 0; j < n; j++) {
            b[j] *= inverse[j];
        }
        if (byMultigrid) {
            System.arraycopy(b, n, rows, 0, order - n);
            multigrid.solveProduct(rows);
            System.arraycopy(rows, 0, b, n, order - n);
        } else {
            // The solution of [G A'; A -C] for (0, -r) ends in S^-1 r.
            Arrays.fill(rows, 0, order, 0);
            Dense.addMultiple(-1, b, rows, n, order);
            exact.solve(rows);
            System.arraycopy(rows, n, b, n, order - n);
        }
    }

    @Override
    public long nonzeros() {
        return byMultigrid ? multigrid.nonzeros() : exact.nonzeros();
    }

    @Override
    public double work() {
        return byMultigrid ? multigrid.work() : exact.work();
    }

    @Override
    public void close() {
        exact.close();
    }
}
