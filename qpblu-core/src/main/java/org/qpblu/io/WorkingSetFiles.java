package org.qpblu.io;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.qpblu.Problem;
import org.qpblu.WorkingSet;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;

/** Saves working sets by the names of their variables and rows, so that they can start a problem of another shape. */
public final class WorkingSetFiles {
    private static final String MAGIC = "QPBLU-WORKING-SET";
    private static final String VERSION = "1";
    private static final Pattern ESCAPED = Pattern.compile("[\\x00- %]");

    private WorkingSetFiles() {}

    /**
     * Writes the working set of a problem, whole or not at all.
     *
     * @throws IllegalArgumentException if the two differ in size
     */
    public static void save(WorkingSet workingSet, Problem problem, Path file) throws IOException {
        if (workingSet.variables() != problem.variables() || workingSet.rows() != problem.rows()) {
            throw new IllegalArgumentException("a working set of " + workingSet.variables() + " variables and "
                    + workingSet.rows() + " rows does not fit " + problem);
        }
        OutputFiles.write(file, stream -> {
            Writer out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
            out.write(MAGIC + " " + VERSION + "\n");
            for (int j = 0; j < problem.variables(); j++) {
                out.write(entry("variable", problem.variableName(j), workingSet.variable(j)));
            }
            for (int i = 0; i < problem.rows(); i++) {
                out.write(entry("row", problem.rowName(i), workingSet.row(i)));
            }
            out.write("end\n");
            out.flush();
        });
    }

    /** Reads a working set for a problem, and logs any warning. */
    public static WorkingSet load(Path file, Problem problem) throws IOException {
        return load(file, problem, ReadOptions.defaults());
    }

    /**
     * Reads a working set for a problem. What the file does not name is inactive, and a name that the problem lacks is
     * ignored with a warning.
     */
    public static WorkingSet load(Path file, Problem problem, ReadOptions options) throws IOException {
        Assignment variables = new Assignment(problem.variables(), problem::variableName);
        Assignment rows = new Assignment(problem.rows(), problem::rowName);
        try (Lines lines = Lines.open(file, options.policy())) {
            Line line = lines.line();
            if (!nextEntry(lines) || !line.is(0, MAGIC)) {
                throw line.error("this is not a saved working set, which starts with " + MAGIC);
            }
            if (!line.is(1, VERSION)) {
                throw line.error("the working set has version " + Diagnostics.quote(line.rest(1))
                        + ", but this QPBLU reads version " + VERSION);
            }
            while (nextEntry(lines)) {
                if (line.is(0, "END")) {
                    if (nextEntry(lines)) {
                        throw line.error("there is text after the line \"end\"");
                    }
                    lines.diagnostics().flush();
                    return WorkingSet.of(variables.activities, rows.activities);
                }
                if (line.count() != 3 || !(line.is(0, "VARIABLE") || line.is(0, "ROW"))) {
                    throw line.error("expected \"variable\" or \"row\", a name and an activity");
                }
                (line.is(0, "ROW") ? rows : variables).read(line);
            }
            throw lines.truncated("the line \"end\"");
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    private static boolean nextEntry(Lines lines) throws BadInputException {
        while (lines.nextFields()) {
            if (lines.line().first(0) != '#') {
                return true;
            }
        }
        return false;
    }

    private static String entry(String kind, String name, Activity activity) {
        return kind + " " + escape(name) + " " + activity.name().toLowerCase(Locale.ROOT) + "\n";
    }

    /** Makes one field of a name. No two names give the same field. */
    private static String escape(String name) {
        return name.isEmpty()
                ? "%"
                : ESCAPED.matcher(name)
                        .replaceAll(c -> "%%%02x".formatted((int) c.group().charAt(0)));
    }

    /** Gives activities to names. A name that the problem repeats takes the file's entries in order. */
    private static final class Assignment {
        final Activity[] activities;
        private final Map<String, Queue<Integer>> waiting = new HashMap<>();

        Assignment(int count, IntFunction<String> names) {
            activities = new Activity[count];
            Arrays.fill(activities, Activity.INACTIVE);
            for (int k = 0; k < count; k++) {
                waiting.computeIfAbsent(escape(names.apply(k)), unused -> new ArrayDeque<>(1))
                        .add(k);
            }
        }

        void read(Line line) throws BadInputException {
            Activity activity = activity(line);
            String name = line.text(1);
            Queue<Integer> indices = waiting.get(name);
            if (indices == null) {
                line.warn("the problem has no %s; its entry is ignored", name);
            } else if (indices.isEmpty()) {
                line.warn("%s is given again; the first entry is used", name);
            } else {
                activities[indices.remove()] = activity;
            }
        }

        private static Activity activity(Line line) throws BadInputException {
            for (Activity activity : Activity.values()) {
                if (line.is(2, activity.name())) {
                    return activity;
                }
            }
            throw line.error("the activity " + line.quoted(2) + " is none of inactive, lower, upper and temporary");
        }
    }
}
