package org.qpblu.sqp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.sqp.Polynomials.INF;
import static org.qpblu.sqp.Polynomials.OBJECTIVE;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.NonlinearSettings.Method;

/** Every method with every kind of curvature, on programs whose answers are known. */
class MethodsTest {
    static List<Named<NonlinearSettings>> variants() {
        return Stream.of(
                        variant(Method.AUTO, Hessian.EXACT),
                        variant(Method.AUTO, Hessian.BFGS),
                        variant(Method.REGULARIZED, Hessian.EXACT),
                        variant(Method.REGULARIZED, Hessian.BFGS),
                        variant(Method.AUTO, Hessian.PRODUCTS))
                .map(settings -> Named.of(settings.method() + " " + settings.hessian(), settings))
                .toList();
    }

    private static NonlinearSettings variant(Method method, Hessian hessian) {
        return NonlinearSettings.defaults()
                .withMethod(method)
                .withHessian(hessian)
                .withIterationLimit(2000);
    }

    static NonlinearSolution solved(NonlinearProgram program, NonlinearSettings settings, double... start) {
        NonlinearSolution solution = NonlinearSolver.solveOnce(program, start, settings);
        assertEquals(NonlinearStatus.FIRST_ORDER_POINT, solution.status(), solution.toString());
        assertTrue(Math.max(solution.violation(), solution.firstOrderError()) <= settings.tolerance());
        return solution;
    }

