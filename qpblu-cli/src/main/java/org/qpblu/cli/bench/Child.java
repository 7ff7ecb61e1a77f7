package org.qpblu.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.system.Terminal;

/** A process that a benchmark started, with its output in a log. */
final class Child implements AutoCloseable {
    private static final int POLL_MILLISECONDS = 5;

    /** Ctrl-C reaches a child too, and may end it just before this process hears of it. */
    private static final int SIGNAL_MILLISECONDS = 250;

    private static final int QUOTED_BYTES = 4096;
    private static final int QUOTED_CHARACTERS = 300;

    private final Process process;
    private final Path log;

    Child(List<String> command, Path log) throws IOException {
        this.log = log;
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    OutputStream input() {
        return process.getOutputStream();
    }

    /** Waits until a condition holds, the process ends or the time is up. */
    void await(BooleanSupplier condition, double seconds) throws InterruptedException {
        long began = System.nanoTime();
        boolean ended = false;
        while (!ended && !condition.getAsBoolean() && (System.nanoTime() - began) / 1e9 < seconds) {
            ended = process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** The outcome of a run for which this process gave no answer in this many seconds. */
    Outcome failure(double seconds) throws IOException, InterruptedException {
        if (process.isAlive()) {
            return Outcome.failure("hung", Terminal.format("ended after %.1f s without an answer", seconds));
        }
        Thread.sleep(SIGNAL_MILLISECONDS);
        String words = lastWords();
        return Outcome.failure(
                Worker.CRASHED, "exit status " + process.exitValue() + (words.isEmpty() ? "" : ": " + words));
    }

    /** Ends the process and those that it started. */
    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    /** The end of the log; or, of the JVM's report of a fatal error, the signal and the place. */
    private String lastWords() throws IOException {
        try (InputStream stream = Files.newInputStream(log)) {
            stream.skipNBytes(Math.max(0, Files.size(log) - QUOTED_BYTES));
            List<String> lines =
                    new String(stream.readNBytes(QUOTED_BYTES), UTF_8).lines().toList();
            boolean fatal = lines.contains("# Problematic frame:");
            String text = lines.stream()
                    .filter(line -> fatal ? line.matches("# +(SIG\\w+|[A-Zjv] ).*") : !line.contains("incubator"))
                    .collect(Collectors.joining(" "))
                    .replaceAll("\\s+", " ")
                    .strip();
            return text.substring(Math.max(0, text.length() - QUOTED_CHARACTERS));
        }
    }
}
