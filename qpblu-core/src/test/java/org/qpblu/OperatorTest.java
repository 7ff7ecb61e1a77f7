package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Solves.DEFAULT;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** An operator, or a sum of squares, gives the answers of the same problem with H stored whole. */
class OperatorTest {
    private static HessianOperator operatorOf(DenseQp qp) {
        return (x, product) -> System.arraycopy(qp.hessianTimes(x), 0, product, 0, qp.n);
    }

    private static Problem withoutHessian(DenseQp qp) {
        return qp.problem().toBuilder().hessian(SymmetricMatrix.zero(qp.n)).build();
    }

    private static DenseQp arbitrary(Random random, Shape shape) {
        int n = random.nextInt(1, random.nextInt(4) == 0 ? 120 : 20);
        return RandomProblems.arbitrary(random, n, random.nextInt(n / 3 + 2), shape, random.nextBoolean());
    }

    private static void assertAgrees(DenseQp qp, Solution solution) {
        Solution stored = Solves.cold(qp.problem(), DEFAULT);
        assertEquals(stored.status(), solution.status());
        SecondOrder.assertHolds(qp.problem(), solution);
        if (stored.status().isOptimum()) {
            Optimality.assertClose(stored.objective(), solution.objective(), "the objective");
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void agreesWithAStoredHessianThroughChanges(Settings settings) {
        Seeds.check(60, random -> {
            DenseQp qp = arbitrary(random, RandomProblems.convexShape(random));
            OperatorSolver solver = OperatorSolver.convex(withoutHessian(qp), operatorOf(qp), settings);
            assertAgrees(qp, solver.solve());
            System.arraycopy(RandomProblems.integers(random, qp.n, qp.n), 0, qp.c, 0, qp.n);
            solver.setLinear(qp.c);
            assertAgrees(qp, solver.solve());
            for (int change = 0; change < 4; change++) {
                RandomProblems.boundAround(random, qp, random.nextInt(qp.n + qp.m), random.nextInt(-2, 3));
            }
            solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
            solver.setRowBounds(qp.rowPart(qp.lower), qp.rowPart(qp.upper));
            assertAgrees(qp, solver.solve());
        });
    }

    @Test
    void anIndefiniteOperatorEndsWithNoNegativeCurvatureAndClaimsNoMore() {
        Seeds.check(300, random -> {
            DenseQp qp = arbitrary(random, Shape.INDEFINITE);
            Arrays.setAll(qp.c, j -> random.nextBoolean() ? 0 : qp.c[j]);
            Solution solution = OperatorSolver.general(withoutHessian(qp), operatorOf(qp), DEFAULT)
                    .solve();
            SecondOrder.assertHolds(qp.problem(), solution);
            assertNotEquals(Status.OPTIMAL, solution.status());
        });
    }

    @Test
    void anOperatorMayNotCallItsRunningSolver() {
        Runnable[] intrusion = {() -> {}};
        Problem problem = Problem.builder(1).linear(new double[] {-3}).build();
        HessianOperator h = (x, product) -> {
            intrusion[0].run();
            product[0] = x[0];
        };
        OperatorSolver solver = OperatorSolver.convex(problem, h, DEFAULT);
        intrusion[0] = () -> solver.setLinear(new double[] {5});
        assertThrows(IllegalStateException.class, solver::solve);
        intrusion[0] = () -> {};
        assertEquals(3, solver.solve().x()[0], 1e-12);
    }

    @Test
    void usesTheColumnsAndTheDiagonalAndAddsTheSparseHessian() {
        Seeds.check(30, random -> {
            DenseQp qp = arbitrary(random, Shape.DEFINITE);
            DenseQp half = qp.grown(0, 0);
            Arrays.setAll(
                    half.h, i -> Arrays.stream(qp.h[i]).map(entry -> entry / 2).toArray());
            int[] columns = {0};
            HessianOperator operator = new HessianOperator() {
                @Override
                public void multiply(double[] x, double[] product) {
                    operatorOf(half).multiply(x, product);
                }

                @Override
                public void column(int j, double[] column) {
                    columns[0]++;
                    System.arraycopy(half.h[j], 0, column, 0, qp.n);
                }

                @Override
                public boolean diagonal(double[] diagonal) {
                    Arrays.setAll(diagonal, j -> half.h[j][j]);
                    return true;
                }
            };
            OperatorSolver solver = OperatorSolver.convex(half.problem(), operator, DEFAULT);
            assertAgrees(qp, solver.solve());
            assertTrue(columns[0] >= solver.storedOrder());
        });
    }

    @Test
    void aSmallChangeOfTheCostsNeedsNoNewColumn() {
        DenseQp qp = new DenseQp(100, 0);
        qp.addToHessian(0.01, DenseQp.filled(qp.n, 1), DenseQp.filled(qp.n, 1));
        for (int j = 0; j < qp.n; j++) {
            qp.h[j][j] += 1;
            qp.c[j] = j % 2 == 0 ? -1 : 1;
            qp.bound(j, 0, 2);
        }
        OperatorSolver solver = OperatorSolver.convex(withoutHessian(qp), operatorOf(qp), DEFAULT);
        assertAgrees(qp, solver.solve());
        long products = solver.products();
        qp.c[0] -= 0.1;
        solver.setLinear(qp.c);
        Solution solution = solver.solve();
        assertAgrees(qp, solution);
        assertEquals(0, solution.statistics().iterations());
        assertEquals(products + 1, solver.products());
        assertEquals(50, solver.storedOrder());
    }

    @Test
    void aBrokenPromiseThatShowsIsNotCalledOptimal() {
        DenseQp qp = new DenseQp(1, 0);
        qp.h[0][0] = -1;
        qp.c[0] = -1;
        qp.bound(0, 0, 1);
        Solution solution = OperatorSolver.convex(withoutHessian(qp), operatorOf(qp), DEFAULT)
                .solve();
        assertEquals(Status.LOCAL_OPTIMUM, solution.status());
        assertEquals(-1.5, solution.objective());
    }

    @Test
    void faultyOperatorsAreCaught() {
        Problem problem = Problem.builder(2).linear(new double[] {1, 1}).build();
        HessianOperator triangle = (x, product) -> product[0] = x[1];
        assertTrue(refusal(problem, triangle, DEFAULT).contains("not symmetric"));
        assertTrue(refusal(problem, (x, product) -> product[1] = Double.NaN, DEFAULT)
                .contains("product[1] = NaN"));
        assertTrue(refusal(problem, (x, product) -> {}, DEFAULT.withStarts(2)).contains("stored H"));
        HessianOperator wrongColumns = new HessianOperator() {
            @Override
            public void multiply(double[] x, double[] product) {
                System.arraycopy(x, 0, product, 0, 2);
            }

            @Override
            public void column(int j, double[] column) {
                column[j] = 2;
            }
        };
        Solution solution =
                OperatorSolver.convex(problem, wrongColumns, DEFAULT).solve();
        assertEquals(Status.NUMERICAL_FAILURE, solution.status());
    }

    private static String refusal(Problem problem, HessianOperator operator, Settings settings) {
        return String.valueOf(
                assertThrows(IllegalArgumentException.class, () -> OperatorSolver.convex(problem, operator, settings))
                        .getMessage());
    }

    @Test
    void theLimitsCoverAllRounds() {
        DenseQp qp = new DenseQp(200, 0);
        for (int j = 0; j < qp.n; j++) {
            qp.h[j][j] = 1;
            qp.c[j] = -1;
            qp.bound(j, 0, 2);
        }
        Solution solution = OperatorSolver.convex(withoutHessian(qp), operatorOf(qp), DEFAULT.withIterationLimit(2))
                .solve();
        assertEquals(Status.ITERATION_LIMIT, solution.status());
        assertEquals(2, solution.statistics().iterations());
        solution = OperatorSolver.convex(withoutHessian(qp), operatorOf(qp), DEFAULT.withTimeLimit(0))
                .solve();
        assertEquals(Status.TIME_LIMIT, solution.status());
    }

    @Test
    void aHundredThousandVariablesWithADenseHessianFitInASmallHeap() throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String path =
                System.getProperty("java.class.path") + File.pathSeparator + System.getProperty("jdk.module.path", "");
        Process child = new ProcessBuilder(java, "-Xmx256m", "-cp", path, FactorModel.class.getName(), "100000")
                .redirectErrorStream(true)
                .start();
        String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, child.waitFor(), output);
        String[] fields = output.lines().reduce("", (earlier, later) -> later).split(" ", -1);
        assertEquals("OPTIMAL", fields[0], output);
        assertTrue(Integer.parseInt(fields[1]) >= 200, output);
        assertTrue(Double.parseDouble(fields[2]) < 1e-11, output);
    }

