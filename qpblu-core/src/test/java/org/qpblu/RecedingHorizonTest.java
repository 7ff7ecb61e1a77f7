package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A caller who does not shift the horizon gets most of the gain of one who does. */
class RecedingHorizonTest {
    private static final int STAGES = 80;
    private static final int STEPS = 12;

    /** The window of a long problem that begins at this stage, with a limit on the change of each input. */
    private static DenseQp window(double[] targets, int first) {
        DenseQp qp = new DenseQp(2 * STAGES, 2 * STAGES - 1);
        for (int stage = 0; stage < STAGES; stage++) {
            int input = 2 * stage;
            qp.h[input][input] = 0.1;
            qp.h[input + 1][input + 1] = 1;
            qp.c[input + 1] = targets[first + stage];
            qp.bound(input, -0.7, 0.8);
            qp.bound(input + 1, -1.3, 1.1);
            qp.a[stage][input] = -1;
            qp.a[stage][input + 1] = 1;
            qp.bound(qp.n + stage, 0, 0);
            if (stage > 0) {
                qp.a[stage][input - 1] = -0.9;
                qp.a[STAGES + stage - 1][input] = 1;
                qp.a[STAGES + stage - 1][input - 2] = -1;
                qp.bound(qp.n + STAGES + stage - 1, -1.23, 1.17);
            }
        }
        return qp;
    }

    /** The iterations of the steps that follow the two from which a shift can be learnt. */
    private static long iterations(int[] variables, int[] rows, int pace) {
        double[] targets = RandomProblems.gaussian(Seeds.random(5), STAGES + 3 * STEPS, 2);
        long iterations = 0;
        try (Solver solver =
                Solver.create(window(targets, 0).select(variables, rows).problem(), Solves.GENERAL)) {
            for (int step = 0; step < STEPS; step++) {
                Problem problem =
                        window(targets, pace * step).select(variables, rows).problem();
                solver.setLinear(problem.linear());
                Solution solution = solver.solve();
                Optimality.assertOptimal(problem, solution);
                Statistics counts = solution.statistics();
                iterations += step < 2 ? 0 : counts.iterations() + counts.interiorIterations();
            }
        }
        return iterations;
    }

    @Test
    void stagesAreFoundInEitherLayout() {
        int[] byStage = DenseQp.indices(2 * STAGES);
        int[] byKind = IntStream.range(0, 2 * STAGES)
                .map(j -> j < STAGES ? 2 * j + 1 : 2 * (j - STAGES))
                .toArray();
        int[] rows = DenseQp.indices(2 * STAGES - 1);
        List<Integer> shuffled = new ArrayList<>(IntStream.of(rows).boxed().toList());
        Collections.shuffle(shuffled, new Random(1));
        long unaided = iterations(
                byStage, shuffled.stream().mapToInt(Integer::intValue).toArray(), 1);
        for (int[] variables : List.of(byStage, byKind)) {
            long aided = iterations(variables, rows, 1);
            assertTrue(2 * aided < unaided, aided + " against " + unaided);
        }
    }

    @Test
    void aHorizonThatStandsStillIsNotShifted() {
        assertEquals(0, iterations(DenseQp.indices(2 * STAGES), DenseQp.indices(2 * STAGES - 1), 0));
    }
}
