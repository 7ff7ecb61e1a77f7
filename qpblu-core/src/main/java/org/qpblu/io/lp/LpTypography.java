package org.qpblu.io.lp;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Characters;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Encoding;
import org.qpblu.io.text.Line;

/**
 * Rewrites a line of LP text that is not all ASCII. The lexer takes any such character for part of a name, so a pasted
 * formula would silently get new variables. Hence each is a space or an operator, or belongs in a name, or is an error.
 */
final class LpTypography {
    /** The label of a row makes no variable, so it may hold anything. */
    private static final Pattern LABEL = Pattern.compile("\\h*+[^\\h:]++\\h*+:");

    /** Text that is not UTF-8 is decoded as Latin-1, where the dashes and some letters of Windows are controls. */
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /** Signs of mathematics that serve as letters: partial, increment and nabla. */
    private static final String LETTER_SIGNS = "\u2202\u2206\u2207";

    /** What may follow the start of a name: the apostrophe and the primes. */
    private static final String NAME_MARKS = "\u2019\u2032\u2033\u2034";

    /** The scripts of Persia and India spell with the zero-width joiner and non-joiner. */
    private static final String JOINERS = "\u200c\u200d";

    private static final int FIRST_ARROW = 0x2190;
    private static final int FIRST_PICTOGRAPH = 0x1f000;

    private LpTypography() {}

    /** Returns in UTF-8 the text of a line up to its comment, which starts at {@code end}. */
    static byte[] rewrite(Line line, int end, Diagnostics diagnostics) throws BadInputException {
        String text = Encoding.decode(line.bytes(), line.start(), end);
        Matcher label = LABEL.matcher(text);
        int labelEnd = label.lookingAt() ? label.end() : 0;
        StringBuilder out = new StringBuilder();
        boolean inName = false;
        for (int k = 0; k < text.length(); k = text.offsetByCodePoints(k, 1)) {
            int c = text.codePointAt(k);
            c = c >= 0x80 && c < 0xa0 ? new String(new byte[] {(byte) c}, WINDOWS).charAt(0) : c;
            String operator = Characters.asOperator(c);
            if (k < labelEnd) {
                out.appendCodePoint(Characters.isSpace(c) ? ' ' : c);
            } else if (!operator.isEmpty()) {
                out.append(operator);
                inName = false;
            } else if (c < 0x80) {
                out.append((char) c);
                inName = Character.isLetter(c) || c == '_' || (inName && c > ' ' && "+-*^<>=:".indexOf(c) < 0);
            } else if (startsName(c) || (inName && (continuesName(c) || joinsLetters(text, k)))) {
                out.appendCodePoint(c);
                inName = true;
            } else {
                throw diagnostics.error(
                        line.number(),
                        "the character " + Characters.describe(c) + " is not allowed here; " + Characters.advice(c));
            }
        }
        return out.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static boolean startsName(int c) {
        int type = Character.getType(c);
        return !Characters.isInvisible(c)
                && !isRaised(c)
                && (Character.isLetter(c)
                        || type == Character.LETTER_NUMBER
                        || type == Character.CURRENCY_SYMBOL
                        || LETTER_SIGNS.indexOf(c) >= 0
                        // Between these lie the arrows, the dingbat operators and the replacement character.
                        || (type == Character.OTHER_SYMBOL && (c < FIRST_ARROW || c >= FIRST_PICTOGRAPH)));
    }

    private static boolean continuesName(int c) {
        String plain = Characters.plain(Character.toString(c));
        boolean subscriptDigit = c >= 0x2080 && c <= 0x2089;
        boolean wideSymbol = c > 0xff00 && plain.length() == 1 && LpNames.SYMBOLS.contains(plain);
        return subscriptDigit || wideSymbol || Character.isDigit(c) || isMark(c) || NAME_MARKS.indexOf(c) >= 0;
    }

    private static boolean joinsLetters(String text, int k) {
        return JOINERS.indexOf(text.charAt(k)) >= 0
                && text.charAt(k - 1) > 0x7f
                && k + 1 < text.length()
                && text.charAt(k + 1) > 0x7f
                && Character.isLetter(text.charAt(k + 1));
    }

    private static boolean isMark(int c) {
        int type = Character.getType(c);
        return (type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK)
                && !Characters.isInvisible(c);
    }

    /** Superscript letters, and the circumflex that a PDF gives for a caret, are letters by their category. */
    private static boolean isRaised(int c) {
        boolean apostrophe = c >= 0x2b9 && c <= 0x2bc;
        boolean subscript = c >= 0x1d62 && c <= 0x1d6a;
        return Character.getType(c) == Character.MODIFIER_LETTER
                && !apostrophe
                && !subscript
                && (c < 0x300 || (c >= 0x1d2c && c <= 0x207f));
    }
}
