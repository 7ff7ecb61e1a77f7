package org.qpblu.examples.sqp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.examples.sqp.HockSchittkowski.Case;
import org.qpblu.sqp.DerivativeCheck;
import org.qpblu.sqp.NonlinearSettings;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.NonlinearSettings.Method;
import org.qpblu.sqp.NonlinearSolution;
import org.qpblu.sqp.NonlinearSolver;
import org.qpblu.sqp.NonlinearStatus;

class SqpTest {
    static List<Named<Case>> published() {
        return HockSchittkowski.all().stream().map(c -> Named.of(c.name(), c)).toList();
    }

    @ParameterizedTest
    @MethodSource("published")
    void reachesThePublishedOptimum(Case problem) {
        for (Hessian hessian : List.of(Hessian.BFGS, Hessian.EXACT)) {
            for (Method method : List.of(Method.FILTER, Method.REGULARIZED)) {
                NonlinearSolution solution = problem.solve(
                        NonlinearSettings.defaults().withHessian(hessian).withMethod(method));
                assertEquals(NonlinearStatus.FIRST_ORDER_POINT, solution.status(), hessian + " " + method);
                assertEquals(
                        problem.optimum(),
                        problem.program().objective(solution.x()),
                        1e-7 * Math.max(1, Math.abs(problem.optimum())),
                        hessian + " " + method);
            }
        }
    }

    @Test
    void solvesAControlProblemOfOverTenThousandVariables() {
        VanDerPol fine = new VanDerPol(3400);
        double[] x = solve(fine, Hessian.BFGS).x();
        assertEquals(
                VanDerPol.MOST_FORCE,
                IntStream.range(0, 3400)
                        .mapToDouble(stage -> Math.abs(x[3 * stage]))
                        .max()
                        .orElseThrow());
        assertEquals(simulatedIntegral(x, 3400), fine.integral(x), 0.01 * fine.integral(x));

        // Backward Euler is of first order, so two coarse meshes predict the fine one.
        double coarse = optimum(200);
        double medium = optimum(400);
        assertEquals(medium + (medium - coarse) * (1 - 400.0 / 3400), fine.integral(x), 2e-3);
    }

    @Test
    void exactHessiansReachTheSameControlInFewerSteps() {
        VanDerPol program = new VanDerPol(300);
        NonlinearSolution exact = solve(program, Hessian.EXACT);
        NonlinearSolution bfgs = solve(program, Hessian.BFGS);
        assertEquals(program.integral(bfgs.x()), program.integral(exact.x()), 1e-7);
        assertTrue(exact.iterations() < bfgs.iterations(), exact + " against " + bfgs);
    }

    @Test
    void theControlProblemsDerivativesAreRight() {
        assertEquals(
                List.of(),
                DerivativeCheck.run(new VanDerPol(4), new Random(1).doubles(12).toArray()));
    }

    private static NonlinearSolution solve(VanDerPol program, Hessian hessian) {
        NonlinearSolution solution = NonlinearSolver.solveOnce(
                program, program.start(), NonlinearSettings.defaults().withHessian(hessian));
        assertEquals(NonlinearStatus.FIRST_ORDER_POINT, solution.status());
        return solution;
    }

    private static double optimum(int stages) {
        VanDerPol program = new VanDerPol(stages);
        return program.integral(solve(program, Hessian.BFGS).x());
    }

    /** Follows the planned states for one stage at a time with much smaller forward steps. */
    private static double simulatedIntegral(double[] x, int stages) {
        double dt = 10.0 / stages / 20;
        double integral = 0;
        for (int stage = 0; stage < stages; stage++) {
            double u = x[3 * stage];
            double p = stage == 0 ? 1 : x[3 * stage - 2];
            double v = stage == 0 ? 0 : x[3 * stage - 1];
            for (int step = 0; step < 20; step++) {
                integral += dt * (u * u + p * p + v * v);
                double acceleration = (1 - p * p) * v - p + u;
                p += dt * v;
                v += dt * acceleration;
            }
            assertEquals(x[3 * stage + 1], p, 2e-5);
            assertEquals(x[3 * stage + 2], v, 2e-5);
            assertTrue(x[3 * stage + 2] >= VanDerPol.LEAST_SPEED);
        }
        return integral;
    }
}
