package org.qpblu.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Terminal;

/** Writes the report as one HTML file that needs no other. The template escapes every value. */
public final class HtmlReport {
    private static final List<Figure> PARTS =
            List.of(Figure.FACTOR_SECONDS, Figure.SOLVE_SECONDS, Figure.UPDATE_SECONDS, Figure.PRICING_SECONDS);

    private HtmlReport() {}

    /** Writes the results and their charts, under labelled lines that say how they were obtained. */
    public static void write(Results results, List<Chart> charts, Map<String, String> facts, Writer writer)
            throws IOException {
        Map<String, Object> page = new HashMap<>();
        page.put(
                "facts",
                facts.entrySet().stream()
                        .map(fact -> Map.of("label", fact.getKey(), "text", fact.getValue()))
                        .toList());
        page.put("compared", results.contests().size());
        page.put("shiftSeconds", Results.SHIFT_SECONDS);
        page.put("growthPlots", Charts.GROWTH_PLOTS);
        page.put("shiftLines", Charts.SHIFT_LINES);
        page.put(
                "solvers",
                results.solvers().stream()
                        .map(solver -> summary(results, solver))
                        .toList());
        section(
                page,
                "sequences",
                results.sequences().stream().map(HtmlReport::steps).toList());
        section(
                page,
                "splits",
                results.solvers().stream()
                        .filter(solver -> !Double.isNaN(results.share(solver, Figure.FACTOR_SECONDS)))
                        .map(solver -> split(results, solver))
                        .toList());
        for (Chart.Section section : Chart.Section.values()) {
            section(
                    page,
                    Flag.spelling(section),
                    charts.stream()
                            .filter(chart -> chart.section() == section)
                            .map(chart -> Map.of(
                                    "title",
                                    chart.title(),
                                    "png",
                                    Base64.getEncoder().encodeToString(chart.png())))
                            .toList());
        }
        page.put("runs", results.runs().stream().map(HtmlReport::row).toList());
        page.put("style", resource("report.css"));
        page.put("script", resource("report.js"));
        writer.write(Mustache.compiler().compile(resource("report.html")).execute(page));
    }

    private static void section(Map<String, Object> page, String name, List<?> items) {
        page.put(name, items.isEmpty() ? false : Map.of("items", items));
    }

    private static Map<String, Object> summary(Results results, String solver) {
        List<Map<String, String>> cells = new ArrayList<>();
        for (Verdict verdict : Verdict.values()) {
            cells.add(cell("%.0f", (double) results.count(solver, verdict)));
        }
        cells.add(cell("%.0f", (double) results.unaided(solver)));
        double best = results.solvers().stream()
                .mapToDouble(results::meanSeconds)
                .min()
                .orElseThrow();
        cells.add(cell("%.4f", results.meanSeconds(solver)));
        cells.add(cell("%.2f", results.meanSeconds(solver) / best));
        cells.add(cell("%.0f", results.total(solver, Figure.INNER_ITERATIONS)));
        cells.add(cell("%.0f", results.total(solver, Figure.KERNEL_FALLBACKS)));
        return Map.of("solver", solver, "cells", cells);
    }

    private static Map<String, Object> steps(Run run) {
        List<Map<String, String>> cells = new ArrayList<>();
        cells.add(cell("%.0f", run.outcome().figure(Figure.STEPS)));
        for (Figure time : Figure.stepTimes()) {
            cells.add(cell("%.4f", 1e3 * run.outcome().figure(time)));
        }
        return Map.of(
                "problem", run.instance().label(),
                "solver", run.solver(),
                "verdict", Flag.spelling(run.outcome().verdict()),
                "cells", cells);
    }

    private static Map<String, Object> split(Results results, String solver) {
        List<Map<String, String>> cells = new ArrayList<>();
        double rest = 100;
        for (Figure part : PARTS) {
            double percent = 100 * results.share(solver, part);
            cells.add(cell("%.0f%%", percent));
            rest -= percent;
        }
        cells.add(cell("%.0f%%", Math.max(0, rest)));
        return Map.of("solver", solver, "cells", cells);
    }

    private static Map<String, Object> row(Run run) {
        Outcome outcome = run.outcome();
        List<Map<String, String>> cells = List.of(
                cell("%.4f", outcome.figure(Figure.SECONDS)),
                cell("%.8e", outcome.figure(Figure.OBJECTIVE)),
                cell("%.0e", outcome.figure(Figure.ERROR)),
                cell("%.0f", outcome.figure(Figure.ITERATIONS)),
                cell("%.0f", outcome.figure(Figure.INNER_ITERATIONS)),
                cell("%.0f", outcome.figure(Figure.FACTORIZATIONS)),
                cell("%.0f", outcome.figure(Figure.KERNEL_FALLBACKS)),
                cell("%.0f", outcome.figure(Figure.DEGREES_OF_FREEDOM)));
        return Map.of(
                "problem", run.instance().problem(),
                "shift", run.instance().shift(),
                "solver", run.solver(),
                "verdict", Flag.spelling(outcome.verdict()),
                "status", outcome.status(),
                "note", outcome.note(),
                "cells", cells);
    }

    /** A number as it is shown, and in full for sorting. */
    private static Map<String, String> cell(String format, double value) {
        return Double.isFinite(value)
                ? Map.of("text", Terminal.format(format, value), "value", Double.toString(value))
                : Map.of("text", "", "value", "");
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), UTF_8);
        }
    }
}