    @Test
    void leastSquaresAgreesWithTheNormalEquations() {
        Seeds.check(150, random -> {
            int n = random.nextInt(1, 15);
            DenseQp qp = RandomProblems.planted(random, n, random.nextInt(n), RandomProblems.convexShape(random))
                    .qp();
            double[][] c = new double[random.nextInt(2 * n)][];
            Arrays.setAll(c, i -> RandomProblems.integers(random, n, 4));
            double[] d = RandomProblems.gaussian(random, c.length, 3);
            Problem lifted = LeastSquares.addTo(qp.problem(), DenseQp.sparse(c, n), d);
            for (int i = 0; i < c.length; i++) {
                qp.addToHessian(2, c[i], c[i]);
                qp.offset += d[i] * d[i];
                for (int j = 0; j < n; j++) {
                    qp.c[j] -= 2 * d[i] * c[i][j];
                }
            }
            Solution solution = Solves.cold(lifted, DEFAULT);
            Optimality.assertOptimal(
                    lifted, solution, Solves.cold(qp.problem(), DEFAULT).objective());
            Optimality.assertClose(qp.objective(qp.variablePart(solution.x())), solution.objective(), "the fit");
        });
    }

    /** In C'C the 1e-8 is lost beside 1, which leaves a singular matrix. */
    @Test
    void leastSquaresKeepsWhatTheNormalEquationsRoundAway() {
        SparseMatrix c = SparseMatrix.fromDense(new double[][] {{1, 1}, {1e-8, 0}, {0, 1e-8}});
        Problem lifted = LeastSquares.addTo(Problem.builder(2).build(), c, c.multiply(new double[] {1, 2}));
        assertArrayEquals(
                new double[] {1, 2}, Arrays.copyOf(Solves.cold(lifted, DEFAULT).x(), 2), 1e-6);
        assertThrows(
                IllegalArgumentException.class,
                () -> LeastSquares.addTo(Problem.builder(3).build(), c, new double[3]));
        assertThrows(
                IllegalArgumentException.class,
                () -> LeastSquares.addTo(Problem.builder(2).maximize().build(), c, new double[3]));
    }

    @Test
    void leastSquaresGivesNoNameTwice() {
        Problem named = Problem.builder(1).variableNames(List.of("residual1")).build();
        Problem lifted = LeastSquares.addTo(named, SparseMatrix.zero(2, 1), new double[2]);
        assertEquals(List.of("residual0", "residual2"), List.of(lifted.variableName(1), lifted.variableName(2)));
    }
}
