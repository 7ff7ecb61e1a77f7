package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.SolutionPath.Breakpoint;

class SolutionPathTest {
    private static final double END = 4;

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void degeneratePathsAgreeWithPointwiseSolves(Settings settings) {
        Set<Status> ends = EnumSet.noneOf(Status.class);
        Seeds.check(120, random -> {
            DenseQp qp = RandomProblems.planted(random, random.nextInt(8) == 0 ? 30 : 8)
                    .qp();
            Line line = Line.ofVectors(random, random.nextInt(4) == 0 ? qp.mirrored() : qp);
            ends.add(checkPath(line, Solves.varied(random, settings)));
        });
        assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), ends);
    }

    private static Status checkPath(Line line, Settings settings) {
        try (Solver solver = Solver.create(line.start().problem(), settings)) {
            SolutionPath path = solver.path(line.vectors(), END);
            List<Breakpoint> points = path.breakpoints();
            assertEquals(0, points.get(0).t());
            for (int k = 0; k < points.size(); k++) {
                Optimality.assertOptimal(
                        line.at(points.get(k).t()).problem(), points.get(k).solution());
                if (k > 0) {
                    checkPiece(line, path, points.get(k - 1), points.get(k));
                }
            }
            checkEnd(line, path, points.get(points.size() - 1));
            Optimality.assertOptimal(
                    line.start().problem(),
                    solver.solve(),
                    points.get(0).solution().objective());
            return path.status();
        }
    }

    private static void checkPiece(Line line, SolutionPath path, Breakpoint from, Breakpoint to) {
        assertTrue(from.t() <= to.t());
        double t = (from.t() + to.t()) / 2;
        DenseQp qp = line.at(t);
        Function<Function<Solution, double[]>, double[]> mean = part -> {
            double[] first = part.apply(from.solution());
            double[] second = part.apply(to.solution());
            return IntStream.range(0, first.length)
                    .mapToDouble(k -> (first[k] + second[k]) / 2)
                    .toArray();
        };
        if (to.t() - from.t() > 1e-9) {
            Optimality.assertStationary(qp.problem(), path.x(t), mean.apply(Solution::y), mean.apply(Solution::z));
            Optimality.assertOptimal(qp.problem(), Solves.cold(qp.problem(), Solves.DEFAULT), qp.objective(path.x(t)));
        }
    }

    private static void checkEnd(Line line, SolutionPath path, Breakpoint last) {
        if (path.status() == Status.OPTIMAL) {
            assertEquals(END, last.t());
            return;
        }
        DenseQp beyond = line.at(last.t() + 1e-4);
        boolean crossed = IntStream.range(0, beyond.lower.length).anyMatch(k -> beyond.lower[k] > beyond.upper[k]);
        if (path.status() == Status.INFEASIBLE) {
            if (!crossed) {
                Optimality.assertFarkas(beyond.problem(), path.certificate());
            }
            return;
        }
        assertEquals(Status.UNBOUNDED, path.status());
        DenseQp tilted = line.at(last.t());
        System.arraycopy(beyond.c, 0, tilted.c, 0, beyond.n);
        Optimality.assertRay(tilted.problem(), last.solution().x(), path.certificate());
    }

    @Test
    void elasticRowsAndHessianUpdatesAreFollowed() {
        Seeds.check(80, random -> {
            DenseQp qp = RandomProblems.planted(random, 6, 5, Shape.DEFINITE).qp();
            Line line = Line.ofVectors(random, qp);
            double[] term = RandomProblems.integers(random, qp.n, 4);
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
                solver.setElastic(DenseQp.filled(qp.m, 2));
                solver.updateHessian(1, term);
                SolutionPath path = solver.path(line.vectors(), END);
                assertTrue(path.status() == Status.OPTIMAL || path.certificate().length == 0);
                assertFalse(path.status() == Status.NUMERICAL_FAILURE);
                double t = random.nextDouble()
                        * path.breakpoints().get(path.breakpoints().size() - 1).t();
                solver.setProblem(line.at(t).problem());
                solver.updateHessian(1, term);
                assertArrayEquals(solver.solve().x(), path.x(t), 1e-8);
            }
        });
    }

    /** Minimizes x^2 / 2 - t x + (2 - t) w over the unit square: x = min(t, 1), and w jumps from 0 to 1 at t = 2. */
    private static DenseQp square() {
        DenseQp qp = new DenseQp(2, 0);
        qp.h[0][0] = 1;
        qp.c[1] = 2;
        qp.bound(0, 0, 1);
        qp.bound(1, 0, 1);
        return qp;
    }

    private static SolutionPath trace(DenseQp qp, Settings settings) {
        try (Solver solver = Solver.create(qp.problem(), settings)) {
            return solver.path(Perturbation.none().withLinear(new double[] {-1, -1}), END);
        }
    }

    private static List<Double> times(SolutionPath path) {
        return path.breakpoints().stream().map(Breakpoint::t).toList();
    }

    @Test
    void aJumpIsTwoBreakpoints() {
        SolutionPath path = trace(square(), Solves.DEFAULT);
        assertEquals(List.of(0.0, 1.0, 2.0, 2.0, END), times(path));
        assertArrayEquals(new double[] {0.25, 0}, path.x(0.25));
        assertArrayEquals(new double[] {1, 1}, path.x(2));
        assertThrows(IllegalArgumentException.class, () -> path.x(5));
    }

    @Test
    void aPathEndsWhereTheProblemBecomesUnbounded() {
        DenseQp qp = square();
        qp.upper[1] = INF;
        SolutionPath path = trace(qp, Solves.DEFAULT);
        assertEquals(Status.UNBOUNDED, path.status());
        assertEquals(List.of(0.0, 1.0, 2.0), times(path));
        assertArrayEquals(new double[] {0, 1}, path.certificate(), 0);
        qp.c[1] = -1;
        assertEquals(List.of(), trace(qp, Solves.DEFAULT).breakpoints());
    }

    @Test
    void theLimitsCoverThePath() {
        DenseQp qp = new DenseQp(20, 0);
        for (int j = 0; j < qp.n; j++) {
            qp.h[j][j] = 1;
            qp.bound(j, -1, 1 + j);
        }
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            solver.solve();
            solver.setSettings(Solves.DEFAULT.withIterationLimit(5));
            SolutionPath path = solver.path(Perturbation.none().withLinear(DenseQp.filled(qp.n, -1)), 100);
            assertEquals(Status.ITERATION_LIMIT, path.status());
            assertEquals(List.of(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0), times(path));
            assertArrayEquals(qp.c, solver.problem().linear());
        }
    }

    @Test
    void whatCannotBeFollowedIsRefused() {
        DenseQp qp = square();
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            Perturbation none = Perturbation.none();
            for (Perturbation bad : Arrays.asList(
                    none.withHessian(qp.hessian()),
                    none.withLinear(new double[3]),
                    none.withLinear(new double[] {0, Double.NaN}),
                    none.withLinear(new double[] {0, Double.MAX_VALUE}))) {
                assertThrows(IllegalArgumentException.class, () -> solver.path(bad, END));
            }
            assertThrows(IllegalArgumentException.class, () -> solver.path(none, INF));
        }
        qp.h[0][0] = -1;
        assertThrows(IllegalStateException.class, () -> trace(qp, Solves.DEFAULT));
    }
}
