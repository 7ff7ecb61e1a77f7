package org.qpblu.io.text;

import java.io.IOException;

/** A fault in the content of a file. The exported classes hand it on as a {@code FileFormatException}. */
public final class BadInputException extends IOException {
    private static final long serialVersionUID = 1;

    private final int line;

    public BadInputException(String file, int line, String cause) {
        super(place(file, line, cause));
        this.line = line;
    }

    static String place(String file, int line, String text) {
        return file + (line > 0 ? ":" + line : "") + ": " + text;
    }

    /** The line at fault, or 0. */
    public int line() {
        return line;
    }
}
