package org.qpblu.cli.bench;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;

/**
 * The JVM in which one configuration runs. A request on standard input is a stage, a problem file, a shift and the file
 * for the reply. Replies go to files because native code may print anything to the standard streams.
 */
public final class Worker {
    /** What can be asked. */
    enum Stage {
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
    private @Nullable Problem problem;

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
            Problem given = read(file, shift);
            return switch (stage) {
                case WARM_UP ->
                    Measurements.warmUp(
                            given, settings.withTimeLimit(Math.min(limits.solve(), limits.warmUp())), limits.warmUp());
                case TIME -> Measurements.timed(given, settings, limits.repeat());
                case TRACE -> Measurements.traced(given, settings);
            };
        } catch (IOException e) {
            return Outcome.failure(UNREADABLE, Failures.describe(e));
        } catch (UserException e) {
            return Outcome.failure(UNREADABLE, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            problem = null;
            return Outcome.failure(OUT_OF_MEMORY, Failures.outOfMemory());
        } catch (RuntimeException | Error e) {
            StackTraceElement[] trace = e.getStackTrace();
            return Outcome.failure(CRASHED, e + (trace.length == 0 ? "" : " at " + trace[0]));
        }
    }

    private Problem read(String file, String shift) throws IOException {
        if (problem == null || !held.equals(List.of(file, shift))) {
            problem = null;
            problem = new ProblemOptions(arguments.with(Flag.ADD_HESSIAN, shift), terminal).read(file);
            held = List.of(file, shift);
        }
        return problem;
    }
}
