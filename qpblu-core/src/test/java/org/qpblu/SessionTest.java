package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.solve.Session;

/** The layer below the API: checkpoints, cold starts and the starts alone. */
class SessionTest {
    private static Problem published(String name) throws IOException {
        return PublishedProblem.of("maros-meszaros", name).get(0).read();
    }

    private static Problem generated(long seed) {
        return RandomProblems.planted(Seeds.random(seed), 90, 50, RandomProblems.Shape.DEFINITE)
                .qp()
                .problem();
    }

    /** Tightens a bound of a free variable, as a branch does, and goes back. */
    private static void assertBranchIsUndoneByUpdates(Problem problem) {
        UserData data = ProblemConversion.of(problem);
        try (Session session = SessionConversion.open(data, Solves.GENERAL, null)) {
            session.solve();
            Solution parent = new Solution(session);
            Checkpoint checkpoint = session.general().checkpoint();
            double[] x = parent.x();
            int j = IntStream.range(0, x.length)
                    .filter(k -> x[k] > data.lower[k] + 0.1
                            && parent.workingSet().variable(k) == WorkingSet.Activity.INACTIVE)
                    .findFirst()
                    .orElseThrow();
            double upper = data.upper[j];
            data.upper[j] = x[j] - 1e-3;
            session.notice(Change.BOUNDS);
            session.solve();
            assertTrue(session.counter().count(WorkCounter.Event.ITERATION) > 0);

            data.upper[j] = upper;
            session.notice(Change.BOUNDS);
            session.restore(checkpoint);
            session.solve();
            Solution back = new Solution(session);
            assertEquals(Status.OPTIMAL, back.status());
            assertEquals(0, back.statistics().factorizations());
            assertEquals(0, back.statistics().iterations());
            assertArrayEquals(x, back.x(), 1e-8);
        }
    }

    @Test
    void aCheckpointIsRestoredWithoutFactoring() {
        assertBranchIsUndoneByUpdates(generated(1));
    }

    @Test
    void aCheckpointOfAPublishedProblemIsRestoredWithoutFactoring() throws IOException {
        assertBranchIsUndoneByUpdates(published("cvxqp1_m"));
    }

    private static void assertColdIsNew(Problem problem) {
        try (Solver solver = Solver.create(problem, Solves.GENERAL)) {
            Solution first = solver.solve();
            solver.startCold();
            Solves.assertSameBits(first, solver.solve());
        }
    }

    @Test
    void aColdStartIsThatOfANewSolver() {
        Seeds.check(
                40,
                random -> assertColdIsNew(Family.SEMIDEFINITE.draw(random).qp().problem()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"qgrow7", "qisrael"})
    void aColdStartOnAPublishedProblemIsThatOfANewSolver(String name) throws IOException {
        assertColdIsNew(published(name));
    }

    @ParameterizedTest
    @EnumSource(Settings.Crash.class)
    void eachStartSolvesWithNoOtherAttempt(Settings.Crash crash) {
        for (int seed = 0; seed < 10; seed++) {
            Problem problem = generated(seed);
            Solution solution = Solves.cold(problem, Solves.GENERAL.withCrash(crash));
            Optimality.assertOptimal(problem, solution);
            assertEquals(crash != Settings.Crash.BASIS, solution.statistics().interiorIterations() > 0);
            for (String cure : new String[] {"second-start", "extended-precision"}) {
                assertEquals(0, solution.statistics().cures().getOrDefault(cure, 0L));
            }
        }
    }

    @Test
    void theInteriorCrashProvesInfeasibilityWithoutTheLoop() {
        int proven = 0;
        for (int seed = 0; seed < 100; seed++) {
            Problem problem = Family.INFEASIBLE.draw(Seeds.random(seed)).qp().problem();
            Solution solution = Solves.cold(problem, Solves.DEFAULT.withCrash(Settings.Crash.INTERIOR));
            assertEquals(Status.INFEASIBLE, solution.status());
            proven += solution.statistics().iterations() == 0 ? 1 : 0;
        }
        assertTrue(proven >= 10, "proven: " + proven);
    }
}
