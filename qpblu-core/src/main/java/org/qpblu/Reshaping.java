package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qpblu.data.Matrices;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * A problem whose variables or rows differ from those of the last one.
 *
 * @param variableOrigin the old index of each variable, or -1 for a new one
 * @param rowOrigin the old index of each row, or -1 for a new one
 */
@SuppressWarnings("ArrayRecordComponent")
record Reshaping(Problem problem, int[] variableOrigin, int[] rowOrigin) {
    /** Pairs variables and rows by their names. */
    static Reshaping byName(Problem old, Problem next) {
        return new Reshaping(
                next,
                match(old.variables(), old::variableName, next.variables(), next::variableName),
                match(old.rows(), old::rowName, next.rows(), next::rowName));
    }

    private static int[] match(int oldCount, IntFunction<String> oldName, int count, IntFunction<String> name) {
        Map<String, Integer> index = new HashMap<>();
        int[] origin = new int[count];
        for (int k = 0; k < count; k++) {
            boolean inPlace = k < oldCount && oldName.apply(k).equals(name.apply(k));
            if (!inPlace && index.isEmpty()) {
                IntStream.range(0, oldCount).forEach(old -> index.putIfAbsent(oldName.apply(old), old));
            }
            origin[k] = inPlace ? k : index.getOrDefault(name.apply(k), -1);
        }
        return origin;
    }

    /** The old index of each constraint, where the rows come after the variables, or -1 for a new one. */
    int[] constraintOrigin(int oldVariables) {
        IntStream rows = Arrays.stream(rowOrigin).map(i -> i < 0 ? -1 : oldVariables + i);
        return IntStream.concat(Arrays.stream(variableOrigin), rows).toArray();
    }

    /** Whether every variable and row is where it was, with the same domain and sense. */
    boolean keepsPlaces(Problem old) {
        return problem.isMaximization() == old.isMaximization()
                && problem.hasDomainsOf(old)
                && Arrays.equals(variableOrigin, extended(old.variables(), 0))
                && Arrays.equals(rowOrigin, extended(old.rows(), 0));
    }

    static Reshaping withRows(Problem old, SparseMatrix rows, double[] lower, double[] upper) {
        Checks.length("each new row", rows.columns(), old.variables());
        Checks.bounds("lower", "upper", lower, upper, rows.rows(), k -> "");
        int[] rowOrigin = extended(old.rows(), rows.rows());
        Triplets a = Matrices.joined(old.rowMatrix(), rows, old.rows(), 0);
        Problem next = old.toBuilder()
                .rows(
                        a.toMatrix(rowOrigin.length, old.variables()),
                        Vectors.joined(old.rowLower(), lower),
                        Vectors.joined(old.rowUpper(), upper))
                .rowNames(names(rowOrigin, old::rowName, "r"))
                .build();
        return new Reshaping(next, extended(old.variables(), 0), rowOrigin);
    }

    static Reshaping withVariables(Problem old, SparseMatrix columns, double[] linear, double[] lower, double[] upper) {
        Checks.length("each new column", columns.rows(), old.rows());
        Checks.finite("linear", linear, columns.columns());
        Checks.bounds("lower", "upper", lower, upper, columns.columns(), k -> "");
        int[] origin = extended(old.variables(), columns.columns());
        Triplets a = Matrices.joined(old.rowMatrix(), columns, 0, old.variables());
        int[] rowOrigin = extended(old.rows(), 0);
        Problem next = select(old, origin, rowOrigin)
                .linear(Vectors.joined(old.linear(), linear))
                .bounds(Vectors.joined(old.lower(), lower), Vectors.joined(old.upper(), upper))
                .rows(a.toMatrix(old.rows(), origin.length), old.rowLower(), old.rowUpper())
                .build();
        return new Reshaping(next, origin, rowOrigin);
    }

    static Reshaping without(Problem old, int[] variables, int[] rows) {
        int[] variableOrigin = remaining("variable", old.variables(), variables);
        int[] rowOrigin = remaining("row", old.rows(), rows);
        return new Reshaping(select(old, variableOrigin, rowOrigin).build(), variableOrigin, rowOrigin);
    }

    private static Problem.Builder select(Problem old, int[] variables, int[] rows) {
        SparseMatrix h = Matrices.submatrix(old.hessian().lowerTriangle(), variables, variables);
        return Problem.builder(variables.length)
                .name(old.name())
                .maximize(old.isMaximization())
                .offset(old.offset())
                .hessian(SymmetricMatrix.fromLowerTriangle(h))
                .linear(Vectors.moved(old.linear(), 0, variables, 0))
                .bounds(Vectors.moved(old.lower(), 0, variables, 0), Vectors.moved(old.upper(), 0, variables, 0))
                .rows(
                        Matrices.submatrix(old.rowMatrix(), rows, variables),
                        Vectors.moved(old.rowLower(), 0, rows, 0),
                        Vectors.moved(old.rowUpper(), 0, rows, 0))
                .domains(Arrays.stream(variables)
                        .mapToObj(j -> j < 0 ? Domain.CONTINUOUS : old.domain(j))
                        .toArray(Domain[]::new))
                .variableNames(names(variables, old::variableName, "x"))
                .rowNames(names(rows, old::rowName, "r"));
    }

    private static int[] extended(int kept, int added) {
        return IntStream.range(0, kept + added).map(k -> k < kept ? k : -1).toArray();
    }

    private static int[] remaining(String what, int count, int[] removed) {
        boolean[] gone = new boolean[count];
        for (int k : removed) {
            if (k < 0 || k >= count) {
                throw new IllegalArgumentException("there is no " + what + " " + k + " among " + count);
            }
            gone[k] = true;
        }
        return IntStream.range(0, count).filter(k -> !gone[k]).toArray();
    }

    /** Old names stay. The new ones come last, and are numbered from their index on. */
    private static List<String> names(int[] origin, IntFunction<String> oldName, String prefix) {
        List<String> kept =
                Arrays.stream(origin).filter(old -> old >= 0).mapToObj(oldName).toList();
        return withNewNames(kept, origin.length - kept.size(), prefix, kept.size());
    }

    /** Appends so many names: the prefix with each number, from {@code first} on, that makes an unused name. */
    static List<String> withNewNames(List<String> old, int count, String prefix, int first) {
        List<String> names = new ArrayList<>(old);
        Set<String> used = new HashSet<>(old);
        for (int number = first; names.size() < old.size() + count; number++) {
            if (!used.contains(prefix + number)) {
                names.add(prefix + number);
            }
        }
        return names;
    }
}
