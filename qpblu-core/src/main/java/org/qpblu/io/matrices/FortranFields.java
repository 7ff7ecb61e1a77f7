package org.qpblu.io.matrices;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.Numbers;

/**
 * Reads a block of numbers laid out by a Fortran format such as (16I5) or (1P,4E20.12). Neighbouring fields may touch.
 * A line that has the expected number of blank-separated fields is taken by those, because many writers miss the width.
 */
final class FortranFields {
    private static final Pattern FORMAT = Pattern.compile(
            "\\((?:([+-]?\\d{1,2})P,?)?(\\d{0,4})\\(?(?:(\\d)X,?)?"
                    + "(?:I|ES?|D|F|G)(\\d{0,3})(?:\\.(\\d{1,3}))?(?:E\\d)?\\)?\\)",
            Pattern.CASE_INSENSITIVE);

    /** A three-digit exponent takes the place of its letter. */
    private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=[\\d.])(?=[+-]\\d+$)");

    private final Lines lines;
    private final Line line;
    private final String what;
    private final int scale;
    private final int perLine;
    private final int width;
    private final boolean impliesDecimals;
    private long remaining;
    private int field;
    private int fields;
    private boolean separated;

    /** Prepares to read {@code count} numbers, from the next line on, in a format found on line {@code formatLine}. */
    FortranFields(Lines lines, String format, int formatLine, long count, String what) throws BadInputException {
        this.lines = lines;
        this.what = what;
        line = lines.line();
        remaining = count;
        Matcher parts = FORMAT.matcher(format);
        if (!parts.matches()) {
            throw lines.diagnostics()
                    .error(
                            formatLine,
                            "the format of the " + what + ", " + Diagnostics.quote(format)
                                    + ", is not like (16I5) or (4E20.12)");
        }
        scale = number(parts, 1);
        perLine = Math.max(number(parts, 2), 1);
        width = number(parts, 3) + number(parts, 4);
        impliesDecimals = number(parts, 5) > 0;
    }

    private static int number(Matcher parts, int group) {
        String digits = parts.group(group);
        return digits == null || digits.isEmpty() ? 0 : Integer.parseInt(digits);
    }

    int nextWhole(int least, int most) throws BadInputException {
        String text = next();
        double value = parse(text);
        if (!(value >= least && value <= most && value == Math.rint(value))) {
            throw line.error(Diagnostics.quote(text) + " among the " + what + " must be a whole number from " + least
                    + " to " + most);
        }
        return (int) value;
    }

    double nextValue() throws BadInputException {
        String text = next();
        double value = parse(text);
        if (Double.isNaN(value)) {
            value = parse(BARE_EXPONENT.matcher(text).replaceFirst("E"));
        } else if (scale != 0 && Double.isFinite(value) && text.chars().noneMatch(Character::isLetter)) {
            // The scale factor applies only to a field without an exponent.
            value = new BigDecimal(text).scaleByPowerOfTen(-scale).doubleValue();
        }
        if (Double.isNaN(value)) {
            throw line.error(Diagnostics.quote(text) + " among the " + what + " is not a number");
        }
        if (impliesDecimals && value != 0 && Double.isFinite(value) && text.indexOf('.') < 0) {
            line.warn("%s has no decimal point; it is read as written, where Fortran would imply one", text);
        }
        return value;
    }

    private static double parse(String text) {
        return Numbers.parse(text.getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
    }

    private String next() throws BadInputException {
        if (field == fields) {
            nextLine();
        }
        remaining--;
        if (separated) {
            return line.text(field++);
        }
        int from = Math.min(line.start() + width * field++, line.end());
        int length = Math.min(width, line.end() - from);
        String text = new String(line.bytes(), from, length, StandardCharsets.ISO_8859_1).trim();
        // Old writers print the sign of an exponent as a blank.
        return text.replace("E ", "E+").replace("D ", "D+");
    }

    private void nextLine() throws BadInputException {
        if (!lines.nextFields()) {
            throw lines.truncated("all of its " + what);
        }
        field = 0;
        fields = (int) Math.min(width == 0 ? line.count() : perLine, remaining);
        separated = line.count() == fields;
        if (!separated && line.end(line.count() - 1) - line.start() > (long) fields * width) {
            throw line.error("the line holds more than the " + fields + " " + what + " that the header declares");
        }
    }
}
