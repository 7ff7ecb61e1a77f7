package org.qpblu.sqp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.sqp.MethodsTest.solved;
import static org.qpblu.sqp.Polynomials.OBJECTIVE;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.NonlinearSettings.Method;

class NonlinearSolverTest {
    private static final NonlinearSettings DEFAULTS = NonlinearSettings.defaults();

    /** Minimize x^4 / 4 - x subject to x <= 100, where one method fails outside [0.01, 1.02]. */
    private static final class Fragile extends Polynomials {
        private final String failing;
        private final RuntimeException thrown;
        private int failures;

        Fragile(String failing, RuntimeException thrown) {
            super(1, 1);
            this.failing = failing;
            this.thrown = thrown;
            add(OBJECTIVE, 0.25, 0, 0, 0, 0).add(OBJECTIVE, -1, 0).add(0, 1, 0);
            rowLower[0] = -INF;
            rowUpper[0] = 100;
        }

        private double fault(String method, double[] x) {
            if (!method.equals(failing) || (x[0] >= 0.01 && x[0] <= 1.02)) {
                return 0;
            }
            failures++;
            if (thrown != null) {
                throw thrown;
            }
            return method.equals("objective") ? -INF : Double.NaN;
        }

        @Override
        public double objective(double[] x) {
            return super.objective(x) + fault("objective", x);
        }

        @Override
        public void gradient(double[] x, double[] gradient) {
            super.gradient(x, gradient);
            gradient[0] += fault("gradient", x);
        }

        @Override
        public void constraints(double[] x, double[] values) {
            values[0] = x[0] + fault("constraints", x);
        }

        @Override
        public void jacobian(double[] x, double[] values) {
            values[0] = 1 + fault("jacobian", x);
        }

        @Override
        public void hessian(double[] x, double weight, double[] y, double[] values) {
            super.hessian(x, weight, y, values);
            values[0] += fault("hessian", x);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"objective", "gradient", "constraints", "jacobian", "hessian"})
    void aFailedEvaluationShortensTheStepAndAtTheStartIsAnError(String method) {
        for (RuntimeException thrown : new RuntimeException[] {null, new ArithmeticException("too far")}) {
            for (Method kind : List.of(Method.FILTER, Method.REGULARIZED)) {
                Fragile program = new Fragile(method, thrown);
                NonlinearSettings settings = DEFAULTS.withMethod(kind);
                assertEquals(1, solved(program, settings, 0.7).x()[0], 1e-6);
                assertTrue(program.failures > 0);
                Exception refusal = refused(
                        "starting point: " + method,
                        () -> NonlinearSolver.solveOnce(program, new double[] {2}, settings));
                assertSame(thrown, refusal.getCause());
            }
        }
    }

    @Test
    void aStartOnTheEdgeOfTheDomainIsMovedInside() {
        Fragile program = new Fragile("gradient", null);
        program.lower[0] = 0;
        assertEquals(1, solved(program, DEFAULTS, 0).x()[0], 1e-6);
    }

    @Test
    void aSmallChangeIsSolvedForAThirdOfTheWork() {
        Planted planted = Planted.random(3, 600, 200, 1, 1);
        try (NonlinearSolver solver = NonlinearSolver.create(planted.program(), DEFAULTS)) {
            NonlinearSolution first = solver.solve();
            assertEquals(0, solver.solve().iterations());
            for (int j = 0; j < 600; j++) {
                planted.program().lower[j] -= 1e-4;
            }
            NonlinearSolution second = solver.solve();
            assertArrayEquals(
                    solved(planted.program(), DEFAULTS, new double[600]).x(), second.x(), 1e-5);
            assertTrue(second.objective() < first.objective());
            assertTrue(3 * second.factorizations() <= first.factorizations());

            try (NonlinearSolver other = NonlinearSolver.create(planted.program(), DEFAULTS)) {
                other.startFrom(second.x(), second.y());
                assertEquals(0, other.solve().iterations());
            }
        }
    }

    @Test
    void resultsRepeatBitForBit() {
        Polynomials program = Planted.random(4, 200, 80, 1, 10).program();
        assertArrayEquals(
                solved(program, DEFAULTS, new double[200]).x(),
                solved(program, DEFAULTS, new double[200]).x());
    }

    @Test
    void limitsStopASolveAndTheNextGoesOn() {
        Planted planted = Planted.random(5, 20, 8, 1, 1);
        assertEquals(NonlinearStatus.TIME_LIMIT, status(planted, DEFAULTS.withTimeLimit(0)));
        assertEquals(NonlinearStatus.CANCELLED, status(planted, DEFAULTS.withListener(p -> p.iterations() < 1)));
        Thread.currentThread().interrupt();
        assertEquals(NonlinearStatus.CANCELLED, status(planted, DEFAULTS));
        assertTrue(Thread.interrupted());
        try (NonlinearSolver solver = NonlinearSolver.create(planted.program(), DEFAULTS.withIterationLimit(2))) {
            NonlinearSolution solution = solver.solve();
            assertEquals(NonlinearStatus.ITERATION_LIMIT, solution.status());
            assertEquals(2, solution.iterations());
            for (int run = 0; run < 10; run++) {
                solution = solver.solve();
            }
            assertArrayEquals(planted.x(), solution.x(), 1e-4);
        }
    }

