package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** A large stored dense H takes the route by a growing block, and gives what the interior crash gives. */
class LargeDenseTest {
    private static final int N = 560;
    private static final Settings INTERIOR = Settings.defaults().withCrash(Settings.Crash.INTERIOR);

    private static double[] filled(double value) {
        double[] values = new double[N];
        Arrays.fill(values, value);
        return values;
    }

    /** The H of a support vector machine on two overlapping clouds. A width of 0 stands for the linear kernel. */
    private static double[][] kernel(double width) {
        Random random = new Random(1);
        double[][] points = new double[N][];
        Arrays.setAll(
                points, i -> random.doubles(8).map(u -> 3 * u + 0.7 * (i % 2)).toArray());
        double[][] h = new double[N][N];
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                double sum = 0;
                for (int k = 0; k < points[i].length; k++) {
                    sum += width == 0 ? points[i][k] * points[j][k] : Math.pow(points[i][k] - points[j][k], 2);
                }
                h[i][j] = ((i + j) % 2 == 0 ? 1 : -1) * (width == 0 ? sum : Math.exp(-sum / width));
            }
        }
        return h;
    }

    private static Problem machine(double[][] h, double sense) {
        double[] labels = new double[N];
        Arrays.setAll(labels, i -> i % 2 * 2 - 1);
        double[][] signed = new double[N][];
        Arrays.setAll(
                signed, i -> Arrays.stream(h[i]).map(entry -> sense * entry).toArray());
        return Problem.builder(N)
                .hessian(SymmetricMatrix.fromFull(signed))
                .linear(filled(-sense))
                .rows(SparseMatrix.fromDense(new double[][] {labels}), new double[1], new double[1])
                .bounds(filled(0), filled(1))
                .maximize(sense < 0)
                .build();
    }

    private static Solution solve(Problem problem, Settings settings) {
        try (Solver solver = Solver.create(problem, settings)) {
            return solver.solve();
        }
    }

    private static void assertSame(Solution expected, Solution found) {
        assertEquals(Status.OPTIMAL, found.status());
        assertEquals(expected.objective(), found.objective(), 1e-11 * Math.abs(expected.objective()));
        assertArrayEquals(expected.x(), found.x(), 1e-8);
        assertArrayEquals(expected.y(), found.y(), 1e-8);
        assertArrayEquals(expected.z(), found.z(), 1e-8);
    }

    /** A narrow kernel is nearly the identity, and leaves all variables free. */
    @ParameterizedTest
    @CsvSource({"10,1,true", "10,-1,true", "0,1,true", "0.5,1,false"})
    void theRouteFollowsTheNumberOfFreeVariables(double width, double sense, boolean byBlock) {
        Problem problem = machine(kernel(width), sense).toBuilder()
                .bounds(filled(0), filled(byBlock ? 1 : 10))
                .build();
        Solution solution = solve(problem, Settings.defaults());
        assertSame(solve(problem, INTERIOR), solution);
        assertEquals(byBlock, solution.statistics().interiorIterations() == 0);
    }

    /** The last two variables cost too much to leave their bounds, so no block shows their negative curvature. */
    @Test
    void negativeCurvatureOutsideTheBlockIsFoundUnlessConvexityIsAssumed() {
        double[][] h = kernel(10);
        h[N - 1][N - 2] = 1.001;
        h[N - 2][N - 1] = 1.001;
        double[] c = filled(-1);
        Arrays.fill(c, N - 2, N, 100);
        Problem problem = machine(h, 1).toBuilder().linear(c).build();
        assertEquals(Status.LOCAL_OPTIMUM, solve(problem, Settings.defaults()).status());
        Solution assumed = solve(problem, Settings.defaults().withAssumeConvex(true));
        assertEquals(Status.OPTIMAL, assumed.status());
        assertEquals(0, assumed.statistics().interiorIterations());
    }

    @Test
    void derivativesAndLaterSolvesGoOnFromItsAnswer() {
        Problem problem = machine(kernel(10), 1);
        try (Solver solver = Solver.create(problem, Settings.defaults());
                Solver reference = Solver.create(problem, INTERIOR)) {
            assertSame(reference.solve(), solver.solve());
            Perturbation change = Perturbation.none().withLinear(filled(1));
            assertArrayEquals(
                    reference.sensitivity().derivative(change).x(),
                    solver.sensitivity().derivative(change).x(),
                    1e-7);
            for (Solver each : List.of(solver, reference)) {
                each.setBounds(filled(0), filled(1.05));
            }
            assertSame(reference.solve(), solver.solve());
            assertTrue(solver.solution().reused().contains(Solution.Reuse.WORKING_SET));
        }
    }

    @Test
    void theResultOfItsTestOfConvexityHoldsOnlyForThatHessian() {
        double[][] h = kernel(10);
        try (Solver solver = Solver.create(machine(h, 1), Settings.defaults())) {
            assertEquals(Status.OPTIMAL, solver.solve().status());
            h[0][0] = 0.01;
            solver.setHessian(SymmetricMatrix.fromFull(h));
            assertEquals(Status.LOCAL_OPTIMUM, solver.solve().status());
        }
        try (Solver solver = Solver.create(machine(kernel(10), 1), Settings.defaults())) {
            solver.solve();
            solver.setSettings(Settings.defaults().withConvexify(true));
            assertEquals(0, solver.solve().hessianShift());
        }
    }

    @Test
    void limitsAndTheListenerCoverAllRounds() {
        Problem problem = machine(kernel(10), 1);
        List<Long> seen = new ArrayList<>();
        Solution whole = solve(problem, Settings.defaults().withListener(progress -> {
            seen.add(progress.iterations());
            return Double.isFinite(progress.objective() + progress.primalInfeasibility() + progress.borders());
        }));
        assertArrayEquals(solve(problem, Settings.defaults()).x(), whole.x());
        assertEquals(whole.statistics().iterations(), seen.size());
        assertEquals(seen.size(), seen.get(seen.size() - 1));

        try (Solver solver = Solver.create(problem, Settings.defaults().withIterationLimit(seen.size() / 2))) {
            Solution stopped = solver.solve();
            assertEquals(Status.ITERATION_LIMIT, stopped.status());
            assertEquals(seen.size() / 2, stopped.statistics().iterations());
            assertTrue(stopped.objective() < 0 && stopped.residuals().primal() < 1e-9);
            solver.setSettings(Settings.defaults());
            assertSame(whole, solver.solve());
        }
        assertEquals(
                Status.CANCELLED,
                solve(problem, Settings.defaults().withListener(progress -> false))
                        .status());
        assertEquals(
                Status.TIME_LIMIT,
                solve(problem, Settings.defaults().withTimeLimit(0)).status());
    }

    @Test
    void aContradictionHasItsCertificate() {
        Problem feasible = machine(kernel(10), 1);
        Solution solution = solve(
                feasible.toBuilder()
                        .rows(feasible.rowMatrix(), new double[] {N}, new double[] {N})
                        .build(),
                Settings.defaults());
        assertEquals(Status.INFEASIBLE, solution.status());
        assertTrue(solution.y()[0] > 0);
    }
}
