package org.qpblu.cli.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Puts failures into words for the user. */
public final class Failures {
    private Failures() {}

    /** Whether the fault lies in what the user gave. */
    public static boolean isBadInput(Throwable failure) {
        return failure instanceof UserException
                || failure instanceof InvalidPathException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException;
    }

    /** One line on any failure; {@code traced} says that its stack trace will follow. */
    public static String describe(Throwable failure, boolean traced) {
        if (failure instanceof IOException io) {
            return describe(io);
        } else if (failure instanceof UncheckedIOException io) {
            return describe(Objects.requireNonNull(io.getCause()));
        } else if (failure instanceof OutOfMemoryError) {
            return outOfMemory();
        }
        return isBadInput(failure)
                ? String.valueOf(failure.getMessage())
                : "internal error: " + failure + (traced ? "" : "; --verbose shows where");
    }

    /** The file, if one is known, and what went wrong with it. */
    public static String describe(IOException failure) {
        return failure instanceof FileSystemException named ? named.getFile() + ": " + reason(named) : reason(failure);
    }

    /** What went wrong, without the file. */
    public static String reason(IOException failure) {
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        if (reason != null) {
            return reason;
        }
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : failure.toString();
    }

    /** Says how large the heap is and how to raise it. */
    public static String outOfMemory() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory with a heap of " + megabytes + " MB. Raise it, for example with QPBLU_OPTS=-Xmx"
                + Math.max(2, (2 * megabytes + 1023) / 1024) + "g in the environment";
    }

    /** A question that offers the word most like a mistyped one, or nothing if none is near. */
    public static String suggestion(String typed, Collection<String> words) {
        String lower = typed.toLowerCase(Locale.ROOT);
        String nearest = "";
        int least = 2 + lower.length() / 4;
        for (String word : words) {
            boolean abbreviates = lower.replace("-", "").length() >= 3 && word.startsWith(lower);
            int distance = abbreviates
                    ? 1
                    : LevenshteinDistance.getDefaultInstance().apply(lower, word.toLowerCase(Locale.ROOT));
            if (distance < least) {
                least = distance;
                nearest = word;
            }
        }
        return nearest.isEmpty() ? "" : " (did you mean \"" + nearest + "\"?)";
    }
}
