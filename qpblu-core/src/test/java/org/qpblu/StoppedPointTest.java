package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;

/** On every route, a solve that is stopped returns a point within the bounds, which is feasible if the start was. */
@ParameterizedClass
@MethodSource("org.qpblu.Solves#routes")
class StoppedPointTest {
    private final Settings settings;

    StoppedPointTest(Settings settings) {
        this.settings = settings;
    }

    /** Some have enough inequalities for the interior method. */
    private static RandomProblems.Planted draw(Random random) {
        int n = random.nextInt(2, 70);
        Shape shape = Shape.values()[random.nextInt(Shape.values().length)];
        RandomProblems.Planted planted = RandomProblems.planted(random, n, random.nextInt(n + 1), shape);
        DenseQp qp = planted.qp();
        for (int j = 0; j < n; j++) {
            qp.bound(j, Math.max(qp.lower[j], -8), Math.min(qp.upper[j], 8));
            qp.c[j] += random.nextInt(-9, 10);
        }
        return planted;
    }

    private Settings limited(Random random) {
        AtomicInteger calls = new AtomicInteger(random.nextInt(12));
        return switch (random.nextInt(5)) {
            case 0 -> settings.withTimeLimit(0);
            case 1, 2 -> settings.withIterationLimit(calls.get());
            default -> settings.withListener(progress -> calls.getAndDecrement() > 0);
        };
    }

    private static void assertWithin(DenseQp qp, Solution solution, int constraints) {
        double[] x = solution.x();
        for (int k = 0; k < constraints; k++) {
            double value = qp.value(k, x);
            double slack = k < qp.n && !solution.status().isOptimum() ? 0 : 1e-7;
            assertTrue(
                    qp.lower[k] - slack <= value && value <= qp.upper[k] + slack,
                    solution.status() + ": constraint " + k + " of " + qp.n + " + " + qp.m + " is at " + value);
        }
    }

    @Test
    void aColdSolveStopsWithinTheBounds() {
        Seeds.check(60, random -> {
            DenseQp qp = draw(random).qp();
            assertWithin(qp, Solves.cold(qp.problem(), limited(random)), qp.n);
        });
    }

    @Test
    void aSolveFromAFeasiblePointStopsAtOne() {
        Seeds.check(60, random -> {
            RandomProblems.Planted planted = draw(random);
            DenseQp qp = planted.qp();
            try (Solver solver = Solver.create(qp.problem(), limited(random))) {
                solver.startFrom(planted.x());
                assertWithin(qp, solver.solve(), qp.n + qp.m);
            }
        });
    }

    @Test
    void aHotSolveWithNewCostsStopsAtAFeasiblePoint() {
        Seeds.check(60, random -> {
            DenseQp qp = draw(random).qp();
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                solver.solve();
                solver.setLinear(RandomProblems.gaussian(random, qp.n, 10));
                solver.setSettings(limited(random));
                assertWithin(qp, solver.solve(), qp.n + qp.m);
            }
        });
    }

    @Test
    void aHotSolveWithMovedBoundsStopsWithinThem() {
        Seeds.check(60, random -> {
            DenseQp qp = draw(random).qp();
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                solver.solve();
                double[] moves = RandomProblems.gaussian(random, qp.n, 0.1);
                Arrays.setAll(qp.lower, k -> qp.lower[k] + (k < qp.n ? moves[k] : -5));
                Arrays.setAll(qp.upper, k -> qp.upper[k] + (k < qp.n ? moves[k] : 5));
                solver.setProblem(qp.problem());
                solver.setSettings(limited(random));
                assertWithin(qp, solver.solve(), qp.n);
            }
        });
    }
}
