package org.qpblu.io.oqp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qpblu.Problem;
import org.qpblu.data.Vectors;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Hessians;
import org.qpblu.io.matrices.MatrixFile;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Folder;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.Numbers;
import org.qpblu.io.text.ReadPolicy;
import org.qpblu.io.text.SizeLimits;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Reads a folder of the Online QP Benchmark Collection: dense H and A, and vectors with a row for each step. */
public final class OqpReader {
    public static final String DIMENSIONS = "dims.oqp";

    private final Folder folder;
    private final ReadPolicy options;

    /** A table in row order, with the line on which each row starts. */
    private record Table(Diagnostics diagnostics, List<double[]> rows, List<Integer> lines) {
        Entries nonzeros() throws BadInputException {
            Entries entries = new Entries(diagnostics);
            for (int i = 0; i < rows.size(); i++) {
                double[] row = rows.get(i);
                for (int j = 0; j < row.length; j++) {
                    if (row[j] != 0) {
                        entries.add(i, j, row[j], lines.get(i));
                    }
                }
            }
            return entries;
        }
    }

    public OqpReader(Folder folder, ReadPolicy options) {
        this.folder = folder;
        this.options = options;
    }

    /** Returns the steps. The source reads a file that replaces H. */
    public List<Problem> read(Path dimensions, MatrixFile.Source matrices) throws IOException {
        int[] sizes = new int[3];
        String[] meanings = {"the number of steps", "the number of variables", "the number of rows"};
        try (Lines lines = Lines.open(dimensions, options)) {
            int count = 0;
            while (lines.nextFields()) {
                for (int k = 0; k < lines.line().count() && count < sizes.length; k++, count++) {
                    sizes[count] =
                            lines.line().whole(k, meanings[count], count < 2 ? 1 : 0, SizeLimits.declaredDimension());
                }
            }
            if (count < sizes.length) {
                throw lines.truncated(meanings[count]);
            }
        }
        int n = sizes[1];
        Path replacement = options.hessian();
        SymmetricMatrix hessian = replacement == null
                ? Hessians.ofWhole(table("H", n, n, true).nonzeros(), n)
                : matrices.read(replacement, options).toHessian(n);
        return readSteps(hessian, sizes[0], n, sizes[2]);
    }

    private List<Problem> readSteps(SymmetricMatrix hessian, int steps, int n, int m) throws IOException {
        SparseMatrix a = m == 0
                ? SparseMatrix.zero(0, n)
                : table("A", m, n, true).nonzeros().toMatrix(m, n);
        Table linear = table("g", steps, n, true);
        Table lower = bounds("lb", steps, n, Double.NEGATIVE_INFINITY);
        Table upper = bounds("ub", steps, n, Double.POSITIVE_INFINITY);
        Table rowLower = bounds("lbA", steps, m, Double.NEGATIVE_INFINITY);
        Table rowUpper = bounds("ubA", steps, m, Double.POSITIVE_INFINITY);
        String name = Folder.nameOf(folder.path());
        List<Problem> problems = new ArrayList<>();
        for (int k = 0; k < steps; k++) {
            checkIntervals("variable ", lower, upper, k);
            checkIntervals("row ", rowLower, rowUpper, k);
            problems.add(Problem.builder(n)
                    .name(name + "-" + k)
                    .hessian(hessian)
                    .linear(linear.rows.get(k))
                    .bounds(lower.rows.get(k), upper.rows.get(k))
                    .rows(a, rowLower.rows.get(k), rowUpper.rows.get(k))
                    .build());
        }
        return problems;
    }

    private static void checkIntervals(String what, Table lower, Table upper, int step) throws BadInputException {
        double[] low = lower.rows.get(step);
        double[] high = upper.rows.get(step);
        for (int k = 0; k < low.length; k++) {
            if (!Numbers.isInterval(low[k], high[k])) {
                Table guilty = low[k] > -Numbers.INFINITE_BOUND ? lower : upper;
                throw guilty.diagnostics.error(
                        guilty.lines.get(step), Numbers.whyNoInterval(what + k, low[k], high[k]));
            }
        }
    }

    private Table bounds(String name, int steps, int width, double absent) throws IOException {
        if (width > 0 && folder.find(name + ".oqp") != null) {
            return table(name, steps, width, false);
        }
        if (width > 0) {
            options.warn(folder.path() + ": there is no " + name + ".oqp; these bounds are infinite");
        }
        double[] row = Vectors.padded(new double[0], width, absent);
        return new Table(
                new Diagnostics(name, options), Collections.nCopies(steps, row), Collections.nCopies(steps, 0));
    }

    private Table table(String name, int height, int width, boolean finite) throws IOException {
        Path file = folder.find(name + ".oqp");
        if (file == null) {
            throw new BadInputException(folder.path().toString(), 0, "the table " + name + ".oqp is missing");
        }
        String declared = "the " + height + " x " + width + " numbers that " + DIMENSIONS + " declares";
        try (Lines lines = Lines.open(file, options)) {
            Table table = new Table(lines.diagnostics(), new ArrayList<>(), new ArrayList<>());
            Line line = lines.line();
            double[] row = {};
            int filled = width;
            while (lines.nextFields()) {
                for (int k = 0; k < line.count(); k++) {
                    if (filled == width) {
                        if (table.rows.size() == height) {
                            throw line.error("the table has more than " + declared);
                        }
                        row = new double[width];
                        filled = 0;
                        table.rows.add(row);
                        table.lines.add(line.number());
                    }
                    row[filled++] = finite ? line.finite(k) : line.value(k);
                }
            }
            if (table.rows.size() < height || filled < width) {
                throw lines.truncated("all of " + declared);
            }
            lines.warnIfUnterminated();
            lines.diagnostics().flush();
            return table;
        }
    }
}
