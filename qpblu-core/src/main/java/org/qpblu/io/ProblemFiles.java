package org.qpblu.io;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.qpblu.Problem;
import org.qpblu.io.lp.LpWriter;
import org.qpblu.io.mps.QpsWriter;
import org.qpblu.io.oqp.OqpReader;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Compression;
import org.qpblu.io.text.Folder;
import org.qpblu.io.text.Lines;
import org.qpblu.matrix.SparseMatrix;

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

    /**
     * Reads MPS, QPS, CPLEX LP or QPLIB. For a linear program of the SuiteSparse Matrix Collection, give the
     * file of A or its folder.
     */
    public static Problem read(Path file, ReadOptions options) throws IOException {
        try {
            return Readers.problem(file, options.policy());
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    /**
     * Reads a problem from a stream, to its end, and leaves the stream open.
     *
     * @param name what messages call the stream
     */
    public static Problem read(InputStream in, String name, ReadOptions options) throws IOException {
        return read(in, name, options, false).problem();
    }

    /** Reads a problem as {@link #read(Path, ReadOptions)} does, but its rows may have quadratic terms. */
    public static Qcqp readQcqp(Path file, ReadOptions options) throws IOException {
        try {
            return Readers.read(file, options.policy(), true);
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    /** Reads as {@link #read(InputStream, String, ReadOptions)} does, but the rows may have quadratic terms. */
    public static Qcqp readQcqp(InputStream in, String name, ReadOptions options) throws IOException {
        return read(in, name, options, true);
    }

    private static Qcqp read(InputStream in, String name, ReadOptions options, boolean quadraticRows)
            throws IOException {
        try {
            // Closing the lines would close the stream.
            return Readers.read(new Lines(in, name, options.policy()), null, quadraticRows);
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    /** Reads a Matrix Market or Rutherford-Boeing file. A symmetric matrix gets both its triangles. */
    public static SparseMatrix readMatrix(Path file, ReadOptions options) throws IOException {
        try {
            return Readers.matrix(file, options.policy()).toMatrix();
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    /** Reads a sequence of problems with the default options. */
    public static List<Problem> readSequence(Path folder) throws IOException {
        return readSequence(folder, ReadOptions.defaults());
    }

    /**
     * Reads a folder of OQP tables, or else its {@code .qps}, {@code .mps} and {@code .lp} files in name order. A
     * matrix that equals the one of the step before is the same object.
     */
    public static List<Problem> readSequence(Path folder, ReadOptions options) throws IOException {
        Folder listing = Folder.list(folder);
        Path dimensions = listing.find(OqpReader.DIMENSIONS);
        try {
            return List.copyOf(
                    dimensions == null
                            ? SequenceReader.read(listing, options.policy())
                            : new OqpReader(listing, options.policy()).read(dimensions, Readers::matrix));
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    /** Writes a problem as {@link #write(Problem, Path, Consumer)} does, and logs any warning. */
    public static void write(Problem problem, Path file) throws IOException {
        write(problem, file, ReadOptions.defaults().policy()::warn);
    }

    /**
     * Writes a problem, whole or not at all: as LP if the name ends in {@code .lp}, else as QPS. A further {@code .gz},
     * {@code .bz2} or {@code .xz} asks for compression. The numbers read back to the same bits, except that one bound
     * of a ranged row in QPS may be off by a rounding error.
     *
     * @param warnings is told when names had to be changed to suit the format
     */
    public static void write(Problem problem, Path file, Consumer<String> warnings) throws IOException {
        if (Compression.plainName(file.toString()).endsWith(".lp")) {
            OutputFiles.write(file, out -> writeLp(problem, out, warnings));
        } else {
            OutputFiles.write(file, out -> writeQps(problem, out, warnings));
        }
    }

    /** Writes a problem as QPS in UTF-8, and leaves the stream open. */
    public static void writeQps(Problem problem, OutputStream out, Consumer<String> warnings) throws IOException {
        Writer text = textOn(out);
        new QpsWriter(problem, warnings, text).write();
        text.flush();
    }

    /** Writes a problem as CPLEX LP, and leaves the stream open. */
    public static void writeLp(Problem problem, OutputStream out, Consumer<String> warnings) throws IOException {
        Writer text = textOn(out);
        new LpWriter(problem, warnings, text).write();
        text.flush();
    }

    private static Writer textOn(OutputStream out) {
        return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    }
}
