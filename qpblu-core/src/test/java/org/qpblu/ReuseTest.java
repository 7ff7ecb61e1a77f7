package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Optimality.assertOptimal;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.Solution.Reuse;

/** A re-solve keeps all that its changes leave valid. */
@ParameterizedClass
@ValueSource(strings = {"dense", "ldl", "lu"})
class ReuseTest {
    private final Random random = Seeds.random(3);
    private final DenseQp qp = ControlProblem.random(random, 150);
    private final Settings settings;

    ReuseTest(String kernel) {
        settings = Solves.DEFAULT.withKernel(kernel);
    }

    private Solver solved() {
        Solver solver = Solver.create(qp.problem(), settings);
        assertOptimal(qp.problem(), solver.solve());
        return solver;
    }

    @Test
    void anUnchangedProblemCostsNothing() {
        Seeds.check(100, cases -> {
            Planted planted = RandomProblems.planted(cases, 40);
            Problem problem = planted.qp().problem();
            try (Solver solver = Solver.create(problem, settings)) {
                Solution first = solver.solve();
                Solution again = solver.solve();
                assertOptimal(problem, again, planted.objective());
                assertEquals(0, again.statistics().iterations(), "iterations");
                assertEquals(0, again.statistics().factorizations(), "factorizations");
                assertArrayEquals(first.x(), again.x(), 1e-8);
            }
        });
    }

    @Test
    void newCostsAndBoundsKeepTheFactors() {
        try (Solver solver = solved()) {
            long iterations = 0;
            for (int step = 0; step < 6; step++) {
                // Updates that pile up are a reason of their own to refactor, so each step begins with none.
                solver.startFrom(solver.solution().workingSet());
                solver.solve();
                int state = 2 * random.nextInt(qp.m) + 1;
                qp.c[state] = -qp.c[state];
                qp.upper[state] *= 0.9;
                qp.bound(qp.n + step, 0.01, 0.01);
                solver.setLinear(qp.c);
                solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
                solver.setRowBounds(qp.rowPart(qp.lower), qp.rowPart(qp.upper));
                Solution solution = solver.solve();
                assertOptimal(qp.problem(), solution);
                assertTrue(solution.reused().containsAll(List.of(Reuse.FACTORS, Reuse.WORKING_SET, Reuse.SCALING)));
                iterations += solution.statistics().iterations();
                assertEquals(0, solution.statistics().factorizations(), "step " + step + ", " + solution);
            }
            assertTrue(iterations > 0);
        }
    }

    @Test
    void newValuesKeepTheWorkingSetButNotTheFactors() {
        try (Solver solver = solved()) {
            qp.h[1][1] *= 1.001;
            qp.a[3][7] *= 1.001;
            solver.setHessian(qp.hessian());
            solver.setRowMatrix(DenseQp.sparse(qp.a, qp.n));
            Solution solution = solver.solve();
            assertOptimal(qp.problem(), solution);
            assertEquals(0, solution.statistics().iterations());
            assertTrue(solution.reused().contains(Reuse.WORKING_SET));
            assertFalse(solution.reused().contains(Reuse.FACTORS));
        }
    }

    @Test
    void quasiNewtonUpdatesKeepTheFactors() {
        try (Solver solver = solved()) {
            double[] u = RandomProblems.gaussian(random, qp.n, 0.01);
            double[] v = RandomProblems.gaussian(random, qp.n, 0.01);
            double[] hu = qp.hessianTimes(u);
            qp.addToHessian(2, v, hu);
            qp.addToHessian(Optimality.dot(hu, u), v, v);
            qp.addToHessian(3, u, u);
            solver.updateHessianProduct(u, v);
            solver.updateHessian(3, u);
            Solution solution = solver.solve();
            assertOptimal(qp.problem(), solution);
            assertEquals(0, solution.statistics().factorizations());
            assertTrue(solution.reused().contains(Reuse.FACTORS));
        }
    }

    @Test
    void anotherProblemTakesOverTheWorkingSetByName() {
        List<String> variables = IntStream.range(0, qp.n).mapToObj(j -> "v" + j).toList();
        List<String> rows = IntStream.range(0, qp.m).mapToObj(i -> "e" + i).toList();
        int[] variableOrder = IntStream.range(0, qp.n).map(j -> (j + 7) % qp.n).toArray();
        int[] rowOrder = IntStream.rangeClosed(0, qp.m).map(i -> qp.m - i).toArray();
        Problem first =
                qp.problem().toBuilder().variableNames(variables).rowNames(rows).build();
        Problem second = qp.select(variableOrder, rowOrder).problem().toBuilder()
                .variableNames(
                        Arrays.stream(variableOrder).mapToObj(j -> "v" + j).toList())
                .rowNames(Arrays.stream(rowOrder).mapToObj(i -> "e" + i).toList())
                .build();
        try (Solver solver = Solver.create(first, settings)) {
            double objective = solver.solve().objective();
            solver.setProblem(second);
            Solution solution = solver.solve();
            assertOptimal(second, solution, objective);
            assertEquals(0, solution.statistics().iterations());
        }
    }

    @Test
    void aSolutionIsNotChangedByLaterSolves() {
        try (Solver solver = solved()) {
            Solution first = solver.solution();
            Problem before = solver.problem();
            solver.setLinear(new double[qp.n]);
            assertOptimal(solver.problem(), solver.solve(), 0);
            assertArrayEquals(qp.c, before.linear());
            assertOptimal(before, first);
        }
    }
}
