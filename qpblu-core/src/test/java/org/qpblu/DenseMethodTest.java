package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.Solution.Reuse;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.solve.DenseMethod;
import org.qpblu.solve.Session;

/** The dense method against independent answers, and each feature of a solve that it serves itself. */
class DenseMethodTest {
    /** A dense H, and a box and rows that cut off the unconstrained minimizer but not the origin. */
    static DenseQp boxed(Random random, int n, int m) {
        DenseQp qp = new DenseQp(n, m);
        for (int j = 0; j < n; j++) {
            double[] factor = RandomProblems.gaussian(random, n, 1);
            qp.addToHessian(1.0 / n, factor, factor);
            qp.h[j][j] += 0.1;
            qp.c[j] = 2 * random.nextGaussian();
        }
        Arrays.setAll(qp.a, i -> RandomProblems.gaussian(random, n, 1));
        Arrays.fill(qp.lower, -1);
        Arrays.fill(qp.upper, 1);
        return qp;
    }

    static Session open(UserData data, Settings settings) {
        return SessionConversion.open(data, settings, null);
    }

    private static Solution solveDensely(Session session) {
        session.solve();
        assertInstanceOf(DenseMethod.class, session.method());
        return new Solution(session);
    }

    private static Solution solveDensely(DenseQp qp, Settings settings) {
        try (Session session = open(ProblemConversion.of(qp.problem()), settings)) {
            return solveDensely(session);
        }
    }

    @Test
    void tinyProblemsAgreeWithEnumeration() {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        Seeds.check(1000, random -> {
            DenseQp qp =
                    RandomProblems.arbitrary(random, random.nextInt(1, 5), random.nextInt(6), Shape.DEFINITE, false);
            OptionalDouble optimum = Enumeration.optimum(qp);
            try (Session session = open(ProblemConversion.of(qp.problem()), Solves.DEFAULT)) {
                session.solve();
                Solution solution = new Solution(session);
                if (optimum.isPresent()) {
                    Optimality.assertOptimal(qp.problem(), solution, optimum.getAsDouble());
                } else {
                    assertEquals(Status.INFEASIBLE, solution.status());
                    Optimality.assertFarkas(qp.problem(), solution.y());
                }
                if (session.method() instanceof DenseMethod) {
                    seen.add(solution.status());
                }
            }
        });
        assertEquals(Set.of(Status.OPTIMAL, Status.INFEASIBLE), seen);
    }

    @Test
    void degenerateProblemsSeldomNeedTheGeneralMethod() {
        int[] counts = new int[2];
        Seeds.check(500, random -> {
            int n = random.nextInt(2, 40);
            Planted planted = RandomProblems.planted(random, n, random.nextInt(2 * n), Shape.DEFINITE);
            try (Session session = open(ProblemConversion.of(planted.qp().problem()), Solves.DEFAULT)) {
                session.solve();
                Solution solution = new Solution(session);
                Optimality.assertOptimal(planted.qp().problem(), solution, planted.objective());
                assertArrayEquals(planted.x(), solution.x(), 1e-8);
                counts[session.method() instanceof DenseMethod ? 0 : 1]++;
            }
        });
        assertTrue(counts[1] <= counts[0] / 20, Arrays.toString(counts));
    }

    /** The long series turn over the kept columns of G many times. */
    @Test
    void hotSolvesAgreeWithTheGeneralMethod() {
        Seeds.check(20, random -> {
            DenseQp qp = boxed(random, random.nextInt(1, 30), random.nextInt(120));
            UserData data = ProblemConversion.of(qp.problem());
            try (Session session = open(data, Solves.DEFAULT)) {
                for (int step = 0; step < 30; step++) {
                    Solution solution = solveDensely(session);
                    Solution general = Solves.cold(qp.problem(), Solves.GENERAL);
                    assertArrayEquals(general.x(), solution.x(), 1e-9);
                    Optimality.assertOptimal(qp.problem(), solution, general.objective());
                    assertEquals(step == 0 ? 1 : 0, solution.statistics().factorizations());
                    assertEquals(step == 0 ? Set.of() : EnumSet.allOf(Reuse.class), solution.reused());

                    int k = random.nextInt(qp.n + qp.m);
                    double reach = random.nextBoolean() ? DenseQp.INF : random.nextDouble(0.1, 1);
                    qp.bound(k, -reach, k < qp.n && random.nextInt(4) == 0 ? 0 : reach);
                    Arrays.setAll(qp.c, j -> random.nextInt(3) == 0 ? 2 * random.nextGaussian() : qp.c[j]);
                    qp.problem().copyVectors(data.cost, data.lower, data.upper);
                    session.notice(Change.COST);
                    session.notice(Change.BOUNDS);
                }
            }
        });
    }

