package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.system.Csv;

@Timeout(900)
class BenchTest {
    @TempDir
    Path folder;

    @Test
    void runsEveryCombinationAndReusesOnlyWhatStillHolds() throws IOException {
        Samples.write(folder, "problems/=a,1.qps", Samples.projection(3));
        Samples.write(folder, "problems/notes.txt", "not a problem");
        Object[] options = {"--kernel", "lu", "--separate-solves", "on,off", "--add-hessian", "0,1", "--warm-up", 0.01};
        Shell first = Shell.run(words(options)).exits(0);
        assertTrue(first.err().contains("[4/4] =a,1 + 1 I, lu separate-solves=off: solved in "), first.err());
        assertEquals(
                List.of(
                        "'=a,1|0|lu separate-solves=on|solved|1",
                        "'=a,1|0|lu separate-solves=off|solved|1",
                        "'=a,1|1|lu separate-solves=on|solved|2",
                        "'=a,1|1|lu separate-solves=off|solved|2"),
                cells("problem", "add_hessian", "solver", "verdict", "degrees_of_freedom"));
        assertEquals(-1.5, Double.parseDouble(cells("objective").get(3)), 1e-12);
        assertTrue(cells("factor_seconds").stream().allMatch(cell -> Double.parseDouble(cell) > 0));
        assertTrue(Files.size(folder.resolve("out/charts/profile-time.png")) > 0);

        List<String> times = cells("seconds");
        assertFalse(Shell.run(words(options)).exits(0).err().contains("[4/4]"));
        assertEquals(times, cells("seconds"));

        Samples.write(folder, "problems/=a,1.qps", Samples.projection(2.25));
        Shell.run(words("--kernel", "lu", "--separate-solves", "on", "--warm-up", 0.01))
                .exits(0);
        assertEquals(List.of("optimal|"), cells("status", "note"));
        assertEquals(
                Samples.objective(2.25), Double.parseDouble(cells("objective").get(0)), 1e-12);
        assertFalse(Files.exists(folder.resolve("out/charts/profile-time.png")));
    }

    @Test
    void comparesStartsAndAnExternalSolverOnSequences() throws IOException {
        for (int step = 0; step < 3; step++) {
            Samples.write(folder, "problems/rising/" + step + ".qps", Samples.projection(2.5 + step / 4.0));
        }
        Shell.run(words()).refuses("for sequences, add --sequences");
        // This point is the optimum of the last step, and infeasible before.
        String fixed = "fixed=: {problem}; echo '{\"x\": [2.5, 0.5], \"y\": [-0.5]}' > {solution}";
        Shell shell = Shell.run(words("--sequences", "--start", "hot,cold", "--external", fixed))
                .exits(1);
        assertEquals(
                List.of(
                        "rising|start=hot|solved|3|",
                        "rising|start=cold|solved|3|",
                        "rising|fixed|wrong|3|step 0 is wrong"),
                cells("problem", "solver", "verdict", "steps", "note"));
        assertEquals(
                Samples.objective(2.5) + Samples.objective(2.75) + Samples.objective(3), figure("objective"), 1e-12);
        assertEquals(
                figure("seconds"),
                figure("first_step_seconds") + figure("median_step_seconds") + figure("worst_step_seconds"),
                1e-12);
        assertTrue(
                shell.out().matches("(?s)sequence .* p99 ms +worst ms\nrising +start=hot +solved +3 .*"), shell.out());
        assertTrue(Files.readString(folder.resolve("out/report.html")).contains("<th>99th percentile</th>"));
    }

    @Test
    void aFaultyKernelShowsInTheSummaryAndFailsWithoutFallbacks() throws IOException {
        Samples.write(folder, "problems/a.qps", Samples.projection(3));
        Path ignored = Samples.write(folder, "options", "start = cold\nshift = 1,1\nfallback = on,off");
        Shell shell = Shell.run(words(
                        "--kernel-jar", TestKernels.folder(folder),
                        "--kernel", "tuned,ldl",
                        "--kernel-option", "error=0,0.5",
                        "--trace", "off",
                        "--options", ignored))
                .exits(0);
        assertEquals(
                List.of(
                        "tuned fallback=on error=0|optimal",
                        "tuned fallback=on error=0.5|optimal",
                        "tuned fallback=off error=0|optimal",
                        "tuned fallback=off error=0.5|numerical-failure",
                        "ldl fallback=on|optimal",
                        "ldl fallback=off|optimal"),
                cells("solver", "status"));
        assertTrue(shell.value("tuned fallback=on error=0").matches("1/1 .* 0 +1/1"), shell.out());
        assertTrue(shell.value("tuned fallback=on error=0.5").matches("1/1 .* [1-9]\\d* +0/1"), shell.out());
    }

