package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.Problem;
import org.qpblu.PublicData;

/** Reads text, collects the warnings, and compares problems. */
abstract class ReadingTestBase {
    final List<String> warnings = new ArrayList<>();
    final ReadOptions options = ReadOptions.defaults().withWarnings(warnings::add);

    @TempDir
    Path folder;

    static Path data(String name) {
        return PublicData.file(name);
    }

    Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    Problem read(String text) throws IOException {
        return read(text.getBytes(UTF_8), options);
    }

    static Problem read(byte[] bytes, ReadOptions options) throws IOException {
        return ProblemFiles.read(new ByteArrayInputStream(bytes), "in", options);
    }

    /** Replaces text that must be there. A vertical bar stands for a line end. */
    static String edit(String text, String from, String to) {
        assertTrue(text.contains(from.replace('|', '\n')), from);
        return text.replace(from.replace('|', '\n'), to.replace('|', '\n'));
    }

    static void assertRefused(Executable reading, int line, String cause) {
        FileFormatException error = assertThrows(FileFormatException.class, reading);
        assertTrue(error.getMessage().contains(cause), error.getMessage());
        assertEquals(line, error.line(), error.getMessage());
    }

    /** Requires exactly one warning since the last call. */
    void assertWarned(int line, String text) {
        assertEquals(1, warnings.size(), warnings.toString());
        String warning = warnings.remove(0);
        assertTrue(warning.contains(text) && (line == 0 || warning.contains(":" + line + ": ")), warning);
    }

    void assertIsSample(Problem problem) {
        assertSameProblem(Samples.problem(), problem);
        assertEquals(List.of(), warnings);
    }

    static void assertSameProblem(Problem expected, Problem actual) {
        assertSameButForRowBounds(expected, actual);
        assertArrayEquals(expected.rowLower(), actual.rowLower());
        assertArrayEquals(expected.rowUpper(), actual.rowUpper());
        assertEquals(names(expected), names(actual));
    }

    static void assertSameButForRowBounds(Problem expected, Problem actual) {
        assertEquals(expected.name(), actual.name());
        assertEquals(expected.isMaximization(), actual.isMaximization());
        assertEquals(expected.offset(), actual.offset(), 0);
        assertArrayEquals(expected.linear(), actual.linear());
        assertArrayEquals(expected.lower(), actual.lower());
        assertArrayEquals(expected.upper(), actual.upper());
        assertEquals(expected.hessian(), actual.hessian());
        assertEquals(expected.rowMatrix(), actual.rowMatrix());
    }

    static List<String> names(Problem problem) {
        return Stream.concat(
                        IntStream.range(0, problem.variables()).mapToObj(problem::variableName),
                        IntStream.range(0, problem.rows()).mapToObj(problem::rowName))
                .toList();
    }
}
