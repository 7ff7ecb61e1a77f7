package org.qpblu.cli.bench;

import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleFinder;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.Solver;
import org.qpblu.cli.answer.Check;
import org.qpblu.cli.bench.Worker.Stage;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.system.Scratch;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.spi.Kernel;

/** QPBLU with one combination of options. It has a JVM of its own, so that no other shapes what the JIT compiles. */
final class Configuration implements Contender {
    private final String name;
    private final Arguments arguments;
    private final Limits limits;
    private final boolean traces;
    private final Scratch scratch;
    private @Nullable Child worker;

    Configuration(String name, Arguments arguments, Scratch scratch) {
        this.name = name;
        this.arguments = arguments;
        this.scratch = scratch;
        limits = Limits.of(arguments);
        traces = !arguments.has(Flag.TRACE) || arguments.isOn(Flag.TRACE);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String identity() throws IOException {
        StringBuilder identity = new StringBuilder(List.of(options(), limits, traces, Runtime.version(), jvmOptions())
                .toString());
        for (String jar : arguments.texts(Flag.KERNEL_JAR)) {
            identity.append(Journal.stamp(Path.of(jar)));
        }
        for (Class<?> member : List.of(Solver.class, Kernel.class)) {
            String location =
                    member.getProtectionDomain().getCodeSource().getLocation().toString();
            identity.append(Journal.stamp(Path.of(URI.create(location))));
        }
        return identity.toString();
    }

    @Override
    public Outcome run(Task task) throws IOException, InterruptedException {
        double steps = 1;
        if (arguments.isOn(Flag.SEQUENCES)) {
            Outcome count = ask(Stage.COUNT_STEPS, task, limits.solve());
            if (!count.note().isEmpty()) {
                return count;
            }
            steps = count.figure(Figure.STEPS);
        }
        if (limits.warmUp() > 0) {
            Outcome rehearsal = ask(Stage.WARM_UP, task, (1 + steps) * limits.warmUp());
            if (!rehearsal.note().isEmpty()) {
                return rehearsal;
            }
        }
        Outcome timed = ask(Stage.TIME, task, limits.repeat() + steps * limits.solve());
        boolean answered = timed.verdict() != Check.Verdict.UNSOLVED;
        return traces && answered ? timed.withTrace(ask(Stage.TRACE, task, steps * limits.solve())) : timed;
    }

    @Override
    public void dismiss() {
        if (worker != null) {
            worker.close();
        }
        worker = null;
    }

    private Outcome ask(Stage stage, Task task, double seconds) throws IOException, InterruptedException {
        if (worker == null) {
            worker = new Child(command(), scratch.resolve("log"));
        }
        Child child = worker;
        Path reply = scratch.resolve("reply");
        Files.deleteIfExists(reply);
        double patience = seconds + limits.grace();
        boolean sent = send(
                child, stage.name(), task.file().toString(), task.instance().shift(), reply.toString());
        child.await(() -> sent && Files.exists(reply), patience);
        Optional<Outcome> answer = OutcomeFiles.read(reply);
        Outcome outcome = answer.isPresent() ? answer.get() : child.failure(patience);
        if (answer.isEmpty() || List.of(Worker.CRASHED, Worker.OUT_OF_MEMORY).contains(outcome.status())) {
            dismiss();
        }
        return outcome;
    }

    /** Returns false if the worker has stopped listening. */
    private static boolean send(Child child, String... request) {
        try {
            DataOutputStream out = new DataOutputStream(child.input());
            for (String word : request) {
                out.writeUTF(word);
            }
            out.flush();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private List<String> options() {
        Set<Flag> flags = SolverOptions.flags();
        flags.addAll(List.of(Flag.HESSIAN, Flag.RELAX_INTEGRALITY, Flag.LENIENT, Flag.REPEAT_FOR, Flag.WARM_UP));
        flags.addAll(List.of(Flag.SEQUENCES, Flag.START, Flag.SHIFT));
        return arguments.words(flags);
    }

    private List<String> command() {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions());
        command.addAll(List.of("-XX:-CreateCoredumpOnCrash", "-XX:ErrorFile=" + scratch.resolve("fatal-%p.log")));
        if (ModuleFinder.ofSystem().find(VectorModule.NAME).isPresent()) {
            command.add("--add-modules=" + VectorModule.NAME);
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Worker.class.getName()));
        command.addAll(options());
        return command;
    }

    /** Those of this JVM, but for a debugger's, whose port is taken, and the mark of a terminal. */
    private static List<String> jvmOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.startsWith("-agentlib:jdwp") && !option.startsWith("-Dqpblu.screen"))
                .toList();
    }
}
