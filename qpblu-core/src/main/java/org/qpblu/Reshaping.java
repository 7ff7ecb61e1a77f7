package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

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

    /** Whether every variable and row is where it was. */
    boolean keepsPlaces(Problem old) {
        return Arrays.equals(variableOrigin, extended(old.variables(), 0))
                && Arrays.equals(rowOrigin, extended(old.rows(), 0));
    }

    static Reshaping withRows(Problem old, SparseMatrix rows, double[] lower, double[] upper) {
        Checks.length("each new row", rows.columns(), old.variables());
        Checks.bounds("lower", "upper", lower, upper, rows.rows(), k -> "");
        int[] rowOrigin = extended(old.rows(), rows.rows());
        Triplets a = new Triplets();
        a.add(old.rowMatrix(), 0, 0);
        a.add(rows, old.rows(), 0);
        Problem next = old.toBuilder()
                .rows(
                        a.toMatrix(rowOrigin.length, old.variables()),
                        joined(old.rowLower(), lower),
                        joined(old.rowUpper(), upper))
                .rowNames(names(rowOrigin, old::rowName, "r"))
                .build();
        return new Reshaping(next, extended(old.variables(), 0), rowOrigin);
    }

    static Reshaping withVariables(Problem old, SparseMatrix columns, double[] linear, double[] lower, double[] upper) {
        Checks.length("each new column", columns.rows(), old.rows());
        Checks.finite("linear", linear, columns.columns());
        Checks.bounds("lower", "upper", lower, upper, columns.columns(), k -> "");
        int[] origin = extended(old.variables(), columns.columns());
        Triplets a = new Triplets();
        a.add(old.rowMatrix(), 0, 0);
        a.add(columns, 0, old.variables());
        int[] rowOrigin = extended(old.rows(), 0);
        Problem next = select(old, origin, rowOrigin)
                .linear(joined(old.linear(), linear))
                .bounds(joined(old.lower(), lower), joined(old.upper(), upper))
                .rows(a.toMatrix(old.rows(), origin.length), old.rowLower(), old.rowUpper())
                .build();
        return new Reshaping(next, origin, rowOrigin);
    }

    static Reshaping without(Problem old, int[] variables, int[] rows) {
        int[] variableOrigin = remaining("variable", old.variables(), variables);
        int[] rowOrigin = remaining("row", old.rows(), rows);
        return new Reshaping(select(old, variableOrigin, rowOrigin).build(), variableOrigin, rowOrigin);
    }

    /** The old values at the new places, with {@code fresh} where there is no old one. */
    static double[] moved(double[] values, int offset, int[] origin, double fresh) {
        return Arrays.stream(origin)
                .mapToDouble(old -> old < 0 ? fresh : values[offset + old])
                .toArray();
    }

    static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    private static Problem.Builder select(Problem old, int[] variables, int[] rows) {
        SparseMatrix h = submatrix(old.hessian().lowerTriangle(), variables, variables);
        return Problem.builder(variables.length)
                .name(old.name())
                .maximize(old.isMaximization())
                .offset(old.offset())
                .hessian(SymmetricMatrix.fromLowerTriangle(h))
                .linear(moved(old.linear(), 0, variables, 0))
                .bounds(moved(old.lower(), 0, variables, 0), moved(old.upper(), 0, variables, 0))
                .rows(
                        submatrix(old.rowMatrix(), rows, variables),
                        moved(old.rowLower(), 0, rows, 0),
                        moved(old.rowUpper(), 0, rows, 0))
                .variableNames(names(variables, old::variableName, "x"))
                .rowNames(names(rows, old::rowName, "r"));
    }

    private static SparseMatrix submatrix(SparseMatrix matrix, int[] rows, int[] columns) {
        int[] place = new int[matrix.rows()];
        Arrays.fill(place, -1);
        for (int i = 0; i < rows.length && rows[i] >= 0; i++) {
            place[rows[i]] = i;
        }
        Triplets kept = new Triplets();
        for (int j = 0; j < columns.length && columns[j] >= 0; j++) {
            for (int e = matrix.columnStart(columns[j]); e < matrix.columnStart(columns[j] + 1); e++) {
                if (place[matrix.rowIndex(e)] >= 0) {
                    kept.add(place[matrix.rowIndex(e)], j, matrix.value(e));
                }
            }
        }
        return kept.toMatrix(rows.length, columns.length);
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

    /** Old names stay. A new one is the prefix with the first unused number from its index on. */
    private static List<String> names(int[] origin, IntFunction<String> oldName, String prefix) {
        List<String> names = new ArrayList<>();
        Set<String> used = new HashSet<>();
        int number = 0;
        for (int old : origin) {
            number = Math.max(number, names.size());
            while (old < 0 && used.contains(prefix + number)) {
                number++;
            }
            names.add(old < 0 ? prefix + number : oldName.apply(old));
            used.add(names.get(names.size() - 1));
        }
        return names;
    }

    private static final class Triplets {
        private final IntStream.Builder rows = IntStream.builder();
        private final IntStream.Builder columns = IntStream.builder();
        private final DoubleStream.Builder values = DoubleStream.builder();

        void add(int row, int column, double value) {
            rows.add(row);
            columns.add(column);
            values.add(value);
        }

        void add(SparseMatrix block, int firstRow, int firstColumn) {
            for (int j = 0; j < block.columns(); j++) {
                for (int e = block.columnStart(j); e < block.columnStart(j + 1); e++) {
                    add(firstRow + block.rowIndex(e), firstColumn + j, block.value(e));
                }
            }
        }

        SparseMatrix toMatrix(int rowCount, int columnCount) {
            return SparseMatrix.fromTriplets(
                    rowCount,
                    columnCount,
                    rows.build().toArray(),
                    columns.build().toArray(),
                    values.build().toArray());
        }
    }
}
