package org.qpblu.cli.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Locale;

/** The standard streams. Results go to standard output; logs, warnings and errors go to standard error. */
public final class Terminal {
    /** A live line that wrapped could not be erased. */
    private static final int LIVE_WIDTH = 79;

    private static final String ERASE_LINE = "\r\033[K";

    private final InputStream in;
    private final PrintStream out;
    private final PrintStream err;
    private final boolean interactive;
    private boolean liveShown;

    /** Wraps the streams; {@code interactive} says that {@code err} is a screen. */
    public Terminal(InputStream in, PrintStream out, PrintStream err, boolean interactive) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.interactive = interactive;
    }

    /** The streams of this process. The launcher sets {@code qpblu.screen} if standard error is a terminal. */
    public static Terminal ofProcess() {
        PrintStream out =
                new PrintStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);
        PrintStream err =
                new PrintStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.err)), true, UTF_8);
        // Whatever a kernel or a library prints is not a result.
        System.setOut(err);
        return new Terminal(System.in, out, err, Boolean.getBoolean("qpblu.screen"));
    }

    /** Formats in the same way in every locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** Replaces control characters, so that a name from a file cannot break a line or steer the screen. */
    public static String printable(String text) {
        char[] characters = text.toCharArray();
        for (int k = 0; k < characters.length; k++) {
            if (Character.isISOControl(characters[k])) {
                characters[k] = Character.isWhitespace(characters[k]) ? ' ' : '?';
            }
        }
        return new String(characters);
    }

    /** Standard input. */
    public InputStream in() {
        return in;
    }

    /** Standard output. */
    public PrintStream out() {
        eraseLive();
        return out;
    }

    /** Whether {@link #live} shows anything. */
    public boolean isInteractive() {
        return interactive;
    }

    /** Prints one line of a result. */
    public void result(String line) {
        out().println(printable(line));
        out.flush();
    }

    /** Prints one labelled line of a result. */
    public void result(String label, Object value) {
        result(label + " ".repeat(Math.max(1, 16 - label.length())) + value);
    }

    /** Prints one line of the log. */
    public void log(String line) {
        eraseLive();
        err.println(printable(line));
    }

    /** Prints a warning. */
    public void warn(String message) {
        log("qpblu: warning: " + message);
    }

    /** Prints an error. */
    public void error(String message) {
        log("qpblu: " + message);
    }

    /** Prints a stack trace. */
    public void trace(Throwable failure) {
        failure.printStackTrace(err);
    }

    /** Shows a line that the next output replaces, on a screen only. */
    public void live(String line) {
        if (interactive) {
            err.print(ERASE_LINE + printable(line.substring(0, Math.min(line.length(), LIVE_WIDTH))));
            err.flush();
            liveShown = true;
        }
    }

    private void eraseLive() {
        if (liveShown) {
            err.print(ERASE_LINE);
            err.flush();
            liveShown = false;
        }
    }
}
