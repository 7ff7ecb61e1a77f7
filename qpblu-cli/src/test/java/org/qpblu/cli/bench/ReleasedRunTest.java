package org.qpblu.cli.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.qpblu.cli.ReleasedFilesTest;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;

class ReleasedRunTest {
    @Test
    void aRunOfTheFirstReleaseOpensWhole() {
        Outcome outcome = OutcomeFiles.read(ReleasedFilesTest.FOLDER.resolve("portfolio-run.properties"))
                .orElseThrow();
        assertEquals(Verdict.SOLVED, outcome.verdict());
        assertEquals(-0.12920103092783508, outcome.figures().get(Figure.OBJECTIVE));
        assertEquals(17, outcome.figures().size());
        assertEquals(2, outcome.growth().size());
    }
}
