package org.qpblu.tree;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qpblu.data.UserData;
import org.qpblu.factor.KernelChoice;
import org.qpblu.factor.KernelHandle;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Finds a large diagonal D for which H - D is still convex. A variable that H couples with no other gives all of its
 * curvature. Any other gives a share of what is left when the rest follow it, which in a factor model is about its
 * specific risk.
 */
final class SeparablePart {
    /** Each coupled variable costs a solve with H. */
    private static final int MOST_COUPLED = 1000;

    private static final int BISECTIONS = 7;

    /** H - D keeps this share of D, far more than rounding could take. */
    private static final double MARGIN = 0.01;

    private final SparseMatrix h;
    private final KktMatrix matrix = new KktMatrix();
    private final boolean[] coupled;
    private final double[] diagonal;

    private SeparablePart(UserData data) {
        h = data.hessian.lowerTriangle();
        coupled = new boolean[data.n];
        diagonal = new double[data.n];
        matrix.reset(data.n);
        for (int j = 0; j < data.n; j++) {
            matrix.addColumn(j, 1);
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                if (h.rowIndex(e) != j) {
                    coupled[j] = true;
                    coupled[h.rowIndex(e)] = true;
                    matrix.addEntry(h.rowIndex(e), h.value(e));
                }
            }
        }
        matrix.markQuasiDefinite();
    }

    /** The entries of D, which are zero but for the wanted variables. H must be convex without its updates. */
    static double[] of(UserData data, IntPredicate wanted, Subsolves subsolves) {
        SeparablePart part = new SeparablePart(data);
        int[] coupled = IntStream.range(0, data.n)
                .filter(j -> wanted.test(j) && part.coupled[j])
                .toArray();
        if (coupled.length > 0 && coupled.length <= MOST_COUPLED) {
            KernelOptions options = KernelOptions.defaults().withThreads(1);
            try (KernelHandle kernel =
                    new KernelHandle(KernelChoice.forConvexity(data.n), options, subsolves.counter())) {
                part.shareOut(coupled, kernel, subsolves);
            }
        }
        Arrays.setAll(part.diagonal, j -> wanted.test(j) && !part.coupled[j] ? part.h.get(j, j) : part.diagonal[j]);
        return part.diagonal;
    }

    private void shareOut(int[] variables, KernelHandle kernel, Subsolves subsolves) {
        if (!isDefinite(0, kernel, subsolves)) {
            return;
        }
        double[] column = new double[diagonal.length];
        for (int j : variables) {
            Arrays.fill(column, 0);
            column[j] = 1;
            kernel.factors().solve(column);
            // Less than this may be the rounding error of a singular H.
            diagonal[j] = column[j] * h.get(j, j) * MARGIN * MARGIN < 1 && column[j] > 0 ? 1 / column[j] : 0;
        }
        double share = 0;
        for (double step = 0.5, count = 0; count < BISECTIONS; step /= 2, count++) {
            share += isDefinite(share + step, kernel, subsolves) ? step : 0;
        }
        for (int j : variables) {
            diagonal[j] *= share * (1 - MARGIN);
        }
    }

    private boolean isDefinite(double share, KernelHandle kernel, Subsolves subsolves) {
        for (int j = 0; j < diagonal.length; j++) {
            matrix.setDiagonal(j, coupled[j] ? h.get(j, j) - share * diagonal[j] : 1);
        }
        return kernel.factor(matrix, subsolves::mustStop) == Result.FACTORED
                && kernel.factors().negativeEigenvalues() == 0;
    }
}
