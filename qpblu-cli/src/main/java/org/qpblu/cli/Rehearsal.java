package org.qpblu.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Scratch;
import org.qpblu.cli.system.Terminal;

/** Runs the common commands on made-up problems, so that the launcher can archive the classes that they load. */
public final class Rehearsal {
    private Rehearsal() {}

    /** Takes no arguments, and leaves no file behind. */
    public static void main(String[] unused) throws IOException {
        Interruption interruption = new Interruption();
        interruption.catchSignals();
        int status = run(Terminal.ofProcess());
        interruption.exit(status);
    }

    /** Returns the highest exit status of the commands. */
    static int run(Terminal terminal) throws IOException {
        try (Scratch scratch = new Scratch()) {
            Path steps = Files.createDirectory(scratch.resolve("steps"));
            String small = write(steps.resolve("1.qps"), 5);
            write(steps.resolve("2.qps"), 5);
            String large = write(steps.resolve("3.qps.gz"), 400);
            String answer = scratch.resolve("answer.json").toString();
            int worst = ExitStatus.DONE;
            for (List<String> words : List.of(
                    List.of("solve", small, "--add-hessian", "1", "--time-limit", "60", "--solution", answer),
                    List.of("check", small, answer, "--add-hessian", "1"),
                    List.of("solve", large, "--crash", "basis", "--kernel", "ldl", "--solution", "-"),
                    List.of("solve", large, "--crash", "interior", "--threads", "1"),
                    List.of("sequence", steps.toString()),
                    List.of(writeNl(scratch.resolve("circle.nl")), "-AMPL"),
                    List.of("solve", writeSdpa(scratch.resolve("edge.dat-s")), "--solution", answer + ".sol"),
                    List.of("info", large))) {
                worst = Math.max(worst, new Main(terminal, new Interruption()).run(words));
            }
            return worst;
        }
    }

    private static String write(Path file, int n) throws IOException {
        Destinations.writeText(file, writer -> chain(n, writer));
        return file.toString();
    }

    /** Minimize exp(x) + y on the unit circle. */
    private static String writeNl(Path file) throws IOException {
        String text = "g3 1 1 0|2 1 1 0 1|1 1|0 0|2 1 1|0 0 0 1|0 0 0 0 0|0 1|0 0|0 0 0 0 0|"
                + "C0|o0|o5|v0|n2|o5|v1|n2|O0 0|o44|v0|x1|0 -1|r|4 1|b|3|1 0|G0 1|1 1|";
        Destinations.writeText(file, writer -> writer.write(text.replace('|', '\n')));
        return file.toString();
    }

    /** The largest eigenvalue of a matrix of order 2, beside a diagonal block. */
    private static String writeSdpa(Path file) throws IOException {
        Destinations.writeText(
                file, writer -> writer.write("1\n2\n2 -1\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n1 2 1 1 1\n"));
        return file.toString();
    }

    /** A convex problem in which each row bounds the sum of two neighbours. */
    private static void chain(int n, Writer out) throws IOException {
        out.write("NAME chain\nROWS\n N cost\n");
        for (int j = 0; j < n; j++) {
            out.write(" " + "LGE".charAt(j % 3) + " r" + j + "\n");
        }
        out.write("COLUMNS\n");
        for (int j = 0; j < n; j++) {
            out.write(" x" + j + " cost " + (j % 7 - 3.5) + " r" + j + " 1\n x" + j + " r" + (j + 1) % n + " 1\n");
        }
        out.write("RHS\n");
        for (int j = 0; j < n; j++) {
            out.write(" rhs r" + j + " 1\n");
        }
        out.write("BOUNDS\n UP bound x0 2\nQUADOBJ\n");
        for (int j = 0; j + 1 < n; j += 3) {
            out.write(" x" + j + " x" + j + " 2\n x" + j + " x" + (j + 1) + " -1\n");
            out.write(" x" + (j + 1) + " x" + (j + 1) + " 2\n");
        }
        out.write("ENDATA\n");
    }
}
