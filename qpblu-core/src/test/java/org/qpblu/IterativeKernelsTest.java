package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Solves.DEFAULT;

import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.Settings.Crash;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** The solver with kernels that iterate, that give up, or that decline a matrix. */
class IterativeKernelsTest {
    static String[] names() {
        return new String[] {"pcg", "pcg-implicit", "cg-augmented", "opins", "minres", "gmres"};
    }

    private static DenseQp arbitrary(Random random, Shape shape) {
        int n = random.nextInt(1, 30);
        return RandomProblems.arbitrary(random, n, random.nextInt(n + 2), shape, random.nextBoolean());
    }

    private static Settings anyCrash(Random random, String kernel) {
        return DEFAULT.withKernel(kernel).withCrash(random.nextBoolean() ? Crash.BASIS : Crash.INTERIOR);
    }

    private static void assertAgrees(Problem problem, Solution solution) {
        Solution direct = Solves.cold(problem, DEFAULT);
        assertEquals(direct.status(), solution.status());
        Optimality.assertProved(problem, solution);
        if (direct.status().isOptimum()) {
            Optimality.assertClose(direct.objective(), solution.objective(), "the objective");
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void agreeWithADirectKernelColdAndHot(String kernel) {
        Seeds.check(60, random -> {
            DenseQp qp = arbitrary(random, RandomProblems.convexShape(random));
            try (Solver solver = Solver.create(qp.problem(), anyCrash(random, kernel))) {
                assertAgrees(qp.problem(), solver.solve());
                System.arraycopy(RandomProblems.integers(random, qp.n, qp.n), 0, qp.c, 0, qp.n);
                solver.setLinear(qp.c);
                assertAgrees(qp.problem(), solver.solve());
            }
        });
    }

    @ParameterizedTest
    @MethodSource("names")
    void endAtTrueLocalOptimaWhenHIsIndefinite(String kernel) {
        Seeds.check(40, random -> {
            Problem problem = arbitrary(random, Shape.INDEFINITE).problem();
            SecondOrder.assertHolds(problem, Solves.cold(problem, anyCrash(random, kernel)));
        });
    }

    @ParameterizedTest
    @MethodSource("names")
    void takeHAsAnOperator(String kernel) {
        Seeds.check(40, random -> {
            DenseQp qp = arbitrary(random, RandomProblems.convexShape(random));
            Problem rest =
                    qp.problem().toBuilder().hessian(SymmetricMatrix.zero(qp.n)).build();
            HessianOperator h = (x, product) -> System.arraycopy(qp.hessianTimes(x), 0, product, 0, qp.n);
            OperatorSolver solver = OperatorSolver.convex(rest, h, anyCrash(random, kernel));
            assertAgrees(qp.problem(), solver.solve());
            System.arraycopy(RandomProblems.integers(random, qp.n, qp.n), 0, qp.c, 0, qp.n);
            solver.setLinear(qp.c);
            assertAgrees(qp.problem(), solver.solve());
        });
    }

    /** H = I + e e' is dense, and on the simplex it has the same minimizer as I. */
    @ParameterizedTest
    @MethodSource("names")
    void storeNothingOfAnOperatorWithThousandsOfFreeVariables(String kernel) {
        int n = 5000;
        double[] c = Seeds.random(1).doubles(n, 0, 3.0 / n).toArray();
        double[] ones = DenseQp.filled(n, 1);
        Problem rest = Problem.builder(n)
                .linear(c)
                .rows(SparseMatrix.fromDense(new double[][] {ones}), new double[] {1}, new double[] {1})
                .bounds(new double[n], ones)
                .build();
        HessianOperator h = (x, product) -> {
            double sum = Arrays.stream(x).sum();
            Arrays.setAll(product, j -> x[j] + sum / n);
        };
        OperatorSolver solver = OperatorSolver.convex(rest, h, DEFAULT.withKernel(kernel));
        Solution solution = solver.solve();
        assertEquals(Status.OPTIMAL, solution.status());
        Problem plain = rest.toBuilder().hessian(SymmetricMatrix.diagonal(ones)).build();
        assertArrayEquals(Solves.cold(plain, DEFAULT).x(), solution.x(), 1e-10);
        assertTrue(Arrays.stream(solution.x()).filter(x -> x > 0).count() > n / 2);
        assertEquals(0, solver.storedOrder());
        assertEquals(0, solution.statistics().kernelFallbacks());
        assertTrue(solution.statistics().innerIterations() > 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"BASIS", "INTERIOR"})
    void aKernelThatDeclinesLeavesItsMatricesToLdl(Crash crash) {
        Problem problem = RandomProblems.arbitrary(Seeds.random(3), 30, 10, Shape.DEFINITE, true)
                .problem();
        Solution solution = Solves.cold(problem, DEFAULT.withCrash(crash).withKernel(new Faltering(true)));
        assertAgrees(problem, solution);
        assertEquals(crash == Crash.INTERIOR, solution.statistics().interiorIterations() > 0);
        assertTrue(
                solution.statistics().kernelFallbacks() > solution.statistics().interiorIterations());
    }

    /** A random graph has no small separators, so H makes the factors dense. */
    @ParameterizedTest
    @CsvSource({"1000, true", "2, false"})
    void theDefaultIteratesInTheInteriorCrashWhileThatIsCheaper(int innerLimit, boolean enough) {
        int n = 4000;
        Random random = Seeds.random(1);
        Triplets h = new Triplets();
        for (int e = 0; e < 4 * n; e++) {
            int i = e % n;
            int j = (i + 1 + random.nextInt(n - 1)) % n;
            h.addProduct(i, i, 1.1).addProduct(j, j, 1).addProduct(i, j, -2);
        }
        double[] upper = DenseQp.filled(n, Double.POSITIVE_INFINITY);
        Arrays.fill(upper, 0, 100, 0.1);
        Problem problem = Problem.builder(n)
                .hessian(SymmetricMatrix.fromLowerTriangle(h.toMatrix(n, n)))
                .linear(RandomProblems.gaussian(random, n, 1))
                .bounds(DenseQp.filled(n, Double.NEGATIVE_INFINITY), upper)
                .build();
        Solution solution = Solves.cold(
                problem, DEFAULT.withKernelOptions(KernelOptions.defaults().withInnerLimit(innerLimit)));
        Optimality.assertOptimal(problem, solution);
        Statistics cost = solution.statistics();
        assertEquals(0, cost.kernelFallbacks());
        assertTrue(cost.innerIterations() > 0);
        // A solve that runs out of iterations is done again, with one factorization more, and then a sweep follows.
        assertEquals(enough ? 2 : 4, cost.factorizations() - cost.interiorIterations());
    }

    @Test
    void noSolveThatFailedIsUsed() {
        long[] fallbacks = {0};
        Seeds.check(60, random -> {
            Problem problem = arbitrary(random, Shape.DEFINITE).problem();
            Solution solution = Solves.cold(problem, Solves.BASIS.withKernel(new Faltering(false)));
            assertAgrees(problem, solution);
            fallbacks[0] += solution.statistics().kernelFallbacks();
        });
        assertTrue(fallbacks[0] >= 30, fallbacks[0] + " fallbacks");
    }

    /** The operator interrupts the thread at each of its products in turn, which is mostly in the middle of a solve. */
    @Test
    void aSolveThatIsCutShortLeavesThePointOfTheLastIteration() {
        int n = 12;
        double[][] a = new double[n][n];
        Arrays.setAll(a, i -> RandomProblems.gaussian(Seeds.random(i), n, 1));
        double[] lower = DenseQp.filled(n, 1);
        double[] upper = DenseQp.filled(n, 2);
        upper[0] = 1;
        Problem rest =
                Problem.builder(n).rows(SparseMatrix.fromDense(a), lower, upper).build();
        int cut = 0;
        int[] left = {0};
        for (int last = 5; left[0] <= 0; last++) {
            left[0] = last;
            HessianOperator h = (x, product) -> {
                Arrays.setAll(product, j -> (1 + j) * x[j]);
                if (--left[0] == 0) {
                    Thread.currentThread().interrupt();
                }
            };
            Solution solution = OperatorSolver.convex(rest, h, Solves.BASIS.withKernel("pcg"))
                    .solve();
            if (Thread.interrupted() && solution.statistics().iterations() > 0) {
                assertEquals(1, Optimality.dot(a[0], solution.x()), 1e-5, "the equality, after product " + last);
                cut++;
            }
        }
        assertTrue(cut > 10, cut + " solves");
    }

    @Test
    void anInterruptionAfterTheSolveDoesNotSpoilASensitivity() {
        Problem problem = Problem.builder(2)
                .hessian(SymmetricMatrix.diagonal(new double[] {2, 4}))
                .build();
        try (Solver solver = Solver.create(problem, DEFAULT.withKernel("pcg"))) {
            solver.solve();
            Thread.currentThread().interrupt();
            double[] x = solver.sensitivity()
                    .solveKkt(new double[] {1, 1}, new double[2], new double[0])
                    .x();
            assertArrayEquals(new double[] {0.5, 0.25}, x, 1e-7);
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    /** Declines each matrix; or else solves once with it, and after that returns nonsense and says so. */
    private record Faltering(boolean declines) implements Kernel {
        @Override
        public String name() {
            return "faltering";
        }

        @Override
        public Set<Ability> abilities() {
            return Set.of(Ability.ITERATIVE);
        }

        @Override
        public Factorization create(KernelOptions options) {
            Factorization exact = Kernels.named("dense").create(options);
            return new Factorization() {
                private int solves;

                @Override
                public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
                    solves = 0;
                    exact.analyse(matrix);
                    return declines ? Result.UNSUITED : exact.factor(matrix, cancelled);
                }

                @Override
                public boolean solve(double[] b) {
                    if (solves++ == 0) {
                        return exact.solve(b);
                    }
                    b[0] = Double.NaN;
                    return false;
                }
            };
        }
    }
}
