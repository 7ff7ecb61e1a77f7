package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;

/** The fill of {@code lu} on the optimal bases B of Fletcher's netlib problems, in the form [0 B'; B 0]. */
class BasisFillTest {
    private static final String PROBLEMS = "share[12]b|adlittle|israel|brandy|e226|capri|stair|bandm|etamacro|25fv47";

    @Test
    void theBlockTriangularFormHasLessFill() throws IOException {
        long whole = 0;
        long blocks = 0;
        for (PublishedProblem published : PublishedProblem.of("netlib-lp", PROBLEMS)) {
            WorkingSet held = published.assertSolved(Solves.BASIS.withPresolve(false), "a basis").workingSet();
            KktMatrix matrix = basis(published.read().rowMatrix(), held);
            long entries = matrix.nonzeros() - matrix.order();
            long without = entriesOfFactors(matrix, false) / 2 - entries;
            long with = entriesOfFactors(matrix, true) / 2 - entries;
            System.out.printf(
                    "%-9s order %3d, %4d entries: fill %4d as a whole, %4d by blocks%n",
                    published.name(), matrix.variables(), entries, without, with);
            whole += without;
            blocks += with;
        }
        System.out.printf("in all: fill %d as a whole, %d by blocks%n", whole, blocks);
        assertTrue(blocks < 0.9 * whole, blocks + " against " + whole);
    }

    private static KktMatrix basis(SparseMatrix a, WorkingSet held) {
        int[] places = new int[a.rows()];
        int order = 0;
        for (int i = 0; i < a.rows(); i++) {
            places[i] = held.row(i) == Activity.INACTIVE ? -1 : order++;
        }
        KktMatrix matrix = new KktMatrix();
        matrix.reset(order);
        for (int j = 0; j < a.columns(); j++) {
            if (held.variable(j) == Activity.INACTIVE) {
                matrix.addColumn(matrix.order(), 0);
                for (int p = a.columnStart(j); p < a.columnStart(j + 1); p++) {
                    if (places[a.rowIndex(p)] >= 0) {
                        matrix.addEntry(order + places[a.rowIndex(p)], a.value(p));
                    }
                }
            }
        }
        assertEquals(order, matrix.order(), "a basis is square");
        for (int i = 0; i < order; i++) {
            matrix.addColumn(order + i, 0);
        }
        return matrix;
    }

    /** Also checks that a solve with L and one with U undo a product. */
    private static long entriesOfFactors(KktMatrix matrix, boolean byBlocks) {
        KernelOptions options = KernelOptions.defaults().withBlockTriangular(byBlocks);
        try (SplitFactorization factors = (SplitFactorization) Kernels.named("lu").create(options)) {
            factors.analyse(matrix);
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
            double[] ones = new double[matrix.order()];
            Arrays.fill(ones, 1);
            SparseVector x = new SparseVector(ones.length);
            matrix.multiply(ones, x.values());
            x.reindex(ones.length);
            factors.solveL(x);
            factors.solveU(x);
            Arrays.stream(x.values()).forEach(value -> assertEquals(1, value, 1e-6));
            return factors.nonzeros();
        }
    }
}
