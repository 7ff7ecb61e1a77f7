package org.qpblu.sqp.ampl;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The letters, numbers and names of an .nl file. The header is text, and the rest is text or binary. */
final class NlInput {
    /** Up to this many digits, a whole number is exact as a double. */
    private static final int EXACT_DIGITS = 15;

    private static final int LONGEST_QUOTE = 40;
    private static final int MOST_BYTES = 1 << 30;

    private final byte[] bytes;
    private final String name;
    private int at;
    private int line = 1;
    private @Nullable ByteBuffer binary;

    /** Takes in a whole file, so that the counts in its header can be held against its size. */
    static NlInput open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": this is a folder, but a file is needed");
        }
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file))) {
            raw.mark(2);
            boolean compressed = (raw.read() | raw.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
            raw.reset();
            try (InputStream in = compressed ? new GZIPInputStream(raw, 1 << 16) : raw) {
                byte[] bytes = in.readNBytes(MOST_BYTES);
                if (in.read() >= 0) {
                    throw new IOException(
                            file + ": the file has more than " + MOST_BYTES + " bytes, which is the limit");
                }
                return new NlInput(bytes, file.toString());
            }
        } catch (ZipException | EOFException e) {
            throw new IOException(file + ": the compressed data are damaged or end too soon", e);
        }
    }

    private NlInput(byte[] bytes, String name) {
        this.bytes = bytes;
        this.name = name;
        at = bytes.length > 2 && bytes[0] == (byte) 0xef && bytes[1] == (byte) 0xbb ? 3 : 0;
    }

    void switchToBinary(ByteOrder order) {
        binary = ByteBuffer.wrap(bytes).order(order);
    }

    /** Refuses text that ends within a line, since its last number may be cut short. */
    void requireLastLineEnd() throws IOException {
        if (binary == null && (bytes[bytes.length - 1] & 0xff) > ' ') {
            throw error("the last line has no line end; is the file truncated?");
        }
    }

    int size() {
        return bytes.length;
    }

    IOException error(String cause) {
        return new IOException(name + (binary == null ? ":" + line : ": byte " + at) + ": " + cause);
    }

    /** Passes over blank lines and comments, and tells whether anything follows. */
    boolean hasMore() {
        while (binary == null && at < bytes.length && !hasField()) {
            skipLine();
        }
        return at < bytes.length;
    }

    /** Tells whether the line of text has another field. */
    boolean hasField() {
        while (at < bytes.length && (bytes[at] == ' ' || bytes[at] == '\t')) {
            at++;
        }
        return at < bytes.length && bytes[at] != '\n' && bytes[at] != '\r' && bytes[at] != '#';
    }

    /** Ends a record, which in text is a line. */
    void endLine() throws IOException {
        if (binary == null) {
            if (hasField()) {
                throw expected("the end of the line");
            }
            skipLine();
        }
    }

    void skipLine() {
        while (at < bytes.length && bytes[at] != '\n' && bytes[at] != '\r') {
            at++;
        }
        if (at < bytes.length) {
            at += bytes[at] == '\r' && at + 1 < bytes.length && bytes[at + 1] == '\n' ? 2 : 1;
            line++;
        }
    }

    /** Reads the character that starts a record. */
    char letter() throws IOException {
        if (!hasMore()) {
            throw cutShort();
        }
        return (char) (bytes[at++] & 0xff);
    }

    /** Says that the letter just read is not one of those that can stand there. */
    IOException wrongLetter(String wanted) {
        at--;
        return expected(wanted);
    }

    /** Reads a whole number, which takes two or four bytes in a binary file. */
    int integer(int width) throws IOException {
        if (binary != null) {
            return width == Short.BYTES ? binary.getShort(take(width)) : binary.getInt(take(width));
        }
        int from = hasField() && bytes[at] == '-' ? at + 1 : at;
        int to = fieldEnd();
        long value = digits(from, to);
        if (value < 0 || value > Integer.MAX_VALUE) {
            throw expected("a whole number of at most " + Integer.MAX_VALUE);
        }
        value = from > at ? -value : value;
        at = to;
        return (int) value;
    }

    /** Reads a whole number from 0 to below a limit. */
    int index(int limit, String what) throws IOException {
        int index = integer(Integer.BYTES);
        if (index < 0 || index >= limit) {
            throw error("there is no " + what + " " + index + ": the header announces " + limit);
        }
        return index;
    }

    /** Reads the number of some items, of which each takes at least a byte. */
    int count(String what) throws IOException {
        int count = integer(Integer.BYTES);
        if (count < 0 || count > bytes.length) {
            throw error("a file of " + bytes.length + " bytes cannot hold " + count + " " + what);
        }
        return count;
    }

    /** Reads a number, which may be infinite. */
    double number() throws IOException {
        double value = binary == null ? decimal() : binary.getDouble(take(Double.BYTES));
        if (Double.isNaN(value)) {
            throw error("expected a number, but found NaN");
        }
        return value;
    }

    double finiteNumber() throws IOException {
        double value = number();
        if (Double.isInfinite(value)) {
            throw error("expected a finite number, but found " + value);
        }
        return value;
    }

    private double decimal() throws IOException {
        int from = hasField() && bytes[at] == '-' ? at + 1 : at;
        int to = fieldEnd();
        double value = digits(from, to);
        if (value >= 0) {
            value = from > at ? -value : value;
        } else if (to > at && bytes[to - 1] <= '9') {
            try {
                value = Double.parseDouble(new String(bytes, at, to - at, StandardCharsets.ISO_8859_1));
            } catch (NumberFormatException e) {
                throw expected("a number");
            }
        } else if (text(at, to).matches("(?i)[-+]?inf(inity)?")) {
            value = from > at ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        } else {
            throw expected("a number");
        }
        at = to;
        return value;
    }

    String word() throws IOException {
        if (binary != null) {
            int from = take(count("characters"));
            return text(from, at);
        }
        if (!hasField()) {
            throw expected("a name");
        }
        int from = at;
        at = fieldEnd();
        return text(from, at);
    }

    /** Returns the value of a few digits, or -1 for anything else. */
    private long digits(int from, int to) {
        long value = 0;
        for (int k = from; k < to; k++) {
            if (bytes[k] < '0' || bytes[k] > '9') {
                return -1;
            }
            value = 10 * value + bytes[k] - '0';
        }
        return to > from && to - from <= EXACT_DIGITS ? value : -1;
    }

    private int fieldEnd() {
        int to = at;
        while (to < bytes.length && (bytes[to] & 0xff) > ' ' && bytes[to] != '#') {
            to++;
        }
        return to;
    }

    private int take(int length) throws IOException {
        if (length > bytes.length - at) {
            throw cutShort();
        }
        at += length;
        return at - length;
    }

    private String text(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.UTF_8);
    }

    private IOException cutShort() {
        return error("the file ends too soon");
    }

    private IOException expected(String wanted) {
        if (at >= bytes.length) {
            return cutShort();
        }
        String field = binary == null ? text(at, Math.min(fieldEnd(), at + LONGEST_QUOTE)) : "";
        String found = field.isEmpty() ? "the byte " + (bytes[at] & 0xff) : '"' + field + '"';
        if (binary == null && !hasField()) {
            found = "the end of the line";
        } else if (field.indexOf('\u00a0') >= 0) {
            found += ", with a no-break space";
        }
        return error("expected " + wanted + ", but found " + found);
    }
}
