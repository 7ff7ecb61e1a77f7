package org.qpblu.io.common;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.io.text.Diagnostics;

/** The names under which a problem is written: distinct, fit for the format, and its own wherever they can be. */
public record LegalNames(String[] columns, String[] rows, String objective) {
    /** Clp takes 159 bytes of a name in MPS. This leaves room for a prefix and a number. */
    private static final int LONGEST_IN_MPS = 148;

    /** Applies the repairs of a format to the names of the columns and rows, and makes them distinct. */
    public static LegalNames of(
            Problem problem, UnaryOperator<String> column, UnaryOperator<String> row, Consumer<String> warnings) {
        String[] columns = new Scope().assign(problem.variables(), problem::variableName, column, warnings);
        Scope scope = new Scope();
        String[] rows = scope.assign(problem.rows(), problem::rowName, row, warnings);
        return new LegalNames(columns, rows, scope.fresh("obj"));
    }

    public String column(int j) {
        return columns[j];
    }

    public String row(int i) {
        return rows[i];
    }

    /** Returns the name of a problem as text for one line. */
    public static String forTitle(String name) {
        return cleaned(name, LegalNames::isUnprintable, ' ');
    }

    /** Returns a name, cut to the length that MPS allows, with another character in place of the unfit ones. */
    public static String cleaned(String name, IntPredicate unfit, char replacement) {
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

    public static boolean isUnprintable(int c) {
        return Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE;
    }

    /** Names that must differ from each other. */
    public static final class Scope {
        private final Set<String> taken = new HashSet<>();
        private final Map<String, Integer> clashes = new HashMap<>();

        /** Returns a name that was not handed out before: the wish, or the wish with a number. */
        public String fresh(String wish) {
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
            int[] changed =
                    IntStream.range(0, count).filter(k -> names[k] == null).toArray();
            for (int k : changed) {
                names[k] = fresh(repair.apply(given.apply(k)));
            }
            if (changed.length > 0) {
                warnings.accept("the name " + Diagnostics.quote(given.apply(changed[0]))
                        + " is repeated or not allowed in this format, and is written as "
                        + Diagnostics.quote(names[changed[0]]) + Diagnostics.repeats(changed.length - 1));
            }
            return names;
        }
    }
}