    @Test
    void survivesACrashMemoryExhaustionAndABadFile() throws IOException {
        Samples.write(folder, "problems/broken.qps", "NAME\nROWS\n");
        Samples.write(folder, "problems/marked.qps", TestKernels.MARKED);
        Files.copy(Samples.portfolio(), folder.resolve("problems/sound.qps"));
        Shell.run(words("--kernel-jar", TestKernels.folder(folder), "--kernel", "dying,greedy"))
                .exits(0);
        assertEquals(
                List.of("unreadable", "unreadable", "crashed", "out-of-memory", "optimal", "optimal"), cells("status"));
        assertTrue(
                cells("note").get(2).matches("exit status 77: .*last words"),
                cells("note").get(2));
    }

    @Test
    void endsARunThatHangs() throws IOException {
        Samples.write(folder, "problems/marked.qps", TestKernels.MARKED);
        Shell.run(words(
                        "--kernel-jar",
                        TestKernels.folder(folder),
                        "--kernel",
                        "hanging",
                        "--time-limit",
                        1,
                        "--grace",
                        0))
                .exits(0);
        assertEquals(List.of("unsolved|hung"), cells("verdict", "status"));
        assertEquals(0, ProcessHandle.current().children().count());
    }

    @Test
    void aSignalKeepsTheFinishedRunsAndNoOther() throws Exception {
        Samples.write(folder, "problems/a.qps", Samples.projection(3));
        Samples.write(folder, "problems/marked.qps", TestKernels.MARKED);
        Object[] words = words("--kernel-jar", TestKernels.folder(folder), "--kernel", "hanging");
        Process process = new ProcessBuilder(Shell.java(Main.class, words)).start();
        try (BufferedReader log = process.errorReader()) {
            assertTrue(log.lines().anyMatch(line -> line.startsWith("[1/2] a, hanging: solved")));
            List<ProcessHandle> workers = process.descendants().toList();
            process.toHandle().destroy();
            assertEquals(1, process.waitFor());
            assertEquals(
                    List.of(false), workers.stream().map(ProcessHandle::isAlive).toList());
        } finally {
            process.destroyForcibly();
        }
        assertEquals(List.of("a|solved"), cells("problem", "verdict"));
        assertTrue(Files.readString(folder.resolve("out/report.html")).contains("1 of 2"));
    }

    @Test
    void judgesExternalSolvers() throws IOException {
        Samples.write(folder, "problems/a.qps", Samples.projection(3));
        // With the shift, the optimum is (3/2, 1/2) and the file has H = 2I.
        String answer = "=grep -Eq 'x +x +2' {problem} && echo '%s' > {solution}";
        Shell.run(words(
                        "--add-hessian", 1,
                        "--external", "full" + answer.formatted("{\"x\": [1.5, 0.5], \"y\": [0], \"seconds\": 7}"),
                        "--external", "primal" + answer.formatted("{\"x\": [1.5, 0.5]}"),
                        "--external", "poor" + answer.formatted("{\"x\": [1, 1]}"),
                        "--external", "late" + answer.formatted("{\"x\": [1.5, 0.5], \"seconds\": 61}"),
                        "--external", "garbled" + answer.formatted("?"),
                        "--external", "failing=: {problem} {solution}; echo {time-limit} {tolerance}; exit 9"))
                .exits(1);
        assertEquals(
                List.of(
                        "solved|optimal",
                        "solved|",
                        "solved|",
                        "wrong|",
                        "unsolved|time-limit",
                        "unsolved|bad-solution",
                        "unsolved|crashed"),
                cells("verdict", "status"));
        assertEquals("7", cells("seconds").get(1));
        assertEquals("exit status 9: 60.0 1.0E-9", cells("note").get(6));
    }

    private Object[] words(Object... options) {
        Stream<Object> places = Stream.of("bench", folder.resolve("problems"), "--out", folder.resolve("out"));
        // With this much grace, a busy machine cannot make a sound run pass for a hung one.
        Stream<Object> durations = Stream.of("--warm-up", 0, "--repeat-for", 0, "--grace", 600);
        return Stream.concat(Stream.concat(places, durations), Stream.of(options))
                .toArray();
    }

    private double figure(String heading) throws IOException {
        return Double.parseDouble(cells(heading).get(0));
    }

    private List<String> cells(String... headings) throws IOException {
        Path file = folder.resolve("out/results.csv");
        return Csv.parse(file, Files.readString(file)).stream()
                .map(row -> String.join("|", Stream.of(headings).map(row::cell).toList()))
                .toList();
    }
}
