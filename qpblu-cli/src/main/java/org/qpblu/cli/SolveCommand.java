package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.qpblu.Explanation;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.cli.answer.Answer;
import org.qpblu.cli.answer.AnswerFormat;
import org.qpblu.cli.answer.NonlinearAnswer;
import org.qpblu.cli.answer.Result;
import org.qpblu.cli.answer.SemidefiniteAnswer;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.run.IterationLog;
import org.qpblu.cli.run.Job;
import org.qpblu.cli.run.KktDump;
import org.qpblu.cli.run.NonlinearJob;
import org.qpblu.cli.run.Reasons;
import org.qpblu.cli.run.SemidefiniteJob;
import org.qpblu.cli.run.Shift;
import org.qpblu.cli.run.Step;
import org.qpblu.cli.run.Summary;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.io.WorkingSetFiles;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.Kernels;

/** {@code qpblu solve} and {@code qpblu sequence}: a single problem is a sequence of one step. */
final class SolveCommand {
    private final Arguments arguments;
    private final Terminal terminal;
    private final Interruption interruption;
    private final boolean sequence;
    private final double repeatSeconds;
    private final boolean answerIsResult;

    SolveCommand(Arguments arguments, Terminal terminal, Interruption interruption, boolean sequence) {
        this.arguments = arguments;
        this.terminal = terminal;
        this.interruption = interruption;
        this.sequence = sequence;
        repeatSeconds = arguments.seconds(Flag.REPEAT_FOR, 0);
        answerIsResult = isAnswerTheResult(arguments);
    }

    /** Whether standard output takes the answer, in place of the summary. */
    static boolean isAnswerTheResult(Arguments arguments) {
        return arguments
                .text(Flag.SOLUTION, arguments.has(Flag.FORMAT) ? "-" : "")
                .equals("-");
    }

    int run() throws IOException {
        String source = arguments.operands().get(0);
        Job.Start start = arguments.choice(Flag.START, Job.Start.HOT);
        AnswerFormat format = arguments.choice(Flag.FORMAT, AnswerFormat.of(arguments.text(Flag.SOLUTION, "")));
        Optional<Path> solutionFile = answerIsResult ? Optional.empty() : arguments.path(Flag.SOLUTION);
        Optional<Path> startFile = arguments.path(Flag.SAVE_START);
        Shift shift = arguments.has(Flag.SHIFT) ? Shift.parse(arguments, start) : null;
        Settings settings = SolverOptions.settings(arguments);
        checkOutputs(source, solutionFile, startFile);

        ProblemOptions reader = new ProblemOptions(arguments, terminal);
        Model model = sequence ? null : reader.model(source);
        if (repeatSeconds > 0) {
            VectorModule.load();
        }
        Summary summary = new Summary(terminal, settings.profiling());
        if (model instanceof Model.Nonlinear nonlinear) {
            NonlinearAnswer answer = solve(nonlinear, settings);
            if (!answerIsResult) {
                summary.single(answer);
            }
            return deliver(List.of(answer), format, solutionFile);
        } else if (model instanceof Model.Semidefinite semidefinite) {
            Arguments applicable = withoutQpOptions("is a semidefinite program");
            SemidefiniteAnswer answer =
                    interruption.during(() -> SemidefiniteJob.run(semidefinite, applicable, terminal));
            if (!answerIsResult) {
                summary.single(answer);
            }
            if (!arguments.has(Flag.FORMAT) && SemidefiniteAnswer.isCsdp(arguments.text(Flag.SOLUTION, ""))) {
                Destinations.writeText(solutionFile.orElseThrow(), answer::writeCsdp);
                return ExitStatus.of(answer.status());
            }
            return deliver(List.of(answer), format, solutionFile);
        }
        List<Problem> problems =
                model instanceof Model.Quadratic qp ? List.of(qp.problem()) : reader.readSteps(source, true);
        VectorModule.loadFor(problems);
        List<Step> steps = Step.through(problems);
        if (shift != null) {
            shift.requireFit(steps, arguments);
        }
        Job job = new Job(steps, observed(settings), start, reader.warmStart(problems.get(0)), shift);
        if (!arguments.isOn(Flag.QUIET)) {
            summary.announce(problems);
        }
        Consumer<Answer> observer = sequence && !answerIsResult ? summary::step : answer -> {};
        List<Answer> answers = interruption.during(() -> {
            List<Answer> timed = solve(job, observer);
            if (model instanceof Model.Quadratic qp) {
                Answer best = Job.alsoFrom(qp.start(), timed.get(0), settings);
                timed = List.of(SemidefiniteJob.bounded(best, arguments, settings, terminal));
            }
            // An explanation is off the clock, and has no log.
            return arguments.isOn(Flag.EXPLAIN)
                    ? timed.stream().map(answer -> answer.explained(settings)).toList()
                    : timed;
        });

        Answer last = answers.get(answers.size() - 1);
        if (sequence && !answerIsResult) {
            summary.totals(answers);
        } else if (!answerIsResult) {
            summary.single(last);
        }
        if (!arguments.isOn(Flag.QUIET) && HessianInertia.isSlightlyIndefinite(last)) {
            terminal.warn(HessianInertia.ADVICE);
        }
        printReasons(answers, answerIsResult ? terminal::log : terminal::result);
        int status = deliver(answers, format, solutionFile);
        if (startFile.isPresent()) {
            WorkingSetFiles.save(last.solution().workingSet(), last.problem(), startFile.get());
        }
        return status;
    }

