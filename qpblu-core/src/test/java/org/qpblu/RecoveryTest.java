package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Each cure is used, and is enough on some problem without the last resort, which would hide a broken one. */
class RecoveryTest {
    private static final String LAST_RESORT = "extended-precision";

    @ParameterizedTest
    @CsvSource({
        "correction, UNSTABLE_PLANT",
        "refinement, UNSTABLE_PLANT",
        "stricter-tolerances, LONG_SHALLOW_VALLEY",
        "refactorization, NEARLY_PARALLEL",
        "rank-revealing, NEARLY_PARALLEL",
        "stricter-pivots, PROHIBITIVE_COST",
        "pull-in, UNBOUNDED",
        "extended-precision, GROWING_CHAIN"
    })
    void theCureEndsInTheRightAnswer(String cure, Family family) {
        for (int seed = 0; seed < 3000; seed++) {
            Known known = family.draw(Seeds.random(seed));
            Solution solution = Solves.cold(known.qp().problem(), Solves.GENERAL);
            Map<String, Long> cures = solution.statistics().cures();
            if (cures.containsKey(cure) && cures.containsKey(LAST_RESORT) == cure.equals(LAST_RESORT)) {
                known.assertAnswered(solution, Units.own(known.qp()));
                return;
            }
        }
        throw new AssertionError("no problem was cured by " + cure);
    }

    @Test
    void aStartThatSpendsItsBudgetGivesWayToAColdOne() {
        DenseQp qp = RandomProblems.planted(Seeds.random(3), 300, 250, RandomProblems.Shape.SEMIDEFINITE)
                .qp();
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT.withKernel("ldl"))) {
            solver.startFrom(Seeds.random(4).doubles(qp.n, -100, 100).toArray());
            Solution solution = solver.solve();
            Optimality.assertOptimal(qp.problem(), solution);
            assertEquals(1, solution.statistics().cures().get("cold-start"));
            assertFalse(solution.statistics().cures().containsKey(LAST_RESORT));
        }
    }

    @Test
    void degenerateStepsUnderNegativeCurvatureAreTakenBackToTheBounds() {
        long used = 0;
        for (Problem step : Stream.of(Plant.values())
                .flatMap(plant -> ShootingSequence.of(plant, 24, 6, true).stream())
                .toList()) {
            Solution solution = Solves.cold(step, Solves.BASIS);
            Optimality.assertProved(step, solution);
            assertFalse(solution.statistics().cures().containsKey(LAST_RESORT));
            used += solution.statistics().cures().getOrDefault("back-to-bounds", 0L);
        }
        assertTrue(used > 0);
    }

    @Test
    void anInteriorCrashThatBreaksDownGivesWayToTheBasisCrash() {
        Problem problem = ControlProblem.random(Seeds.random(2), 50).problem();
        Solution solution = Solves.cold(problem, Solves.DEFAULT.withKernel(new NeedsPivoting()));
        Optimality.assertOptimal(problem, solution);
        assertEquals(Map.of("second-start", 1L), solution.statistics().cures());
    }

    /** Finds every matrix of the interior method singular. */
    private record NeedsPivoting() implements Kernel {
        @Override
        public String name() {
            return "needs-pivoting";
        }

        @Override
        public Factorization create(KernelOptions options) {
            Factorization exact = Kernels.named("dense").create(options);
            return new Factorization() {
                @Override
                public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
                    exact.analyse(matrix);
                    return matrix.isQuasiDefinite() ? Result.SINGULAR : exact.factor(matrix, cancelled);
                }

                @Override
                public boolean solve(double[] b) {
                    return exact.solve(b);
                }
            };
        }
    }

    @Test
    void anEasyProblemNeedsNone() {
        DenseQp qp = new DenseQp(1, 0);
        qp.h[0][0] = 1;
        qp.c[0] = -1;
        assertEquals(
                Map.of(), Solves.cold(qp.problem(), Solves.GENERAL).statistics().cures());
    }

    @Test
    void dataThatMoveFarAreScaledAgainAndKeepTheirWorkingSet() {
        Random random = Seeds.random(1);
        Known known = Family.DEFINITE.draw(random);
        DenseQp qp = known.qp();
        Units units = new Units(1, DenseQp.filled(qp.m, 0x1p-30), DenseQp.filled(qp.n, 1));
        try (Solver solver = Solver.create(qp.problem(), Solves.GENERAL)) {
            solver.solve();
            solver.setProblem(units.applyTo(qp).problem());
            Solution solution = solver.solve();
            known.assertAnswered(solution, units);
            assertEquals(1, solution.statistics().cures().get("rescaling"));
            assertEquals(0, solution.statistics().iterations());
            assertTrue(solution.reused().contains(Solution.Reuse.WORKING_SET));
            assertFalse(solution.reused().contains(Solution.Reuse.SCALING));
        }
    }

    @Test
    void anAnswerFromExtendedPrecisionHasDerivatives() {
        int checked = 0;
        for (int seed = 0; seed < 200 && checked < 3; seed++) {
            DenseQp qp = Family.GROWING_CHAIN.draw(Seeds.random(seed)).qp();
            try (Solver solver = Solver.create(qp.problem(), Solves.GENERAL)) {
                if (solver.solve().statistics().cures().containsKey(LAST_RESORT)) {
                    assertEquals(
                            Sensitivity.Degeneracy.NONE, solver.sensitivity().variableDegeneracy(0));
                    checked++;
                }
            }
        }
        assertEquals(3, checked);
    }
}
