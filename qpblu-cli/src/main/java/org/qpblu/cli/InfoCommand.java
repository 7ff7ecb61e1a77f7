package org.qpblu.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.ProblemOptions;
import org.qpblu.cli.system.Terminal;
import org.qpblu.io.Qcqp;
import org.qpblu.matrix.SparseMatrix;

/** {@code qpblu info}. */
final class InfoCommand {
    /** Beside an entry this much larger, one is lost in a residual of the default tolerance. */
    private static final double WIDE_RATIO = 1e9;

    /** A bound this large is probably meant to be no bound. */
    private static final double HUGE_BOUND = 1e10;

    private final Terminal terminal;
    private final List<String> warnings = new ArrayList<>();

    private InfoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    static int run(Arguments arguments, Terminal terminal) throws IOException {
        new InfoCommand(terminal)
                .describe(new ProblemOptions(arguments, terminal)
                        .readQcqp(arguments.operands().get(0)));
        return ExitStatus.DONE;
    }

    private void describe(Qcqp qcqp) {
        Problem problem = qcqp.problem();
        SparseMatrix a = problem.rowMatrix();
        SparseMatrix h = problem.hessian().lowerTriangle();
        terminal.result("name", problem.name());
        terminal.result(
                "objective", (problem.isMaximization() ? "maximize" : "minimize") + ", offset " + problem.offset());
        terminal.result("variables", kinds(problem.lower(), problem.upper(), "fixed"));
        for (Domain domain : Domain.values()) {
            long count = IntStream.range(0, problem.variables())
                    .filter(j -> problem.domain(j) == domain)
                    .count();
            if (count > 0 && domain != Domain.CONTINUOUS) {
                terminal.result(Flag.spelling(domain), count + " of the variables");
            }
        }
        terminal.result("rows", kinds(problem.rowLower(), problem.rowUpper(), "equal"));
        terminal.result("entries of A", a.nonzeros() + lengths(a, "column") + lengths(a.transpose(), "row"));
        terminal.result("entries of H", h.nonzeros() + " in a triangle");
        if (!qcqp.terms().isEmpty()) {
            long rows =
                    qcqp.terms().stream().mapToInt(Qcqp.Term::row).distinct().count();
            terminal.result(
                    "quadratic rows", rows + ", with " + qcqp.terms().size() + " terms that are left out below");
        }
        coefficients("A", a.values());
        coefficients("H", h.values());
        coefficients("c", problem.linear());
        bounds("bounds", problem.lower(), problem.upper());
        bounds("row bounds", problem.rowLower(), problem.rowUpper());
        terminal.result("convexity", HessianInertia.describe(problem));
        if (HessianInertia.isSlightlyIndefinite(problem)) {
            warnings.add(HessianInertia.ADVICE);
        }
        warnings.forEach(warning -> terminal.result("warning", warning));
    }

    private void coefficients(String name, double[] values) {
        DoubleSummaryStatistics sizes = range("|" + name + "|", values);
        if (sizes.getMax() > WIDE_RATIO * sizes.getMin()) {
            warnings.add(Terminal.format(
                    "the entries of %s span %.0f orders of magnitude; check the units, and for noise",
                    name, Math.log10(sizes.getMax()) - Math.log10(sizes.getMin())));
        }
    }

    private void bounds(String name, double[] lower, double[] upper) {
        double largest = range("|" + name + "|", lower, upper).getMax();
        if (largest >= HUGE_BOUND) {
            warnings.add(Terminal.format("the %s reach %.1e, which is finite; infinity starts at 1e20", name, largest));
        }
    }

    /** Prints and returns the range of the magnitudes that are neither zero nor infinite. */
    private DoubleSummaryStatistics range(String label, double[]... arrays) {
        DoubleSummaryStatistics sizes = Arrays.stream(arrays)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0 && Double.isFinite(value))
                .map(Math::abs)
                .summaryStatistics();
        terminal.result(
                label,
                sizes.getCount() == 0 ? "none" : Terminal.format("%.1e to %.1e", sizes.getMin(), sizes.getMax()));
        return sizes;
    }

    private static String kinds(double[] lower, double[] upper, String equal) {
        List<String> names = List.of("free", "bounded below", "bounded above", "bounded on both sides", equal);
        int[] counts = new int[names.size()];
        for (int k = 0; k < lower.length; k++) {
            int sides = (Double.isFinite(lower[k]) ? 1 : 0) + (Double.isFinite(upper[k]) ? 2 : 0);
            counts[lower[k] == upper[k] ? 4 : sides]++;
        }
        List<String> parts = IntStream.range(0, counts.length)
                .filter(k -> counts[k] > 0)
                .mapToObj(k -> counts[k] + " " + names.get(k))
                .toList();
        return lower.length + (parts.isEmpty() ? "" : ": " + String.join(", ", parts));
    }

    private static String lengths(SparseMatrix matrix, String noun) {
        int[] lengths = new int[matrix.columns()];
        Arrays.setAll(lengths, j -> matrix.columnStart(j + 1) - matrix.columnStart(j));
        int longest = Arrays.stream(lengths).max().orElse(0);
        long empty = Arrays.stream(lengths).filter(length -> length == 0).count();
        return longest == 0
                ? ""
                : "; at most " + longest + " in a " + noun + (empty == 0 ? "" : ", " + empty + " empty");
    }
}
