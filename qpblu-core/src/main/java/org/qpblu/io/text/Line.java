package org.qpblu.io.text;

import java.util.Arrays;

/** One line of text as a range of bytes, and its fields. */
public final class Line {
    private final Diagnostics diagnostics;
    private byte[] bytes = {};
    private int start;
    private int end;
    private int number;
    private int[] starts = new int[8];
    private int[] ends = new int[8];
    private int count;

    Line(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    public void set(byte[] text, int from, int to, int lineNumber) {
        bytes = text;
        // A byte-order mark also stands inside a file that was joined from several.
        boolean marked = to - from >= 3
                && text[from] == (byte) 0xef
                && text[from + 1] == (byte) 0xbb
                && text[from + 2] == (byte) 0xbf;
        start = marked ? from + 3 : from;
        end = to;
        number = lineNumber;
        count = 0;
    }

    /** Returns a copy, not yet split, that outlives the buffer. */
    public Line copy() {
        Line copy = new Line(diagnostics);
        copy.set(Arrays.copyOfRange(bytes, start, end), 0, end - start, number);
        return copy;
    }

    /** Blanks are the space and the control characters, among them the tab and the end-of-file mark of DOS. */
    public static boolean isBlank(byte b) {
        return (b & 0xff) <= ' ';
    }

    /** Returns the first position from {@code from} on that is not blank, or else {@code to}. */
    public static int skipBlanks(byte[] text, int from, int to) {
        int k = from;
        while (k < to && isBlank(text[k])) {
            k++;
        }
        return k;
    }

    /** Splits the line at blanks, and returns the number of fields. */
    public int split() throws BadInputException {
        count = 0;
        for (int k = skipBlanks(bytes, start, end); k < end; k = skipBlanks(bytes, k, end)) {
            if (count == starts.length) {
                diagnostics.limit(number, "the line has", count + 1, SizeLimits.FIELDS, "fields");
                starts = Arrays.copyOf(starts, 2 * count);
                ends = Arrays.copyOf(ends, 2 * count);
            }
            starts[count] = k;
            while (k < end && (bytes[k] & 0xff) > ' ') {
                k++;
            }
            ends[count++] = k;
        }
        return count;
    }

    /** Makes one field of fields k and k + 1 and the blanks between them. */
    public void join(int k) {
        count--;
        System.arraycopy(starts, k + 2, starts, k + 1, count - k - 1);
        System.arraycopy(ends, k + 1, ends, k, count - k);
    }

    /** Forgets all but the first fields. */
    public void keep(int fields) {
        count = fields;
    }

    public byte[] bytes() {
        return bytes;
    }

    public int number() {
        return number;
    }

    public int count() {
        return count;
    }

    public int start() {
        return start;
    }

    public int start(int field) {
        return starts[field];
    }

    public int end() {
        return end;
    }

    public int end(int field) {
        return ends[field];
    }

    public byte first(int field) {
        return bytes[starts[field]];
    }

    public int length(int field) {
        return ends[field] - starts[field];
    }

    public String text(int field) {
        return Encoding.decode(bytes, starts[field], ends[field]);
    }

    /** Returns the text from one field to the last, or nothing if there is no such field. */
    public String rest(int field) {
        return field < count ? Encoding.decode(bytes, starts[field], ends[count - 1]) : "";
    }

    public String quoted(int field) {
        return Diagnostics.quote(text(field));
    }

    /** Tells whether the field exists and, in either case, is the keyword, which is given in capitals. */
    public boolean is(int field, String keyword) {
        return field < count && matches(bytes, starts[field], ends[field], keyword);
    }

    public static boolean matches(byte[] text, int from, int to, String keyword) {
        if (to - from != keyword.length()) {
            return false;
        }
        for (int k = from; k < to; k++) {
            int capital = text[k] >= 'a' && text[k] <= 'z' ? text[k] - ('a' - 'A') : text[k];
            if (capital != keyword.charAt(k - from)) {
                return false;
            }
        }
        return true;
    }

    public boolean isNumber(int field) {
        return !Double.isNaN(Numbers.parse(bytes, starts[field], ends[field]));
    }

    /** Returns a field as a number, which may be infinite. */
    public double value(int field) throws BadInputException {
        double value = Numbers.parse(bytes, starts[field], ends[field]);
        if (Double.isNaN(value)) {
            String hint = text(field).contains(",") ? " (write a decimal point, and no commas)" : "";
            throw error(quoted(field) + " is not a number" + hint);
        }
        return value;
    }

    public double finite(int field) throws BadInputException {
        double value = value(field);
        if (Double.isInfinite(value)) {
            throw error("the coefficient " + quoted(field) + " must be finite");
        }
        return value;
    }

    /** Returns a field as a whole number within the given range. */
    public int whole(int field, String what, int least, int most) throws BadInputException {
        if (field >= count) {
            throw error(what + " is missing");
        }
        double value = Numbers.parse(bytes, starts[field], ends[field]);
        if (!(value >= least && value <= most && value == Math.rint(value))) {
            throw error(what + " is " + quoted(field) + ", but must be a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    /** An error at this line, which points out any character that the user cannot see to be its cause. */
    public BadInputException error(String cause) {
        return diagnostics.error(number, cause + Characters.remark(Encoding.decode(bytes, start, end)));
    }

    public void warn(String format, String... names) {
        diagnostics.warn(number, format, names);
    }
}
