package org.qpblu.cli.answer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.Problem;
import org.qpblu.cli.system.UserException;

/** Reads the solution files of HiGHS, Clp and SCIP. Their multipliers have the same signs as ours. */
final class SolverFiles {
    private static final Pattern CLP_HEADING = Pattern.compile("(?i)(.+?) - objective value (\\S+)");

    /** A line that is not blank, with single spaces between its words. */
    private record Line(String place, String text) {
        String[] words(int least, int most, String form) {
            String[] words = text.split(" ", -1);
            if (words.length < least || words.length > most) {
                throw new UserException(place + ": expected a line of \"" + form + "\"");
            }
            return words;
        }

        boolean startsWith(String lowerCase) {
            return text.regionMatches(true, 0, lowerCase, 0, lowerCase.length());
        }

        String after(String start) {
            return text.substring(start.length()).strip();
        }
    }

    private SolverFiles() {}

    /** Reads a file if it is one of these, and tells whether it was. */
    static boolean read(Path file, List<String> texts, Problem problem, ClaimBuilder claim) {
        List<Line> lines = new ArrayList<>();
        for (int k = 0; k < texts.size(); k++) {
            String text = texts.get(k).replaceAll("\\h+", " ").strip();
            if (!text.isEmpty()) {
                lines.add(new Line(file + ":" + (k + 1), text));
            }
        }
        if (lines.isEmpty()) {
            return false;
        }
        Line first = lines.get(0);
        Matcher clp = CLP_HEADING.matcher(first.text);
        if (first.text.equalsIgnoreCase("model status") && lines.size() > 1) {
            addStatus(lines.get(1).place, lines.get(1).text, claim);
            readHighs(lines.subList(2, lines.size()), problem, claim);
        } else if (clp.matches()) {
            addStatus(first.place, clp.group(1), claim);
            claim.addFact(first.place, "objective", clp.group(2));
            readClp(lines.subList(1, lines.size()), problem, claim);
        } else if (first.startsWith("solution status:") || first.startsWith("objective value:")) {
            lines.forEach(line -> readScip(line, claim));
        } else {
            return false;
        }
        return true;
    }

    private static void addStatus(String place, String text, ClaimBuilder claim) {
        claim.addFact(place, "status", text.toLowerCase(Locale.ROOT).startsWith("optimal") ? "optimal" : text);
    }

    /** The values and then the multipliers, each with the columns before the rows, and last the basis. */
    private static void readHighs(List<Line> lines, Problem problem, ClaimBuilder claim) {
        String cell = "value";
        String kind = "";
        // Pyomo's LP and MPS files of one model differ in their rows, and then only the point carries over.
        boolean sameRows = lines.stream().anyMatch(line -> line.text.equalsIgnoreCase("# rows " + problem.rows()));
        for (Line line : lines) {
            if (line.startsWith("# basis") || (line.startsWith("# rows") && !sameRows)) {
                return;
            } else if (line.startsWith("#")) {
                cell = line.startsWith("# dual") ? "multiplier" : cell;
                kind = line.startsWith("# columns") ? "variable" : line.startsWith("# rows") ? "row" : "";
            } else if (!kind.isEmpty()) {
                // The sparse style adds an index.
                String[] words = line.words(2, 3, "name value");
                claim.addLine(line.place, kind, words[0], Map.of(cell, words[1]));
            } else if (line.startsWith("objective ")) {
                claim.addFact(line.place, "objective", line.after("objective "));
            }
        }
    }

    /** On request all rows come before the columns, with nothing between them. Stars mark a violation. */
    private static void readClp(List<Line> lines, Problem problem, ClaimBuilder claim) {
        List<String[]> records = lines.stream()
                .map(line -> new Line(line.place, line.text.replaceFirst("^\\*\\* ?", "")))
                .map(line -> line.words(4, 4, "index name value multiplier"))
                .toList();
        int m = problem.rows();
        boolean hasRows = records.size() >= m;
        boolean mayBeColumns = records.size() <= problem.variables();
        for (int i = 0; hasRows && i < m; i++) {
            hasRows = records.get(i)[1].equals(problem.rowName(i));
            mayBeColumns &= claim.hasVariable(records.get(i)[1]);
        }
        for (int k = 0; k < records.size(); k++) {
            String[] words = records.get(k);
            String kind = hasRows && !mayBeColumns && k < m ? "row" : "variable";
            claim.addLine(lines.get(k).place, kind, words[1], Map.of("value", words[2], "multiplier", words[3]));
        }
    }

    private static void readScip(Line line, ClaimBuilder claim) {
        if (line.startsWith("solution status:")) {
            addStatus(line.place, line.after("solution status:"), claim);
        } else if (line.startsWith("objective value:")) {
            claim.addFact(line.place, "objective", line.after("objective value:"));
        } else if (!line.startsWith("no solution available")) {
            String[] words = line.words(2, 3, "name value (obj:cost)");
            // SCIP moves a quadratic objective into a constraint, with a variable of its own.
            if (claim.hasVariable(words[0]) || !words[0].matches("quadobjvar|qmatrixvar|nlobjvar")) {
                claim.addLine(line.place, "variable", words[0], Map.of("value", words[1]));
            }
        }
    }
}