    @Test
    void unitsThatArePowersOfTwoChangeNoDigit() {
        Seeds.check(50, random -> {
            DenseQp qp = boxed(random, 12, 15);
            double[] variables = random.ints(qp.n, -15, 15)
                    .mapToDouble(e -> Math.scalb(1.0, e))
                    .toArray();
            double[] rows = random.ints(qp.m, -15, 15)
                    .mapToDouble(e -> Math.scalb(1.0, e))
                    .toArray();
            double[] own = solveDensely(qp, Solves.DEFAULT).x();
            double[] other = solveDensely(new Units(0x1p-20, rows, variables).applyTo(qp), Solves.DEFAULT)
                    .x();
            for (int j = 0; j < qp.n; j++) {
                assertEquals(
                        Math.scalb(own[j], -Math.getExponent(own[j])),
                        Math.scalb(other[j], -Math.getExponent(other[j])));
            }
        });
    }

    /** The unconstrained minimizer is at 1e9, and its rounding error must be refined away. */
    @Test
    void aFarUnconstrainedMinimizerCostsNoAccuracy() {
        Seeds.check(50, random -> {
            DenseQp qp = boxed(random, 10, 10);
            Arrays.setAll(qp.c, j -> 1e9 * qp.c[j]);
            assertArrayEquals(
                    Solves.cold(qp.problem(), Solves.GENERAL).x(),
                    solveDensely(qp, Solves.DEFAULT).x(),
                    1e-12);
        });
    }

    @Test
    void aRowThatBeginsToBindIsNoticed() {
        DenseQp qp = boxed(Seeds.random(7), 6, 4);
        Arrays.setAll(qp.c, j -> 1e-3 * qp.c[j]);
        UserData data = ProblemConversion.of(qp.problem());
        try (Session session = open(data, Solves.DEFAULT)) {
            Solution free = solveDensely(session);
            assertArrayEquals(new double[qp.m], free.y());
            qp.upper[qp.n] = qp.value(qp.n, free.x()) - 1e-3;
            data.upper[qp.n] = qp.upper[qp.n];
            session.notice(Change.BOUNDS);
            Solution held = solveDensely(session);
            Optimality.assertOptimal(qp.problem(), held);
            assertTrue(held.y()[0] < 0);
        }
    }

    @Test
    void aRowWithOneEntryIsMetExactly() {
        Seeds.check(50, random -> {
            DenseQp qp = boxed(random, 8, 3);
            qp.a[0] = new double[qp.n];
            qp.a[0][2] = 3;
            qp.bound(qp.n, 0, 0);
            assertEquals(0, solveDensely(qp, Solves.DEFAULT).x()[2]);
        });
    }

