package org.qpblu.iterative;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.arrays.Dense;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Preconditioner;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** What the iterative kernels promise beyond conformance, and two results of their papers. */
class KrylovKernelsTest {
    private final Random random = new Random(1);

    static String[] names() {
        return new String[] {"pcg", "pcg-implicit", "cg-augmented", "opins", "minres", "gmres"};
    }

    /** A positive definite H and a full-rank A, each with about four entries in a row, and this diagonal for C. */
    private static Entries sparse(int n, int m, IntToDoubleFunction c) {
        Random same = new Random(7);
        Entries k = new Entries(n, m);
        for (int e = 0; e < 2 * n; e++) {
            int i = same.nextInt(n);
            int j = (i + 1 + same.nextInt(n - 1)) % n;
            double value = same.nextGaussian();
            k.add(i, j, value);
            k.add(i, i, Math.abs(value));
            k.add(j, j, Math.abs(value));
            k.add(e / 2, e / 2, 0.05);
        }
        for (int i = 0; i < m; i++) {
            k.add(n + i, i % n, 2);
            k.add(n + i, n + i, -c.applyAsDouble(i));
            for (int e = 0; e < 3; e++) {
                k.add(n + i, same.nextInt(n), same.nextDouble());
            }
        }
        return k;
    }

    private double[] vector(int length) {
        return random.doubles(length, -1, 1).toArray();
    }

