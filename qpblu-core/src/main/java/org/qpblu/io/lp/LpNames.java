package org.qpblu.io.lp;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Set;
import org.qpblu.io.common.StandIns;

/** Repairs the names that some reader of LP would misread. */
final class LpNames {
    static final String SYMBOLS = "!\"#$%&(),.;?@_`'{}~";

    /** LP allows 255 characters. This leaves room for a prefix and a number. */
    private static final int LONGEST = 240;

    /** Keywords of other readers, beyond those that start our sections. */
    private static final Set<String> WORDS = Set.of("free", "int", "subject", "such", "lazy", "user");

    private LpNames() {}

    static String legal(String name) {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < Math.min(name.length(), LONGEST); k++) {
            char c = name.charAt(k);
            boolean allowed = (c < 128 && Character.isLetterOrDigit(c)) || SYMBOLS.indexOf(c) >= 0;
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
                || WORDS.contains(lower)
                || LpSection.match(bytes, 0, bytes.length) != null
                || StandIns.isReserved(legal);
        return misleads ? "_" + legal : legal;
    }
}
