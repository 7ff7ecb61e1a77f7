package org.qpblu.io.matrices;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.data.Vectors;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Compression;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Folder;
import org.qpblu.io.text.Numbers;
import org.qpblu.io.text.ReadPolicy;

/**
 * Reads the LP form of the SuiteSparse Matrix Collection: minimize c'x + z0 subject to Ax = b and lo &le; x &le; hi,
 * with A in one file and each vector in a file beside it.
 */
public final class CollectionReader {
    private final Path file;
    private final Folder folder;
    private final ReadPolicy options;
    private final MatrixFile.Source matrices;

    public CollectionReader(Path file, ReadPolicy options, MatrixFile.Source matrices) throws IOException {
        this.file = file;
        this.options = options;
        this.matrices = matrices;
        Path parent = file.getParent();
        folder = Folder.list(parent == null ? Path.of("") : parent);
    }

    /** Returns the one matrix file of a folder that has a right-hand side beside it. */
    public static Path matrixIn(Path path) throws IOException {
        Folder folder = Folder.list(path);
        List<Path> found = new ArrayList<>();
        for (Path file : folder.files()) {
            String name = Compression.plainName(Folder.nameOf(file));
            if ((name.endsWith(".mtx") || name.endsWith(".rb")) && beside(folder, file, "_b") != null) {
                found.add(file);
            }
        }
        if (found.size() != 1) {
            throw new IOException(path
                    + ": this is a folder, but a file is needed (or a folder with one NAME.mtx and its NAME_b.mtx)");
        }
        return found.get(0);
    }

    public Problem read(MatrixFile a) throws IOException {
        int n = a.columns();
        MatrixFile rightHandSide = part("_b");
        rightHandSide = rightHandSide == null ? a.rightHandSide : rightHandSide;
        if (rightHandSide == null) {
            throw new BadInputException(
                    file.toString(),
                    0,
                    "this is a matrix, and a problem also needs its " + "right-hand side " + stem(file)
                            + "_b.mtx, with _c, _lo, _hi and _z0, in the same folder");
        }
        double[] b = rightHandSide.toVector(a.rows(), false);
        for (int i = 0; i < b.length; i++) {
            if (!Numbers.isInterval(b[i], b[i])) {
                throw rightHandSide.errorAt(i, Numbers.whyNoInterval("row " + (i + 1), b[i], b[i]));
            }
        }
        MatrixFile c = optional("_c", "the linear objective is 0");
        MatrixFile lo = optional("_lo", "the lower bounds are 0");
        MatrixFile hi = optional("_hi", "there are no upper bounds");
        MatrixFile z0 = optional("_z0", "the constant of the objective is 0");
        double[] linear = c == null ? new double[n] : c.toVector(n, false);
        double[] lower = lo == null ? new double[n] : lo.toVector(n, true);
        double[] upper = hi == null ? Vectors.padded(new double[0], n, Double.POSITIVE_INFINITY) : hi.toVector(n, true);
        if (lo != null) {
            freeUnsignedInfinities(lo, lower, upper);
        }
        for (int j = 0; j < n; j++) {
            MatrixFile guilty = hi == null || lower[j] >= Numbers.INFINITE_BOUND ? lo : hi;
            if (guilty != null && !Numbers.isInterval(lower[j], upper[j])) {
                throw guilty.errorAt(j, Numbers.whyNoInterval("variable " + (j + 1), lower[j], upper[j]));
            }
        }
        return Problem.builder(n)
                .name(stem(file))
                .linear(linear)
                .offset(z0 == null ? 0 : z0.toVector(1, false)[0])
                .rows(a.toMatrix(), b, b)
                .bounds(lower, upper)
                .build();
    }

    /** Some files of the collection give a free variable plus infinity as both of its bounds. */
    private void freeUnsignedInfinities(MatrixFile lo, double[] lower, double[] upper) {
        int[] free = IntStream.range(0, lower.length)
                .filter(j -> Math.min(lower[j], upper[j]) >= Numbers.INFINITE_BOUND)
                .toArray();
        Arrays.stream(free).forEach(j -> lower[j] = Double.NEGATIVE_INFINITY);
        if (free.length > 0) {
            String reading = "both bounds of variable " + (free[0] + 1) + " are plus infinity; it is read as free";
            options.warn(lo.errorAt(free[0], reading).getMessage() + Diagnostics.repeats(free.length - 1));
        }
    }

    private @Nullable MatrixFile optional(String suffix, String reading) throws IOException {
        MatrixFile part = part(suffix);
        if (part == null) {
            options.warn(file + ": there is no " + stem(file) + suffix + ".mtx; " + reading);
        }
        return part;
    }

    private @Nullable MatrixFile part(String suffix) throws IOException {
        Path part = beside(folder, file, suffix);
        return part == null ? null : matrices.read(part, options);
    }

    /** The collection's Rutherford-Boeing form keeps its dense vectors as Matrix Market files. */
    private static @Nullable Path beside(Folder folder, Path file, String suffix) {
        Path found = folder.find(stem(file) + suffix + ".mtx");
        return found == null ? folder.find(stem(file) + suffix + ".rb") : found;
    }

    private static String stem(Path file) {
        String name = Compression.withoutSuffix(Folder.nameOf(file));
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }
}
