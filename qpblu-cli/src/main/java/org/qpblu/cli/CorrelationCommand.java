package org.qpblu.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qpblu.Status;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Inputs;
import org.qpblu.cli.options.SolverOptions;
import org.qpblu.cli.system.Destinations;
import org.qpblu.cli.system.FileUses;
import org.qpblu.cli.system.Interruption;
import org.qpblu.cli.system.Terminal;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.system.VectorModule;
import org.qpblu.cli.table.Table;
import org.qpblu.io.ReadOptions;
import org.qpblu.sdp.NearestCorrelation;
import org.qpblu.sdp.SemidefiniteSettings;

/** {@code qpblu nearest-correlation}: repairs a correlation or covariance matrix, and writes it as it was given. */
final class CorrelationCommand {
    /** A diagonal this near to 1 is that of correlations, rounded. */
    private static final double UNIT = 1e-6;

    /** How the library names an entry. */
    private static final Pattern ENTRY = Pattern.compile("matrix\\[(\\d+)]\\[(\\d+)]");

    private CorrelationCommand() {}

    static int run(Arguments arguments, Terminal terminal, Interruption interruption) throws IOException {
        Path file = Path.of(arguments.operands().get(0));
        String name = arguments.text(Flag.SOLUTION, "-");
        Optional<Path> output = name.equals("-") ? Optional.empty() : arguments.path(Flag.SOLUTION);
        Optional<Path> mask = arguments.path(Flag.FIXED);
        if (output.isPresent()) {
            FileUses uses = Inputs.of(arguments);
            uses.reads("the matrix", file);
            mask.ifPresent(path -> uses.reads("the fixed entries", path));
            uses.writes(Flag.SOLUTION.dashed(), output.get());
            uses.requireApart();
        }
        boolean quiet = arguments.isOn(Flag.QUIET);
        SemidefiniteSettings plain = SolverOptions.semidefiniteSettings(arguments);
        SemidefiniteSettings settings = quiet ? plain : plain.withLog(terminal::log);
        ReadOptions options = ReadOptions.defaults().withWarnings(terminal::warn);
        Table table = Table.read(file, options, false);
        double[][] given = table.values();
        boolean covariance = !arguments.isOn(Flag.UNIT_DIAGONAL)
                && IntStream.range(0, given.length).anyMatch(i -> Math.abs(given[i][i] - 1) > UNIT);
        NearestCorrelation free = repair(file, table, covariance, arguments.number(Flag.FLOOR, 0));
        NearestCorrelation repair = mask.isPresent() ? free.withFixed(mask(mask.get(), table, options)) : free;
        VectorModule.loadFor((long) given.length * given.length);

        long began = System.nanoTime();
        NearestCorrelation.Result result = interruption.during(() -> repair.solve(settings));
        double seconds = (System.nanoTime() - began) / 1e9;
        if (result.status() != Status.OPTIMAL) {
            terminal.error(
                    result.status() == Status.INFEASIBLE
                            ? "infeasible: no matrix has this diagonal, these fixed entries and this floor"
                            : "no matrix is written, because the status is "
                                    + result.status().label());
            return ExitStatus.of(result.status());
        }
        Destinations.Text text = writer -> table.write(result.matrix(), name, writer);
        BiConsumer<String, Object> summary = terminal::result;
        if (output.isPresent()) {
            Destinations.writeText(output.get(), text);
        } else {
            Destinations.writeText(terminal.out(), text);
            summary = quiet ? (label, value) -> {} : (label, value) -> terminal.log(label + ": " + value);
        }
        summary.accept("status", result.status().label());
        summary.accept(
                "matrix", (covariance ? "covariance, variances kept" : "correlation") + ", order " + given.length);
        summary.accept("distance", result.distance());
        summary.accept("iterations", result.iterations());
        summary.accept("seconds", Terminal.format("%.6f", seconds));
        return ExitStatus.DONE;
    }

    private static NearestCorrelation repair(Path file, Table table, boolean covariance, double floor) {
        try {
            return (covariance
                            ? NearestCorrelation.ofCovariance(table.values())
                            : NearestCorrelation.of(table.values()))
                    .withFloor(floor);
        } catch (IllegalArgumentException e) {
            String cause = ENTRY.matcher(String.valueOf(e.getMessage()))
                    .replaceAll(match -> Matcher.quoteReplacement("("
                            + table.entry(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2))) + ")"));
            throw new UserException(file + ": " + cause, e);
        }
    }

    private static boolean[][] mask(Path file, Table table, ReadOptions options) throws IOException {
        Table marks = Table.read(file, options, true);
        int n = table.values().length;
        if (marks.values().length != n) {
            throw new UserException(file + ": the order is " + marks.values().length + ", but the matrix has " + n);
        }
        if (!marks.labels().isEmpty()
                && !table.labels().isEmpty()
                && !marks.labels().equals(table.labels())) {
            throw new UserException(file + ": the labels are not those of the matrix, in its order");
        }
        boolean[][] mask = new boolean[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                mask[i][j] = marks.values()[i][j] != 0;
            }
        }
        return mask;
    }
}
