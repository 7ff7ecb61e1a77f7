package org.qpblu.cli.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.report.Outcome.Sample;

class BookkeepingTest {
    @Test
    void thinningALongTraceKeepsItsPeaksAndItsEnd() {
        GrowthRecorder recorder = new GrowthRecorder();
        for (int k = 1; k <= 100_001; k++) {
            recorder.add(k, k == 777 ? 5000 : k % 100, k % 7);
        }
        List<Sample> samples = recorder.finish();
        assertTrue(samples.size() <= GrowthRecorder.MOST_SAMPLES);
        assertEquals(5000, samples.stream().mapToInt(Sample::y).max().orElseThrow());
        assertEquals(100_001, samples.get(samples.size() - 1).iteration());
    }

    @Test
    void aTaskIsForecastByItsOwnRunsOrElseByAll() {
        Forecast forecast = new Forecast(new int[] {3, 2, 1});
        forecast.finish(0, 10);
        forecast.finish(1, 3000);
        assertEquals(2 * 10 + 3000 + 1505, forecast.secondsLeft());
        assertEquals("1:15:25", forecast.clock());
    }

    @Test
    void aRunOfVersionOneOpensAndAnotherIsMadeAgain(@TempDir Path folder) throws IOException {
        String text = """
                version=1
                verdict=SOLVED
                status=optimal
                note=
                seconds=0.25
                kernel_fallbacks=2.0
                growth=1 2 3 4 5 6
                """;
        Outcome outcome = new Outcome(
                Verdict.SOLVED,
                "optimal",
                "",
                Map.of(Figure.SECONDS, 0.25, Figure.KERNEL_FALLBACKS, 2.0),
                List.of(new Sample(1, 2, 3), new Sample(4, 5, 6)));
        Path file = folder.resolve("run");
        assertEquals(Optional.of(outcome), OutcomeFiles.read(Files.writeString(file, text)));
        assertEquals(Optional.empty(), OutcomeFiles.read(Files.writeString(file, text.replace("n=1", "n=2"))));
    }

    @Test
    void anOutcomeReadsBackAndADamagedOneIsAbsent(@TempDir Path folder) throws IOException {
        Outcome outcome = new Outcome(
                Verdict.INEXACT,
                "optimal",
                "two\nlines = \u00e9",
                Map.of(Figure.SECONDS, 0.1, Figure.ERROR, Double.NaN),
                List.of(new Sample(1, 2, 3)));
        Path file = folder.resolve("run");
        OutcomeFiles.write(outcome, file);
        assertEquals(Optional.of(outcome), OutcomeFiles.read(file));
        Files.writeString(file, Files.readString(file).replace("INEXACT", "IN"));
        assertEquals(Optional.empty(), OutcomeFiles.read(file));
    }
}
