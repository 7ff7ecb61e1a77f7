package org.qpblu.io;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.io.text.ReadPolicy;
import org.qpblu.io.text.SizeLimits;

/** Immutable choices for reading files. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS = new ReadOptions(null, false, false, SizeLimits.BYTES, null);

    private final @Nullable Consumer<String> warnings;
    private final boolean relaxed;
    private final boolean lenient;
    private final long sizeLimit;
    private final @Nullable Path hessian;

    private ReadOptions(
            @Nullable Consumer<String> warnings,
            boolean relaxed,
            boolean lenient,
            long sizeLimit,
            @Nullable Path hessian) {
        this.warnings = warnings;
        this.relaxed = relaxed;
        this.lenient = lenient;
        this.sizeLimit = sizeLimit;
        this.hessian = hessian;
    }

    /** Returns options that keep integer variables and log warnings through SLF4J. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /**
     * Returns a copy that hands each warning, in the form {@code file:line: text}, to a listener instead of the log.
     */
    public ReadOptions withWarnings(Consumer<String> listener) {
        return new ReadOptions(Objects.requireNonNull(listener, "listener"), relaxed, lenient, sizeLimit, hessian);
    }

    /** Returns a copy that reads integer variables as continuous ones, or as they are. */
    public ReadOptions withRelaxedIntegrality(boolean relax) {
        return new ReadOptions(warnings, relax, lenient, sizeLimit, hessian);
    }

    /**
     * Returns a copy that reads on, with a warning, past faults that other tools let pass: a row or column that an MPS
     * file does not declare, and crossed bounds of a variable. By default they are errors.
     */
    public ReadOptions withLenience(boolean readOn) {
        return new ReadOptions(warnings, relaxed, readOn, sizeLimit, hessian);
    }

    /** Returns a copy that refuses a file of more than this many bytes after decompression. The default is 16 GiB. */
    public ReadOptions withSizeLimit(long bytes) {
        if (bytes <= 0) {
            throw new IllegalArgumentException("the size limit is " + bytes + ", but must be positive");
        }
        return new ReadOptions(warnings, relaxed, lenient, bytes, hessian);
    }

    /** Returns a copy that takes H from a Matrix Market or Rutherford-Boeing file, in place of the problem's own. */
    public ReadOptions withHessian(Path file) {
        return new ReadOptions(warnings, relaxed, lenient, sizeLimit, Objects.requireNonNull(file, "file"));
    }

    ReadPolicy policy() {
        return new ReadPolicy(warnings, relaxed, lenient, sizeLimit, hessian);
    }
}
