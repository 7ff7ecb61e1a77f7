package org.qpblu.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Another solver's program, found in the folder {@code -Dqpblu.solvers} or on the PATH. */
enum OtherSolver {
    HIGHS("highs", "(?s)(?:Model status +: Optimal.*Objective value +:|Status +Optimal.*?Primal bound) +(\\S+)"),
    CLP("clp", "Optimal objective (\\S+)"),
    SCIP("scip", "(?s)(?:optimal solution found|gap limit reached).*Primal Bound +: (\\S+)"),
    GLPK("glpsol", "(?m)^s bas \\d+ \\d+ f f (\\S+)");

    private static final Pattern REFUSAL = Pattern.compile("file processing error|errors on input|CoinError");

    private final String program;
    private final String optimum;

    /** What the program printed, and the optimum in that. */
    record Run(String log, OptionalDouble objective) {
        boolean isRefusal() {
            return objective.isEmpty() && REFUSAL.matcher(log).find();
        }
    }

    OtherSolver(String program, String optimum) {
        this.program = program;
        this.optimum = optimum;
    }

    /** Solves a file. Without the program the test is skipped, or fails under {@code -Dqpblu.requireSolvers}. */
    Run solve(Path file, boolean quadratic) throws IOException, InterruptedException {
        String name = file.toString();
        List<String> command = new ArrayList<>(List.of(find().toString()));
        command.addAll(
                switch (this) {
                    case HIGHS -> List.of(name);
                    // Its simplex method often stops short of a quadratic optimum.
                    case CLP -> List.of(name, quadratic ? "-barrier" : "-solve");
                    case SCIP -> List.of("-c", "set limits absgap 1e-4 read " + name + " optimize quit");
                    case GLPK -> List.of(name.endsWith(".lp") ? "--lp" : "--freemps", name, "-w", "answer");
                });
        Path log = file.resolveSibling("log");
        Process process = new ProcessBuilder(command)
                .directory(file.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertTrue(process.waitFor(30, TimeUnit.SECONDS), program + " hangs");
        } finally {
            process.destroyForcibly();
        }
        Path answer = file.resolveSibling("answer");
        String text = Files.readString(log, ISO_8859_1) + (Files.exists(answer) ? Files.readString(answer) : "");
        Files.deleteIfExists(answer);
        Matcher found = Pattern.compile(optimum).matcher(text);
        return new Run(
                text, found.find() ? OptionalDouble.of(Double.parseDouble(found.group(1))) : OptionalDouble.empty());
    }

    private Path find() {
        String folders = System.getProperty("qpblu.solvers", "") + File.pathSeparator + System.getenv("PATH");
        for (String folder : folders.split(File.pathSeparator, -1)) {
            if (!folder.isEmpty() && Files.isExecutable(Path.of(folder, program))) {
                return Path.of(folder, program).toAbsolutePath();
            }
        }
        assertFalse(Boolean.getBoolean("qpblu.requireSolvers"), program + " is not installed");
        return abort(program + " is not installed");
    }
}
