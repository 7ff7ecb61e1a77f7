package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No status is false, in any units, cold or hot. */
class TruthTest {
    private static Units otherUnits(Random random, Known known) {
        Units units = Units.random(random, known.qp());
        return units.suit(known.qp()) ? units : Units.own(known.qp());
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void everyFamilyIsSolved(Family family) {
        assertSolved(family, Solves.DEFAULT);
        assertSolved(family, Solves.GENERAL);
    }

    private static void assertSolved(Family family, Settings settings) {
        Seeds.check(100, random -> {
            Known known = family.draw(random);
            Units units = otherUnits(random, known);
            Problem converted = units.applyTo(known.qp()).problem();
            try (Solver solver = Solver.create(known.qp().problem(), settings)) {
                known.assertAnswered(solver.solve(), Units.own(known.qp()));
                solver.setProblem(converted);
                known.assertAnswered(solver.solve(), units);
            }
            known.assertAnswered(Solves.cold(converted, settings), units);
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void noRouteClaimsWhatIsFalse(Settings settings) {
        int[] answered = {0};
        Seeds.check(100, random -> {
            Known known = Family.values()[random.nextInt(Family.values().length)].draw(random);
            Units units = otherUnits(random, known);
            Solution solution = Solves.cold(units.applyTo(known.qp()).problem(), Solves.varied(random, settings));
            if (solution.status() != Status.NUMERICAL_FAILURE) {
                known.assertAnswered(solution, units);
                answered[0]++;
            }
        });
        assertTrue(answered[0] >= 97, "answered " + answered[0]);
    }

    /** An interior point may lie far out along a ray, and so may its multipliers where rows are dependent. */
    @ParameterizedTest
    @EnumSource(names = {"UNBOUNDED", "SMALL_FAULTY_BLOCK", "SEMIDEFINITE", "LONG_SHALLOW_VALLEY"})
    void theInteriorMethodLeavesNothingFarOut(Family family) {
        Seeds.check(600, random -> {
            Known known = family.draw(random);
            Units units = otherUnits(random, known);
            try (Solver solver =
                    Solver.create(known.qp().problem(), Solves.DEFAULT.withCrash(Settings.Crash.INTERIOR))) {
                known.assertAnswered(solver.solve(), Units.own(known.qp()));
                solver.setProblem(units.applyTo(known.qp()).problem());
                known.assertAnswered(solver.solve(), units);
            }
        });
    }

    @Test
    void theMultiplierOfADependentRowHidesNoSlope() {
        DenseQp qp = new DenseQp(3, 2);
        qp.h[0][0] = 1;
        qp.c[0] = -4;
        qp.c[1] = 0x1p-28 + 0x1p-54;
        qp.c[2] = -5 * 0x1p-30;
        qp.a[0] = new double[] {0, 8, -10};
        qp.a[1] = new double[] {0, 12, -15};
        qp.bound(1, -INF, 3 * 0x1p-32);
        qp.bound(3, -INF, 0x1p-28);
        qp.bound(4, 3 * 0x1p-29, 3 * 0x1p-29);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            solver.startFrom(new double[] {4, 0x1p-31, 0}, new double[] {-3e10, 2e10}, new double[3]);
            assertEquals(Status.UNBOUNDED, solver.solve().status());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-10, 1e10})
    void aHotSolveFollowsRowsThatChangeTheirSize(double factor) {
        Seeds.check(100, random -> {
            Known known = Family.DEFINITE.draw(random);
            DenseQp qp = known.qp();
            Units units = new Units(1, DenseQp.filled(qp.m, factor), DenseQp.filled(qp.n, 1));
            DenseQp before = qp.grown(0, 0);
            Arrays.setAll(before.c, j -> random.nextInt(-9, 10));
            try (Solver solver = Solver.create(before.problem(), Solves.eitherMethod(random))) {
                solver.solve();
                solver.setProblem(units.applyTo(qp).problem());
                known.assertAnswered(solver.solve(), units);
            }
        });
    }

    @Test
    void aStartFarOutOnALevelRayIsNotKept() {
        Seeds.check(100, random -> {
            Known known = Family.SEMIDEFINITE.draw(random);
            try (Solver solver = Solver.create(known.qp().problem(), Solves.DEFAULT)) {
                solver.startFrom(random.doubles(known.qp().n, -1e18, 1e18).toArray());
                known.assertAnswered(solver.solve(), Units.own(known.qp()));
            }
        });
    }

    /** The piece of a spline that lasts a millisecond has coefficients from 1 to 1e21. */
    @Test
    void aTrajectoryInMillisecondsHasTheCostOfOneInSeconds() {
        double cost = Solves.cold(leastSnap(1).problem(), Solves.DEFAULT).objective();
        Solution fast = Solves.cold(leastSnap(1e-3).problem(), Solves.DEFAULT);
        assertEquals(100800, cost, 1e-6);
        assertEquals(Status.OPTIMAL, fast.status());
        assertEquals(1, fast.objective() / (cost * 1e21), 1e-8);
    }

    /** A polynomial of degree 7 from rest at 0 to rest at 1, with the integral of its fourth derivative squared. */
    private static DenseQp leastSnap(double duration) {
        DenseQp qp = new DenseQp(8, 8);
        for (int j = 0; j < 8; j++) {
            for (int order = 0; order < 4 && order <= j; order++) {
                qp.a[order][j] = order == j ? falling(j, order) : 0;
                qp.a[4 + order][j] = falling(j, order) * Math.pow(duration, j - order);
            }
            for (int i = 4; i < 8 && j >= 4; i++) {
                qp.h[i][j] = 2 * (falling(i, 4) * falling(j, 4)) * Math.pow(duration, i + j - 7) / (i + j - 7);
            }
            qp.bound(8 + j, j == 4 ? 1 : 0, j == 4 ? 1 : 0);
        }
        return qp;
    }

    private static double falling(int from, int count) {
        return count == 0 ? 1 : from * falling(from - 1, count - 1);
    }

    @Test
    void aTinyBudgetIsSpreadLikeAWholeOne() {
        Seeds.check(30, random -> {
            DenseQp qp = new DenseQp(12, 1);
            for (int j = 0; j < 2 * qp.n; j++) {
                double[] returns = random.doubles(qp.n, -0.01, 0.02).toArray();
                qp.addToHessian(1, returns, returns);
            }
            Arrays.fill(qp.a[0], 1);
            double[][] shares = new double[2][];
            for (int run = 0; run < 2; run++) {
                double budget = run == 0 ? 1 : 1e-12;
                Arrays.fill(qp.lower, 0);
                Arrays.fill(qp.upper, budget);
                qp.lower[qp.n] = budget;
                double[] x = Solves.cold(qp.problem(), Solves.DEFAULT).x();
                shares[run] = Arrays.stream(x).map(amount -> amount / budget).toArray();
            }
            assertArrayEquals(shares[0], shares[1], 1e-9);
        });
    }

    @Test
    void theObjectiveIsFreeOfCancellation() {
        DenseQp qp = new DenseQp(2, 0);
        qp.addToHessian(1, new double[] {1, -1}, new double[] {1, -1});
        qp.bound(0, 1e8 + 0.1, INF);
        qp.bound(1, -INF, 1e8 - 0.3);
        BigDecimal distance = new BigDecimal(qp.lower[0]).subtract(new BigDecimal(qp.upper[1]));
        double exact = distance.pow(2).doubleValue() / 2;
        assertEquals(exact, Solves.cold(qp.problem(), Solves.DEFAULT).objective(), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void aBarelyConvexHessianGivesAGlobalOptimumOnlyWithinNearBounds(double reach) {
        DenseQp qp = new DenseQp(2, 0);
        qp.h[0] = new double[] {1, 1};
        qp.h[1] = new double[] {1, 1 - 1e-11};
        Arrays.fill(qp.c, -1);
        qp.bound(0, -reach, reach);
        qp.bound(1, -reach, reach);
        assertEquals(
                reach == 1 ? Status.OPTIMAL : Status.LOCAL_OPTIMUM,
                Solves.cold(qp.problem(), Solves.DEFAULT).status());
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3e-17, -1e-13})
    void theBoundOfAnEmptyRowIsZeroOnlyIfItIsRoundingError(double bound) {
        DenseQp qp = new DenseQp(1, 2);
        qp.h[0][0] = 1;
        qp.a[1][0] = 1;
        qp.bound(1, -INF, bound);
        qp.bound(2, 0.1, INF);
        assertEquals(
                bound < -1e-15 ? Status.INFEASIBLE : Status.OPTIMAL,
                Solves.cold(qp.problem(), Solves.DEFAULT).status());
    }

    /** Here rounding in A'y, times the bounds, would outweigh the contradiction. */
    @Test
    void aCertificateBesideHugeBoundsIsExact() {
        DenseQp qp = new DenseQp(2, 3);
        qp.a[0] = new double[] {3, 7};
        qp.a[1] = new double[] {-11, 1};
        qp.a[2] = new double[] {-24, 24};
        qp.bound(0, -1e19, 1e19);
        qp.bound(1, -1e19, 1e19);
        qp.bound(2, 1, INF);
        qp.bound(3, 1, INF);
        qp.bound(4, -INF, 5);
        Solution solution = Solves.cold(qp.problem(), Solves.DEFAULT);
        assertEquals(Status.INFEASIBLE, solution.status());
        Optimality.assertFarkas(qp.problem(), solution.y());
    }
}