    @Test
    void everyKindOfStartAtTheOptimumNeedsNoIteration() {
        Seeds.check(50, random -> {
            Problem problem = boxed(random, 15, 10).problem();
            Solution optimum = Solves.cold(problem, Solves.GENERAL);
            for (int kind = 0; kind < 3; kind++) {
                try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
                    switch (kind) {
                        case 0 -> solver.startFrom(optimum.workingSet());
                        case 1 -> solver.startFrom(optimum.x());
                        default -> solver.startFrom(optimum.x(), optimum.y(), optimum.z());
                    }
                    Solution solution = solver.solve();
                    assertEquals(0, solution.statistics().iterations());
                    assertEquals(optimum.workingSet(), solution.workingSet());
                    assertEquals(Set.of(Reuse.WORKING_SET), solution.reused());
                }
            }
        });
    }

    @Test
    void solvesOfOneIterationEachReachTheOptimum() {
        DenseQp qp = boxed(Seeds.random(1), 20, 20);
        Solution whole = solveDensely(qp, Solves.DEFAULT);
        try (Session session = open(ProblemConversion.of(qp.problem()), Solves.DEFAULT.withIterationLimit(1))) {
            for (int solve = 1; solve < whole.statistics().iterations(); solve++) {
                Solution part = solveDensely(session);
                assertEquals(Status.ITERATION_LIMIT, part.status());
                assertTrue(Arrays.stream(part.x()).allMatch(x -> Math.abs(x) <= 1));
            }
            assertArrayEquals(whole.x(), solveDensely(session).x(), 1e-12);
        }
    }

    @Test
    void aLimitKeepsAFeasibleStart() {
        DenseQp qp = boxed(Seeds.random(2), 20, 20);
        for (Settings limited : List.of(Solves.DEFAULT.withTimeLimit(0), Solves.DEFAULT.withIterationLimit(2))) {
            try (Solver solver = Solver.create(qp.problem(), limited)) {
                solver.startFrom(new double[qp.n]);
                Solution stopped = solver.solve();
                assertEquals(limited.timeLimit() == 0 ? Status.TIME_LIMIT : Status.ITERATION_LIMIT, stopped.status());
                assertArrayEquals(new double[qp.n], stopped.x());
                assertFalse(stopped.isProvenStrict());
            }
        }
    }

    @Test
    void anInterruptCancels() {
        DenseQp qp = boxed(Seeds.random(3), 5, 5);
        Thread.currentThread().interrupt();
        try {
            assertEquals(Status.CANCELLED, solveDensely(qp, Solves.DEFAULT).status());
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aListenerSeesTheObjectiveRiseAndChangesNothing() {
        DenseQp qp = boxed(Seeds.random(4), 20, 20);
        List<Double> objectives = new ArrayList<>();
        Solution watched = solveDensely(qp, Solves.DEFAULT.withProfiling(true).withListener(progress -> {
            assertTrue(progress.primalInfeasibility() > 0);
            assertEquals(0, progress.dualInfeasibility() + progress.borders());
            return objectives.add(progress.objective());
        }));
        Solves.assertSameBits(solveDensely(qp, Solves.DEFAULT), watched);
        assertEquals(watched.statistics().iterations(), objectives.size());
        objectives.add(watched.objective());
        assertEquals(objectives.stream().sorted().toList(), objectives);
    }

    @Test
    void aSolveAfterAListenerHasThrownStartsAfresh() {
        DenseQp qp = boxed(Seeds.random(5), 20, 20);
        Settings throwing = Solves.DEFAULT.withListener(progress -> 1 / (3 - progress.iterations()) >= 0);
        try (Solver solver = Solver.create(qp.problem(), throwing)) {
            assertThrows(ArithmeticException.class, solver::solve);
            solver.setSettings(Solves.DEFAULT);
            assertArrayEquals(
                    solveDensely(qp, Solves.DEFAULT).x(), solver.solve().x());
        }
    }

    @Test
    void derivativesAreThoseOfTheGeneralMethodAndLeaveNoTrace() {
        Random random = Seeds.random(6);
        DenseQp qp = boxed(random, 12, 3);
        try (Solver asked = Solver.create(qp.problem(), Solves.DEFAULT);
                Solver unasked = Solver.create(qp.problem(), Solves.DEFAULT);
                Solver general = Solver.create(qp.problem(), Solves.GENERAL)) {
            for (int step = 0; step < 10; step++) {
                double[] c = RandomProblems.gaussian(random, qp.n, 1);
                List.of(asked, unasked, general).forEach(solver -> solver.setLinear(c));
                Solves.assertSameBits(unasked.solve(), asked.solve());
                general.solve();
                assertArrayEquals(
                        general.sensitivity().inverseReducedHessianTimes(c),
                        asked.sensitivity().inverseReducedHessianTimes(c),
                        1e-10);
            }
        }
    }
}
