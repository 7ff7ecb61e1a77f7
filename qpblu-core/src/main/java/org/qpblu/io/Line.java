package org.qpblu.io;

import java.util.Arrays;

/** One line of text as a range of bytes, and its fields. */
final class Line {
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

    void set(byte[] text, int from, int to, int lineNumber) {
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
    Line copy() {
        Line copy = new Line(diagnostics);
        copy.set(Arrays.copyOfRange(bytes, start, end), 0, end - start, number);
        return copy;
    }

    /** Blanks are the space and the control characters, among them the tab and the end-of-file mark of DOS. */
    static boolean isBlank(byte b) {
        return (b & 0xff) <= ' ';
    }

    /** Returns the first position from {@code from} on that is not blank, or else {@code to}. */
    static int skipBlanks(byte[] text, int from, int to) {
        int k = from;
        while (k < to && isBlank(text[k])) {
            k++;
        }
        return k;
    }

    /** Splits the line at blanks, and returns the number of fields. */
    int split() throws FileFormatException {
        count = 0;
        for (int k = skipBlanks(bytes, start, end); k < end; k = skipBlanks(bytes, k, end)) {
            if (count == starts.length) {
                grow();
            }
            starts[count] = k;
            while (k < end && (bytes[k] & 0xff) > ' ') {
                k++;
            }
            ends[count++] = k;
        }
        return count;
    }

    private void grow() throws FileFormatException {
        if (starts.length >= Limits.FIELDS) {
            throw error("the line has more than " + Limits.FIELDS + " fields, which is the limit");
        }
        starts = Arrays.copyOf(starts, 2 * starts.length);
        ends = Arrays.copyOf(ends, starts.length);
    }

    /** Makes one field of fields k and k + 1 and the blanks between them. */
    void join(int k) {
        count--;
        System.arraycopy(starts, k + 2, starts, k + 1, count - k - 1);
        System.arraycopy(ends, k + 1, ends, k, count - k);
    }

    /** Forgets all but the first fields. */
    void keep(int fields) {
        count = fields;
    }

    byte[] bytes() {
        return bytes;
    }

    int number() {
        return number;
    }

    int count() {
        return count;
    }

    int start() {
        return start;
    }

    int start(int field) {
        return starts[field];
    }

    int end() {
        return end;
    }

    int end(int field) {
        return ends[field];
    }

    byte first(int field) {
        return bytes[starts[field]];
    }

    int length(int field) {
        return ends[field] - starts[field];
    }

    String text(int field) {
        return Encoding.decode(bytes, starts[field], ends[field]);
    }

    /** Returns the text from one field to the last, or nothing if there is no such field. */
    String rest(int field) {
        return field < count ? Encoding.decode(bytes, starts[field], ends[count - 1]) : "";
    }

    String quoted(int field) {
        return Diagnostics.quote(text(field));
    }

    /** Tells whether the field exists and, in either case, is the keyword, which is given in capitals. */
    boolean is(int field, String keyword) {
        return field < count && matches(bytes, starts[field], ends[field], keyword);
    }

    static boolean matches(byte[] text, int from, int to, String keyword) {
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

    boolean isNumber(int field) {
        return !Double.isNaN(Numbers.parse(bytes, starts[field], ends[field]));
    }

    /** Returns a field as a number, which may be infinite. */
    double value(int field) throws FileFormatException {
        double value = Numbers.parse(bytes, starts[field], ends[field]);
        if (Double.isNaN(value)) {
            String hint = text(field).contains(",") ? " (write a decimal point, and no commas)" : "";
            throw error(quoted(field) + " is not a number" + hint);
        }
        return value;
    }

    double finite(int field) throws FileFormatException {
        double value = value(field);
        if (Double.isInfinite(value)) {
            throw error("the coefficient " + quoted(field) + " must be finite");
        }
        return value;
    }

    /** Returns a field as a whole number within the given range. */
    int whole(int field, String what, int least, int most) throws FileFormatException {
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
    FileFormatException error(String cause) {
        return diagnostics.error(number, cause + Characters.remark(Encoding.decode(bytes, start, end)));
    }

    void warn(String format, String... names) {
        diagnostics.warn(number, format, names);
    }
}
