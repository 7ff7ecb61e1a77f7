package org.qpblu.cli.bench;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.report.Figure;
import org.qpblu.cli.report.Results;
import org.qpblu.cli.report.Run;
import org.qpblu.cli.system.Terminal;

/** Prints the tables with which a benchmark ends, each followed by an empty line. */
record Scoreboard(Results results, Terminal terminal) {
    void print() {
        int width = results.solvers().stream().mapToInt(String::length).reduce("solver".length(), Math::max);
        if (!results.sequences().isEmpty()) {
            printSteps(width);
        }
        String line = "%-" + width + "s %9s %6s %13s %10s %9s";
        terminal.result(Terminal.format(line, "solver", "solved", "wrong", "mean seconds", "fallbacks", "unaided"));
        for (String solver : results.solvers()) {
            int compared = results.of(solver).size();
            terminal.result(Terminal.format(
                    line,
                    solver,
                    results.count(solver, Verdict.SOLVED) + "/" + compared,
                    results.count(solver, Verdict.WRONG),
                    cell("%.4f", results.meanSeconds(solver)),
                    cell("%.0f", results.total(solver, Figure.KERNEL_FALLBACKS)),
                    results.unaided(solver) + "/" + compared));
        }
        terminal.result("");
        if (results.runs().stream().anyMatch(Run::wasAided)) {
            terminal.result("Runs that are not unaided owe work to ldl or to extended precision;"
                    + " --fallback off forbids that.");
            terminal.result("");
        }
    }

    private void printSteps(int solverWidth) {
        int width = results.sequences().stream()
                .mapToInt(run -> run.instance().label().length())
                .reduce("sequence".length(), Math::max);
        String line = "%-" + width + "s %-" + solverWidth + "s %-8s %6s %10s %10s %10s %10s";
        terminal.result(Terminal.format(
                line, "sequence", "solver", "verdict", "steps", "first ms", "median ms", "p99 ms", "worst ms"));
        for (Run run : results.sequences()) {
            List<String> cells = new ArrayList<>(List.of(
                    run.instance().label(),
                    run.solver(),
                    Flag.spelling(run.outcome().verdict()),
                    cell("%.0f", run.outcome().figure(Figure.STEPS))));
            Figure.stepTimes()
                    .forEach(time -> cells.add(cell("%.4f", 1e3 * run.outcome().figure(time))));
            terminal.result(Terminal.format(line, cells.toArray()));
        }
        terminal.result("");
    }

    private static String cell(String format, double value) {
        return Double.isFinite(value) ? Terminal.format(format, value) : "-";
    }
}
