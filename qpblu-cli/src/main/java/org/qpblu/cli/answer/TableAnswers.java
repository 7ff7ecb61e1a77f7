package org.qpblu.cli.answer;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.WorkingSet;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.system.Csv;
import org.qpblu.sdp.SemidefiniteBound;

/** Writes answers with a line for each variable and row: as CSV, or as text in aligned columns. */
final class TableAnswers implements AnswerWriter {
    /** The longest that a double prints. */
    private static final int NUMBER_WIDTH = 24;

    /** One line. The value of a row is its entry of Ax, and the ray is empty unless the problem is unbounded. */
    private record Entry(String name, String value, String multiplier, String held, String ray) {}

    private final Writer writer;
    private final @Nullable CSVPrinter csv;
    private int step;

    TableAnswers(Writer writer, boolean asCsv) throws IOException {
        this.writer = writer;
        csv = asCsv ? new CSVPrinter(writer, Csv.FORMAT) : null;
        if (csv != null) {
            csv.printRecord("step", "kind", "name", "value", "multiplier", "held", "ray");
        }
    }

    @Override
    public void write(Result result, String file) throws IOException {
        if (result instanceof Answer answer) {
            write(file, facts(answer), variables(answer), rows(answer));
            return;
        } else if (result instanceof SemidefiniteAnswer answer) {
            double[] x = answer.x();
            write(file, facts(answer), entries(j -> "x" + (j + 1), x, new double[x.length]), rows(answer));
            return;
        }
        Model.Nonlinear model = ((NonlinearAnswer) result).model();
        double[] values = new double[result.y().length];
        model.program().constraints(result.x(), values);
        write(
                file,
                facts(result),
                entries(model.variableNames(), result.x(), result.z()),
                entries(model.rowNames(), values, result.y()));
    }

    @Override
    public void writeError(String message, String file) throws IOException {
        write(file, List.of(List.of("status", ERROR), List.of("message", text(message))), List.of(), List.of());
    }

    @Override
    public void close() throws IOException {
        writer.flush();
    }

    private void write(String file, List<List<String>> outcome, List<Entry> variables, List<Entry> rows)
            throws IOException {
        List<List<String>> facts = new ArrayList<>(List.of(List.of("version", Integer.toString(AnswerFormat.VERSION))));
        if (!file.isEmpty()) {
            facts.add(List.of("file", text(file)));
        }
        facts.addAll(outcome);
        if (csv != null) {
            for (List<String> fact : facts) {
                csv.printRecord(step, "result", fact.get(0), fact.get(1), "", "", "");
            }
            writeCsv(csv, step, "variable", variables);
            writeCsv(csv, step, "row", rows);
        } else {
            writer.write((step == 0 ? "" : "\n") + padded("result", 14) + "value\n");
            for (List<String> fact : facts) {
                writer.write(padded(fact.get(0), 14) + fact.get(1) + "\n");
            }
            writeText(writer, "variable", variables);
            writeText(writer, "row", rows);
        }
        step++;
    }

    private String text(String text) {
        return csv != null ? Csv.guard(text) : quoted(text);
    }

    private static void writeCsv(CSVPrinter csv, int step, String kind, List<Entry> entries) throws IOException {
        for (Entry e : entries) {
            csv.printRecord(step, kind, Csv.guard(e.name()), e.value(), e.multiplier(), e.held(), e.ray());
        }
    }

    private static void writeText(Writer writer, String kind, List<Entry> entries) throws IOException {
        if (entries.isEmpty()) {
            return;
        }
        int width = kind.length();
        for (Entry entry : entries) {
            width = Math.max(width, quoted(entry.name()).length());
        }
        String ray = entries.get(0).ray().isEmpty() ? "" : "ray";
        writer.write("\n" + line(new Entry(kind, "value", "multiplier", "held", ray), width));
        for (Entry entry : entries) {
            writer.write(line(entry, width));
        }
    }

    private static String line(Entry entry, int width) {
        String line = padded(quoted(entry.name()), width)
                + padded(entry.value(), NUMBER_WIDTH)
                + padded(entry.multiplier(), NUMBER_WIDTH)
                + padded(entry.held(), 9)
                + entry.ray();
        return line.stripTrailing() + "\n";
    }

    private static List<List<String>> facts(Result result) {
        List<List<String>> facts = new ArrayList<>(List.of(
                List.of("status", result.label()),
                List.of("objective", Double.toString(result.objective())),
                List.of("iterations", Long.toString(result.iterations())),
                List.of("factorizations", Long.toString(result.factorizations())),
                List.of("seconds", Double.toString(result.seconds()))));
        if (result instanceof Answer answer && !answer.problem().isContinuous()) {
            facts.add(List.of("bound", Double.toString(answer.solution().bound())));
            facts.add(List.of(
                    "nodes", Long.toString(answer.solution().statistics().nodes())));
        }
        SemidefiniteBound bound = result instanceof Answer answer ? answer.bound() : null;
        if (bound != null) {
            facts.add(List.of("bound", Double.toString(bound.bound())));
            facts.add(List.of("gap", Double.toString(bound.gap())));
        }
        return facts;
    }

    /** Only the QP solver gives a working set. */
    private static List<Entry> entries(IntFunction<String> names, double[] values, double[] multipliers) {
        List<Entry> entries = new ArrayList<>();
        for (int k = 0; k < values.length; k++) {
            entries.add(new Entry(names.apply(k), Double.toString(values[k]), Double.toString(multipliers[k]), "", ""));
        }
        return entries;
    }

    private static List<Entry> variables(Answer answer) {
        WorkingSet set = answer.solution().workingSet();
        double[] ray = answer.solution().ray();
        List<Entry> entries = new ArrayList<>();
        for (int j = 0; j < answer.x().length; j++) {
            String direction = ray.length == 0 ? "" : Double.toString(ray[j]);
            entries.add(
                    entry(answer.problem().variableName(j), answer.x()[j], answer.z()[j], set.variable(j), direction));
        }
        return entries;
    }

    private static List<Entry> rows(Answer answer) {
        Problem problem = answer.problem();
        WorkingSet set = answer.solution().workingSet();
        double[] values = problem.rowMatrix().multiply(answer.x());
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            entries.add(entry(problem.rowName(i), values[i], answer.y()[i], set.row(i), ""));
        }
        return entries;
    }

    /** A row for each place of the matrix inequality, with Z as its value and Y as its multiplier. */
    private static List<Entry> rows(SemidefiniteAnswer answer) throws IOException {
        Map<String, double[]> places = new LinkedHashMap<>();
        for (int side : new int[] {1, 0}) {
            answer.entries(side == 0, (block, row, column, value) -> {
                String name = "B" + block + "_" + row + "_" + column;
                places.computeIfAbsent(name, unused -> new double[2])[side] = value;
            });
        }
        List<Entry> entries = new ArrayList<>();
        places.forEach((name, pair) ->
                entries.add(new Entry(name, Double.toString(pair[0]), Double.toString(pair[1]), "", "")));
        return entries;
    }

    private static Entry entry(String name, double value, double multiplier, WorkingSet.Activity held, String ray) {
        String word = held == WorkingSet.Activity.INACTIVE ? "no" : Flag.spelling(held);
        return new Entry(name, Double.toString(value), Double.toString(multiplier), word, ray);
    }

    private static String quoted(String name) {
        boolean plain = !name.isEmpty() && name.chars().noneMatch(c -> c <= ' ' || c == '"' || c == '#');
        return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()) + 2);
    }
}
