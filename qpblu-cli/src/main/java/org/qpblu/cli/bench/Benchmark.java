package org.qpblu.cli.bench;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Outcome;
import org.qpblu.cli.report.Results;
import org.qpblu.cli.report.Run;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Scratch;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;

/** {@code qpblu bench}: makes each run that the output folder does not hold yet, one at a time, and reports on all. */
public final class Benchmark {
    /** A run, and the file that holds its outcome once it is made. */
    private record Slot(Contender contender, int task, Path file) {}

    private final Arguments arguments;
    private final Terminal terminal;
    private final Interruption interruption;
    private final List<Task> tasks;
    private final Map<String, Arguments> configurations;
    private final Arguments common;

    /** Checks the operands and options. */
    public Benchmark(Arguments given, Terminal terminal, Interruption interruption) throws IOException {
        arguments = given.isOn(Flag.SEQUENCES)
                ? given
                : given.without(Flag.START, "needs --sequences").without(Flag.SHIFT, "needs --sequences");
        this.terminal = terminal;
        this.interruption = interruption;
        configurations = Plan.configurations(arguments);
        common = configurations.values().iterator().next();
        tasks = Plan.tasks(arguments);
    }

    /** Returns whether every run was made and no answer was wrong. */
    public boolean run() throws IOException {
        try (Scratch scratch = new Scratch()) {
            List<Contender> contenders = contenders(scratch);
            Path folder = arguments.path(Flag.OUT).orElse(Path.of("bench"));
            requireApart(folder);
            Destinations.folder(folder);
            Destinations.requireWritable(folder.resolve(Publication.TABLE));
            List<Slot> slots = slots(contenders, new Journal(folder.resolve(Journal.FOLDER), arguments));
            try {
                fill(slots);
            } catch (InterruptedException e) {
                terminal.log("interrupted; the same command"
                        + (arguments.isOn(Flag.RESTART) ? " without --restart" : "") + " goes on from here");
            } finally {
                contenders.forEach(Contender::dismiss);
            }

            List<Run> runs = new ArrayList<>();
            for (Slot slot : slots) {
                OutcomeFiles.read(slot.file())
                        .ifPresent(outcome -> runs.add(new Run(
                                tasks.get(slot.task()).instance(),
                                slot.contender().name(),
                                outcome)));
            }
            Results results = new Results(
                    contenders.stream().map(Contender::name).toList(),
                    runs,
                    Limits.of(arguments).solve());
            new Publication(folder, terminal).publish(results, facts(runs.size(), slots.size()));
            return runs.size() == slots.size()
                    && results.runs().stream().noneMatch(run -> run.outcome().verdict() == Verdict.WRONG);
        }
    }

    private void requireApart(Path folder) throws IOException {
        FileUses uses = Inputs.of(arguments);
        for (Task task : tasks) {
            if (arguments.isOn(Flag.SEQUENCES)) {
                Inputs.addSequence(uses, task.file().toString());
            } else {
                Inputs.addProblem(uses, task.file().toString());
            }
        }
        String role = Flag.OUT.dashed();
        uses.writes(role, folder, "{" + Publication.TABLE + "," + Publication.REPORT + "}");
        uses.writes(role, folder.resolve(Publication.CHARTS), Publication.CHART_FILES);
        uses.writes(role, folder.resolve(Journal.FOLDER), Journal.FILES);
        uses.requireApart();
    }

    private List<Contender> contenders(Scratch scratch) throws IOException {
        List<Contender> contenders = new ArrayList<>();
        configurations.forEach((name, options) -> contenders.add(new Configuration(name, options, scratch)));
        for (String definition : arguments.texts(Flag.EXTERNAL)) {
            Contender external = new ExternalSolver(definition, common, terminal);
            if (contenders.stream().anyMatch(other -> other.name().equals(external.name()))) {
                throw new UserException("--external: two solvers are named \"" + external.name() + "\"");
            }
            contenders.add(external);
        }
        return contenders;
    }

