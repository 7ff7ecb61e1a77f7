package org.qpblu.cli.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.qpblu.cli.system.Csv;
import org.qpblu.cli.system.UserException;

/** The cells of a delimited text, without its comments, empty rows and empty columns at the left. */
final class Grid {
    /** In the order of preference: a comma may also be a decimal separator. */
    private static final char[] DELIMITERS = {'\t', ';', ',', '|', ' '};

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");
    private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

    /**
     * One line, up to its last cell that is not blank.
     *
     * @param numbers the value of each cell, or NaN
     */
    record Row(long line, List<String> cells, double[] numbers) {
        String cell(int k) {
            return k < cells.size() ? cells.get(k) : "";
        }

        double number(int k) {
            return k < numbers.length ? numbers[k] : Double.NaN;
        }

        long count() {
            return Arrays.stream(numbers).filter(value -> !Double.isNaN(value)).count();
        }
    }

    final Path file;
    final char delimiter;
    final List<Row> rows;

    /** The delimiter is the one that finds the most numbers in the line with the most digits. */
    Grid(Path file, String text) {
        this.file = file;
        String sample = text.lines()
                .filter(line -> !line.startsWith("#"))
                .max(Comparator.comparingLong(
                        line -> line.chars().filter(Character::isDigit).count()))
                .orElse("");
        char best = ',';
        long most = 0;
        for (char candidate : DELIMITERS) {
            long count = sample.indexOf(candidate) < 0 ? 0 : numbersIn(sample, candidate);
            best = count > most ? candidate : best;
            most = Math.max(most, count);
        }
        delimiter = best;
        try {
            rows = withoutMargin(split(text, delimiter));
        } catch (IOException | UncheckedIOException e) {
            throw new UserException(file + ": this is not CSV: " + e.getMessage(), e);
        }
    }

    private static long numbersIn(String line, char delimiter) {
        try {
            return split(line, delimiter).stream().mapToLong(Row::count).sum();
        } catch (IOException | UncheckedIOException wrongDelimiter) {
            return 0;
        }
    }

    private static List<Row> split(String text, char delimiter) throws IOException {
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = Csv.FORMAT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .setTrailingData(true)
                .get()
                .parse(new StringReader(text))) {
            for (CSVRecord record : parser) {
                List<String> cells = new ArrayList<>();
                for (String raw : record) {
                    String cell = raw.replace('\u00A0', ' ').strip();
                    if (delimiter != ' ' || !cell.isEmpty()) {
                        cells.add(cell);
                    }
                }
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                if (!cells.isEmpty() && !cells.get(0).matches("#( .*)?")) {
                    double[] numbers = cells.stream().mapToDouble(Grid::number).toArray();
                    rows.add(new Row(parser.getCurrentLineNumber(), cells, numbers));
                }
            }
        }
        return rows;
    }

    private static List<Row> withoutMargin(List<Row> rows) {
        int margin = rows.stream()
                .filter(row -> row.count() > 0)
                .mapToInt(row ->
                        (int) row.cells.stream().takeWhile(String::isEmpty).count())
                .min()
                .orElse(0);
        return rows.stream()
                .filter(row -> row.numbers.length > margin)
                .map(row -> new Row(
                        row.line,
                        row.cells.subList(margin, row.numbers.length),
                        Arrays.copyOfRange(row.numbers, margin, row.numbers.length)))
                .toList();
    }

    private static double number(String cell) {
        boolean percent = cell.endsWith("%");
        String digits = (percent ? cell.substring(0, cell.length() - 1).strip() : cell).replace('\u2212', '-');
        if (digits.startsWith("(") && digits.endsWith(")")) {
            digits = "-" + digits.substring(1, digits.length() - 1);
        }
        if (!NUMBER.matcher(digits).matches()) {
            return Double.NaN;
        }
        return NumberInput.parseDouble(digits.replace(',', '.'), true) / (percent ? 100 : 1);
    }

    /** The decimal separator of these rows from a column on. Refuses commas that may divide thousands. */
    char point(List<Row> body, int from) {
        String doubt = "";
        boolean dots = false;
        boolean decimal = false;
        for (Row row : body) {
            for (int k = from; k < row.numbers.length; k++) {
                String cell = row.cells.get(k);
                dots |= cell.indexOf('.') >= 0;
                if (cell.indexOf(',') >= 0) {
                    decimal |= !THOUSANDS.matcher(cell).matches();
                    doubt = doubt.isEmpty() ? place(row) + "\"" + cell + "\"" : doubt;
                }
            }
        }
        if (!doubt.isEmpty() && (dots || !decimal)) {
            throw new UserException(doubt + " may have a decimal comma or one that divides thousands; save the numbers"
                    + " with one decimal separator and no grouping");
        }
        return decimal ? ',' : '.';
    }

    /** The start of a message about a row. */
    String place(Row row) {
        return file + ":" + row.line + ": ";
    }
}
