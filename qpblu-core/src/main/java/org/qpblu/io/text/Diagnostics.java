package org.qpblu.io.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The errors and warnings about one file. Warnings of one kind are reported once, with their number. */
public final class Diagnostics {
    private static final int LONGEST_QUOTE = 60;

    private final String file;
    private final ReadPolicy options;
    private final Map<String, Warning> warnings = new LinkedHashMap<>();

    /** The first warning of a kind, and how often that kind came again. */
    private record Warning(int line, String message, long repeats) {}

    public Diagnostics(String file, ReadPolicy options) {
        this.file = file;
        this.options = options;
    }

    public ReadPolicy options() {
        return options;
    }

    public BadInputException error(int line, String cause) {
        return new BadInputException(file, line, cause);
    }

    /** Refuses a count above its limit. */
    public void limit(int line, String subject, long count, int most, String unit) throws BadInputException {
        if (count > most) {
            throw error(line, subject + " more than " + most + " " + unit + ", which is the limit");
        }
    }

    /** Notes a warning. Its kind is the format, which has a {@code %s} for each name. */
    public void warn(int line, String format, String... names) {
        Warning first = warnings.get(format);
        if (first == null) {
            String text = format.formatted(
                    Arrays.stream(names).map(Diagnostics::quote).toArray());
            warnings.put(format, new Warning(line, BadInputException.place(file, line, text), 0));
        } else {
            warnings.put(format, new Warning(first.line, first.message, first.repeats + 1));
        }
    }

    /** Hands the warnings to the listener, in the order of their lines. */
    public void flush() {
        warnings.values().stream()
                .sorted(Comparator.comparingInt(Warning::line))
                .forEachOrdered(warning -> options.warn(warning.message + repeats(warning.repeats)));
        warnings.clear();
    }

    public static String repeats(long count) {
        return count == 0 ? "" : " (and " + count + " more like it)";
    }

    /** Quotes text from a file, shortened, with names for invisible characters and none that a terminal would obey. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int k = 0; k < Math.min(text.length(), LONGEST_QUOTE); k++) {
            char c = text.charAt(k);
            if (Characters.isInvisible(c)) {
                quoted.append('<').append(Characters.name(c)).append('>');
            } else {
                quoted.append(Character.isISOControl(c) ? '?' : c);
            }
        }
        return quoted.append(text.length() > LONGEST_QUOTE ? "...\"" : "\"").toString();
    }

    /** Puts a failure of the file system into words: the JDK's own message is often only the path. */
    public static IOException describe(Object file, IOException failure, String whenMissing) {
        if (failure instanceof NoSuchFileException) {
            return new NoSuchFileException(file.toString(), null, whenMissing);
        }
        if (failure instanceof AccessDeniedException) {
            return new AccessDeniedException(file.toString(), null, "permission denied");
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return new IOException(file + ": " + (reason == null ? failure.toString() : reason), failure);
    }
}
