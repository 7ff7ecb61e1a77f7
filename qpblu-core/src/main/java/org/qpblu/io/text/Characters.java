package org.qpblu.io.text;

import java.text.Normalizer;
import java.util.Locale;

/** The characters beyond ASCII that pasted text brings: what each stands for, and how a message names it. */
public final class Characters {
    private static final String MINUS_SIGNS = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d";
    private static final String TIMES_SIGNS = "\u00b7\u00d7\u2217\u2219\u22c5\uff0a";
    private static final String AT_MOST_SIGNS = "\u2264\u2266\u2a7d";
    private static final String AT_LEAST_SIGNS = "\u2265\u2267\u2a7e";
    private static final String SUPERSCRIPT_DIGITS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079";
    private static final int INFINITY = 0x221e;

    /** Letters and marks by their category, which draw nothing: fillers and the grapheme joiner. */
    private static final String EMPTY_GLYPHS = "\u034f\u115f\u1160\u2800\u3164\uffa0";

    private Characters() {}

    /** Tells whether a character is a space other than that of ASCII. */
    public static boolean isSpace(int c) {
        return c != ' ' && Character.getType(c) == Character.SPACE_SEPARATOR;
    }

    /** Tells whether a character beyond ASCII draws nothing, or only a gap. */
    public static boolean isInvisible(int c) {
        return c > 0x7f
                && (Character.isSpaceChar(c)
                        || Character.getType(c) == Character.FORMAT
                        || EMPTY_GLYPHS.indexOf(c) >= 0
                        || (c >= 0xfe00 && c <= 0xfe0f));
    }

    /** Returns the text without its blanks and invisible characters. */
    public static String visible(String text) {
        int[] kept = text.codePoints().filter(c -> c > ' ' && !isInvisible(c)).toArray();
        return new String(kept, 0, kept.length);
    }

    /** Returns the ASCII that a space or an operator stands for, or nothing if the character is neither. */
    public static String asOperator(int c) {
        if (isSpace(c)) {
            return " ";
        } else if (MINUS_SIGNS.indexOf(c) >= 0) {
            return "-";
        } else if (TIMES_SIGNS.indexOf(c) >= 0) {
            return "*";
        } else if (AT_MOST_SIGNS.indexOf(c) >= 0) {
            return "<=";
        } else if (AT_LEAST_SIGNS.indexOf(c) >= 0) {
            return ">=";
        }
        return c == INFINITY ? " inf " : "";
    }

    /** Returns text with full-width, styled and raised forms made plain, and with its accents composed. */
    public static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC);
    }

    /** Returns the name that Unicode gives a character. */
    static String name(int c) {
        String name = Character.getName(c);
        return name == null ? "unassigned" : name.toLowerCase(Locale.ROOT);
    }

    /** Names a character, as in {@code U+2009 (thin space)}. */
    public static String describe(int c) {
        String shown = isInvisible(c) || Character.isISOControl(c) ? "" : "\"" + Character.toString(c) + "\", ";
        return shown + String.format(Locale.ROOT, "U+%04X (%s)", c, name(c));
    }

    /** Says what to write in place of a character. */
    public static String advice(int c) {
        String plain = asOperator(c).isEmpty() ? plain(Character.toString(c)) : asOperator(c);
        if (isSpace(c)) {
            return "write a plain space";
        } else if (isInvisible(c)) {
            return Character.isSpaceChar(c) ? "write a plain line end" : "delete it";
        } else if (SUPERSCRIPT_DIGITS.indexOf(c) >= 0) {
            return "write the square of x as [ 2 x^2 ] / 2";
        } else if (plain.chars().allMatch(part -> part < 0x7f && part >= ' ') && !plain.isBlank()) {
            return "write \"" + plain.strip() + "\"";
        }
        return "write numbers and operators in ASCII, and names with letters and digits";
    }

    /** Returns a remark on the first character of a faulty line that passes for ASCII or for nothing; else nothing. */
    public static String remark(String line) {
        for (int k = 0; k < line.length(); k = line.offsetByCodePoints(k, 1)) {
            int c = line.codePointAt(k);
            if (isInvisible(c) || MINUS_SIGNS.indexOf(c) >= 0 || c == INFINITY || (c > 0xff00 && c < 0xff5f)) {
                return "; the line has " + describe(c) + ": " + advice(c);
            }
        }
        return "";
    }
}
