package org.qpblu.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.io.ProblemFiles;

class SolveTest {
    @TempDir
    Path folder;

    private Path problem;
    private Path answer;

    @BeforeEach
    void writeProblem() throws IOException {
        problem = Samples.write(folder, "p.qps", Samples.projection(3));
        answer = folder.resolve("answer.json");
    }

    @Test
    void writesTheAnswerAsJson() throws IOException {
        Shell shell = Shell.run("solve", problem, "--solution", answer).exits(0);
        Json json = Json.read(answer);
        assertEquals("optimal", json.text("status"));
        assertEquals(-3.75, json.number("objective"), 1e-12);
        assertArrayEquals(new double[] {2.5, 0.5}, json.numbers("x"), 1e-12);
        assertArrayEquals(new double[] {-0.5}, json.numbers("y"), 1e-12);
        assertArrayEquals(new double[] {0, 0}, json.numbers("z"), 0);
        assertTrue(json.number("seconds") > 0 && json.number("factorizations") >= 1 && json.number("iterations") >= 0);
        assertEquals(-3.75, shell.number("objective"), 1e-12);
        assertTrue(shell.err().startsWith("projection: 2 variables, 1 rows"), shell.err());
    }

    @Test
    void numbersReadBackToTheLibrarysBitsAlsoWhenRepeated() throws IOException {
        Shell.run("solve", Samples.portfolio(), "--solution", answer, "--repeat-for", 0.05)
                .exits(0);
        try (Solver solver = Solver.create(ProblemFiles.read(Samples.portfolio()), Settings.defaults())) {
            Solution solution = solver.solve();
            assertArrayEquals(solution.x(), Json.read(answer).numbers("x"));
            assertArrayEquals(solution.y(), Json.read(answer).numbers("y"));
        }
    }

    @Test
    void addsToTheHessian() {
        // With H = 2I the minimizer (3/2, 1/2) is inside.
        assertEquals(
                -1.5, Shell.run("solve", problem, "--add-hessian", 1).exits(0).number("objective"), 1e-12);
    }

    @Test
    void readsStandardInputAndKeepsTheLogOffStandardOutput() {
        Shell shell = Shell.with(Samples.projection(3), new Interruption(), "solve", "-", "--format", "json");
        assertTrue(shell.exits(0).out().startsWith("{") && shell.out().endsWith("}\n"), shell.out());
        assertFalse(shell.err().isEmpty() || shell.err().contains("\033"));
        assertEquals("", Shell.run("solve", problem, "--quiet").exits(0).err());
    }

    @Test
    void theExitStatusTellsHowItEnded() throws IOException {
        Shell.run("solve", Samples.write(folder, "i.mps", Samples.INFEASIBLE), "--solution", answer)
                .exits(3);
        assertTrue(Json.read(answer).numbers("y")[0] > 0);
        Shell.run("solve", Samples.write(folder, "u.mps", Samples.UNBOUNDED), "--solution", answer)
                .exits(4);
        assertTrue(Json.read(answer).numbers("ray")[0] > 0);
        Shell stopped = Shell.run("solve", Samples.portfolio(), "--iteration-limit", 0, "--crash", "basis");
        assertEquals("iteration-limit", stopped.exits(1).value("status"));
    }

    @Test
    void aSavedStartNeedsNoIteration() {
        Path start = folder.resolve("start");
        Shell cold = Shell.run("solve", Samples.portfolio(), "--crash", "basis", "--save-start", start)
                .exits(0);
        Shell warm =
                Shell.run("solve", Samples.portfolio(), "--warm-start", start).exits(0);
        assertTrue(cold.number("iterations") > 0);
        assertEquals(0, warm.number("iterations"));
        assertEquals(cold.number("objective"), warm.number("objective"), 1e-12);
    }

    @Test
    void dumpsEachFactoredMatrix() throws IOException {
        Path dump = folder.resolve("dump");
        Samples.write(folder, "p.qps", Samples.projection(3).replace(" L cap", " E cap"));
        Shell.run("solve", problem, "--dump-kkt", dump, "--scaling", "off", "--crash", "basis")
                .exits(0);
        List<String> lines = Files.readAllLines(dump.resolve("kkt-00001.mtx"));
        assertEquals("%%MatrixMarket matrix coordinate real symmetric", lines.get(0));
        assertEquals(
                List.of("3 3 5", "1 1 1.0", "3 1 1.0", "2 2 1.0", "3 2 1.0", "3 3 0.0"),
                lines.stream()
                        .filter(line -> !line.startsWith("%"))
                        .map(line -> line.replace("-0.0", "0.0"))
                        .toList());
        Shell.run("solve", problem, "--dump-kkt", dump).refuses("another run");
    }

    @Test
    void loadsAUsersKernel() throws IOException {
        Path kernels = TestKernels.folder(folder);
        assertTrue(Shell.run("kernels", "--kernel-jar", kernels)
                .exits(0)
                .value("plain")
                .contains("TestKernels"));
        Shell shell = Shell.run("solve", problem, "--kernel-jar", kernels, "--kernel", "plain");
        assertEquals(-3.75, shell.exits(0).number("objective"), 1e-12);
        Shell.run("kernels", "--kernel-jar", problem).refuses("found no kernel");
    }

    @Test
    void saysHowToGetMoreMemory() throws IOException {
        Path marked = Samples.write(folder, "m.qps", TestKernels.MARKED);
        Shell shell = Shell.run(
                "solve",
                marked,
                "--kernel-jar",
                TestKernels.folder(folder),
                "--kernel",
                "greedy",
                "--quiet",
                "--solution",
                answer);
        assertTrue(shell.exits(1).err().matches("qpblu: out of memory .* QPBLU_OPTS=-Xmx\\d+g .*\n"), shell.err());
        assertFalse(Files.exists(answer));
    }

    @Test
    @Timeout(120)
    void aSignalStopsTheSolveAndThePointIsWritten() throws Exception {
        Path marked = Samples.write(folder, "m.qps", TestKernels.MARKED);
        Process process = new ProcessBuilder(Shell.java(
                        Main.class,
                        "solve",
                        marked,
                        "--kernel-jar",
                        TestKernels.folder(folder),
                        "--kernel",
                        "patient",
                        "--solution",
                        answer))
                .start();
        try (BufferedReader log = process.errorReader()) {
            assertTrue(log.lines().anyMatch(TestKernels.WAITING::equals));
            process.toHandle().destroy();
            assertEquals(1, process.waitFor());
        } finally {
            process.destroyForcibly();
        }
        assertEquals("cancelled", Json.read(answer).text("status"));
        assertEquals(2, Json.read(answer).numbers("x").length);
    }

    @Test
    void aLiveLineIsShownOnAScreenOnlyAndIsErased() {
        for (boolean screen : List.of(true, false)) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            PrintStream stream = new PrintStream(bytes, true, UTF_8);
            Terminal terminal = new Terminal(InputStream.nullInputStream(), stream, stream, screen);
            terminal.live("busy");
            terminal.result("done");
            assertEquals(screen ? "\r\033[Kbusy\r\033[Kdone\n" : "done\n", bytes.toString(UTF_8));
        }
    }

    @Test
    void everyCommandOfTheRehearsalSucceeds() throws IOException {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
        assertEquals(0, Rehearsal.run(new Terminal(InputStream.nullInputStream(), nowhere, nowhere, false)));
    }
}
