package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/** The program threw, or gave a number that is not finite. */
final class EvaluationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    EvaluationException(String message, @Nullable Throwable cause) {
        super(message, cause, false, false);
    }
}
