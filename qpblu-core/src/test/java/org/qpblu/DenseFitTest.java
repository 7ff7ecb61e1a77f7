package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.LiftedSession;
import org.qpblu.solve.Shortcut;

/** Tall dense least squares take the route by the Gram matrix, and lose no accuracy by it. */
class DenseFitTest {
    private static final int N = 30;
    private static final int COUNT = 600;
    private static final Settings INTERIOR = Settings.defaults().withCrash(Settings.Crash.INTERIOR);

    private static double[] filled(double value) {
        double[] values = new double[N];
        Arrays.fill(values, value);
        return values;
    }

    /** Whole numbers, in columns that differ from a common one by about the reciprocal of this condition. */
    private static double[][] rows(int condition) {
        Random random = new Random(condition);
        double[][] c = new double[COUNT][N];
        for (int i = 0; i < COUNT; i += 2) {
            double common = (double) condition * (random.nextInt(19) - 9);
            Arrays.setAll(c[i], j -> common + random.nextInt(19) - 9);
            c[i + 1] = c[i];
        }
        return c;
    }

    private static Solution solve(Problem problem, Settings settings) {
        try (Solver solver = Solver.create(problem, settings)) {
            return solver.solve();
        }
    }

    /**
     * Rows come in equal pairs whose noise is opposite, so the solution is known exactly. The normal equations alone
     * would miss it by the square of the condition times the precision.
     */
    @ParameterizedTest
    @CsvSource({"1,0,true", "1,5,true", "100,5,true", "30000,0,true", "30000,5,true", "10000000,5,false"})
    void theErrorGrowsOnlyAsTheCondition(int condition, double noise, boolean byGram) {
        SparseMatrix c = SparseMatrix.fromDense(rows(condition));
        double[] x = new Random(2).ints(N, -5, 6).asDoubleStream().toArray();
        double[] d = c.multiply(x);
        Arrays.setAll(d, i -> d[i] + (i % 2 == 0 ? noise : -noise));
        Problem problem = LeastSquares.addTo(Problem.builder(N).build(), c, d);
        Solution solution = solve(problem, Settings.defaults());
        try (LiftedSession session =
                SessionConversion.openLifted(ProblemConversion.of(problem), Settings.defaults(), null)) {
            session.solve();
            assertEquals(byGram, session.inner().method() instanceof Shortcut);
        }
        assertEquals(Status.OPTIMAL, solution.status());
        assertArrayEquals(x, Arrays.copyOf(solution.x(), N), 1e-14 * condition);
        assertEquals(COUNT * noise * noise, solution.objective(), 1e-14 * condition * COUNT);
    }

    /** With bounds, an inequality, an equality that is stated twice, and a Hessian of its own. */
    private static Problem constrained(int condition) {
        Random random = new Random(3);
        double[] other = random.doubles(N, -1, 1).toArray();
        Problem own = Problem.builder(N)
                .hessian(SymmetricMatrix.diagonal(random.doubles(N).toArray()))
                .linear(random.doubles(N, -50, 50).toArray())
                .offset(7)
                .rows(
                        SparseMatrix.fromDense(new double[][] {filled(1), other, filled(0.3)}),
                        new double[] {1, 0.4, 0.3},
                        new double[] {1, 1e20, 0.3})
                .bounds(filled(-0.1), filled(0.2))
                .build();
        return LeastSquares.addTo(
                own,
                SparseMatrix.fromDense(rows(condition)),
                random.doubles(COUNT, -30, 30).toArray());
    }

    private static void assertSame(Solution expected, Solution found) {
        assertEquals(Status.OPTIMAL, found.status());
        assertEquals(expected.objective(), found.objective(), 1e-12 * Math.abs(expected.objective()));
        assertArrayEquals(Arrays.copyOf(expected.x(), N), Arrays.copyOf(found.x(), N), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "1,-1", "1000,1"})
    void constraintsAndEitherSenseGiveWhatTheInteriorCrashGives(int condition, double sense) {
        Problem least = constrained(condition);
        SparseMatrix h = least.hessian().lowerTriangle();
        Problem problem = least.toBuilder()
                .hessian(SymmetricMatrix.fromLowerTriangle(h.withValues(
                        Arrays.stream(h.values()).map(entry -> sense * entry).toArray())))
                .linear(Arrays.stream(least.linear())
                        .map(entry -> sense * entry)
                        .toArray())
                .maximize(sense < 0)
                .build();
        Solution solution = solve(problem, Settings.defaults());
        assertSame(solve(problem, INTERIOR), solution);
        assertEquals(0, solution.statistics().interiorIterations());
    }

