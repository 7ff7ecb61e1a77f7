package org.qpblu.cli.bench;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qpblu.Settings;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.run.Job;
import org.qpblu.cli.run.Shift;
import org.qpblu.cli.run.Step;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;

/**
 * The JVM in which one configuration runs. A request on standard input is a stage, a problem or sequence, a shift
 * and the file for the reply. Replies go to files because native code may print anything to the standard streams.
 */
public final class Worker {
    /** What can be asked. */
    enum Stage {
        COUNT_STEPS,
        WARM_UP,
        TIME,
        TRACE
    }

    /** The status of a run that ended in an exception. The JVM may then be unsound, and is not used again. */
    static final String CRASHED = "crashed";

    static final String OUT_OF_MEMORY = "out-of-memory";
    static final String UNREADABLE = "unreadable";

    private final Arguments arguments;
    private final Terminal terminal = Terminal.ofProcess();
    private final Limits limits;
    private final Settings settings;
    private List<String> held = List.of();
    private @Nullable Job job;

    private Worker(Arguments arguments) throws IOException {
        this.arguments = arguments;
        limits = Limits.of(arguments);
        settings = SolverOptions.settings(arguments).withTimeLimit(limits.solve());
    }

    /** Serves requests until the benchmark ends this process, or is itself gone. The words are options. */
    @SuppressWarnings("FutureReturnValueIgnored") // Halting cannot fail.
    public static void main(String[] words) throws IOException {
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit()
                .thenRun(() -> Runtime.getRuntime().halt(1)));
        Worker worker = new Worker(Arguments.parse("bench", EnumSet.allOf(Flag.class), List.of(words)));
        DataInputStream requests = new DataInputStream(System.in);
        while (true) {
            Outcome outcome = worker.serve(Stage.valueOf(requests.readUTF()), requests.readUTF(), requests.readUTF());
            OutcomeFiles.write(outcome, Path.of(requests.readUTF()));
        }
    }

    private Outcome serve(Stage stage, String file, String shift) {
        try {
            Job given = read(file, shift);
            int steps = given.steps().size();
            return switch (stage) {
                case COUNT_STEPS ->
                    new Outcome(Check.Verdict.UNSOLVED, "", "", Map.of(Figure.STEPS, (double) steps), List.of());
                case WARM_UP ->
                    Measurements.warmUp(
                            given.with(settings.withTimeLimit(Math.min(limits.solve(), limits.warmUp()))),
                            limits.warmUp());
                case TIME -> {
                    List<Outcome> outcomes = Measurements.timed(given, limits.repeat());
                    yield arguments.isOn(Flag.SEQUENCES) ? StepOutcomes.combined(outcomes, steps) : outcomes.get(0);
                }
                case TRACE -> Measurements.traced(given);
            };
        } catch (IOException e) {
            return Outcome.failure(UNREADABLE, Failures.describe(e));
        } catch (UserException e) {
            return Outcome.failure(UNREADABLE, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            job = null;
            return Outcome.failure(OUT_OF_MEMORY, Failures.outOfMemory());
        } catch (RuntimeException | Error e) {
            StackTraceElement[] trace = e.getStackTrace();
            return Outcome.failure(CRASHED, e + (trace.length == 0 ? "" : " at " + trace[0]));
        }
    }

    private Job read(String file, String hessianShift) throws IOException {
        if (job == null || !held.equals(List.of(file, hessianShift))) {
            job = null;
            List<Step> steps = Step.through(new ProblemOptions(arguments.with(Flag.ADD_HESSIAN, hessianShift), terminal)
                    .readSteps(file, arguments.isOn(Flag.SEQUENCES)));
            Job.Start start = arguments.choice(Flag.START, Job.Start.HOT);
            Shift shift = arguments.has(Flag.SHIFT) ? Shift.parse(arguments, start) : null;
            if (shift != null) {
                shift.requireFit(steps, arguments);
            }
            job = new Job(steps, settings, start, null, shift);
            held = List.of(file, hessianShift);
        }
        return job;
    }
}
