package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Solves.work;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hot starts through the QPs of closed control loops, in which the matrices change at every step. */
class NonlinearMpcTest {
    @ParameterizedTest
    @EnumSource(Plant.class)
    void hotStepsAgreeWithColdOnesAndCostLess(Plant plant) {
        List<Problem> steps = ShootingSequence.of(plant, 150, 8, false);
        double hotWork = 0;
        double coldWork = 0;
        try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
            solver.solve();
            for (Problem step : steps.subList(1, steps.size())) {
                solver.setProblem(step);
                Solution hot = solver.solve();
                Solution cold = Solves.cold(step, Solves.GENERAL);
                Optimality.assertOptimal(step, hot, cold.objective());
                assertTrue(work(hot) < 2 * work(cold), work(hot) + " against " + work(cold));
                assertTrue(hot.reused().contains(Solution.Reuse.WORKING_SET));
                hotWork += work(hot);
                coldWork += work(cold);
            }
        }
        assertTrue(hotWork < coldWork, hotWork + " against " + coldWork);
    }

    @ParameterizedTest
    @EnumSource(Plant.class)
    void exactHessiansEndWithNoNegativeCurvature(Plant plant) {
        List<Problem> steps = ShootingSequence.of(plant, 32, 8, true);
        try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                Solution solution = solver.solve();
                assertTrue(solution.status().isOptimum(), solution.status().label());
                Optimality.assertStationary(step, solution.x(), solution.y(), solution.z());
                SecondOrder.assertHolds(step, solution);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PENDULUM", "CAR", "HOVERCRAFT"})
    void theWorkForAnIndefiniteHessianGrowsWithTheHorizonAndNoFaster(Plant plant) {
        double[] work = new double[2];
        for (int run = 0; run < 2; run++) {
            for (Problem step : ShootingSequence.of(plant, run == 0 ? 100 : 400, 4, true)) {
                Solution solution = Solves.cold(step, Solves.GENERAL);
                assertTrue(solution.status().isOptimum(), solution.status().label());
                work[run] += work(solution);
            }
        }
        assertTrue(work[1] < 8 * work[0], Arrays.toString(work));
    }

    /** Long arcs of bounds on the states make working sets that are singular to rounding, or leave a row dependent. */
    @ParameterizedTest
    @ValueSource(ints = {60, 100})
    void nearlyDependentBoundsEndWithoutCyclingOrRepeatedCorrections(int stages) {
        List<Problem> steps = ShootingSequence.of(Plant.HOVERCRAFT, stages, 9, true);
        try (Solver solver = Solver.create(steps.get(0), Solves.DEFAULT)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                for (Solution solution : List.of(solver.solve(), Solves.cold(step, Solves.DEFAULT))) {
                    Optimality.assertProved(step, solution);
                    Statistics counts = solution.statistics();
                    assertTrue(counts.iterations() < step.variables(), counts.toString());
                    assertTrue(counts.cures().values().stream().allMatch(times -> times < 10), counts.toString());
                }
            }
        }
    }

    /** These steps reach the check late, and miss it by violations of the size of rounding. */
    @Test
    void aStartThatHasReachedTheCheckIsNotGivenUpForItsBudget() {
        List<Problem> steps = ShootingSequence.of(Plant.HOVERCRAFT, 250, 13, false);
        int mended = 0;
        try (Solver solver = Solver.create(steps.get(0), Solves.DEFAULT)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                Solution hot = solver.solve();
                if (hot.statistics().cures().containsKey("stricter-tolerances")) {
                    assertTrue(work(hot) < 1.4 * work(Solves.cold(step, Solves.DEFAULT)));
                    mended++;
                }
            }
        }
        assertTrue(mended > 0);
    }

    /** The first linearizations differ so much that the last working set leads to no feasible point. */
    @ParameterizedTest
    @EnumSource(Plant.class)
    void onAShortHorizonAHopelessStartIsSoonGivenUp(Plant plant) {
        for (boolean exact : new boolean[] {false, true}) {
            List<Problem> steps = ShootingSequence.of(plant, 10, 5, exact);
            try (Solver solver = Solver.create(steps.get(0), Solves.DEFAULT)) {
                for (Problem step : steps) {
                    solver.setProblem(step);
                    Solution hot = solver.solve();
                    Optimality.assertProved(step, hot);
                    long cold = Solves.cold(step, Solves.DEFAULT).statistics().factorizations();
                    assertTrue(hot.statistics().factorizations() <= cold + 3, hot.statistics() + " against " + cold);
                }
            }
        }
    }

    /** The second problem is the first about its solution, with the variables rotated. Its own solution is zero. */
    @Test
    void aStepStartsFromTheBoundsThatAreTightAtTheOrigin() {
        Seeds.check(20, random -> {
            int n = 40;
            DenseQp first = new DenseQp(n, 1);
            for (int j = 0; j < n; j++) {
                first.h[j][j] = 1;
                first.c[j] = 2 * random.nextGaussian();
                first.a[0][j] = random.nextDouble(1, 2);
                first.bound(j, -1, 1);
            }
            first.bound(n, 0, 0);
            try (Solver solver = Solver.create(first.problem(), Solves.GENERAL)) {
                double[] x = solver.solve().x();
                DenseQp step = first.grown(0, 0);
                for (int j = 0; j < n; j++) {
                    int old = (j + 7) % n;
                    step.c[j] = first.c[old] + x[old];
                    step.a[0][j] = first.a[0][old];
                    step.bound(j, -1 - x[old], 1 - x[old]);
                }
                solver.setProblem(step.problem());
                Solution solution = solver.solve();
                assertArrayEquals(new double[n], solution.x(), 1e-12);
                assertEquals(0, solution.statistics().iterations());
            }
        });
    }

    @Test
    void aStepThatEndsWithoutFactorsHasTheDerivativesOfOneWithThem() {
        List<Problem> steps = ShootingSequence.of(Plant.CAR, 100, 4, false);
        int compared = 0;
        try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                Solution hot = solver.solve();
                boolean settled = hot.statistics().interiorIterations() > 0
                        && hot.reused().contains(Solution.Reuse.WORKING_SET);
                try (Solver pivoting = Solver.create(step, Solves.DEFAULT.withKernel("ldl"))) {
                    assertEquals(pivoting.solve().isProvenStrict(), hot.isProvenStrict());
                    Perturbation change = Perturbation.none().withLinear(DenseQp.filled(step.variables(), 1));
                    if (settled && hot.isProvenStrict()) {
                        double[] expected =
                                pivoting.sensitivity().derivative(change).x();
                        assertArrayEquals(
                                expected,
                                solver.sensitivity().derivative(change).x(),
                                1e-6);
                        compared++;
                    }
                }
            }
        }
        assertTrue(compared > 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void atALimitThePointIsWithinItsBounds(boolean exact) {
        List<Problem> steps = ShootingSequence.of(Plant.HOVERCRAFT, 40, 2, exact);
        int stopped = 0;
        for (int calls = 0; calls < 25; calls++) {
            try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
                solver.solve();
                Problem next = steps.get(1);
                solver.setProblem(next);
                Solution solution = solveFor(solver, calls);
                double[] x = solution.x();
                double[] lower = next.lower();
                double[] upper = next.upper();
                assertTrue(IntStream.range(0, x.length).allMatch(j -> lower[j] <= x[j] && x[j] <= upper[j]));
                stopped += solution.status() == Status.CANCELLED ? 1 : 0;
                solver.setSettings(Solves.GENERAL);
                assertTrue(solver.solve().status().isOptimum());
            }
        }
        assertTrue(stopped > 3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFeasibleStartStaysFeasibleAndNeverRises(boolean exact) {
        Problem first = ShootingSequence.of(Plant.CAR, 40, 2, exact).get(1);
        double[] cost = RandomProblems.gaussian(Seeds.random(1), first.variables(), 3);
        Problem next = first.toBuilder().linear(cost).build();
        int stopped = 0;
        for (int calls = 0; calls < 120; calls += 1 + calls / 8) {
            try (Solver solver = Solver.create(first, Solves.GENERAL)) {
                double[] start = solver.solve().x();
                double ceiling = Optimality.dot(cost, start)
                        + Optimality.dot(first.hessian().multiply(start), start) / 2;
                solver.setLinear(cost);
                Solution solution = solveFor(solver, calls);
                assertArrayEquals(next.rowLower(), next.rowMatrix().multiply(solution.x()), 1e-8);
                assertTrue(solution.objective() <= ceiling + 1e-9, solution.objective() + " above " + ceiling);
                stopped += solution.status() == Status.CANCELLED ? 1 : 0;
            }
        }
        assertTrue(stopped > 3);
    }

    /** Cancels after so many iterations of any kind. */
    private static Solution solveFor(Solver solver, int calls) {
        int[] left = {calls};
        solver.setSettings(Solves.GENERAL.withListener(
                progress -> Double.isFinite(progress.objective() + progress.primalInfeasibility()) && left[0]-- > 0));
        return solver.solve();
    }
}