    @Test
    void everyChangeGivesWhatTheGeneralMethodGives() {
        Problem problem = constrained(1);
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        lower[9] = 99;
        upper[9] = 99;
        double[] ranged = upper.clone();
        ranged[10] += 40;
        double[] doubled = Arrays.stream(problem.hessian().lowerTriangle().values())
                .map(entry -> 2 * entry)
                .toArray();
        List<Consumer<Solver>> changes = List.of(
                solver -> solver.setRowBounds(lower, upper),
                solver -> solver.setLinear(new Random(4).doubles(N + COUNT).toArray()),
                solver -> solver.setHessianValues(doubled),
                solver -> solver.startFrom(solver.solution().workingSet()),
                solver -> solver.startFrom(solver.solution().x()),
                solver -> solver.removeRows(),
                solver -> solver.setRowBounds(lower, ranged),
                solver ->
                        solver.updateHessian(3, new Random(5).doubles(N + COUNT).toArray()));
        try (Solver solver = Solver.create(problem, Settings.defaults());
                Solver reference = Solver.create(problem, INTERIOR)) {
            assertSame(reference.solve(), solver.solve());
            Perturbation change = Perturbation.none()
                    .withLinear(new Random(6).doubles(N + COUNT).toArray());
            assertArrayEquals(
                    reference.sensitivity().derivative(change).x(),
                    solver.sensitivity().derivative(change).x(),
                    1e-9);
            for (Consumer<Solver> each : changes) {
                each.accept(solver);
                each.accept(reference);
                assertSame(reference.solve(), solver.solve());
                assertTrue(solver.solution().reused().contains(Solution.Reuse.WORKING_SET));
                assertEquals(0, solver.solution().statistics().interiorIterations());
            }
        }
    }

    @Test
    void newObservationsKeepTheFactorsAndAllocateNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Problem problem = constrained(1);
        Random random = new Random(7);
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        double[] x = new double[problem.variables()];
        double[] y = new double[problem.rows()];
        double[] z = new double[x.length];
        int allocating = 0;
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            for (int step = 0; step < 200; step++) {
                int row = lower.length - 1 - random.nextInt(COUNT);
                lower[row] = random.nextDouble(-30, 30);
                upper[row] = lower[row];
                long before = threads.getCurrentThreadAllocatedBytes();
                solver.setRowBounds(lower, upper);
                Status status = solver.solveInto(x, y, z);
                allocating += threads.getCurrentThreadAllocatedBytes() > before && step >= 100 ? 1 : 0;
                assertEquals(Status.OPTIMAL, status);
            }
            assertSame(solve(solver.problem(), INTERIOR), solver.solution());
            assertTrue(solver.solution().reused().contains(Solution.Reuse.FACTORS));
        }
        assertTrue(allocating <= 10, allocating + " of the last 100 solves allocated");
    }

    @Test
    void limitsContradictionsAndNegativeCurvatureKeepTheirStatus() {
        Problem problem = constrained(1);
        Solution stopped = solve(problem, Settings.defaults().withIterationLimit(2));
        assertEquals(Status.ITERATION_LIMIT, stopped.status());
        assertEquals(2, stopped.statistics().iterations());
        assertEquals(
                Status.TIME_LIMIT,
                solve(problem, Settings.defaults().withTimeLimit(0)).status());
        assertEquals(
                Status.CANCELLED,
                solve(problem, Settings.defaults().withListener(progress -> progress.objective() < 0))
                        .status());

        double[] upper = problem.upper();
        Arrays.fill(upper, 0, N, 0);
        assertEquals(
                Status.INFEASIBLE,
                solve(problem.toBuilder().bounds(problem.lower(), upper).build(), Settings.defaults())
                        .status());

        SparseMatrix h = problem.hessian().lowerTriangle();
        double[] values = h.values();
        values[0] = -1e6;
        Problem indefinite = problem.toBuilder()
                .hessian(SymmetricMatrix.fromLowerTriangle(h.withValues(values)))
                .build();
        assertEquals(
                Status.LOCAL_OPTIMUM, solve(indefinite, Settings.defaults()).status());
    }
}
