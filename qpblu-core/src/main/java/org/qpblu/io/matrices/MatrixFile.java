package org.qpblu.io.matrices;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Entries.Entry;
import org.qpblu.io.common.Hessians;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.Numbers;
import org.qpblu.io.text.ReadPolicy;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The content of a Matrix Market or Rutherford-Boeing file. Nothing of the declared size exists until it is asked for.
 */
public final class MatrixFile {
    /** What a stored entry off the diagonal says about its mirror image. */
    enum Symmetry {
        GENERAL,
        SYMMETRIC,
        SKEW
    }

    /** Reads a matrix from a file of any format. */
    @FunctionalInterface
    public interface Source {
        MatrixFile read(Path file, ReadPolicy options) throws IOException;
    }

    private final Diagnostics diagnostics;
    private final int sizeLine;
    private final int rows;
    private final int columns;
    private final Symmetry symmetry;
    private final Entries entries;

    /** The vector that a Harwell-Boeing file may hold after its matrix. */
    @Nullable
    MatrixFile rightHandSide;

    /** Starts an empty matrix whose size is declared on the current line. */
    MatrixFile(Lines lines, int rows, int columns, Symmetry symmetry) throws BadInputException {
        diagnostics = lines.diagnostics();
        sizeLine = lines.line().number();
        this.rows = rows;
        this.columns = columns;
        this.symmetry = symmetry;
        entries = new Entries(diagnostics);
        if (symmetry != Symmetry.GENERAL && rows != columns) {
            throw wrongShape("a symmetric matrix must be square");
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    void add(int i, int j, double value, int line) throws BadInputException {
        if (symmetry == Symmetry.SKEW && i == j && value != 0) {
            throw diagnostics.error(line, "a skew-symmetric matrix has no entries on its diagonal");
        }
        entries.add(i, j, value, line);
    }

    public SparseMatrix toMatrix() throws BadInputException {
        SparseMatrix matrix = finiteEntries().toMatrix(rows, columns);
        diagnostics.flush();
        return matrix;
    }

    public SymmetricMatrix toHessian(int order) throws BadInputException {
        if (rows != order || columns != order) {
            throw wrongShape("the problem has " + order + " variables");
        }
        SymmetricMatrix hessian = Hessians.ofWhole(finiteEntries(), order);
        diagnostics.flush();
        return hessian;
    }

    /** Returns a single row or column. Only bounds may be infinite. */
    double[] toVector(int length, boolean bounds) throws BadInputException {
        if (Math.min(rows, columns) > 1 || (long) rows * columns != length) {
            throw wrongShape("a vector of length " + length + " is needed");
        }
        Entries row = new Entries(diagnostics);
        for (Entry e : bounds ? entries : finiteEntries()) {
            double finite = Double.isFinite(e.value()) ? e.value() : Math.copySign(Numbers.WRITTEN_INFINITY, e.value());
            row.add(0, e.row() + e.column(), finite, e.line());
        }
        double[] vector = row.toVector(0, length);
        diagnostics.flush();
        return vector;
    }

    /** An error at the line of a vector's entry. */
    BadInputException errorAt(int index, String cause) {
        int line = sizeLine;
        for (Entry e : entries) {
            line = e.row() + e.column() == index ? e.line() : line;
        }
        return diagnostics.error(line, cause);
    }

    /** Returns the entries of both triangles. */
    private Entries finiteEntries() throws BadInputException {
        Entries all = new Entries(diagnostics);
        for (Entry e : entries) {
            if (!Double.isFinite(e.value())) {
                throw diagnostics.error(e.line(), "a coefficient must be finite");
            }
            all.add(e.row(), e.column(), e.value(), e.line());
            if (symmetry != Symmetry.GENERAL && e.row() != e.column()) {
                all.add(e.column(), e.row(), symmetry == Symmetry.SKEW ? -e.value() : e.value(), e.line());
            }
        }
        return all;
    }

    private BadInputException wrongShape(String need) {
        return diagnostics.error(sizeLine, "the matrix is " + rows + " x " + columns + ", but " + need);
    }
}
