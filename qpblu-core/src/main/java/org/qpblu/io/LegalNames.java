package org.qpblu.io;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.qpblu.Problem;

/** The names under which a problem is written: distinct, fit for the format, and its own wherever they can be. */
record LegalNames(String[] columns, String[] rows, String objective) {
    static final String LP_SYMBOLS = "!\"#$%&(),.;?@_`'{}~";

    /** LP allows 255 characters, and Clp takes 159 bytes of MPS. These leave room for a prefix and a number. */
    private static final int LONGEST_IN_LP = 240;

    private static final int LONGEST_IN_MPS = 148;

    /** Keywords of other readers, beyond those that start our sections. */
    private static final Set<String> LP_WORDS = Set.of("free", "int", "subject", "such", "lazy", "user");

    /** HiGHS takes a line that starts with one of these for a heading, however it is indented. */
    private static final Set<String> MPS_HEADINGS = Set.of("name", "objsense", "qsection", "qcmatrix", "csection");

    static LegalNames forMps(Problem problem, Consumer<String> warnings) {
        return of(problem, LegalNames::mpsColumn, LegalNames::mpsRow, warnings);
    }

    static LegalNames forLp(Problem problem, Consumer<String> warnings) {
        return of(problem, LegalNames::lpName, LegalNames::lpName, warnings);
    }

    private static LegalNames of(
            Problem problem, UnaryOperator<String> column, UnaryOperator<String> row, Consumer<String> warnings) {
        String[] columns = new Scope().assign(problem.variables(), problem::variableName, column, warnings);
        Scope scope = new Scope();
        String[] rows = scope.assign(problem.rows(), problem::rowName, row, warnings);
        return new LegalNames(columns, rows, scope.fresh("obj"));
    }

    String column(int j) {
        return columns[j];
    }

    String row(int i) {
        return rows[i];
    }

    /** Returns a name for a set of MPS that no row or column has: HiGHS would take the set's name for left out. */
    String forSet(String wish) {
        Scope scope = new Scope();
        for (String[] names : List.of(columns, rows)) {
            for (String name : names) {
                if (name.startsWith(wish)) {
                    scope.fresh(name);
                }
            }
        }
        return scope.fresh(wish);
    }

    private static String mpsRow(String name) {
        String legal = cleaned(name, c -> c == ' ' || isUnprintable(c) || Characters.isInvisible(c), '_');
        if (legal.toUpperCase(Locale.ROOT).contains("'MARKER'")) {
            legal = legal.replace('\'', '_');
        }
        // Clp joins a lone sign to the field after it.
        boolean misleads = name.isEmpty() || "$*#".indexOf(name.charAt(0)) >= 0 || name.equals("+") || name.equals("-");
        return misleads ? "_" + legal : legal;
    }

    private static String mpsColumn(String name) {
        String legal = mpsRow(name);
        return MPS_HEADINGS.contains(legal.toLowerCase(Locale.ROOT)) || StandIns.isReserved(legal)
                ? "_" + legal
                : legal;
    }

    private static String lpName(String name) {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < Math.min(name.length(), LONGEST_IN_LP); k++) {
            char c = name.charAt(k);
            boolean allowed = (c < 128 && Character.isLetterOrDigit(c)) || LP_SYMBOLS.indexOf(c) >= 0;
            text.append(allowed ? c : c == '[' ? '(' : c == ']' ? ')' : '_');
        }
        String legal = text.toString();
        String lower = legal.toLowerCase(Locale.ROOT);
        byte[] bytes = legal.getBytes(StandardCharsets.UTF_8);
        // HiGHS reads a number from the start of any word that has one, and drops the line after a semicolon.
        boolean misleads = legal.isEmpty()
                || "0123456789.,;".indexOf(legal.charAt(0)) >= 0
                || lower.startsWith("inf")
                || lower.startsWith("nan")
                || LP_WORDS.contains(lower)
                || LpSection.match(bytes, 0, bytes.length) != null
                || StandIns.isReserved(legal);
        return misleads ? "_" + legal : legal;
    }

    /** Returns the name of a problem as text for one line. */
    static String forTitle(String name) {
        return cleaned(name, LegalNames::isUnprintable, ' ');
    }

    /** Returns a name, cut to the length that MPS allows, with another character in place of the unfit ones. */
    private static String cleaned(String name, IntPredicate unfit, char replacement) {
        StringBuilder legal = new StringBuilder();
        int bytes = 0;
        for (int k = 0; k < name.length(); k = name.offsetByCodePoints(k, 1)) {
            int c = unfit.test(name.codePointAt(k)) ? replacement : name.codePointAt(k);
            bytes += c < 0x80 ? 1 : Character.toString(c).getBytes(StandardCharsets.UTF_8).length;
            if (bytes > LONGEST_IN_MPS) {
                break;
            }
            legal.appendCodePoint(c);
        }
        return legal.toString();
    }

    private static boolean isUnprintable(int c) {
        return Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE;
    }

    /** Names that must differ from each other. */
    static final class Scope {
        private final Set<String> taken = new HashSet<>();
        private final Map<String, Integer> clashes = new HashMap<>();

        /** Returns a name that was not handed out before: the wish, or the wish with a number. */
        String fresh(String wish) {
            String name = wish;
            while (!taken.add(name)) {
                name = wish + "_" + (clashes.merge(wish, 1, Integer::sum) + 1);
            }
            return name;
        }

        /** Returns the names after the repair of those that are illegal or repeated, about which it warns once. */
        String[] assign(int count, IntFunction<String> given, UnaryOperator<String> repair, Consumer<String> warnings) {
            String[] names = new String[count];
            for (int k = 0; k < count; k++) {
                String name = given.apply(k);
                if (repair.apply(name).equals(name) && taken.add(name)) {
                    names[k] = name;
                }
            }
            int first = -1;
            int others = -1;
            for (int k = 0; k < count; k++) {
                if (names[k] == null) {
                    names[k] = fresh(repair.apply(given.apply(k)));
                    first = first < 0 ? k : first;
                    others++;
                }
            }
            if (first >= 0) {
                warnings.accept("the name " + Diagnostics.quote(given.apply(first))
                        + " is repeated or not allowed in this format, and is written as "
                        + Diagnostics.quote(names[first])
                        + Diagnostics.repeats(others));
            }
            return names;
        }
    }
}
