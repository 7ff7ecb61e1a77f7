package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization;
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
            WorkingSet held = published
                    .assertSolved(Solves.BASIS.withPresolve(false), "a basis")
                    .workingSet();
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
        assertTrue(blocks < whole, blocks + " against " + whole);
    }

    /** Equalities count as held even if they depend on the others, and those are left out. */
    private static KktMatrix basis(SparseMatrix a, WorkingSet held) {
        int[] columns = IntStream.range(0, a.columns())
                .filter(j -> held.variable(j) == Activity.INACTIVE)
                .toArray();
        int[] rows = IntStream.range(0, a.rows())
                .filter(i -> held.row(i) != Activity.INACTIVE)
                .toArray();
        try (Factorization factors = Kernels.named("lu").create(KernelOptions.defaults())) {
            KktMatrix tall = restricted(a, rows, columns);
            factors.analyse(tall);
            factors.factor(tall, () -> false);
            int[] dependent = new int[tall.order()];
            for (int d = factors.dependent(dependent) - 1; d >= 0; d--) {
                rows[dependent[d] - columns.length] = -1;
            }
        }
        return restricted(a, Arrays.stream(rows).filter(i -> i >= 0).toArray(), columns);
    }

    private static KktMatrix restricted(SparseMatrix a, int[] rows, int[] columns) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(columns.length);
        for (int j : columns) {
            matrix.addColumn(matrix.order(), 0);
            for (int p = a.columnStart(j); p < a.columnStart(j + 1); p++) {
                int place = Arrays.binarySearch(rows, a.rowIndex(p));
                if (place >= 0) {
                    matrix.addEntry(columns.length + place, a.value(p));
                }
            }
        }
        while (matrix.order() < columns.length + rows.length) {
            matrix.addColumn(matrix.order(), 0);
        }
        return matrix;
    }

    /** Also checks that a solve with L and one with U undo a product. */
    private static long entriesOfFactors(KktMatrix matrix, boolean byBlocks) {
        KernelOptions options = KernelOptions.defaults().withBlockTriangular(byBlocks);
        try (SplitFactorization factors =
                (SplitFactorization) Kernels.named("lu").create(options)) {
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
