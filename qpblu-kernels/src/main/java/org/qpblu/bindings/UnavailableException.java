package org.qpblu.bindings;

import org.jspecify.annotations.Nullable;

/** Says why a kernel cannot run here and what to do, in words that can follow the kernel's name. */
final class UnavailableException extends Exception {
    private static final long serialVersionUID = 1;

    UnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
