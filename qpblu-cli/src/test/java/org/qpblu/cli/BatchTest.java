package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.system.Interruption;

/** {@code qpblu solve} with several files. */
class BatchTest {
    @TempDir
    Path folder;

    private static List<String> values(String json, String key) {
        return Pattern.compile("\"" + key + "\" : \"?([^\",]*)")
                .matcher(json)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void aBadFileFailsAloneAndTheAnswersKeepTheirOrder() throws IOException {
        Path answers = folder.resolve("answers.json");
        Shell shell = Shell.run(
                        "solve",
                        Samples.write(folder, "a.qps", Samples.projection(3)),
                        Samples.write(folder, "b.qps", "ROWS\n?\n"),
                        folder.resolve("absent.qps"),
                        Samples.write(folder, "c.nl", AmplTest.LOGARITHM),
                        Samples.write(folder, "d.qps", Samples.INFEASIBLE),
                        "--solution",
                        answers)
                .exits(2);
        assertEquals(
                List.of("optimal", "error", "error", "first-order-point", "infeasible"),
                values(Files.readString(answers), "status"));
        assertTrue(shell.err().contains("b.qps:2: ") && shell.err().contains("absent.qps: no such file"), shell.err());
        assertTrue(shell.out().contains("5 files: 1 optimal, 2 error, 1 first-order-point, 1 infeasible"), shell.out());
    }

    @Test
    void theAnswersDoNotDependOnTheThreads() throws IOException {
        List<Object> words = new ArrayList<>(List.of("solve", "--format", "json"));
        for (int k = 0; k < 100; k++) {
            words.add(Samples.write(folder, k + ".qps", Samples.projection(2 + k / 50.0)));
        }
        List<String> objectives = values(Shell.run(words.toArray()).exits(0).out(), "objective");
        for (int k = 0; k < 100; k++) {
            assertEquals(Samples.objective(2 + k / 50.0), Double.parseDouble(objectives.get(k)), 1e-12);
        }
        words.addAll(List.of("--threads", 1));
        assertEquals(objectives, values(Shell.run(words.toArray()).exits(0).out(), "objective"));
    }

    @Test
    void noOutputReplacesAnInputAndBadOptionsStopAll() throws IOException {
        Path a = Samples.write(folder, "a.qps", Samples.projection(3));
        Path b = Samples.write(folder, "b.qps", Samples.UNBOUNDED);
        Shell.run("solve", a, b, "--solution", b).refuses("would overwrite the problem");
        Shell.run("solve", a, b, "--save-start", folder.resolve("s")).refuses("takes one file");
        Shell.run("solve", a, b, "--add-hessian", "x").refuses("needs a number");
        Shell.run("solve", a, b).exits(4);
    }

    @Test
    void aStopLeavesAWholeFileAndSaysWhatWasNotBegun() throws IOException {
        Path a = Samples.write(folder, "a.qps", Samples.projection(3));
        Path answers = folder.resolve("answers.json");
        Interruption interruption = new Interruption();
        interruption.request();
        Shell shell = Shell.with("", interruption, "solve", a, a, "--solution", answers)
                .exits(1);
        assertTrue(shell.out().contains("2 not begun"), shell.out());
        assertEquals("[ ]\n", Files.readString(answers));
    }
}
