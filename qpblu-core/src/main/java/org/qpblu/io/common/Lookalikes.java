package org.qpblu.io.common;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Characters;
import org.qpblu.io.text.Diagnostics;

/** Finds the variables that a character beyond ASCII has made by mistake. No section declares them, as ROWS does. */
public final class Lookalikes {
    private Lookalikes() {}

    /**
     * Refuses a column that has swallowed a row and a value, and two that differ only in invisible characters. Two
     * forms of a name get a warning: any field is a name, so x2 may well have a neighbor with a superscript.
     */
    public static void checkMps(Names columns, Names rows, Diagnostics diagnostics) throws BadInputException {
        for (Map.Entry<Integer, Integer> entry : columns.beyondAscii().entrySet()) {
            String name = columns.get(entry.getKey());
            String[] fields = name.split("\\h+", -1);
            int last = fields.length - 1;
            if (last >= 2
                    && name.chars().anyMatch(Characters::isSpace)
                    && rows.find(fields[last - 1]) >= 0
                    && fields[last].matches("[-+]?\\.?\\d.*")) {
                throw diagnostics.error(
                        entry.getValue(),
                        "the fields " + Diagnostics.quote(name) + " run together" + Characters.remark(name));
            }
        }
        findTwins(columns, diagnostics, false);
    }

    /** Finds two variables that are forms of one name. Those that look the same are refused in any case. */
    public static void findTwins(Names names, Diagnostics diagnostics, boolean refusesForms) throws BadInputException {
        Map<String, Integer> seen = new HashMap<>();
        for (Map.Entry<Integer, Integer> entry : names.beyondAscii().entrySet()) {
            String name = names.get(entry.getKey());
            int line = entry.getValue();
            String visible = Characters.visible(name);
            String plain = Characters.plain(name.indexOf(' ') < 0 ? visible : name);
            int twin = names.find(plain);
            if (twin < 0 || twin == entry.getKey()) {
                twin = seen.computeIfAbsent(plain, unused -> entry.getKey());
            }
            if (twin == entry.getKey()) {
                continue;
            }
            String other = names.get(twin);
            if (refusesForms || visible.equals(Characters.visible(other))) {
                throw diagnostics.error(
                        line,
                        "the variables " + Diagnostics.quote(name) + " and " + Diagnostics.quote(other)
                                + " look alike, but differ in " + Characters.describe(difference(name, other))
                                + "; spell them the same, or rename one");
            }
            diagnostics.warn(line, "%s and %s look alike, but are two variables", name, other);
        }
    }

    /** The higher of the first two characters that differ, which is the unusual one. */
    private static int difference(String a, String b) {
        int[] first = a.codePoints().toArray();
        int[] second = b.codePoints().toArray();
        int k = Math.max(Arrays.mismatch(first, second), 0);
        return Math.max(k < first.length ? first[k] : 0, k < second.length ? second[k] : 0);
    }
}
