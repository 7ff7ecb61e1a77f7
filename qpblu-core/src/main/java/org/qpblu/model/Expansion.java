package org.qpblu.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** The variables and rows of a model, and the further ones that stand for its absolute values and its limits. */
final class Expansion {
    /** |x - center| for one variable x. */
    record Absolute(int variable, double center) {}

    private record Entry(String name, double lower, double upper) {}

    private static final double INFINITE = 1e20;
    private static final double INF = Double.POSITIVE_INFINITY;

    private final List<Entry> variables = new ArrayList<>();
    private final List<Domain> domains = new ArrayList<>();
    private final List<Entry> rows = new ArrayList<>();
    private final Set<String> variableNames = new HashSet<>();
    private final Set<String> rowNames = new HashSet<>();
    private final Map<Absolute, Integer> parts = new HashMap<>();
    private final Set<Absolute> exact = new HashSet<>();
    private final Map<Integer, Integer> indicators = new HashMap<>();
    private final Triplets linear;
    private final Triplets matrix;

    /** It adds to these entries of c and A. */
    Expansion(Triplets linear, Triplets matrix) {
        this.linear = linear;
        this.matrix = matrix;
    }

    int addVariable(String name, double lower, double upper, Domain domain) {
        variables.add(new Entry(unused(name, variableNames), lower, upper));
        domains.add(domain);
        return variables.size() - 1;
    }

    int addRow(String name, double lower, double upper) {
        rows.add(new Entry(unused(name, rowNames), lower, upper));
        return rows.size() - 1;
    }

    private static String unused(String wanted, Set<String> names) {
        String name = wanted;
        while (!names.add(name)) {
            name += "_";
        }
        return name;
    }

    /** Adds a multiple of an absolute value to a row, or to the objective if that is -1 and has this sense. */
    void addAbsolute(int row, double coefficient, Absolute term, double sense) {
        int first = parts.computeIfAbsent(term, this::split);
        for (int part = first; part < first + 2; part++) {
            (row < 0 ? linear : matrix).add(row < 0 ? part : row, row < 0 ? 0 : part, coefficient);
        }
        boolean gainsByGrowing = row < 0
                ? sense * coefficient < 0
                : coefficient != 0 && Math.abs(coefficient > 0 ? rows.get(row).lower : rows.get(row).upper) < INFINITE;
        if (gainsByGrowing && exact.add(term)) {
            keepOnePart(term, first);
        }
    }

    /** x - center is one part less the other. Their sum is the absolute value, unless something gains by more. */
    private int split(Absolute term) {
        String name = variables.get(term.variable).name;
        int first = addVariable(name + "_above", 0, INF, Domain.CONTINUOUS);
        addVariable(name + "_below", 0, INF, Domain.CONTINUOUS);
        int row = addRow(name + "_parts", term.center, term.center);
        matrix.add(row, term.variable, 1).add(row, first, -1).add(row, first + 1, 1);
        return first;
    }

    private void keepOnePart(Absolute term, int first) {
        Entry x = bounded(term.variable, "its absolute value is used in a way that is not convex");
        double zero = domains.get(term.variable).isSemi() ? 0 : x.lower;
        double above = Math.max(Math.max(x.upper, zero) - term.center, 0);
        double below = Math.max(term.center - Math.min(x.lower, zero), 0);
        int side = addVariable(x.name + "_side", 0, 1, Domain.BINARY);
        int row = addRow(x.name + "_above", -INF, 0);
        matrix.add(row, first, 1).add(row, side, -above);
        row = addRow(x.name + "_below", -INF, below);
        matrix.add(row, first + 1, 1).add(row, side, below);
    }

    /** Adds a row that counts the nonzeros among these variables. */
    void limitNonzeros(int most, int[] limited) {
        int row = addRow("nonzeros", -INF, most);
        for (int j : limited) {
            matrix.add(row, indicators.computeIfAbsent(j, this::indicate), 1);
        }
    }

    /** A binary that is 1 if variable j is not zero. It serves as the switch of a semi-continuous one too. */
    private int indicate(int j) {
        Entry x = bounded(j, "the number of nonzeros is limited");
        int used = addVariable(x.name + "_used", 0, 1, Domain.BINARY);
        int row = addRow(x.name + "_most", -INF, 0);
        matrix.add(row, j, 1).add(row, used, -x.upper);
        if (x.lower != 0) {
            row = addRow(x.name + "_least", 0, INF);
            matrix.add(row, j, 1).add(row, used, -x.lower);
        }
        if (domains.get(j).isSemi() && x.lower <= x.upper) {
            variables.set(j, new Entry(x.name, Math.min(x.lower, 0), Math.max(x.upper, 0)));
            domains.set(j, domains.get(j).isInteger() ? Domain.INTEGER : Domain.CONTINUOUS);
        }
        return used;
    }

    private Entry bounded(int j, String reason) {
        Entry x = variables.get(j);
        if (domains.get(j) == Domain.BINARY) {
            return new Entry(x.name, Math.max(x.lower, 0), Math.min(x.upper, 1));
        }
        if (!(Math.abs(x.lower) < INFINITE && Math.abs(x.upper) < INFINITE)) {
            throw new IllegalArgumentException(
                    "the variable \"" + x.name + "\" needs a lower and an upper bound, because " + reason);
        }
        return x;
    }

    /** The problem, with these entries of H. */
    Problem.Builder toBuilder(Triplets hessian) {
        int n = variables.size();
        Problem.Builder builder = Problem.builder(n)
                .linear(linear.toMatrix(n, 1).multiply(new double[] {1}))
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.toMatrix(n, n)))
                .bounds(bounds(variables, true), bounds(variables, false))
                .rows(matrix.toMatrix(rows.size(), n), bounds(rows, true), bounds(rows, false))
                .variableNames(variables.stream().map(Entry::name).toList())
                .rowNames(rows.stream().map(Entry::name).toList());
        for (int j = 0; j < n; j++) {
            builder.domain(domains.get(j), j);
        }
        return builder;
    }

    int variables() {
        return variables.size();
    }

    int rows() {
        return rows.size();
    }

    private static double[] bounds(List<Entry> entries, boolean lower) {
        return entries.stream()
                .mapToDouble(entry -> lower ? entry.lower : entry.upper)
                .toArray();
    }
}