    /** Minimize x + y on the circle of radius sqrt(2), which is row 0. */
    private static Polynomials circle(int rows) {
        return new Polynomials(2, rows)
                .add(OBJECTIVE, 1, 0)
                .add(OBJECTIVE, 1, 1)
                .add(0, 1, 0, 0)
                .add(0, 1, 1, 1)
                .add(0, -2);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void findsPlantedSolutionsFromAfar(NonlinearSettings settings) {
        for (int seed = 0; seed < 30; seed++) {
            int n = 3 + seed;
            Planted planted = Planted.random(seed, n, n / 2, 1, 1);
            double[] start = new Random(seed).doubles(n, -20, 20).toArray();
            assertArrayEquals(
                    planted.x(), solved(planted.program(), settings, start).x(), 1e-4, "seed " + seed);
        }
    }

    @ParameterizedTest
    @MethodSource("variants")
    void theUnitsOfTheFunctionsDoNotMatter(NonlinearSettings settings) {
        for (int seed = 0; seed < 10; seed++) {
            Planted planted = Planted.random(seed, 12, 5, seed % 2 == 0 ? 1e-7 : 1e7, 1e5);
            assertArrayEquals(
                    planted.x(),
                    solved(planted.program(), settings, new double[12]).x(),
                    1e-3,
                    "seed " + seed);
        }
    }

    @ParameterizedTest
    @MethodSource("variants")
    void multipliersBalanceTheGradient(NonlinearSettings settings) {
        Polynomials program = circle(1).add(OBJECTIVE, 999, 0).add(OBJECTIVE, 999, 1);
        program.rowLower[0] = -INF;
        program.lower[0] = -0.2;
        NonlinearSolution solution = solved(program, settings, 1, 0);
        assertArrayEquals(new double[] {-0.2, -1.4}, solution.x(), 1e-6);
        assertEquals(-1000 / 2.8, solution.y()[0], 1e-3);
        assertArrayEquals(new double[] {1000 - 400 / 2.8, 0}, solution.z(), 1e-3);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void followsACurvedValleyWithNegativeCurvature(NonlinearSettings settings) {
        Polynomials rosenbrock = new Polynomials(2, 0)
                .add(OBJECTIVE, 100, 1, 1)
                .add(OBJECTIVE, -200, 0, 0, 1)
                .add(OBJECTIVE, 100, 0, 0, 0, 0)
                .add(OBJECTIVE, 1, 0, 0)
                .add(OBJECTIVE, -2, 0);
        assertArrayEquals(
                new double[] {1, 1}, solved(rosenbrock, settings, -1.2, 3).x(), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void solvesMoreEqualitiesThanVariables(NonlinearSettings settings) {
        Polynomials program =
                circle(3).add(1, 1, 0, 1).add(1, -1).add(2, 1, 0, 0, 0).add(2, -1, 1, 1, 1);
        assertArrayEquals(
                new double[] {-1, -1}, solved(program, settings, -3, -0.5).x(), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void dependentConstraintsKeepBoundedMultipliers(NonlinearSettings settings) {
        Polynomials program = circle(2)
                .add(1, 1, 0, 0, 0, 0)
                .add(1, 2, 0, 0, 1, 1)
                .add(1, 1, 1, 1, 1, 1)
                .add(1, -4);
        NonlinearSolution solution = solved(program, settings, 0.2, -1.3);
        assertArrayEquals(new double[] {-1, -1}, solution.x(), 1e-5);
        assertTrue(Vectors.largest(solution.y()) < 1e3, Arrays.toString(solution.y()));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aMaximumOfTheViolationIsNotCalledInfeasible(NonlinearSettings settings) {
        Polynomials program = new Polynomials(1, 1)
                .add(OBJECTIVE, 1, 0, 0, 0, 0)
                .add(0, 1, 0, 0)
                .add(0, -1);
        assertEquals(1, Math.abs(solved(program, settings, 0).x()[0]), 1e-6);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void contradictoryConstraintsEndAtTheLeastViolationWithACertificate(NonlinearSettings settings) {
        Polynomials program = circle(2).add(1, 1, 0);
        program.rowLower[0] = -INF;
        program.rowLower[1] = 3;
        program.rowUpper[1] = INF;
        NonlinearSolution solution = NonlinearSolver.solveOnce(program, new double[] {5, 1}, settings);
        assertEquals(NonlinearStatus.LOCALLY_INFEASIBLE, solution.status());
        double x = solution.x()[0];
        assertEquals(0, 2 * x * (x * x - 2) - (3 - x), 1e-5);
        assertTrue(solution.y()[0] < 0);
        assertEquals(0, 2 * x + solution.y()[1] / solution.y()[0], 1e-5);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void anEndlessDescentIsUnboundedOnlyAtAFeasiblePoint(NonlinearSettings settings) {
        Polynomials program = new Polynomials(2, 1)
                .add(OBJECTIVE, -1, 0, 0, 0)
                .add(0, 1, 1, 1)
                .add(0, -1);
        NonlinearSolution solution = NonlinearSolver.solveOnce(program, new double[] {1, 2}, settings);
        assertEquals(NonlinearStatus.UNBOUNDED, solution.status());
        assertTrue(program.objective(solution.x()) <= -1e20);
        assertEquals(1, Math.abs(solution.x()[1]), 1e-5);

        program.add(0, 2);
        assertNotEquals(
                NonlinearStatus.UNBOUNDED,
                NonlinearSolver.solveOnce(program, new double[] {1, 2}, settings)
                        .status());
    }

    @Test
    void tenThousandVariablesNeedNoSecondDerivatives() {
        Planted planted = Planted.random(1, 10_000, 2_000, 1, 1);
        NonlinearSolution solution =
                solved(planted.program(), variant(Method.FILTER, Hessian.BFGS), new double[10_000]);
        assertArrayEquals(planted.x(), solution.x(), 1e-3);
        assertEquals(0, solution.hessianEvaluations());
    }

    @Test
    void productsNeedNoFactorization() {
        Planted planted = Planted.random(2, 1_000, 200, 1, 1);
        NonlinearSolution solution =
                solved(planted.program(), variant(Method.AUTO, Hessian.PRODUCTS), new double[1_000]);
        assertArrayEquals(planted.x(), solution.x(), 1e-3);
        assertEquals(0, solution.factorizations());
    }

    @Test
    void bfgsMeetsTheSecantConditionWithFullAndLimitedMemory() {
        for (int n : new int[] {5, Bfgs.LARGEST_FULL + 1}) {
            Random random = new Random(n);
            Bfgs bfgs = new Bfgs(n);
            for (int update = 0; update < 10; update++) {
                double[] s = random.doubles(n, -1, 1).toArray();
                double[] change = new double[n];
                Arrays.setAll(change, j -> (1 + j % 3) * s[j]);
                bfgs.update(s, change);
                assertArrayEquals(change, bfgs.at(null, 1, null).times(s), 1e-10);
            }
        }
    }
}
