package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;

/** The same calls give the same bits, also while other solvers work on the same problem in other threads. */
class RepeatabilityTest {
    private static final int THREADS = 4;

    private static List<Solution> factorizer(Problem problem, Settings settings) {
        Random random = Seeds.random(8);
        List<Solution> solutions = new ArrayList<>();
        try (Solver solver = Solver.create(problem, settings)) {
            for (int step = 0; step < 10; step++) {
                solutions.add(solver.solve());
                solver.setLinear(RandomProblems.gaussian(random, problem.variables(), 10));
            }
        }
        return solutions;
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void separateSolversShareNoState(Settings settings) throws InterruptedException, ExecutionException {
        Problem problem = RandomProblems.planted(Seeds.random(7), 80, 50, Shape.DEFINITE)
                .qp()
                .problem();
        List<Solution> alone = factorizer(problem, settings);
        alone.forEach(solution -> assertEquals(Status.OPTIMAL, solution.status()));
        Callable<List<Solution>> task = () -> factorizer(problem, settings);
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        try {
            for (Future<List<Solution>> result : pool.invokeAll(Collections.nCopies(2 * THREADS, task))) {
                for (int step = 0; step < alone.size(); step++) {
                    Solves.assertSameBits(alone.get(step), result.get().get(step));
                }
            }
        } finally {
            pool.shutdown();
        }
    }
}
