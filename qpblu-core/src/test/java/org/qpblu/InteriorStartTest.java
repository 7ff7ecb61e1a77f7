package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.Optimality.assertOptimal;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.Solution.Reuse;

/** Cold solves that the interior method and its sweeps finish, and the presolve before them. */
class InteriorStartTest {
    @Test
    void solvingOnceGivesTheSameBitsWithoutTheFactorsForLater() {
        Seeds.check(20, random -> {
            DenseQp qp = ControlProblem.random(random, 100);
            Solution once = Solver.solveOnce(qp.problem(), Solves.GENERAL);
            try (Solver solver = Solver.create(qp.problem(), Solves.GENERAL)) {
                Solution first = solver.solve();
                assertArrayEquals(first.x(), once.x());
                assertArrayEquals(first.y(), once.y());
                assertEquals(first.isProvenStrict(), once.isProvenStrict());
                assertEquals(
                        first.statistics().factorizations() - 1,
                        once.statistics().factorizations());
                qp.c[1] += 0.01;
                solver.setLinear(qp.c);
                Solution second = solver.solve();
                assertOptimal(qp.problem(), second);
                assertTrue(second.reused().contains(Reuse.FACTORS));
                assertEquals(0, second.statistics().factorizations());
            }
        });
    }

    @Test
    void degenerateProblemsAreSolvedOnceToTheirPlantedOptimum() {
        Seeds.check(400, random -> {
            Planted planted = RandomProblems.planted(random, 60);
            Problem problem = planted.qp().problem();
            Solution once = Solver.solveOnce(problem, Solves.INTERIOR);
            assertOptimal(problem, once, planted.objective());
            try (Solver solver = Solver.create(problem, Solves.GENERAL)) {
                solver.startFrom(once.workingSet());
                assertOptimal(problem, solver.solve(), planted.objective());
            }
        });
    }

    @Test
    void aLevelDirectionIsNoStrictMinimizer() {
        DenseQp qp = ControlProblem.random(Seeds.random(3), 50).grown(2, 1);
        qp.bound(100, -1, 1);
        qp.bound(101, -1, 1);
        qp.a[50][100] = 1;
        qp.a[50][101] = 2;
        qp.bound(qp.n + 50, 0.5, 0.5);
        Solution once = Solver.solveOnce(qp.problem(), Solves.INTERIOR);
        assertOptimal(qp.problem(), once);
        assertFalse(once.isProvenStrict());
    }

    /** Each equality becomes two inequalities with a row each, as the form Gx <= h has them, and a slack third. */
    private static DenseQp withSplitRows(Random random, DenseQp qp) {
        DenseQp split = qp.grown(0, 2 * qp.m);
        for (int i = 0; i < split.m; i++) {
            double[] row = qp.a[i % qp.m];
            double factor = i < qp.m ? 1 : i < 2 * qp.m ? -random.nextInt(1, 9) : 0.25;
            Arrays.setAll(split.a[i], j -> factor * row[j]);
            split.bound(qp.n + i, -INF, i < 2 * qp.m ? 0 : 1);
        }
        return split;
    }

    @Test
    void duplicateRowsCostTheInteriorMethodNothing() {
        Seeds.check(20, random -> {
            DenseQp qp = ControlProblem.random(random, 60);
            Solution plain = Solver.solveOnce(qp.problem(), Solves.INTERIOR);
            Problem split = withSplitRows(random, qp).problem();
            Solution solution = Solver.solveOnce(split, Solves.INTERIOR);
            assertOptimal(split, solution, plain.objective());
            assertTrue(solution.statistics().interiorIterations()
                    <= plain.statistics().interiorIterations() + 2);
            assertEquals(0, solution.statistics().updates());
        });
    }

    @Test
    void duplicateRowsKeepTheirCertificates() {
        Seeds.check(40, random -> {
            DenseQp split = withSplitRows(random, ControlProblem.random(random, 30));
            int row = split.n + random.nextInt(30);
            split.upper[row] = -100;
            if (random.nextBoolean()) {
                // The twins agree with each other, and contradict the bounds.
                split.upper[row + 30] = 1000;
            }
            Solution solution = Solver.solveOnce(split.problem(), Solves.INTERIOR);
            assertEquals(Status.INFEASIBLE, solution.status());
            Optimality.assertFarkas(split.problem(), solution.y());
        });
    }

    @Test
    void dominatedVariablesNeedNoInteriorStep() {
        int n = 80;
        DenseQp qp = new DenseQp(n, 1);
        for (int j = 0; j < n; j++) {
            qp.h[j][j] = j % 3;
            qp.a[0][j] = j % 2 == 0 ? 1 : -2;
            qp.c[j] = 9 * qp.a[0][j];
            qp.bound(j, -1, 2);
        }
        qp.bound(n, -INF, 0);
        Solution solution = Solver.solveOnce(qp.problem(), Solves.INTERIOR);
        assertOptimal(qp.problem(), solution);
        assertArrayEquals(new double[] {-1, 2}, Arrays.copyOf(solution.x(), 2));
        assertEquals(0, solution.statistics().interiorIterations());
    }

    @Test
    void aProblemWithoutObjectiveHasZeroMultipliersAndNeedsNoPrecision() {
        Seeds.check(30, random -> {
            int n = 30;
            DenseQp qp = new DenseQp(n, n);
            for (int i = 0; i < n; i++) {
                qp.a[i] = RandomProblems.gaussian(random, n, 1);
            }
            try (Solver solver = Solver.create(qp.problem(), Solves.BASIS)) {
                for (int step = 0; step < 10; step++) {
                    double[] x = RandomProblems.gaussian(random, n, 100);
                    Arrays.setAll(qp.lower, k -> random.nextInt(8) == 0 ? -INF : qp.value(k, x) - 1e-3);
                    solver.setProblem(qp.problem());
                    Solution solution = solver.solve();
                    assertOptimal(qp.problem(), solution, 0);
                    assertArrayEquals(new double[n], solution.y());
                    assertEquals(Map.of(), solution.statistics().cures());
                }
            }
        });
    }
}
