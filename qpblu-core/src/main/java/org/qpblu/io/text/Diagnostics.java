package org.qpblu.io.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The errors and warnings about one file. Warnings of one kind are reported once, with their number. */
public final class Diagnostics {
    private static final int LONGEST_QUOTE = 60;

    private final String file;
    private final ReadPolicy options;
    private final Map<String, Warning> warnings = new LinkedHashMap<>();

    private static final class Warning implements Comparable<Warning> {
        final int line;
        final String message;
        long repeats;

        Warning(int line, String message) {
            this.line = line;
            this.message = message;
        }

        @Override
        public int compareTo(Warning other) {
            return Integer.compare(line, other.line);
        }
    }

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

    /** Notes a warning. Its kind is the format, which has a {@code %s} for each name. */
    public void warn(int line, String format, String... names) {
        Warning earlier = warnings.get(format);
        if (earlier != null) {
            earlier.repeats++;
            return;
        }
        Object[] quoted = new Object[names.length];
        for (int k = 0; k < names.length; k++) {
            quoted[k] = quote(names[k]);
        }
        warnings.put(format, new Warning(line, place(line, format.formatted(quoted))));
    }

    /** Hands the warnings to the listener, in the order of their lines. */
    public void flush() {
        List<Warning> ordered = new ArrayList<>(warnings.values());
        Collections.sort(ordered);
        for (Warning warning : ordered) {
            options.warn(warning.message + repeats(warning.repeats));
        }
        warnings.clear();
    }

    public static String repeats(long count) {
        return count == 0 ? "" : " (and " + count + " more like it)";
    }

    public String place(int line, String text) {
        return BadInputException.place(file, line, text);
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
