package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.qpblu.matrix.SparseMatrix;

@Timeout(300)
class WarmUpTest {
    private final Problem sample = ControlProblem.random(Seeds.random(1), 8).problem();

    private static Solution solve(Problem problem) {
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            return solver.solve();
        }
    }

    @Test
    void variantsDifferAndHaveOptima() {
        Variants variants = new Variants(sample);
        Set<Double> objectives = new HashSet<>();
        for (int series = 0; series < 40; series++) {
            variants.begin(series % 2 == 1);
            try (Solver solver = Solver.create(sample, Settings.defaults())) {
                Solution solution = solver.solve();
                for (int step = 0; step < 5; step++) {
                    variants.handNext(solver, solution.x());
                    solution = solver.solve();
                    if (solution.status() != Status.OPTIMAL) {
                        // A rough variant may be infeasible by rounding.
                        assertTrue(series % 2 == 1 && solution.status() == Status.INFEASIBLE, "series " + series);
                        break;
                    }
                    objectives.add(solution.objective());
                }
            }
        }
        assertTrue(objectives.size() > 150, objectives.size() + " different objectives");
    }

    @Test
    void itChangesNoResultAndCallsNoListener() {
        double[] before = solve(sample).x();
        int[] calls = {0};
        WarmUp.run(sample, Settings.defaults().withListener(progress -> ++calls[0] > 0), 0.3);
        assertEquals(0, calls[0]);
        assertArrayEquals(before, solve(sample).x());
    }

    @Test
    void oddSamplesDoNoHarm() {
        Problem unbounded = Problem.builder(1).linear(new double[] {1}).build();
        Problem infeasible = unbounded.toBuilder()
                .rows(SparseMatrix.zero(1, 1), new double[] {1}, new double[] {2})
                .build();
        Problem huge = unbounded.toBuilder()
                .linear(new double[] {1.7e308})
                .bounds(new double[] {0}, new double[] {9e19})
                .build();
        for (Problem odd : new Problem[] {Problem.builder(0).build(), unbounded, infeasible, huge}) {
            Status status = solve(odd).status();
            WarmUp.run(odd, Settings.defaults(), 0.05);
            assertEquals(status, solve(odd).status());
        }
    }

    @Test
    void anInterruptEndsItAndABadTimeIsRefused() {
        Thread.currentThread().interrupt();
        WarmUp.run(sample, Settings.defaults(), 1e6);
        assertTrue(Thread.interrupted());
        assertEquals(
                "seconds = NaN, but must be finite and not negative",
                assertThrows(IllegalArgumentException.class, () -> WarmUp.run(sample, Settings.defaults(), Double.NaN))
                        .getMessage());
    }
}