    private List<Answer> solve(Job job, Consumer<Answer> observer) {
        if (repeatSeconds == 0) {
            return job.run(observer);
        }
        List<Answer> answers = job.fastest(repeatSeconds);
        answers.forEach(observer);
        return answers;
    }

    private NonlinearAnswer solve(Model.Nonlinear model, Settings settings) {
        Arguments applicable = withoutQpOptions("goes to the SQP solver");
        return interruption.during(new NonlinearJob(model, applicable, settings, terminal)::run);
    }

    private Arguments withoutQpOptions(String reason) {
        Arguments applicable = arguments;
        for (Flag flag : List.of(Flag.WARM_START, Flag.SAVE_START, Flag.DUMP_KKT, Flag.EXPLAIN, Flag.BOUND)) {
            applicable = applicable.without(flag, "is only for the QP solver, and this problem " + reason);
        }
        return applicable;
    }

    /** Writes the answers where they are wanted, and returns the exit status. */
    private int deliver(List<? extends Result> answers, AnswerFormat format, Optional<Path> file) throws IOException {
        if (answerIsResult) {
            Destinations.writeText(terminal.out(), writer -> format.write(answers, sequence, writer));
        } else if (file.isPresent()) {
            Destinations.writeText(file.get(), writer -> format.write(answers, sequence, writer));
        }
        int status = ExitStatus.DONE;
        for (Result answer : answers) {
            status = ExitStatus.worse(status, ExitStatus.of(answer.status()));
        }
        return status;
    }

    private void printReasons(List<Answer> answers, Consumer<String> out) {
        for (int step = 0; step < answers.size(); step++) {
            Explanation explanation = answers.get(step).explanation();
            if (explanation != null) {
                if (sequence) {
                    out.accept("");
                    out.accept("Step " + step + " is "
                            + answers.get(step).solution().status().label() + ".");
                }
                Reasons.print(explanation, out);
            }
        }
    }

    /** Adds the log and the dump, which would both distort a repeated timing. */
    private Settings observed(Settings plain) throws IOException {
        Settings settings = plain;
        Optional<Path> dump = arguments.path(Flag.DUMP_KKT);
        if (dump.isPresent()) {
            if (repeatSeconds > 0) {
                throw new UserException("--dump-kkt cannot be combined with --repeat-for");
            }
            Kernel kernel = settings.kernel().orElseGet(() -> Kernels.named("ldl"));
            settings = settings.withKernel(new KktDump(kernel, dump.get()));
        }
        boolean verbose = arguments.isOn(Flag.VERBOSE);
        boolean logs = repeatSeconds == 0 && !arguments.isOn(Flag.QUIET) && (verbose || !sequence);
        return logs ? settings.withListener(new IterationLog(terminal, verbose)) : settings;
    }

    private void checkOutputs(String source, Optional<Path> solutionFile, Optional<Path> startFile) throws IOException {
        Optional<Path> dump = arguments.path(Flag.DUMP_KKT);
        if (solutionFile.isEmpty() && startFile.isEmpty() && dump.isEmpty()) {
            return;
        }
        FileUses uses = Inputs.of(arguments);
        if (sequence) {
            Inputs.addSequence(uses, source);
        } else {
            Inputs.addProblem(uses, source);
        }
        if (solutionFile.isPresent()) {
            uses.writes(Flag.SOLUTION.dashed(), solutionFile.get());
        }
        if (startFile.isPresent()) {
            uses.writes(Flag.SAVE_START.dashed(), startFile.get());
        }
        if (dump.isPresent()) {
            uses.writes(Flag.DUMP_KKT.dashed(), dump.get(), KktDump.FILES);
        }
        uses.requireApart();
    }
}
