package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qpblu.control.Termination;
import org.qpblu.data.UserData;
import org.qpblu.solve.Session;
import org.qpblu.tree.BranchAndBound;

/** Branch and bound, against enumeration. */
class IntegerTest {
    @Test
    void itAgreesWithEnumerationInAnyUnitsColdAndHot() {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        Seeds.check(2000, random -> {
            MixedProblem mixed = MixedProblem.random(random);
            double least = mixed.least();
            Units units = mixed.otherUnits(random);
            try (Solver solver = Solver.create(mixed.problem(Units.own(mixed.qp())), Solves.eitherMethod(random))) {
                assertAnswered(mixed, least, solver.solve(), Units.own(mixed.qp()));
                solver.setProblem(mixed.problem(units));
                assertAnswered(mixed, least, solver.solve(), units);
                seen.add(solver.solution().status());
            }
        });
        assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), seen);
    }

    /** The right-hand side of a cut of this row cancels to -3e-16, which would exclude the origin. */
    @Test
    void roundingInACutLosesNoPoint() {
        DenseQp qp = new DenseQp(4, 1);
        qp.a[0] = new double[] {-2, 6, -3, 3};
        qp.bound(4, 0, 0);
        qp.bound(2, -1, 0);
        Domain[] domains = {Domain.BINARY, Domain.BINARY, Domain.INTEGER, Domain.BINARY};
        Seeds.check(200, random -> {
            Arrays.setAll(qp.c, j -> random.nextInt(-9, 10));
            IntStream.of(0, 1, 3).forEach(j -> qp.bound(j, 0, 1));
            MixedProblem mixed = new MixedProblem(qp, domains);
            assertAnswered(
                    mixed, mixed.least(), Solves.cold(mixed.problem(Units.own(qp)), Solves.DEFAULT), Units.own(qp));
        });
    }

    private static void assertAnswered(MixedProblem mixed, double least, Solution solution, Units units) {
        assertEquals(
                least == INF ? Status.INFEASIBLE : least == -INF ? Status.UNBOUNDED : Status.OPTIMAL,
                solution.status());
        double factor = mixed.qp().sense() / units.objective();
        assertEquals(least, factor * solution.bound(), Double.isFinite(least) ? 1e-6 * Math.abs(least) + 1e-8 : 0);
        assertTrue(least == INF || mixed.admits(units.ownPoint(solution.x())), "the point is not feasible");
        if (Double.isFinite(least)) {
            assertEquals(least, factor * solution.objective(), 1e-6 * Math.abs(least) + 1e-8);
            assertTrue(factor * solution.bound() <= least + 1e-8 * (1 + Math.abs(least)), "the bound is too high");
        }
    }

    /** Units that must meet a demand in each period, with a least output and a cost for being on. */
    private static MixedProblem commitment(Random random, int units, int periods) {
        int count = units * periods;
        DenseQp qp = new DenseQp(2 * count, periods + 2 * count);
        Domain[] domains = new Domain[qp.n];
        for (int k = 0; k < count; k++) {
            domains[k] = Domain.CONTINUOUS;
            domains[count + k] = Domain.BINARY;
            qp.bound(k, 0, INF);
            qp.bound(count + k, 0, 1);
            qp.h[k][k] = random.nextDouble(0.1, 3);
            qp.c[k] = random.nextDouble(5, 9);
            qp.c[count + k] = random.nextDouble(2, 12);
            qp.a[k / units][k] = 1;
            for (int side = 0; side < 2; side++) {
                qp.a[periods + 2 * k + side][k] = 1;
                qp.a[periods + 2 * k + side][count + k] = -random.nextDouble(0.3, 2) - 2 * side;
                qp.bound(qp.n + periods + 2 * k + side, side == 0 ? 0 : -INF, side == 0 ? INF : 0);
            }
        }
        for (int t = 0; t < periods; t++) {
            double demand = random.nextDouble(0.7, 2.2) * units;
            qp.bound(qp.n + t, demand, random.nextBoolean() ? demand : INF);
        }
        return new MixedProblem(qp, domains);
    }

    @Test
    void thePerspectiveAndTheCutsLoseNoPoint() {
        Seeds.check(150, random -> {
            MixedProblem mixed = commitment(random, random.nextInt(3, 5), random.nextInt(1, 3));
            Units units = mixed.otherUnits(random);
            assertAnswered(mixed, mixed.least(), Solves.cold(mixed.problem(units), Solves.DEFAULT), units);
        });
    }

    @Test
    void theyLeaveFewNodesOfAnOnOffProblem() {
        MixedProblem mixed = commitment(Seeds.random(1), 8, 6);
        Solution solution = Solves.cold(mixed.problem(Units.own(mixed.qp())), Solves.DEFAULT);
        assertEquals(Status.OPTIMAL, solution.status());
        assertTrue(solution.statistics().nodes() < 100, solution.statistics().nodes() + " nodes");
    }

    /** The point of a skew lattice that is nearest to a target. */
    private static Problem lattice(long seed, int n) {
        Random random = Seeds.random(seed);
        DenseQp qp = new DenseQp(n, 0);
        for (int row = 0; row < n + 2; row++) {
            double[] factor = RandomProblems.gaussian(random, n, 1);
            qp.addToHessian(1, factor, factor);
        }
        double[] pull = qp.hessianTimes(RandomProblems.gaussian(random, n, 3));
        Arrays.setAll(qp.c, j -> -pull[j]);
        return qp.problem().toBuilder()
                .domain(Domain.INTEGER, DenseQp.indices(n))
                .build();
    }

    @Test
    void atAnyLimitTheBoundAndThePointEncloseTheOptimum() {
        Problem problem = lattice(1, 16);
        Solution best = Solves.cold(problem, Solves.DEFAULT);
        Solves.assertSameBits(best, Solves.cold(problem, Solves.DEFAULT));
        int withPoint = 0;
        for (long limit = 0; limit < best.statistics().iterations(); limit += 1 + limit / 3) {
            Solution stopped = Solves.cold(problem, Solves.DEFAULT.withIterationLimit(limit));
            assertEquals(Status.ITERATION_LIMIT, stopped.status());
            assertTrue(stopped.bound() <= best.objective() && best.objective() <= stopped.objective() + 1e-9);
            if (stopped.objective() < INF) {
                assertArrayEquals(Arrays.stream(stopped.x()).map(Math::rint).toArray(), stopped.x());
                withPoint++;
            }
        }
        assertTrue(withPoint > 0);
    }

    @Test
    void aListenerSeesTheGapCloseAndMayCancel() {
        List<double[]> seen = new ArrayList<>();
        Solution solution = Solves.cold(lattice(2, 16), Solves.DEFAULT.withListener(progress -> {
            seen.add(new double[] {progress.bound(), progress.objective()});
            return progress.nodes() < 60;
        }));
        assertEquals(Status.CANCELLED, solution.status());
        assertEquals(60, solution.statistics().nodes());
        for (int k = 1; k < seen.size(); k++) {
            assertTrue(seen.get(k)[0] >= seen.get(k - 1)[0] && seen.get(k)[1] <= seen.get(k - 1)[1]);
        }
        assertTrue(solution.bound() > -INF && solution.objective() < INF);
    }

    @Test
    void aWiderGapEndsSooner() {
        Problem problem = lattice(3, 18);
        Solution exact = Solves.cold(problem, Solves.DEFAULT.withGap(0));
        Solution rough = Solves.cold(problem, Solves.DEFAULT.withGap(0.01));
        assertEquals(Status.OPTIMAL, rough.status());
        assertTrue(rough.statistics().nodes() < exact.statistics().nodes());
        assertTrue(rough.bound() <= exact.objective());
        assertEquals(rough.objective(), rough.bound(), 0.01 * Math.abs(rough.objective()));
    }

    @Test
    void withNoMemoryTheSearchGoesDepthFirst() {
        Problem problem = lattice(4, 14);
        UserData data = ProblemConversion.of(problem);
        try (Session session = new Session(data, SessionConversion.options(Solves.DEFAULT))) {
            session.useOnly(new BranchAndBound(session.view(), session.counter(), session.limits(), 0));
            assertEquals(Termination.DONE, session.solve());
            assertEquals(
                    Solves.cold(problem, Solves.DEFAULT).objective(),
                    session.method().objective(),
                    1e-4);
        }
    }

    @Test
    void aSecondSolveHasTheLastPointFromTheStart() {
        Problem problem = lattice(5, 16);
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            Solution first = solver.solve();
            solver.setOffset(1);
            solver.setSettings(Solves.DEFAULT.withListener(progress -> progress.nodes() == 0));
            Solution second = solver.solve();
            assertEquals(Status.CANCELLED, second.status());
            assertArrayEquals(first.x(), second.x());
        }
    }

    @Test
    void aRayThroughIntegersNeedsAnIntegerPoint() {
        DenseQp qp = new DenseQp(3, 1);
        qp.c[0] = -1;
        qp.a[0] = new double[] {2, -4, 1};
        qp.bound(3, 1, 1);
        for (double most : new double[] {0, 1}) {
            qp.bound(2, 0, most);
            Problem problem =
                    qp.problem().toBuilder().domain(Domain.INTEGER, 0, 1, 2).build();
            Solution solution = Solves.cold(problem, Solves.DEFAULT);
            assertEquals(most == 0 ? Status.INFEASIBLE : Status.UNBOUNDED, solution.status());
            assertTrue(most == 0 || solution.x()[2] == 1);
            assertEquals(
                    List.of(), Explanation.of(problem, solution, Solves.DEFAULT).conflict());
        }
    }

    @Test
    void anInfeasibleRelaxationHasItsCertificate() {
        DenseQp qp = new DenseQp(1, 1);
        qp.a[0][0] = 1;
        qp.bound(1, 2, INF);
        Problem problem = qp.problem().toBuilder().domain(Domain.BINARY, 0).build();
        Solution solution = Solves.cold(problem, Solves.DEFAULT);
        Optimality.assertFarkas(problem, solution.y());
        assertEquals(
                2, Explanation.of(problem, solution, Solves.DEFAULT).conflict().size());
    }

    @Test
    void softRowsAndUpdatesOfTheHessianCount() {
        DenseQp qp = new DenseQp(2, 1);
        qp.c[0] = -7.4;
        qp.c[1] = -1;
        qp.bound(1, 2, 3);
        qp.a[0][0] = 1;
        qp.bound(2, -INF, 1.5);
        Problem problem = qp.problem().toBuilder()
                .domain(Domain.INTEGER, 0)
                .domain(Domain.SEMI_CONTINUOUS, 1)
                .build();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.updateHessian(1, new double[] {1, 0});
            solver.updateHessian(2, new double[] {0, 1});
            assertArrayEquals(new double[] {1, 0}, solver.solve().x());
            solver.setSoftRows(new double[] {1}, new double[] {1});
            assertArrayEquals(new double[] {4, 0}, solver.solve().x());
            solver.removeVariables(0);
            assertEquals(Domain.SEMI_CONTINUOUS, solver.problem().domain(0));
        }
    }

    @Test
    void whatIsNotConvexIsRefusedAndTheSolverGoesOn() {
        DenseQp qp = new DenseQp(1, 0);
        qp.h[0][0] = -1;
        qp.bound(0, 0, 3);
        try (Solver solver =
                Solver.create(qp.problem().toBuilder().domain(Domain.INTEGER, 0).build(), Solves.DEFAULT)) {
            assertTrue(assertThrows(IllegalArgumentException.class, solver::solve)
                    .getMessage()
                    .contains("not convex"));
            solver.setBounds(new double[] {2}, new double[] {3});
            assertEquals(-4.5, solver.solve().objective());
            assertThrows(IllegalStateException.class, solver::sensitivity);
            solver.setProblem(qp.problem());
            assertTrue(solver.problem().isContinuous());
            assertFalse(solver.solve().bound() < INF);
        }
    }
}
