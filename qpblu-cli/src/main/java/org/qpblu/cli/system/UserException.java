package org.qpblu.cli.system;

import org.jspecify.annotations.Nullable;

/** Bad usage or input. The message is all that the user sees, so it names the cause and the place. */
public final class UserException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** An error with this message. */
    public UserException(String message) {
        super(message);
    }

    /** An error with this message, and a cause that {@code --verbose} shows. */
    public UserException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
