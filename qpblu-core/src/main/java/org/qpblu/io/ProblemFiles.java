package org.qpblu.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.qpblu.Problem;

/**
 * Reads and writes problems. A file's format, compression and encoding are recognized by its content.
 *
 * <p>A file that cannot be understood gives a {@link FileFormatException}.
 */
public final class ProblemFiles {
    private ProblemFiles() {}

    /** Reads a problem with the default options. */
    public static Problem read(Path file) throws IOException {
        return read(file, ReadOptions.defaults());
    }

    /** Reads a problem. */
    public static Problem read(Path file, ReadOptions options) throws IOException {
        try (Lines lines = Lines.open(file, options)) {
            return read(lines);
        }
    }

    /**
     * Reads a problem from a stream, to its end, and leaves the stream open.
     *
     * @param name what messages call the stream
     */
    public static Problem read(InputStream in, String name, ReadOptions options) throws IOException {
        try (Lines lines = Lines.of(in, name, options)) {
            return read(lines);
        }
    }

    /** Reads a sequence of problems with the default options. */
    public static List<Problem> readSequence(Path folder) throws IOException {
        return readSequence(folder, ReadOptions.defaults());
    }

    /**
     * Reads a folder of OQP tables, or else its {@code .qps}, {@code .mps} and {@code .lp} files in name order. A matrix
     * that equals the one of the step before is the same object.
     */
    public static List<Problem> readSequence(Path folder, ReadOptions options) throws IOException {
        Folder listing = Folder.list(folder);
        Path dimensions = listing.find(OqpReader.DIMENSIONS);
        return List.copyOf(
                dimensions == null ? SequenceReader.read(listing, options) : OqpReader.read(listing, dimensions, options));
    }

    private static Problem read(Lines lines) throws IOException {
        Problem problem = MpsReader.read(lines);
        lines.diagnostics().flush();
        return problem;
    }
}
