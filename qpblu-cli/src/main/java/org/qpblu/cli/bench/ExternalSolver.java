package org.qpblu.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qpblu.Problem;
import org.qpblu.Status;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.answer.Claim;
import org.qpblu.cli.answer.ClaimFiles;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.Scratch;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.io.ProblemFiles;

/**
 * Another solver, run as a shell command. It is given a plain QPS file that already has the shift in it, and writes any
 * file that {@code qpblu check} reads. Its time is the one in that file, or else that of the whole command.
 * In a sequence it is run once for each step.
 */
final class ExternalSolver implements Contender {
    /** These become the shell's positional parameters, so no file name is ever parsed as a command. */
    private static final List<String> PLACEHOLDERS = List.of("{problem}", "{solution}", "{time-limit}", "{tolerance}");

    private final String name;
    private final String command;
    private final Arguments arguments;
    private final Terminal terminal;
    private final Limits limits;
    private final double tolerance;

    /** The solver of one {@code --external NAME=COMMAND}, whose problems are read as these options say. */
    ExternalSolver(String definition, Arguments arguments, Terminal terminal) throws IOException {
        String[] parts = definition.split("=", 2);
        if (parts.length < 2
                || parts[0].isBlank()
                || !parts[1].contains("{problem}")
                || !parts[1].contains("{solution}")) {
            throw arguments
                    .with(Flag.EXTERNAL, definition)
                    .refusal(Flag.EXTERNAL, "NAME=COMMAND, with {problem} and {solution} in the command");
        }
        name = parts[0].strip();
        command = parts[1];
        this.arguments = arguments;
        this.terminal = terminal;
        limits = Limits.of(arguments);
        tolerance = SolverOptions.settings(arguments).tolerance();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String identity() {
        return List.of(command, limits, tolerance).toString();
    }

    @Override
    public Outcome run(Task task) throws IOException, InterruptedException {
        boolean sequence = arguments.isOn(Flag.SEQUENCES);
        try {
            List<Problem> problems;
            try {
                Arguments shifted =
                        arguments.with(Flag.ADD_HESSIAN, task.instance().shift());
                problems = new ProblemOptions(shifted, terminal)
                        .readSteps(task.file().toString(), sequence);
            } catch (IOException | UserException e) {
                return unreadable(e);
            }
            List<Outcome> steps = new ArrayList<>();
            for (Problem problem : problems) {
                Outcome step = run(problem);
                steps.add(step);
                if (step.verdict() == Check.Verdict.UNSOLVED) {
                    break;
                }
            }
            return sequence ? StepOutcomes.combined(steps, problems.size()) : steps.get(0);
        } catch (OutOfMemoryError e) {
            return Outcome.failure(Worker.OUT_OF_MEMORY, Failures.outOfMemory());
        }
    }

    private Outcome run(Problem problem) throws IOException, InterruptedException {
        try (Scratch scratch = new Scratch()) {
            try {
                ProblemFiles.write(problem, scratch.resolve("problem.qps"));
            } catch (IOException | IllegalArgumentException e) {
                return unreadable(e);
            }
            return solve(problem, scratch);
        }
    }

    private static Outcome unreadable(Exception cause) {
        return Outcome.failure(
                Worker.UNREADABLE,
                cause instanceof IOException failure ? Failures.describe(failure) : String.valueOf(cause.getMessage()));
    }

    private Outcome solve(Problem problem, Scratch scratch) throws IOException, InterruptedException {
        String script = command;
        for (int k = 0; k < PLACEHOLDERS.size(); k++) {
            script = script.replace(PLACEHOLDERS.get(k), "\"$" + (k + 1) + "\"");
        }
        Path solution = scratch.resolve("solution");
        List<String> words = List.of(
                "sh",
                "-c",
                script,
                name,
                scratch.resolve("problem.qps").toString(),
                solution.toString(),
                Double.toString(limits.solve()),
                Double.toString(tolerance));
        double patience = limits.solve() + limits.grace();
        long began = System.nanoTime();
        try (Child child = new Child(words, scratch.resolve("log"))) {
            child.input().close();
            child.await(() -> false, patience);
            double seconds = (System.nanoTime() - began) / 1e9;
            return child.isAlive() || !Files.exists(solution)
                    ? child.failure(patience)
                    : judge(problem, solution, seconds);
        }
    }

    private Outcome judge(Problem problem, Path solution, double seconds) throws IOException {
        Claim claim;
        try {
            claim = ClaimFiles.read(solution, problem, warning -> {});
        } catch (UserException e) {
            return Outcome.failure(
                    "bad-solution", String.valueOf(e.getMessage()).replace(solution.toString(), "solution"));
        }
        Outcome outcome = Measurements.checked(problem, claim, tolerance, Map.of(Figure.SECONDS, seconds));
        return outcome.figure(Figure.SECONDS) <= limits.solve()
                ? outcome
                : new Outcome(Check.Verdict.UNSOLVED, Status.TIME_LIMIT.label(), "", outcome.figures(), List.of());
    }
}
