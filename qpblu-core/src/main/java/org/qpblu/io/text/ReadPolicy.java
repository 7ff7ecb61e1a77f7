package org.qpblu.io.text;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The exported {@code ReadOptions} as the readers see them. Without a listener, warnings are logged. */
public record ReadPolicy(
        @Nullable Consumer<String> listener,
        boolean relaxesIntegrality,
        boolean lenient,
        long sizeLimit,
        @Nullable Path hessian) {
    /** Ends the message about a fault that a lenient reading lets pass. */
    public static final String LENIENT_HINT = ". To read on, use --lenient (in Java, ReadOptions.withLenience)";

    /** The logger is looked up late, so that a clean file does not start the logging framework. */
    public void warn(String message) {
        if (listener == null) {
            LoggerFactory.getLogger("org.qpblu.io").warn("{}", message);
        } else {
            listener.accept(message);
        }
    }
}
