package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No output replaces an input or another output. In a command, {@code @} stands for the folder of the test. */
class OutputsTest {
    private static final String MATRIX = "%%MatrixMarket matrix coordinate real ";

    @TempDir
    Path folder;

    @BeforeEach
    void writeInputs() throws IOException {
        for (String name : new String[] {"p.qps", "steps/1.qps", "steps/2.QPS", "out/report.html"}) {
            Samples.write(folder, name, Samples.projection(3));
        }
        for (String name : new String[] {"h.mtx", "dump/kkt-00002.mtx", "out/charts/growth-1.png"}) {
            Samples.write(folder, name, MATRIX + "symmetric\n2 2 2\n1 1 2\n2 2 2\n");
        }
        Samples.write(folder, "lp/a.mtx", MATRIX + "general\n1 1 1\n1 1 1\n");
        Samples.write(folder, "lp/a_b.mtx", MATRIX + "general\n1 1 1\n1 1 1\n");
        Samples.write(folder, "tables/dims.oqp", "1 1 0 0\n");
        Samples.write(folder, "options", "scaling = on\n");
        Samples.write(folder, "out/results.csv", "scaling = on\n");
        Samples.write(folder, "own", "solution = " + folder.resolve("own") + "\n");
        Samples.write(folder, "start", "QPBLU-WORKING-SET 1\nend\n");
        Files.createSymbolicLink(folder.resolve("link"), Path.of("steps/1.qps"));
        Files.createSymbolicLink(folder.resolve("dangling"), Path.of("new"));
        Files.createSymbolicLink(folder.resolve("alias"), Path.of("steps"));
        Files.createLink(folder.resolve("hard"), folder.resolve("h.mtx"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sequence @steps --solution @steps/2.QPS                           | the sequence's file
            sequence @steps --save-start @link                                | the sequence's file
            sequence @alias --solution @steps/../steps/1.qps                  | the sequence's file
            sequence @tables --solution @tables/dims.oqp                      | the sequence's file
            solve @link --solution @steps/1.qps                               | the problem
            solve @p.qps --hessian @h.mtx --solution @hard                    | the Hessian
            solve @p.qps --options @options --options @own                    | the options file
            solve @p.qps --options @options --save-start @options             | the options file
            solve @p.qps --warm-start @start --solution @start                | the start
            solve @lp/a.mtx --solution @lp/a_b.mtx                            | the problem's vector
            solve @lp --solution @lp/a.mtx                                    | the problem's file
            solve @p.qps --solution @new --save-start @new                    | the output of --solution
            solve @p.qps --solution @new --save-start @dangling               | the output of --solution
            solve @p.qps --solution @steps/new --save-start @alias/new        | the output of --solution
            solve @p.qps --solution @dump/kkt-00001.mtx --dump-kkt @dump      | the output of --dump-kkt
            solve @p.qps --solution @new --dump-kkt @new/deep                 | the output of --dump-kkt
            solve @p.qps --hessian @dump/kkt-00002.mtx --dump-kkt @dump       | the Hessian
            convert @p.qps @h.mtx --to qps --hessian @h.mtx                   | the Hessian
            convert @p.qps @options --options @options                        | the options file
            convert @lp/a.mtx @lp/a_b.mtx --to lp                             | the problem's vector
            bench @out/report.html --out @out                                 | the problem
            bench @p.qps --out @out --options @out/results.csv                | the options file
            bench @p.qps --out @out --hessian @out/charts/growth-1.png        | the Hessian
            """)
    void aClashIsRefusedBeforeAnyWork(String command, String victim) throws IOException {
        Map<Path, String> before = contents();
        Shell.run(words(command)).refuses("would overwrite " + victim);
        assertEquals(before, contents());
    }

    @Test
    void aRelativePathIsTheSameFile() {
        Path relative = Path.of("").toAbsolutePath().relativize(folder.resolve("new"));
        Shell.run(words("solve @p.qps --solution @new --save-start " + relative))
                .refuses("would overwrite the output of --solution");
    }

    @Test
    void aStartIsUpdatedAndEarlierOutputsAreReplaced() throws IOException {
        for (int run = 0; run < 2; run++) {
            Shell.run(words("sequence @steps --warm-start @start --save-start @start --solution @steps/answer.json"))
                    .exits(0);
        }
        assertTrue(Files.readString(folder.resolve("start")).contains("row cap upper"));
        Shell.run(words("solve @p.qps --solution /dev/null --save-start /dev/null"))
                .exits(0);
        Shell.run(words("solve @p.qps --solution @lp/answer --dump-kkt @lp")).exits(0);
    }

    @Test
    void theFilesBehindTheStandardStreamsAreKeptToo() throws IOException, InterruptedException {
        Path file = folder.resolve("p.qps");
        ProcessBuilder reading = program("solve - --solution @p.qps").redirectInput(file.toFile());
        assertEquals(2, reading.start().waitFor());
        assertEquals(Samples.projection(3), Files.readString(file));

        Redirect answer = Redirect.to(folder.resolve("new").toFile());
        ProcessBuilder printing = program("solve @p.qps --solution - --save-start @new");
        assertEquals(2, printing.redirectOutput(answer).start().waitFor());
        ProcessBuilder appending = program("solve @p.qps --solution /dev/fd/1 --save-start /dev/fd/1");
        assertEquals(0, appending.redirectOutput(answer).start().waitFor());
        assertTrue(Files.readString(folder.resolve("new")).contains("row cap upper"));
    }

    private ProcessBuilder program(String command) {
        return new ProcessBuilder(Shell.java(Main.class, words(command))).redirectError(Redirect.DISCARD);
    }

    private Object[] words(String command) {
        return Stream.of(command.split(" +"))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray();
    }

    private Map<Path, String> contents() throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                contents.put(file, Files.isRegularFile(file) ? Files.readString(file) : "");
            }
        }
        return contents;
    }
}
