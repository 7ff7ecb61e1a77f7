package org.qpblu.cli.system;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The CSV dialect of solutions and benchmark results. */
public final class Csv {
    /** How files are written. */
    public static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    /** What a spreadsheet would run as a formula, or show as a number with another spelling. */
    private static final Pattern MISREAD =
            Pattern.compile("[=+\\-@'\\s].*|(?![1-9]\\d{0,10}$)[\\d.]+([eE][+-]?\\d+)?", Pattern.DOTALL);

    /**
     * One record of a file.
     *
     * @param place the file and line, for messages
     * @param cells the cells by the lower-case heading of their column
     */
    public record Row(String place, Map<String, String> cells) {
        /** The cell under a heading; empty if there is none. */
        public String cell(String heading) {
            return cells.getOrDefault(heading, "");
        }
    }

    private Csv() {}

    /** Puts an apostrophe before a name that a spreadsheet would not leave as it is. */
    public static String guard(String name) {
        return MISREAD.matcher(name).matches() ? "'" + name : name;
    }

    /** The inverse of {@link #guard}. */
    public static String unguard(String cell) {
        return cell.startsWith("'") ? cell.substring(1) : cell;
    }

    /** The rows under the first line, whose headings also show whether commas, semicolons or tabs divide the cells. */
    public static List<Row> parse(Path file, String text) {
        String first = text.strip().lines().findFirst().orElse("");
        char delimiter = first.contains(";") ? ';' : first.contains(",") ? ',' : '\t';
        CSVFormat format = FORMAT.builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = format.parse(new StringReader(text))) {
            List<String> headings = List.of();
            for (CSVRecord record : parser) {
                String place = file + ":" + parser.getCurrentLineNumber();
                if (record.stream().allMatch(String::isBlank)) {
                    continue;
                }
                if (headings.isEmpty()) {
                    headings = record.stream()
                            .map(heading -> heading.toLowerCase(Locale.ROOT))
                            .toList();
                    continue;
                }
                Map<String, String> cells = new HashMap<>();
                for (int k = 0; k < record.size(); k++) {
                    if (k < headings.size()) {
                        cells.put(headings.get(k), record.get(k));
                    } else if (!record.get(k).isBlank()) {
                        throw new UserException(place + ": this row has more cells than there are headings");
                    }
                }
                rows.add(new Row(place, cells));
            }
        } catch (IOException | UncheckedIOException e) {
            throw new UserException(file + ": this is not CSV: " + e.getMessage(), e);
        }
        return rows;
    }
}
