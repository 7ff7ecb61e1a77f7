package org.qpblu.io.text;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The one way in for text: undoes compression and encoding, finds line ends of any kind, and enforces the limits. */
public final class Lines implements Closeable {
    private static final int HEAD_BYTES = 1024;

    private final Diagnostics diagnostics;
    private final Line line;
    private InputStream in;
    private boolean started;
    private byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private long total;
    private int number;
    private boolean exhausted;
    private boolean afterReturn;
    private boolean unread;
    private boolean terminated = true;

    /** Reads a stream, which {@link #close()} closes. */
    public Lines(InputStream raw, String name, ReadPolicy options) {
        diagnostics = new Diagnostics(name, options);
        line = new Line(diagnostics);
        in = raw;
    }

    public static Lines open(Path path, ReadPolicy options) throws IOException {
        if (Files.isDirectory(path)) {
            throw new IOException(path + ": this is a folder, but a file is needed");
        }
        try {
            return new Lines(Files.newInputStream(path), path.toString(), options);
        } catch (IOException e) {
            throw Diagnostics.describe(path, e, "no such file");
        }
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    /** The current line: always the same object, whose content {@link #next()} replaces. */
    public Line line() {
        return line;
    }

    /** Tells whether the current line has a line end, which the last line of a truncated file lacks. */
    public boolean isTerminated() {
        return terminated;
    }

    /** For the end of a format without a closing keyword, where a cut in the last number cannot be seen. */
    public void warnIfUnterminated() {
        if (!terminated && line.count() > 0) {
            line.warn("the last line has no line end; if the file is truncated, its last number is wrong");
        }
    }

    /** Returns the start of the text without consuming it. Only for use before the first line is read. */
    public String head() throws BadInputException {
        while (limit < HEAD_BYTES && !exhausted) {
            fill();
        }
        return new String(buffer, 0, Math.min(limit, HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }

    /** Makes the next call of {@link #next()} stay on the current line. */
    public void unread() {
        unread = true;
    }

    /** Moves to the next line that is not blank and splits it into fields; returns false at the end. */
    public boolean nextFields() throws BadInputException {
        while (next()) {
            if (line.split() > 0) {
                return true;
            }
        }
        return false;
    }

    /** Moves to the next line; returns false at the end. */
    public boolean next() throws BadInputException {
        if (unread) {
            unread = false;
            return true;
        }
        if (position == limit) {
            fill();
        }
        if (afterReturn && position < limit && buffer[position] == '\n') {
            position++;
        }
        int end = lineEnd(position);
        while (end == limit && !exhausted) {
            int scanned = end - position;
            fill();
            end = lineEnd(position + scanned);
        }
        if (position == limit) {
            return false;
        }
        number++;
        diagnostics.limit(number, "the file has", number, SizeLimits.ENTRIES, "lines");
        line.set(buffer, position, end, number);
        terminated = end < limit;
        afterReturn = terminated && buffer[end] == '\r';
        position = terminated ? end + 1 : end;
        return true;
    }

    /** An error for a file that ends too soon. */
    public BadInputException truncated(String missing) {
        return diagnostics.error(Math.max(number, 1), "the file ends without " + missing + "; is it truncated?");
    }

    private int lineEnd(int from) {
        byte[] bytes = buffer;
        int end = limit;
        for (int k = from; k < end; k++) {
            if (bytes[k] <= '\r' && (bytes[k] == '\n' || bytes[k] == '\r')) {
                return k;
            }
        }
        return end;
    }

    /** Reads more bytes behind those that are not consumed yet. */
    private void fill() throws BadInputException {
        if (exhausted) {
            return;
        }
        if (position > 0) {
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            limit -= position;
            position = 0;
        }
        if (limit == buffer.length) {
            if (limit >= SizeLimits.LINE_BYTES) {
                throw diagnostics.error(
                        number + 1, "the line reaches the limit of " + SizeLimits.LINE_BYTES + " bytes");
            }
            buffer = Arrays.copyOf(buffer, 2 * limit);
        }
        int count;
        try {
            in = started ? in : Encoding.asciiCompatible(Compression.decompress(in));
            started = true;
            count = in.read(buffer, limit, buffer.length - limit);
        } catch (IOException e) {
            throw damaged(e);
        }
        exhausted = count < 0;
        limit += Math.max(count, 0);
        total += Math.max(count, 0);
        long most = diagnostics.options().sizeLimit();
        if (total > most) {
            throw diagnostics.error(number + 1, "the text is longer than the limit of " + most + " bytes");
        }
    }

    private BadInputException damaged(IOException cause) {
        String reason = cause instanceof EOFException
                ? "the compressed data end too soon; is the file truncated?"
                : "cannot read on: " + cause.getMessage();
        BadInputException error = diagnostics.error(number + 1, reason);
        error.initCause(cause);
        return error;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