    @ParameterizedTest
    @MethodSource("names")
    void solvesWithEveryPreconditioner(String kernel) {
        KktMatrix matrix = sparse(80, 40, i -> i % 3).matrix();
        for (Preconditioner choice : List.of(
                Preconditioner.IDENTITY, Preconditioner.DIAGONAL, Preconditioner.EXACT, Preconditioner.INCOMPLETE)) {
            try (Factorization factors = Runs.factored(kernel, Runs.with(choice), matrix)) {
                Runs.assertSolves(factors, matrix, vector(120), 1e-12);
                assertTrue(factors.iterations() > 0 || choice == Preconditioner.EXACT);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    @ValueSource(strings = {"gmres sainv", "gmres rif", "gmres ilu", "gmres local-sc"})
    void takesAllOfHAsAnOperator(String kernel) {
        String[] name = kernel.split(" ");
        KernelOptions options = name.length == 1
                ? KernelOptions.defaults()
                : KernelOptions.defaults().withOwnOption("method", name[1]);
        KktMatrix hessian = sparse(80, 0, i -> 0).matrix();
        Entries rows = new Entries(80, 30);
        for (int i = 0; i < 30; i++) {
            rows.add(80 + i, i, 2);
            rows.add(80 + i, 30 + random.nextInt(50), 1);
        }
        KktMatrix matrix = rows.matrix();
        matrix.setOperator(hessian::multiply);
        try (Factorization factors = Runs.factored(name[0], options, matrix)) {
            Runs.assertSolves(factors, matrix, vector(110), 1e-12);
        }
    }

    /** With H diagonal and nothing dropped, each preconditioner is K itself. */
    @ParameterizedTest
    @ValueSource(strings = {"cp", "sainv", "rif", "ilu", "local-cp", "local-sc"})
    void gmresTakesOneIterationWhenNothingIsDropped(String method) {
        Entries k = new Entries(90, 60);
        for (int e = 0; e < 180; e++) {
            k.add(e / 2, e / 2, random.nextDouble(0.1, 10));
            k.add(90 + e / 3, e % 3 == 0 ? e / 3 : random.nextInt(90), random.nextDouble(1, 2));
            k.add(90 + e / 3, 90 + e / 3, e % 12 == 0 ? -1 : 0);
        }
        KernelOptions options =
                KernelOptions.defaults().withOwnOption("method", method).withOwnOption("drop", "0");
        double[] b = vector(150);
        double[] x = b.clone();
        assertEquals(1, Runs.once("gmres", options, k.matrix(), x, 1e-9));
        Runs.assertResidual(k.matrix(), x, b, 1e-8);
    }

    @ParameterizedTest
    @CsvSource({"gmres, method, lu", "gmres, drop, 1", "gmres, drop, NaN", "gmres, drop, few", "lu, implicit, on"})
    void aBadOwnOptionIsNamed(String kernel, String option, String value) {
        KernelOptions options = KernelOptions.defaults().withOwnOption(option, value);
        String message = assertThrows(IllegalArgumentException.class, () -> Kernels.named(kernel)
                        .create(options))
                .getMessage();
        assertTrue(message.startsWith(option + " must be") && message.contains(value), message);
    }

    /** H is singular and b is outside its range, so there is nothing to converge to. */
    @ParameterizedTest
    @MethodSource("names")
    void neverCallsALargeResidualASolution(String kernel) {
        Entries k = new Entries(2, 0);
        k.add(0, 0, 1);
        k.add(0, 1, 1);
        k.add(1, 1, 1);
        try (Factorization factors = Runs.factored(kernel, KernelOptions.defaults(), k.matrix())) {
            assertFalse(factors.solve(new double[] {1, 0}));
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void aCancelledSolveStopsAndSaysSo(String kernel) {
        KktMatrix matrix = sparse(4000, 100, i -> 0).matrix();
        boolean[] stop = {false};
        try (Factorization factors = Kernels.named(kernel).create(KernelOptions.defaults())) {
            factors.analyse(matrix);
            assertEquals(Result.FACTORED, factors.factor(matrix, () -> stop[0]));
            stop[0] = true;
            assertFalse(factors.solve(vector(4100)));
            stop[0] = false;
            Runs.assertSolves(factors, matrix, vector(4100), 1e-12);
        }
    }

    /** A small change of C is solved with the old factors, and a large one is not. */
    @ParameterizedTest
    @ValueSource(strings = {"pcg", "cg-augmented", "opins", "minres", "gmres"})
    void keepsItsFactorsWhileSolvesAreQuick(String kernel) {
        KernelOptions options = Runs.with(Preconditioner.EXACT).withKeepFactors(90);
        try (Factorization factors = Kernels.named(kernel).create(options)) {
            long[] spared = new long[3];
            for (int step = 0; step < spared.length; step++) {
                double spread = step == 2 ? 20 : 0.01 * step;
                KktMatrix matrix = sparse(300, 200, i -> 0.1 * Math.exp(spread * Math.sin(i)))
                        .matrix();
                matrix.markQuasiDefinite();
                if (step == 0) {
                    factors.analyse(matrix);
                }
                assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
                double[] b = new double[500];
                matrix.multiply(vector(500), b);
                Runs.assertSolves(factors, matrix, b, 1e-4);
                spared[step] = factors.spared();
            }
            assertArrayEquals(new long[] {0, 1, 1}, spared);
        }
    }

    /** The shape of section 6.2 of Forsgren, Gill and Griffin: 100 rows with D = mu, and 500 with D = 1 / mu. */
    @Test
    void theDoublyAugmentedSystemGetsNoHarderAsMuShrinks() {
        List<Integer> counts = new ArrayList<>();
        double[] b = vector(1000);
        for (double mu : new double[] {1e-1, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10}) {
            KktMatrix matrix = sparse(400, 600, i -> i < 100 ? mu : 1 / mu).matrix();
            double[] x = b.clone();
            counts.add(Runs.once("cg-augmented", KernelOptions.defaults(), matrix, x, 1e-6));
            Runs.assertResidual(matrix, x, b, 1e-5);
        }
        System.out.println("cg-augmented, mu from 1e-1 to 1e-10: " + counts);
        assertTrue(Collections.max(counts) <= 1.1 * counts.get(1), counts.toString());
    }

    /**
     * H = F F' has rank 15 and A has rank 8 of 10, among 40 variables. Any x in the span of F and A' is orthogonal to
     * all the directions that neither sees, and so is the shortest solution for the right-hand side that it makes.
     */
    @Test
    void opinsFindsTheShortestSolutionOfASingularSystem() {
        int n = 40;
        Entries k = new Entries(n, 10);
        double[] shortest = vector(n + 10);
        Arrays.fill(shortest, 0, n, 0);
        for (int term = 0; term < 23; term++) {
            double[] f = vector(n);
            Dense.addMultiple(random.nextGaussian(), f, shortest, 0, n);
            for (int j = 0; j < n; j++) {
                for (int i = j; term >= 8 && i < n; i++) {
                    k.add(i, j, f[i] * f[j]);
                }
                for (int row = term; term < 8 && row < 10; row += 8) {
                    k.add(n + row, j, (1 + row) * f[j]);
                }
            }
        }
        KktMatrix matrix = k.matrix();
        double[] b = new double[n + 10];
        matrix.multiply(shortest, b);
        try (Factorization factors = Runs.factored("opins", Runs.with(Preconditioner.IDENTITY), matrix)) {
            double[] x = Arrays.copyOf(Runs.assertSolves(factors, matrix, b, 1e-13), n);
            assertArrayEquals(Arrays.copyOf(shortest, n), x, 1e-12);
            Arrays.setAll(x, j -> x[j] - shortest[j]);
            System.out.println("opins, distance from the shortest solution: " + Runs.norm(x));
        }
    }
}
