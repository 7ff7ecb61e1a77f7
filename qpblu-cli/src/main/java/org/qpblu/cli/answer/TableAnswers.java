package org.qpblu.cli.answer;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVPrinter;
import org.qpblu.Problem;
import org.qpblu.Solution;
import org.qpblu.WorkingSet;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Csv;

/** Writes answers with a line for each variable and row: as CSV, or as text in aligned columns. */
final class TableAnswers {
    /** The longest that a double prints. */
    private static final int NUMBER_WIDTH = 24;

    /** One line. The value of a row is its entry of Ax, and the ray is empty unless the problem is unbounded. */
    private record Entry(String name, String value, String multiplier, String held, String ray) {}

    private TableAnswers() {}

    static void writeCsv(List<Answer> answers, Writer writer) throws IOException {
        CSVPrinter csv = new CSVPrinter(writer, Csv.FORMAT);
        csv.printRecord("step", "kind", "name", "value", "multiplier", "held", "ray");
        for (int step = 0; step < answers.size(); step++) {
            Answer answer = answers.get(step);
            for (List<String> fact : facts(answer)) {
                csv.printRecord(step, "result", fact.get(0), fact.get(1), "", "", "");
            }
            writeCsv(csv, step, "variable", variables(answer));
            writeCsv(csv, step, "row", rows(answer));
        }
        csv.flush();
    }

    static void writeText(List<Answer> answers, Writer writer) throws IOException {
        for (int step = 0; step < answers.size(); step++) {
            Answer answer = answers.get(step);
            writer.write(step == 0 ? "" : "\n");
            writer.write(padded("result", 14) + "value\n");
            for (List<String> fact : facts(answer)) {
                writer.write(padded(fact.get(0), 14) + fact.get(1) + "\n");
            }
            writeText(writer, "variable", variables(answer));
            writeText(writer, "row", rows(answer));
        }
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

    private static List<List<String>> facts(Answer answer) {
        Solution solution = answer.solution();
        return List.of(
                List.of("version", Integer.toString(AnswerFormat.VERSION)),
                List.of("status", solution.status().label()),
                List.of("objective", Double.toString(solution.objective())),
                List.of("iterations", Long.toString(solution.statistics().iterations())),
                List.of("factorizations", Long.toString(solution.statistics().factorizations())),
                List.of("seconds", Double.toString(answer.seconds())));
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
