package org.qpblu.cli.answer;

import java.io.Closeable;
import java.io.IOException;

/** Writes answers one by one. Closing ends the list, and leaves the stream open. */
public interface AnswerWriter extends Closeable {
    /** The status of a file that gave no answer. */
    String ERROR = "error";

    /** Writes an answer, and the name of its file unless that is empty. */
    void write(Result result, String file) throws IOException;

    /** Writes, in the place of an answer, why a file has none. */
    void writeError(String message, String file) throws IOException;
}
