package org.qpblu.io;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.qpblu.Problem;

/** The names under which a problem is written: distinct, fit for the format, and its own wherever they can be. */
record LegalNames(String[] columns, String[] rows, String objective) {
    /** Both formats allow 255 characters; this leaves room for a prefix and a number. */
    private static final int LONGEST = 240;

    private static final String LP_SYMBOLS = "!\"#$%&(),.;?@_`'{}~";
    private static final Set<String> LP_WORDS = Set.of("inf", "infinity", "free", "subject", "such", "lazy", "user");

    /**
     * Names a problem's variables, rows and objective.
     *
     * @param repair makes a name legal: {@link #forMps} or {@link #forLp}
     */
    static LegalNames of(Problem problem, UnaryOperator<String> repair, Consumer<String> warnings) {
        String[] columns = new Scope().assign(problem.variables(), problem::variableName, repair, warnings);
        Scope scope = new Scope();
        String[] rows = scope.assign(problem.rows(), problem::rowName, repair, warnings);
        return new LegalNames(columns, rows, scope.fresh("obj"));
    }

    String column(int j) {
        return columns[j];
    }

    String row(int i) {
        return rows[i];
    }

    static String forMps(String name) {
        StringBuilder legal = new StringBuilder();
        name.codePoints().limit(LONGEST).forEach(c -> legal.appendCodePoint(c == ' ' || isUnprintable(c) ? '_' : c));
        boolean misleads = name.isEmpty() || "$*#".indexOf(name.charAt(0)) >= 0 || name.equalsIgnoreCase("'MARKER'");
        return misleads ? "_" + legal : legal.toString();
    }

    static String forLp(String name) {
        StringBuilder legal = new StringBuilder();
        for (int k = 0; k < Math.min(name.length(), LONGEST); k++) {
            char c = name.charAt(k);
            boolean allowed = (c < 128 && Character.isLetterOrDigit(c)) || LP_SYMBOLS.indexOf(c) >= 0;
            legal.append(allowed ? c : c == '[' ? '(' : c == ']' ? ')' : '_');
        }
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        boolean misleads = name.isEmpty()
                || "0123456789.,".indexOf(name.charAt(0)) >= 0
                || LP_WORDS.contains(name.toLowerCase(Locale.ROOT))
                || LpSection.match(bytes, 0, bytes.length) != null;
        return misleads ? "_" + legal : legal.toString();
    }

    /** Returns the name of a problem as text for one line. */
    static String forTitle(String name) {
        StringBuilder title = new StringBuilder();
        name.codePoints().limit(LONGEST).forEach(c -> title.appendCodePoint(isUnprintable(c) ? ' ' : c));
        return title.toString();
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
