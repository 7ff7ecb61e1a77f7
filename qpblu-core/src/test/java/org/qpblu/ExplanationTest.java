package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.Explanation.Bound;
import org.qpblu.Explanation.Runaway;
import org.qpblu.Explanation.Violation;

class ExplanationTest {
    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void conflictsAreInfeasibleAndIrreducible(Settings settings) {
        AtomicInteger conflicts = new AtomicInteger();
        Seeds.check(150, random -> {
            int n = random.nextInt(1, 16);
            DenseQp qp = RandomProblems.arbitrary(
                    random, n, random.nextInt(2 * n), RandomProblems.convexShape(random), false);
            Problem problem = qp.problem();
            Solution solution = Solves.cold(problem, settings);
            Explanation explanation = Explanation.of(problem, solution, settings);
            assertEquals(
                    solution.status() == Status.INFEASIBLE,
                    !explanation.conflict().isEmpty());
            assertEquals(
                    solution.status() == Status.UNBOUNDED,
                    !explanation.runaways().isEmpty());
            if (solution.status() == Status.INFEASIBLE) {
                conflicts.incrementAndGet();
                assertTrue(explanation.isIrreducible());
                checkConflict(problem, explanation.conflict());
                checkLeastViolation(qp, explanation);
            }
        });
        assertTrue(conflicts.get() > 10);
    }

    static void checkConflict(Problem problem, List<Bound> conflict) {
        assertEquals(Status.INFEASIBLE, provenStatus(problem, conflict));
        for (Bound member : conflict) {
            List<Bound> rest = new ArrayList<>(conflict);
            rest.remove(member);
            assertEquals(Status.OPTIMAL, provenStatus(problem, rest), member::toString);
        }
    }

    /** Solves for a point within these bounds of the problem alone, and checks the point or the certificate. */
    private static Status provenStatus(Problem problem, List<Bound> bounds) {
        int n = problem.variables();
        double[][] given = {problem.lower(), problem.upper(), problem.rowLower(), problem.rowUpper()};
        double[][] kept = new double[4][];
        Arrays.setAll(kept, kind -> DenseQp.filled(given[kind].length, kind % 2 == 0 ? -INF : INF));
        for (Bound bound : bounds) {
            int kind = (bound.isRow() ? 2 : 0) + (bound.isUpper() ? 1 : 0);
            assertEquals(given[kind][bound.index()], bound.value());
            kept[kind][bound.index()] = bound.value();
        }
        Problem part = Problem.builder(n)
                .bounds(kept[0], kept[1])
                .rows(problem.rowMatrix(), kept[2], kept[3])
                .build();
        Solution solution = Solves.cold(part, Solves.DEFAULT);
        Optimality.assertProved(part, solution);
        return solution.status();
    }

    /** Compares with the linear program that has two slacks in each row. */
    private static void checkLeastViolation(DenseQp qp, Explanation explanation) {
        DenseQp slack = new DenseQp(qp.n + 2 * qp.m, qp.m);
        double[] x = explanation.leastViolation().orElseThrow().x();
        for (int j = 0; j < slack.n; j++) {
            slack.bound(j, j < qp.n ? qp.lower[j] : 0, j < qp.n ? qp.upper[j] : INF);
            slack.c[j] = j < qp.n ? 0 : 1;
            assertTrue(j >= qp.n || (x[j] >= qp.lower[j] - 1e-9 && x[j] <= qp.upper[j] + 1e-9));
        }
        double missed = 0;
        for (int i = 0; i < qp.m; i++) {
            int k = qp.n + i;
            System.arraycopy(qp.a[i], 0, slack.a[i], 0, qp.n);
            slack.a[i][qp.n + 2 * i] = 1;
            slack.a[i][qp.n + 2 * i + 1] = -1;
            slack.bound(slack.n + i, qp.lower[k], qp.upper[k]);
            missed += Math.max(0, Math.max(qp.lower[k] - qp.value(k, x), qp.value(k, x) - qp.upper[k]));
        }
        double least = Solves.cold(slack.problem(), Solves.DEFAULT).objective();
        assertEquals(least, missed, 1e-7);
        assertEquals(least, explanation.leastViolation().orElseThrow().objective(), 1e-7);
        assertEquals(
                least,
                explanation.violations().stream().mapToDouble(Violation::amount).sum(),
                1e-7);
    }

    @Test
    void aLimitLeavesAConflictThatIsNotShownToBeIrreducible() {
        DenseQp qp = new DenseQp(2, 1);
        qp.a[0] = new double[] {1, 1};
        qp.bound(0, 0, 1);
        qp.bound(1, 0, 1);
        qp.bound(2, 3, INF);
        Solution solution = Solves.cold(qp.problem(), Solves.DEFAULT);
        Explanation cut = Explanation.of(qp.problem(), solution, Solves.DEFAULT.withTimeLimit(Double.MIN_NORMAL));
        assertFalse(cut.isIrreducible());
        assertTrue(cut.leastViolation().isEmpty());
        assertEquals(
                "[row r0 >= 3.0, variable x0 <= 1.0, variable x1 <= 1.0]",
                cut.conflict().toString());
    }

    @Test
    void theCertificateOfAnotherProblemIsRefused() {
        DenseQp qp = new DenseQp(2, 1);
        qp.a[0] = new double[] {1, 1};
        qp.bound(0, 0, 1);
        qp.bound(1, 0, 1);
        qp.bound(2, 3, INF);
        Solution infeasible = Solves.cold(qp.problem(), Solves.DEFAULT);
        for (double upper : new double[] {2, INF}) {
            qp.bound(1, 0, upper);
            assertThrows(
                    IllegalArgumentException.class, () -> Explanation.of(qp.problem(), infeasible, Solves.DEFAULT));
        }
    }

    @Test
    void theVariablesThatRunAwayAreNamed() {
        DenseQp qp = new DenseQp(3, 1);
        qp.h[0][0] = 1;
        qp.c[1] = -1;
        qp.a[0] = new double[] {1, 2, 1};
        qp.bound(3, 1, 1);
        Explanation explanation =
                Explanation.of(qp.problem(), Solves.cold(qp.problem(), Solves.DEFAULT), Solves.DEFAULT);
        assertEquals(List.of(new Runaway(2, "x2", -1), new Runaway(1, "x1", 0.5)), explanation.runaways());
    }
}
