package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Optimality.assertOptimal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.RandomProblems.Shape;

/** A solve can be stopped in every way, and the next one goes on to the answer. */
@ParameterizedClass
@MethodSource("org.qpblu.Solves#routes")
class LimitsTest {
    private final Planted planted = RandomProblems.planted(Seeds.random(5), 60, 50, Shape.SEMIDEFINITE);
    private final Problem problem = planted.qp().problem();
    private final Settings settings;

    LimitsTest(Settings settings) {
        this.settings = settings;
    }

    private void assertStoppedAndResumable(Solver solver, Solution stopped, Status expected) {
        assertEquals(expected, stopped.status());
        assertTrue(Arrays.stream(stopped.x()).allMatch(Double::isFinite));
        solver.setSettings(settings);
        assertOptimal(problem, solver.solve(), planted.objective());
    }

    @Test
    void theIterationLimitIsKept() {
        long needed = Solves.cold(problem, settings).statistics().iterations();
        for (long limit = 0; limit < needed; limit += 1 + needed / 10) {
            try (Solver solver = Solver.create(problem, settings.withIterationLimit(limit))) {
                Solution stopped = solver.solve();
                assertEquals(limit, stopped.statistics().iterations());
                assertStoppedAndResumable(solver, stopped, Status.ITERATION_LIMIT);
            }
        }
        assertOptimal(problem, Solves.cold(problem, settings.withIterationLimit(needed)));
    }

    @Test
    void shortSolvesInARowReachTheAnswer() {
        try (Solver solver = Solver.create(problem, settings.withIterationLimit(10))) {
            Solution solution = solver.solve();
            for (int round = 0; round < 500 && solution.status() == Status.ITERATION_LIMIT; round++) {
                solution = solver.solve();
            }
            assertOptimal(problem, solution, planted.objective());
        }
    }

    @Test
    void aTimeLimitOfZeroStopsAtOnce() {
        try (Solver solver = Solver.create(problem, settings.withTimeLimit(0))) {
            assertStoppedAndResumable(solver, solver.solve(), Status.TIME_LIMIT);
        }
    }

    @Test
    void theListenerCancelsAtAnyCall() {
        AtomicInteger calls = new AtomicInteger();
        Solution watched = Solves.cold(problem, settings.withListener(progress -> {
            calls.incrementAndGet();
            return !Double.isNaN(progress.objective() + progress.primalInfeasibility() + progress.dualInfeasibility());
        }));
        Solves.assertSameBits(Solves.cold(problem, settings), watched);
        assertTrue(calls.get() >= Math.max(1, watched.statistics().iterations()));
        for (int last = 1; last <= calls.get(); last += 1 + calls.get() / 10) {
            AtomicInteger left = new AtomicInteger(last);
            try (Solver solver = Solver.create(problem, settings.withListener(p -> left.decrementAndGet() > 0))) {
                assertStoppedAndResumable(solver, solver.solve(), Status.CANCELLED);
                assertEquals(0, left.get());
            }
        }
    }

    @Test
    void anInterruptCancelsAndStaysSet() {
        Settings interrupting = settings.withListener(progress -> {
            Thread.currentThread().interrupt();
            return true;
        });
        try (Solver solver = Solver.create(problem, interrupting)) {
            Solution stopped;
            try {
                stopped = solver.solve();
            } finally {
                assertTrue(Thread.interrupted());
            }
            assertStoppedAndResumable(solver, stopped, Status.CANCELLED);
        }
    }

    @Test
    void anExceptionFromTheListenerLeavesTheSolverUsable() {
        RuntimeException thrown = new UnsupportedOperationException("from the listener");
        AtomicInteger calls = new AtomicInteger();
        Settings throwing = settings.withListener(progress -> {
            if (calls.incrementAndGet() == 3) {
                throw thrown;
            }
            return true;
        });
        try (Solver solver = Solver.create(problem, throwing)) {
            assertSame(thrown, assertThrows(RuntimeException.class, solver::solve));
            assertOptimal(problem, solver.solve(), planted.objective());
        }
    }
}
