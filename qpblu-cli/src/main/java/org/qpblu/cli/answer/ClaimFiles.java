package org.qpblu.cli.answer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qpblu.Problem;
import org.qpblu.cli.system.Csv;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.cli.system.UserException;

/**
 * Reads a solution file, recognized by its content: our JSON, CSV or text, another solver's, or plain lines of a name
 * and a value, as Gurobi and QPLIB have them.
 */
public final class ClaimFiles {
    private static final Pattern WORD = Pattern.compile("\"((?:[^\"]|\"\")*+)\"(?=\\h|$)|(\\H+)");
    private static final Pattern CSV_HEADING = Pattern.compile("(?i)(?!#)(?=.*\\bname\\b)(?=.*\\bvalue\\b).*[,;\t].*");
    private static final Pattern GUROBI_OBJECTIVE = Pattern.compile("(?i)\\h*#\\h*objective value\\h*=\\h*(\\H+)\\h*");
    private static final List<String> KINDS = List.of("result", "variable", "row");

    /** How far down the headings of a CSV file are looked for. */
    private static final int MOST_PREAMBLE_LINES = 10;

    private ClaimFiles() {}

    /** What a file claims of this problem. */
    public static Claim read(Path file, Problem problem, Consumer<String> warnings) throws IOException {
        String text = InputFiles.text(file);
        String first = text.stripLeading().lines().findFirst().orElse("");
        int preamble = (int) text.lines()
                .limit(MOST_PREAMBLE_LINES)
                .takeWhile(line -> !CSV_HEADING.matcher(line).matches())
                .count();
        ClaimBuilder claim = new ClaimBuilder(problem, file.toString());
        if (first.startsWith("{") || first.startsWith("[")) {
            readJson(file, text, claim);
        } else if (preamble < MOST_PREAMBLE_LINES && preamble < text.lines().count()) {
            // Blank lines stand in for a title or a spreadsheet's "sep=" line, so that line numbers stay true.
            String table = "\n".repeat(preamble) + text.lines().skip(preamble).collect(Collectors.joining("\n"));
            for (Csv.Row row : Csv.parse(file, table)) {
                String kind = row.cell("kind").isEmpty() ? "variable" : row.cell("kind");
                claim.addLine(row.place(), kind.toLowerCase(Locale.ROOT), Csv.unguard(row.cell("name")), row.cells());
            }
        } else if (!SolverFiles.read(file, text.lines().toList(), problem, claim)) {
            readText(file, text.lines().toList(), claim);
        }
        return claim.build(warnings);
    }

    private static void readText(Path file, List<String> lines, ClaimBuilder claim) {
        List<String> headings = List.of("variable", "value");
        for (int k = 0; k < lines.size(); k++) {
            String place = file + ":" + (k + 1);
            List<String> words = words(lines.get(k));
            if (words.isEmpty()) {
                Matcher objective = GUROBI_OBJECTIVE.matcher(lines.get(k));
                if (objective.matches()) {
                    claim.addFact(place, "objective", objective.group(1));
                }
                continue;
            }
            List<String> lower =
                    words.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
            if (words.size() == 1
                    || words.size() > headings.size() && !lower.get(1).equals("value")) {
                throw new UserException(place + ": expected a line of \"" + String.join(" ", headings)
                        + "\", or JSON, or CSV with the headings name and value");
            } else if (KINDS.contains(lower.get(0)) && lower.get(1).equals("value")) {
                headings = lower;
            } else if (lower.get(0).equals("=obj=")
                    || (lower.get(0).equals("objvar") && !claim.hasVariable(words.get(0)))) {
                claim.addFact(place, "objective", words.get(1));
            } else {
                Map<String, String> cells = new HashMap<>();
                for (int w = 1; w < Math.min(words.size(), headings.size()); w++) {
                    cells.put(headings.get(w), words.get(w));
                }
                claim.addLine(place, headings.get(0), words.get(0), cells);
            }
        }
    }

    /** The words before any comment. One in quotes may hold spaces, and doubled quotes. */
    private static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(line);
        while (word.find() && !word.group().startsWith("#")) {
            words.add(word.group(1) == null ? word.group(2) : word.group(1).replace("\"\"", "\""));
        }
        return words;
    }

    private static void readJson(Path file, String text, ClaimBuilder claim) throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        try (JsonParser json = factory.createParser(text)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new UserException(file + ": expected one answer, but this is an array, as of a sequence");
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                String place = file + ":" + json.currentTokenLocation().getLineNr();
                JsonToken token = json.nextToken();
                if (token == JsonToken.START_ARRAY && ClaimBuilder.ARRAYS.contains(key)) {
                    List<String> items = new ArrayList<>();
                    while (json.nextToken() != JsonToken.END_ARRAY) {
                        items.add(json.getText());
                        json.skipChildren();
                    }
                    claim.addArray(place, key, items);
                } else if (token.isStructStart()) {
                    json.skipChildren();
                } else if (token != JsonToken.VALUE_NULL) {
                    claim.addFact(place, key, json.getText());
                }
            }
            if (json.nextToken() != null) {
                throw new UserException(file + ":" + json.currentLocation().getLineNr() + ": text follows the answer");
            }
        } catch (JsonProcessingException e) {
            String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
            String reason =
                    e.getOriginalMessage().replaceFirst(" \\((start marker|for \\w+ starting) at .*|: enable `.*", "");
            throw new UserException(file + line + ": this is not JSON: " + reason, e);
        }
    }
}
