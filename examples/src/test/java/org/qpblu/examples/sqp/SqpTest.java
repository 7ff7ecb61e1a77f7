package org.qpblu.examples.sqp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.examples.sqp.Formulas.minimize;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solver;
import org.qpblu.examples.sqp.HessianModel.Kind;
import org.qpblu.examples.sqp.HockSchittkowski.Case;
import org.qpblu.examples.sqp.Sqp.Outcome;
import org.qpblu.examples.sqp.Sqp.Result;
import org.qpblu.matrix.SymmetricMatrix;

class SqpTest {
    static List<Named<Case>> published() {
        return HockSchittkowski.all().stream().map(c -> Named.of(c.name(), c)).toList();
    }

    @ParameterizedTest
    @MethodSource("published")
    void reachesThePublishedOptimum(Case problem) {
        for (int run = 0; run < 4; run++) {
            Result result = Sqp.solve(problem.program(), run < 2 ? Kind.BFGS : Kind.EXACT, run % 2 == 0);
            assertEquals(Outcome.CONVERGED, result.outcome());
            double[] x = result.point().x();
            Formulas program = problem.program();
            assertEquals(problem.optimum(), program.objective(x), 1e-7 * Math.max(1, Math.abs(problem.optimum())));
            assertEquals(0, program.constraintBounds().violation(program.constraints(x)), 1e-8);
            assertEquals(0, program.bounds().violation(x));
        }
    }

    @Test
    void dependentConstraintsTakeStabilizedSteps() {
        Formulas program = minimize(x -> x[1] + x[2], 0.2, -1.3)
                .zero(x -> x[1] * x[1] + x[2] * x[2] - 2)
                .zero(x -> Math.pow(x[1] * x[1] + x[2] * x[2], 2) - 4);
        Result result = Sqp.solve(program, Kind.BFGS, true);
        assertEquals(Outcome.CONVERGED, result.outcome());
        assertArrayEquals(new double[] {-1, -1}, result.point().x(), 1e-5);
        assertTrue(result.stabilized() > 0);
        assertTrue(Vectors.largest(result.y()) < 100, "the multipliers stay bounded");
    }

    @Test
    void aDistantStartIsRestoredByElasticSteps() {
        Result result =
                Sqp.solve(minimize(x -> x[1], 300, 400).zero(x -> x[1] * x[1] + x[2] * x[2] - 1), Kind.BFGS, true);
        assertEquals(Outcome.CONVERGED, result.outcome());
        assertEquals(-1, result.point().objective(), 1e-7);
        assertTrue(result.elastic() > 0);
    }

    @Test
    void contradictoryConstraintsEndAtTheLeastViolation() {
        Formulas program =
                minimize(x -> x[2], 5, 0).nonnegative(x -> 1 - x[1] * x[1]).nonnegative(x -> x[1] - 3);
        Result result = Sqp.solve(program, Kind.BFGS, true);
        assertEquals(Outcome.LOCALLY_INFEASIBLE, result.outcome());
        assertEquals(2, result.point().violation(), 1e-5);
    }

    @Test
    void aStepOutOfTheDomainIsShortened() {
        Formulas.Formula f = x -> 10 * x[1] - Math.log(x[1]);
        Result result = Sqp.solve(minimize(f, 0.5), Kind.BFGS, true);
        assertEquals(Outcome.CONVERGED, result.outcome());
        assertEquals(0.1, result.point().x()[0], 1e-6);
        assertThrows(IllegalArgumentException.class, () -> Sqp.solve(minimize(f, -1), Kind.BFGS, true));
    }

    @Test
    void theSolversHessianMeetsTheSecantCondition() {
        Random random = new Random(1);
        int n = 6;
        Problem problem = Problem.builder(n)
                .hessian(SymmetricMatrix.diagonal(Vectors.of(n, j -> 1)))
                .build();
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            Bfgs bfgs = new Bfgs(solver, 3);
            for (int update = 0; update < 8; update++) {
                double[] s = Vectors.of(n, j -> random.nextGaussian());
                double[] change = Vectors.of(n, j -> (j + 1) * s[j]);
                bfgs.update(s, change);
                solver.setLinear(Vectors.of(n, j -> -change[j]));
                assertArrayEquals(s, solver.solve().x(), 1e-9);
            }
        }
    }

    @Test
    void solvesAControlProblemOfOverTenThousandVariables() {
        VanDerPol fine = new VanDerPol(3400);
        Result result = Sqp.solve(fine, Kind.BFGS, true);
        assertEquals(Outcome.CONVERGED, result.outcome());
        double[] x = result.point().x();
        assertEquals(VanDerPol.MOST_FORCE, Vectors.largest(Vectors.of(3400, stage -> x[3 * stage])));
        assertEquals(simulatedIntegral(x, 3400), fine.integral(x), 0.01 * fine.integral(x));

        // Backward Euler is of first order, so two coarse meshes predict the fine one.
        double coarse = optimum(200);
        double medium = optimum(400);
        assertEquals(medium + (medium - coarse) * (1 - 400.0 / 3400), fine.integral(x), 2e-3);
    }

    @Test
    void exactHessiansReachTheSameControlInFewerSteps() {
        VanDerPol program = new VanDerPol(300);
        Result exact = Sqp.solve(program, Kind.EXACT, true);
        Result bfgs = Sqp.solve(program, Kind.BFGS, true);
        assertEquals(Outcome.CONVERGED, exact.outcome());
        assertEquals(
                program.integral(bfgs.point().x()),
                program.integral(exact.point().x()),
                1e-7);
        assertTrue(exact.steps() < bfgs.steps(), exact.steps() + " steps against " + bfgs.steps());
    }

    @Test
    void theControlProblemsHessianIsTheDerivativeOfItsGradient() {
        VanDerPol program = new VanDerPol(4);
        Random random = new Random(1);
        double[] x = random.doubles(12).toArray();
        double[] y = random.doubles(8).toArray();
        double[] s = random.doubles(12, 0, 1e-6).toArray();
        Function<double[], double[]> gradient = at -> Vectors.minus(
                program.gradient(at), program.jacobian(at).transpose().multiply(y));
        double[] change = Vectors.minus(gradient.apply(Vectors.plus(x, s)), gradient.apply(x));
        assertArrayEquals(change, program.hessian(x, y).multiply(s), 1e-10);
    }

    private static double optimum(int stages) {
        VanDerPol program = new VanDerPol(stages);
        return program.integral(Sqp.solve(program, Kind.BFGS, true).point().x());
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
