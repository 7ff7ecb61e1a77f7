package org.qpblu.io.matrices;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qpblu.io.common.Entries;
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
    private @Nullable MatrixFile rightHandSide;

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

    /** The vector that a Harwell-Boeing file may hold after its matrix. */
    @Nullable
    MatrixFile rightHandSide() {
        return rightHandSide;
    }

    void setRightHandSide(MatrixFile vector) {
        rightHandSide = vector;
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
        Hessians hessians = new Hessians(diagnostics, order);
        hessians.addWhole(finiteEntries());
        diagnostics.flush();
        return hessians.toMatrix();
    }

    /** Returns a single row or column. Only bounds may be infinite. */
    double[] toVector(int length, boolean bounds) throws BadInputException {
        if (Math.min(rows, columns) > 1 || (long) rows * columns != length) {
            throw wrongShape("a vector of length " + length + " is needed");
        }
        Entries given = bounds ? entries : finiteEntries();
        Entries row = new Entries(diagnostics);
        for (int k = 0; k < given.size(); k++) {
            double value = given.value(k);
            double finite = Double.isFinite(value) ? value : Math.copySign(Numbers.WRITTEN_INFINITY, value);
            row.add(0, given.row(k) + given.column(k), finite, given.line(k));
        }
        double[] vector = row.toVector(0, length);
        diagnostics.flush();
        return vector;
    }

    /** An error at the line of a vector's entry. */
    BadInputException errorAt(int index, String cause) {
        return diagnostics.error(lineOf(index), cause);
    }

    /** A message with the file and line of a vector's entry. */
    String placeAt(int index, String text) {
        return diagnostics.place(lineOf(index), text);
    }

    private int lineOf(int index) {
        int line = sizeLine;
        for (int k = 0; k < entries.size(); k++) {
            line = entries.row(k) + entries.column(k) == index ? entries.line(k) : line;
        }
        return line;
    }

    /** Returns the entries of both triangles. */
    private Entries finiteEntries() throws BadInputException {
        Entries all = new Entries(diagnostics);
        for (int k = 0; k < entries.size(); k++) {
            double value = entries.value(k);
            if (!Double.isFinite(value)) {
                throw diagnostics.error(entries.line(k), "a coefficient must be finite");
            }
            all.add(entries.row(k), entries.column(k), value, entries.line(k));
            if (symmetry != Symmetry.GENERAL && entries.row(k) != entries.column(k)) {
                all.add(entries.column(k), entries.row(k), symmetry == Symmetry.SKEW ? -value : value, entries.line(k));
            }
        }
        return all;
    }

    private BadInputException wrongShape(String need) {
        return diagnostics.error(sizeLine, "the matrix is " + rows + " x " + columns + ", but " + need);
    }
}