    private static NonlinearStatus status(Planted planted, NonlinearSettings settings) {
        return NonlinearSolver.solveOnce(planted.program(), new double[planted.x().length], settings)
                .status();
    }

    @Test
    void theListenerAndTheLogSeeEveryStep() {
        Polynomials program = Planted.random(6, 10, 4, 1e4, 1).program();
        List<String> lines = new ArrayList<>();
        List<Double> objectives = new ArrayList<>();
        NonlinearSettings settings = DEFAULTS.withLog(lines::add).withListener(progress -> {
            assertEquals(program.objective(progress.x()), progress.objective());
            return objectives.add(progress.objective());
        });
        NonlinearSolution solution = solved(program, settings, new double[10]);
        assertEquals(solution.iterations() + 1, objectives.size());
        assertEquals(objectives.size() + 1, lines.size());
        assertTrue(lines.get(0).startsWith("phase") && lines.get(1).startsWith("filter"));
    }

    @Test
    void aWrongGradientStallsAndTheCheckFindsIt() {
        Polynomials program = new Polynomials(3, 1) {
            @Override
            public void gradient(double[] x, double[] gradient) {
                super.gradient(x, gradient);
                gradient[1] = 1;
            }
        };
        program.add(OBJECTIVE, 1, 1, 1).add(0, 1, 0, 2).add(0, -1);
        double[] x = {1, 2, 3};
        assertEquals(
                NonlinearStatus.STALLED,
                NonlinearSolver.solveOnce(program, x, DEFAULTS).status());
        DerivativeCheck.Mismatch first = DerivativeCheck.run(program, x).get(0);
        assertEquals("gradient", first.method());
        assertEquals(1, first.variable());
        assertEquals(4, first.estimated(), 1e-6);
    }

    @Test
    void theCheckPassesRightDerivativesAndFindsAMissingEntry() {
        Planted planted = Planted.random(7, 30, 12, 1e3, 1e3);
        assertEquals(List.of(), DerivativeCheck.run(planted.program(), planted.x()));
        Polynomials lacking = new Polynomials(2, 1) {
            @Override
            public void constraints(double[] x, double[] values) {
                values[0] = x[0] + 3 * x[1];
            }
        };
        List<DerivativeCheck.Mismatch> found = DerivativeCheck.run(lacking.add(0, 1, 0), new double[2]);
        assertEquals(1, found.size());
        assertEquals(
                new DerivativeCheck.Mismatch("jacobian", 0, 1, 0, found.get(0).estimated()), found.get(0));
    }

    @Test
    void badInputIsRefusedByName() {
        Polynomials program = new Polynomials(2, 1).add(0, 1, 0);
        NonlinearSolver solver = NonlinearSolver.create(program, DEFAULTS);
        refused("x has 3 entries", () -> solver.startFrom(new double[3]));
        refused("y[0] is NaN", () -> solver.startFrom(new double[2], new double[] {Double.NaN}));
        program.rowLower[0] = 1;
        refused("rowLower[0] = 1.0", solver::solve);
        program.rowUpper[0] = 1;
        assertEquals(1, solver.solve().x()[0], 1e-9);
        solver.close();
        assertThrows(IllegalStateException.class, solver::solve);
        refused(
                "products",
                () -> NonlinearSolver.create(
                        program, DEFAULTS.withHessian(Hessian.PRODUCTS).withMethod(Method.FILTER)));
        refused("entry 1 of the Jacobian", () -> NonlinearSolver.create(program.add(0, 1, 2), DEFAULTS));
        refused("tolerance", () -> DEFAULTS.withTolerance(Double.NaN));
    }

    @Test
    void programsWithNothingToMoveAreJudgedAsTheyStand() {
        assertEquals(
                7, solved(new Polynomials(0, 0).add(OBJECTIVE, 7), DEFAULTS).objective());
        Polynomials fixed = new Polynomials(1, 1).add(0, 1, 0, 0);
        fixed.lower[0] = 2;
        fixed.upper[0] = 2;
        NonlinearSolution solution = NonlinearSolver.solveOnce(fixed, new double[1], DEFAULTS);
        assertEquals(NonlinearStatus.LOCALLY_INFEASIBLE, solution.status());
        assertFalse(solution.violation() <= DEFAULTS.tolerance());
    }

    private static Exception refused(String part, Executable call) {
        Exception refusal = assertThrows(IllegalArgumentException.class, call);
        assertTrue(refusal.getMessage().contains(part), refusal.getMessage());
        return refusal;
    }
}
