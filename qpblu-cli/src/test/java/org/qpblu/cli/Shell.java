package org.qpblu.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;

/** Runs the command as a user would, and holds what came of it. */
public record Shell(int status, String out, String err) {
    /** The root of the project. */
    public static final Path ROOT =
            Path.of(System.getProperty("qpblu.root", "..")).toAbsolutePath();

    /** Runs it in this JVM. */
    public static Shell run(Object... words) {
        return with("", new Interruption(), words);
    }

    /** The same, with this text on standard input. */
    static Shell with(String input, Interruption interruption, Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8),
                false);
        int status = new Main(terminal, interruption).run(strings(words));
        return new Shell(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** The words that run a program in a JVM of its own. */
    static List<String> java(Class<?> program, Object... words) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dqpblu.root=" + ROOT,
                "-cp",
                System.getProperty("java.class.path"),
                program.getName()));
        command.addAll(strings(words));
        return command;
    }

    /** Asserts the exit status. */
    public Shell exits(int expected) {
        assertEquals(expected, status, out + err);
        return this;
    }

    /** The rest of the line of standard output that begins with a label. */
    String value(String label) {
        return out.lines()
                .filter(line -> line.startsWith(label + "  "))
                .map(line -> line.substring(label.length()).strip())
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + label + " in " + out + err));
    }

    double number(String label) {
        return Double.parseDouble(value(label).split(" ")[0]);
    }

    /** Asserts that the command refused its input with one line that holds this text, and gave no result. */
    void refuses(String text) {
        exits(2);
        assertEquals("", out);
        assertEquals(1, err.lines().count(), err);
        assertTrue(err.startsWith("qpblu: ") && err.contains(text), err);
    }

    private static List<String> strings(Object... words) {
        return Arrays.stream(words).map(String::valueOf).toList();
    }
}
