package org.qpblu.io;

import java.io.IOException;
import org.qpblu.io.text.BadInputException;

/** A file is damaged, or holds something that cannot be read. The message has the form {@code file:line: cause}. */
public final class FileFormatException extends IOException {
    private static final long serialVersionUID = 1;

    /** The line at fault, or 0. */
    private final int line;

    FileFormatException(BadInputException fault) {
        super(fault.getMessage(), fault.getCause());
        setStackTrace(fault.getStackTrace());
        line = fault.line();
    }

    /** Returns the line at fault, counted from 1, or 0 if the fault lies in no one line. */
    public int line() {
        return line;
    }
}
