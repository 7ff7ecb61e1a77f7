package org.qpblu.cli.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.cli.system.UserException;
import org.qpblu.cli.table.Grid.Row;

/**
 * Finds the square of numbers in a grid, among titles, labels and notes. It starts from the last diagonal entry, which
 * the whole matrix and either triangle have.
 */
final class TableReader {
    private final Grid grid;
    private final List<Row> rows;
    private final boolean blanksAreZero;

    TableReader(Grid grid, boolean blanksAreZero) {
        this.grid = grid;
        this.blanksAreZero = blanksAreZero;
        rows = grid.rows;
    }

    Table read() {
        int width = rows.stream()
                .filter(row -> row.count() > 0)
                .mapToInt(row -> row.cells().size())
                .max()
                .orElseThrow(() -> new UserException(grid.file + ": there are no numbers in this file"));
        int end = rows.size();
        while (rows.get(end - 1).count() == 0 || rows.get(end - 1).cells().size() < width && isNote(end - 1, width)) {
            end--;
        }
        boolean stub = hasStub(width, end);
        int from = stub ? 1 : 0;
        int n = width - from;
        int first = end - n;
        if (first < 0 || n > 1 && rows.get(first).count() == 0) {
            throw notSquare(n, end);
        }
        List<Row> body = rows.subList(first, end);
        List<String> header = first > 0 ? header(rows.get(first - 1), n) : List.of();
        if (!IntStream.range(0, header.isEmpty() ? first : first - 1).allMatch(k -> isNote(k, width))) {
            throw notSquare(n, end);
        }
        List<String> labels = stub ? body.stream().map(row -> row.cell(0)).toList() : header;
        if (!header.isEmpty() && !header.equals(labels) && new HashSet<>(header).equals(new HashSet<>(labels))) {
            throw new UserException(grid.place(rows.get(first - 1)) + "the columns are not in the order of the rows");
        }
        double[][] values = values(body, from);
        // Row numbers say less than the names of the columns.
        List<String> names = header.isEmpty() || Double.isNaN(body.get(0).number(0)) ? labels : header;
        return new Table(
                values, names, new Table.Layout(grid.delimiter, grid.point(body, from), !header.isEmpty(), stub));
    }

    /** Whether a row is a title or a remark, which begins with words and has few numbers if any. */
    private boolean isNote(int k, int width) {
        Row row = rows.get(k);
        return row.count() == 0 || !row.cell(0).isEmpty() && Double.isNaN(row.number(0)) && 2 * row.count() < width;
    }

    /** Whether the first column holds names: words, or numbers that a header shows to be no part of the matrix. */
    private boolean hasStub(int width, int end) {
        if (width == 1) {
            return false;
        }
        List<Row> named = rows.subList(Math.max(0, end - width + 1), end);
        if (named.stream().allMatch(row -> !row.cell(0).isEmpty() && Double.isNaN(row.number(0)))) {
            // One word throughout, such as NaN, marks a variable without values.
            return named.size() == 1
                    || named.stream().map(row -> row.cell(0)).distinct().count() > 1;
        }
        if (end < width || named.stream().anyMatch(row -> row.cell(0).isEmpty())) {
            return false;
        }
        Row above = rows.get(end - width);
        boolean corner = above.cells().size() == width
                ? Double.isNaN(above.number(0))
                : above.cells().size() == width - 1 && named.get(0).cells().size() == width;
        return corner
                && areNames(named.stream().mapToDouble(row -> row.number(0)).toArray());
    }

    /** Numbers serve as names only if they are whole and all differ. */
    private static boolean areNames(double[] numbers) {
        double[] given = Arrays.stream(numbers).filter(v -> !Double.isNaN(v)).toArray();
        return Arrays.stream(given).filter(v -> v == Math.rint(v)).distinct().count() == given.length;
    }

    /** The names of the columns, or none if the row is something else. */
    private static List<String> header(Row row, int n) {
        int size = row.cells().size();
        boolean fits = (size == n || size == n + 1 && Double.isNaN(row.number(0))) && areNames(row.numbers());
        return fits ? row.cells().subList(size - n, size) : List.of();
    }

    private UserException notSquare(int n, int end) {
        long count =
                rows.subList(0, end).stream().filter(row -> row.count() > 0).count();
        Row widest = rows.stream()
                .filter(row -> row.count() > 0)
                .reduce((a, b) -> b.cells().size() > a.cells().size() ? b : a)
                .orElseThrow();
        return new UserException(grid.place(widest) + "this row makes " + n + " columns, but " + count
                + " rows hold numbers; the matrix must be square");
    }

    private double[][] values(List<Row> body, int from) {
        int n = body.size();
        boolean above = false;
        boolean below = false;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                boolean given = !body.get(i).cell(from + j).isEmpty();
                above |= given && j > i;
                below |= given && j < i;
            }
        }
        double[][] values = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                boolean mirrored = j > i ? below && !above : above && !below && j < i;
                values[i][j] = mirrored ? value(body.get(j), from + i) : value(body.get(i), from + j);
            }
        }
        return values;
    }

    private double value(Row row, int k) {
        String cell = row.cell(k);
        if (Double.isFinite(row.number(k))) {
            return row.number(k);
        } else if (blanksAreZero && cell.isEmpty()) {
            return 0;
        }
        throw new UserException(grid.place(row) + "cell " + (k + 1) + " is "
                + (cell.isEmpty() ? "empty" : "\"" + cell.substring(0, Math.min(40, cell.length())) + "\"")
                + ", but a finite number is needed; for an unknown correlation give an estimate, such as 0");
    }
}
