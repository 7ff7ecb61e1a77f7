package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qpblu.Batch;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.AnswerFormat;
import org.qpblu.cli.answer.AnswerWriter;
import org.qpblu.cli.answer.Result;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.run.Job;
import org.qpblu.cli.run.NonlinearJob;
import org.qpblu.cli.run.SemidefiniteJob;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.system.VectorModule;

/** {@code qpblu solve} with several files. They are solved side by side and reported in order, and each fails alone. */
final class BatchCommand {
    private static final int BAR_WIDTH = 30;

    private final Arguments arguments;
    private final Terminal terminal;
    private final Interruption interruption;
    private final Settings settings;
    private final boolean answerIsResult;
    private final Map<String, Integer> tally = new LinkedHashMap<>();
    private int done;
    private int exitStatus = ExitStatus.DONE;

    /** One file. A worker reads it, and its warnings wait for its turn. */
    private final class Item {
        final String source;
        final List<String> warnings = new ArrayList<>();

        @Nullable
        Model model;

        Item(String source) {
            this.source = source;
        }

        /** A batch takes only QPs. For the rest it gets an empty one, and their solvers run in their turn. */
        Problem load() throws IOException {
            model = new ProblemOptions(arguments, warnings::add).model(source);
            return model instanceof Model.Quadratic qp
                    ? qp.problem()
                    : Problem.builder(0).build();
        }
    }

    BatchCommand(Arguments given, Terminal terminal, Interruption interruption) throws IOException {
        Arguments applicable = given;
        for (Flag flag : List.of(Flag.WARM_START, Flag.SAVE_START, Flag.DUMP_KKT, Flag.REPEAT_FOR, Flag.EXPLAIN)) {
            applicable = applicable.without(flag, "takes one file, not several");
        }
        if (given.operands().contains("-")) {
            throw new UserException("standard input (-) cannot be one of several files");
        }
        arguments = applicable;
        this.terminal = terminal;
        this.interruption = interruption;
        settings = SolverOptions.settings(arguments);
        answerIsResult = SolveCommand.isAnswerTheResult(arguments);
    }

    int run() throws IOException {
        // A bad option is the fault of no one file.
        new ProblemOptions(arguments, terminal::warn);
        SolverOptions.nonlinearSettings(arguments, settings);
        AnswerFormat format = arguments.choice(Flag.FORMAT, AnswerFormat.of(arguments.text(Flag.SOLUTION, "")));
        Optional<Path> file = arguments.path(Flag.SOLUTION);
        Destinations.Text answers = writer -> {
            try (AnswerWriter out = format.open(writer, true)) {
                solveAll(out);
            }
        };
        if (answerIsResult) {
            Destinations.writeText(terminal.out(), answers);
        } else if (file.isPresent()) {
            FileUses uses = Inputs.of(arguments);
            for (String source : arguments.operands()) {
                Inputs.addProblem(uses, source);
            }
            uses.writes(Flag.SOLUTION.dashed(), file.get());
            uses.requireApart();
            Destinations.writeText(file.get(), answers);
        } else {
            solveAll(null);
        }
        int left = arguments.operands().size() - done;
        if (left > 0) {
            tally.put("not begun", left);
            exitStatus = ExitStatus.worse(exitStatus, ExitStatus.STOPPED);
        }
        List<String> parts = new ArrayList<>();
        tally.forEach((label, count) -> parts.add(count + " " + label));
        report("");
        report(arguments.operands().size() + " files: " + String.join(", ", parts));
        return exitStatus;
    }

    private void solveAll(@Nullable AnswerWriter out) throws IOException {
        VectorModule.load();
        Batch batch =
                Batch.of(settings.withKernelOptions(settings.kernelOptions().withThreads(1)));
        if (arguments.has(Flag.THREADS)) {
            batch = batch.withThreads(settings.kernelOptions().threads());
        }
        report("status                      objective iterations   seconds file");
        showProgress();
        interruption.allow();
        try (Stream<Batch.Result<Item>> results =
                batch.solve(arguments.operands().stream().map(Item::new), Item::load)) {
            Iterator<Batch.Result<Item>> each = results.iterator();
            while (!interruption.isRequested() && each.hasNext()) {
                finish(each.next(), out);
                done++;
                showProgress();
            }
        } finally {
            interruption.forbid();
        }
    }

    private void finish(Batch.Result<Item> outcome, @Nullable AnswerWriter out) throws IOException {
        Item item = outcome.input();
        item.warnings.forEach(terminal::warn);
        if (outcome.error().isPresent()) {
            Throwable error = outcome.error().get();
            if (error instanceof IllegalArgumentException cause && item.model instanceof Model.Quadratic qp) {
                error = Job.refusal(qp.problem(), cause);
            }
            fail(item.source, error, out);
            return;
        }
        Result result;
        try {
            result = result(item.model, outcome);
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(item.source, e, out);
            return;
        }
        count(result.label(), ExitStatus.of(result.status()));
        report(Terminal.format(
                "%-20s %16.9e %10d %9.6f %s",
                result.label(), result.objective(), result.iterations(), result.seconds(), item.source));
        if (out != null) {
            out.write(result, item.source);
        }
    }

    private Result result(@Nullable Model model, Batch.Result<Item> outcome) {
        Arguments quiet = arguments.with(Flag.QUIET, "on");
        if (model instanceof Model.Nonlinear nonlinear) {
            return new NonlinearJob(nonlinear, quiet, settings, terminal).run();
        } else if (model instanceof Model.Semidefinite semidefinite) {
            return SemidefiniteJob.run(semidefinite, quiet, terminal);
        }
        Solution s = outcome.solution();
        Answer answer = new Answer(
                outcome.problem(), s.x(), s.y(), s.z(), s, s.statistics().seconds());
        Answer best = model instanceof Model.Quadratic qp ? Job.alsoFrom(qp.start(), answer, settings) : answer;
        return SemidefiniteJob.bounded(best, quiet, settings, terminal);
    }

    private void fail(String source, Throwable error, @Nullable AnswerWriter out) throws IOException {
        String message = Failures.describe(error, arguments.isOn(Flag.VERBOSE));
        terminal.error(message.startsWith(source) ? message : source + ": " + message);
        if (arguments.isOn(Flag.VERBOSE)) {
            terminal.trace(error);
        }
        count(AnswerWriter.ERROR, ExitStatus.of(error));
        report(Terminal.format("%-58s %s", AnswerWriter.ERROR, source));
        if (out != null) {
            out.writeError(message, source);
        }
    }

    private void count(String label, int status) {
        tally.merge(label, 1, Integer::sum);
        exitStatus = ExitStatus.worse(exitStatus, status);
    }

    private void report(String line) {
        if (!answerIsResult) {
            terminal.result(line);
        }
    }

    private void showProgress() {
        if (!arguments.isOn(Flag.QUIET) && !answerIsResult) {
            int total = arguments.operands().size();
            int filled = BAR_WIDTH * done / total;
            terminal.live("[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] " + done + " of " + total);
        }
    }
}
