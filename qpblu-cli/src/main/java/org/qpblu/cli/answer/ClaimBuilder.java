package org.qpblu.cli.answer;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.qpblu.Problem;
import org.qpblu.cli.system.Failures;
import org.qpblu.cli.system.UserException;

/** Collects the parts of a solution file, and matches them with the variables and rows of a problem. */
final class ClaimBuilder {
    /** The arrays of a JSON answer. */
    static final Set<String> ARRAYS = Set.of("x", "y", "z", "ray", "variableNames", "rowNames");

    private static final Set<String> FIGURES = Set.of("objective", "seconds", "iterations", "factorizations", "gap");

    /** The last variable that other solvers see in a written linear problem whose objective has a constant. */
    private static final String CONSTANT = "qpblu_constant";

    private final Problem problem;
    private final String file;
    private final Map<String, Integer> variables;
    private final Map<String, Integer> rows;
    private final Map<String, Double> figures = new HashMap<>();

    /** The vectors by their keys in JSON. NaN marks an entry that has not been given. */
    private final Map<String, double[]> vectors = new HashMap<>();

    private String status = "";

    ClaimBuilder(Problem problem, String file) {
        this.problem = problem;
        this.file = file;
        variables = index(problem.variables(), problem::variableName);
        rows = index(problem.rows(), problem::rowName);
    }

    boolean hasVariable(String name) {
        return variables.containsKey(name);
    }

    void addFact(String place, String key, String text) {
        if (key.equals("version") && number(place, text) != AnswerFormat.VERSION) {
            throw new UserException(
                    place + ": this is version " + text + ", but only " + AnswerFormat.VERSION + " is known");
        } else if (key.equals("status")) {
            if (!status.isEmpty()) {
                throw new UserException(place + ": expected one answer, but a second begins, as in a sequence");
            }
            status = text.toLowerCase(Locale.ROOT);
        } else if (FIGURES.contains(key)) {
            figures.put(key, number(place, text));
        }
    }

    /** Takes a whole array, in the order of the problem. */
    void addArray(String place, String key, List<String> items) {
        boolean ofRows = key.equals("y") || key.equals("rowNames");
        int size = ofRows ? problem.rows() : problem.variables();
        if (items.isEmpty() && size > 0) {
            return;
        }
        if (!ofRows && items.size() == size + 1 && isWrittenWithConstant()) {
            addArray(place, key, items.subList(0, size));
            return;
        }
        if (items.size() != size) {
            throw new UserException(place + ": " + key + " has " + items.size() + " entries, but the problem has "
                    + size + (ofRows ? " rows" : " variables"));
        }
        if (!key.endsWith("Names")) {
            vectors.put(
                    key, items.stream().mapToDouble(item -> number(place, item)).toArray());
            return;
        }
        for (int k = 0; k < size; k++) {
            String name = ofRows ? problem.rowName(k) : problem.variableName(k);
            if (!name.equals(items.get(k))) {
                throw new UserException(place + ": " + key + "[" + k + "] is \"" + items.get(k)
                        + "\", but the problem has \"" + name + "\"");
            }
        }
    }

    /** Takes one line of a table, whose cells are given by their headings. */
    void addLine(String place, String kind, String name, Map<String, String> cells) {
        switch (kind) {
            case "result" -> addFact(place, name.toLowerCase(Locale.ROOT), cells.getOrDefault("value", ""));
            case "row" -> put(place, "y", find(place, kind, name, rows), cells.getOrDefault("multiplier", ""));
            case "variable" -> {
                if (name.equals(CONSTANT) && !variables.containsKey(name) && isWrittenWithConstant()) {
                    return;
                }
                int j = find(place, kind, name, variables);
                put(place, "x", j, cells.getOrDefault("value", ""));
                put(place, "z", j, cells.getOrDefault("multiplier", ""));
                put(place, "ray", j, cells.getOrDefault("ray", ""));
            }
            default -> throw new UserException(place + ": the kind is \"" + kind + "\", not result, variable or row");
        }
    }

    /** The claim. Many tools leave out zeros, so entries that a table lacks are 0. */
    Claim build(Consumer<String> warnings) {
        if (problem.variables() == 0) {
            vectors.put("x", new double[0]);
        }
        if (status.isEmpty() && !vectors.containsKey("x")) {
            throw new UserException(file + ": found neither a status nor the value of any variable");
        }
        for (String key : List.of("x", "y", "z", "ray")) {
            double[] vector = vectors.getOrDefault(key, new double[0]);
            long missing = Arrays.stream(vector).filter(Double::isNaN).count();
            if (missing > 0) {
                warnings.accept(file + ": " + missing + " of the " + vector.length + " entries of " + key
                        + " are not given, and are taken as 0");
                Arrays.setAll(vector, k -> Double.isNaN(vector[k]) ? 0 : vector[k]);
            }
        }
        return new Claim(status, figures, vectors.get("x"), vectors.get("y"), vectors.get("z"), vectors.get("ray"));
    }

    private boolean isWrittenWithConstant() {
        return problem.offset() != 0 && problem.hessian().lowerTriangle().nonzeros() == 0;
    }

    private void put(String place, String key, int index, String text) {
        if (text.isEmpty()) {
            return;
        }
        double[] vector = vectors.computeIfAbsent(key, unused -> {
            double[] blank = new double[key.equals("y") ? problem.rows() : problem.variables()];
            Arrays.fill(blank, Double.NaN);
            return blank;
        });
        if (!Double.isNaN(vector[index])) {
            throw new UserException(place + ": this name has been given before");
        }
        vector[index] = number(place, text);
    }

    private static int find(String place, String kind, String name, Map<String, Integer> names) {
        Integer index = names.get(name);
        if (index == null) {
            throw new UserException(place + ": the problem has no " + kind + " \"" + name + "\""
                    + Failures.suggestion(name, names.keySet()));
        }
        return index;
    }

    private static double number(String place, String text) {
        try {
            double value =
                    new BigDecimal(text.replace('D', 'e').replace('d', 'e').replace('\u2212', '-')).doubleValue();
            if (Double.isFinite(value)) {
                return value;
            }
            throw new UserException(place + ": " + text + " is too large");
        } catch (NumberFormatException e) {
            throw new UserException(place + ": \"" + text + "\" is not a number such as -1.5 or 2e-3", e);
        }
    }

    private static Map<String, Integer> index(int count, IntFunction<String> names) {
        Map<String, Integer> index = new HashMap<>();
        for (int k = 0; k < count; k++) {
            index.put(names.apply(k), k);
        }
        return index;
    }
}