    private List<Slot> slots(List<Contender> contenders, Journal journal) throws IOException {
        List<Slot> slots = new ArrayList<>();
        for (Contender contender : contenders) {
            String identity = contender.identity();
            for (int task = 0; task < tasks.size(); task++) {
                Path file = journal.entry(identity, tasks.get(task));
                if (arguments.isOn(Flag.RESTART)) {
                    Files.deleteIfExists(file);
                }
                slots.add(new Slot(contender, task, file));
            }
        }
        return slots;
    }

    private void fill(List<Slot> slots) throws IOException, InterruptedException {
        List<Slot> empty = slots.stream()
                .filter(slot -> OutcomeFiles.read(slot.file()).isEmpty())
                .toList();
        int done = slots.size() - empty.size();
        if (done > 0) {
            log(done + " of " + slots.size() + " runs are already in the folder; --restart repeats them");
        }
        int[] waiting = new int[tasks.size()];
        empty.forEach(slot -> waiting[slot.task()]++);
        Forecast forecast = new Forecast(waiting);
        for (int k = 0; k < empty.size(); k++) {
            Slot slot = empty.get(k);
            if (k > 0 && !empty.get(k - 1).contender().equals(slot.contender())) {
                empty.get(k - 1).contender().dismiss();
            }
            String what = "[" + ++done + "/" + slots.size() + "] "
                    + tasks.get(slot.task()).instance().label() + ", "
                    + slot.contender().name();
            if (!arguments.isOn(Flag.QUIET)) {
                terminal.live(what);
            }
            long began = System.nanoTime();
            Outcome outcome = attempt(slot);
            OutcomeFiles.write(outcome, slot.file());
            forecast.finish(slot.task(), (System.nanoTime() - began) / 1e9);
            log(what + ": " + describe(outcome) + "; about " + forecast.clock() + " left");
        }
    }

    private Outcome attempt(Slot slot) throws IOException, InterruptedException {
        Outcome outcome;
        interruption.allow();
        try {
            outcome = slot.contender().run(tasks.get(slot.task()));
        } catch (ClosedByInterruptException e) {
            throw new InterruptedException();
        } finally {
            interruption.forbid();
        }
        // The signal may have spoilt this run.
        if (interruption.isRequested()) {
            throw new InterruptedException();
        }
        return outcome;
    }

    private static String describe(Outcome outcome) {
        if (!outcome.note().isEmpty() && outcome.verdict() == Verdict.UNSOLVED) {
            return outcome.status() + " (" + outcome.note() + ")";
        }
        String word = outcome.verdict() == Verdict.UNSOLVED ? outcome.status() : Flag.spelling(outcome.verdict());
        return word
                + Terminal.format(" in %.4f s", outcome.figure(Figure.SECONDS))
                + (outcome.note().isEmpty() ? "" : " (" + outcome.note() + ")");
    }

    private Map<String, String> facts(int made, int planned) throws IOException {
        Limits limits = Limits.of(arguments);
        Set<Flag> flags =
                EnumSet.complementOf(EnumSet.of(Flag.OUT, Flag.RESTART, Flag.OPTIONS, Flag.QUIET, Flag.VERBOSE));
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                "runs",
                made == planned ? Integer.toString(made) : made + " of " + planned + ": the benchmark was interrupted");
        facts.put("options", arguments.words(flags).isEmpty() ? "none" : String.join(" ", arguments.words(flags)));
        facts.put(
                "limits",
                Terminal.format(
                        "error %.1e, %s s a solve",
                        SolverOptions.settings(common).tolerance(), limits.solve()));
        facts.put(
                "timing",
                "the fastest run in " + limits.repeat() + " s of repeats, after up to " + limits.warmUp()
                        + " s of warm-up");
        facts.put(
                "machine",
                System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", "
                        + Runtime.getRuntime().availableProcessors() + " processors, Java " + Runtime.version());
        return facts;
    }

    private void log(String line) {
        if (!arguments.isOn(Flag.QUIET)) {
            terminal.log(line);
        }
    }
}
