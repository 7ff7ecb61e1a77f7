package org.qpblu.cli.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;

class StepOutcomesTest {
    private static Outcome step(Verdict verdict, double seconds) {
        return new Outcome(verdict, "optimal", "", Map.of(Figure.SECONDS, seconds, Figure.ERROR, seconds), List.of());
    }

    @Test
    void percentilesAreByRankAndLeaveOutTheFirstStep() {
        List<Outcome> steps = IntStream.rangeClosed(0, 200)
                .mapToObj(k -> step(Verdict.SOLVED, 201 - k))
                .toList();
        Outcome all = StepOutcomes.combined(steps, steps.size());
        assertEquals(
                List.of(201.0, 100.0, 198.0, 200.0),
                Figure.stepTimes().stream().map(all::figure).toList());
        assertEquals(201 * 101, all.figure(Figure.SECONDS));
        assertEquals(201, all.figure(Figure.ERROR));
    }

    @Test
    void theWorstStepDecidesAndAnUnfinishedRunHasNoTimesOfSteps() {
        Outcome all = StepOutcomes.combined(
                List.of(step(Verdict.SOLVED, 1), step(Verdict.INEXACT, 1), Outcome.failure("hung", "no answer")), 9);
        assertEquals(
                List.of(Verdict.UNSOLVED, "hung", "step 2: no answer"),
                List.of(all.verdict(), all.status(), all.note()));
        assertEquals(9, all.figure(Figure.STEPS));
        assertEquals(Double.NaN, all.figure(Figure.MEDIAN_STEP_SECONDS));
    }
}
