package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    @Test
    void theBlockTriangularFormHasLessFill() throws IOException {
        long whole = 0;
        long blocks = 0;
        for (PublishedProblem published : PublishedProblem.of("netlib-lp", PROBLEMS)) {
            KktMatrix matrix = optimalBasis(published);
            long entries = matrix.nonzeros() - matrix.order();
            long without = entriesOfFactors(matrix, DEFAULTS) / 2 - entries;
            long with = entriesOfFactors(matrix, DEFAULTS.withBlockTriangular(true)) / 2 - entries;
            System.out.printf(
                    "%-9s order %3d, %4d entries: fill %4d as a whole, %4d by blocks%n",
                    published.name(), matrix.variables(), entries, without, with);
            whole += without;
            blocks += with;
        }
        System.out.printf("in all: fill %d as a whole, %d by blocks%n", whole, blocks);
        assertTrue(blocks < whole, blocks + " against " + whole);
    }

    /**
     * The storage of implicit factors, which is spikes and pivots, beside that of table 2. The paper does not pivot for
     * stability. Ours is the mean for B and B', and our optimal bases may differ. As in table 3, a solve reads more
     * entries than with explicit factors.
     */
    @ParameterizedTest
    @CsvSource({
        "share2b, 102, 107",
        "adlittle, 75, 76",
        "israel, 154, 136",
        "share1b, 170, 170",
        "brandy, 1053, 894",
        "e226, 280, 380",
        "capri, 330, 352",
        "stair, 10291, 18550",
        "bandm, 863, 943",
        "etamacro, 457, 468",
        "25fv47, 8307, 10723"
    })
    void implicitFactorsTakeAtMostTwiceThePapersStorage(String name, int srt, int spk1) throws IOException {
        KktMatrix matrix = optimalBasis(PublishedProblem.of("netlib-lp", name).get(0));
        long entries = matrix.nonzeros() - matrix.order();
        long explicit = entriesOfFactors(matrix, DEFAULTS) / 2;
        for (String method : List.of("srt", "spk1")) {
            KernelOptions options = DEFAULTS.withOwnOption("implicit", method);
            long stored = entriesOfFactors(matrix, options) / 2 - entries;
            int paper = method.equals("srt") ? srt : spk1;
            System.out.printf(
                    "%-9s order %3d, %4d entries, %4d explicit; %-4s %5d, paper %5d%n",
                    name, matrix.variables(), entries, explicit, method, stored, paper);
            assertTrue(stored <= 2L * paper, method + " stores " + stored);
            assertTrue(stored + entries > explicit, method + " reads " + (stored + entries));
        }
    }

    private static KktMatrix optimalBasis(PublishedProblem published) throws IOException {
        WorkingSet held = published
                .assertSolved(Solves.BASIS.withPresolve(false), "a basis")
                .workingSet();
        return basis(published.read().rowMatrix(), held);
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
    private static long entriesOfFactors(KktMatrix matrix, KernelOptions options) {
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
