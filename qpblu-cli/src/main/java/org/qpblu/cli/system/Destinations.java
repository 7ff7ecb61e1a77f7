package org.qpblu.cli.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.qpblu.io.OutputFiles;

/** Checks where output is to go, and sends text there. */
public final class Destinations {
    /** The characters of a file. */
    @FunctionalInterface
    public interface Text {
        /** Writes them all. */
        void writeTo(Writer writer) throws IOException;
    }

    private Destinations() {}

    /** Refuses a file that cannot be written, so that the user learns of it before a long solve and not after. */
    public static void requireWritable(Path file) {
        if (Files.isDirectory(file)) {
            throw new UserException("cannot write " + file + ": it is a folder");
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw new UserException("cannot write " + file + ": there is no folder " + folder);
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new UserException("cannot write " + file + ": permission denied");
        }
    }

    /** Makes a folder for output, unless it exists. */
    public static Path folder(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new UserException(folder + " is not a folder");
        }
        return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    }

    /** Writes a file of UTF-8 text, whole or not at all. */
    public static void writeText(Path file, Text text) throws IOException {
        OutputFiles.write(file, stream -> writeText(stream, text));
    }

    /** Writes UTF-8 text to a stream, and leaves it open. */
    public static void writeText(OutputStream stream, Text text) throws IOException {
        Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        text.writeTo(writer);
        writer.flush();
    }
}
