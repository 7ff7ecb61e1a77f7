package org.qpblu.io;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The content of a Matrix Market or Rutherford-Boeing file. Nothing of the declared size exists until it is asked for.
 */
final class MatrixFile {
    /** What a stored entry off the diagonal says about its mirror image. */
    enum Symmetry {
        GENERAL,
        SYMMETRIC,
        SKEW
    }

    private final Diagnostics diagnostics;
    private final int sizeLine;
    private final int rows;
    private final int columns;
    private final Symmetry symmetry;
    private final Entries entries;
    private @Nullable MatrixFile rightHandSide;

    /** Starts an empty matrix whose size is declared on the current line. */
    MatrixFile(Lines lines, int rows, int columns, Symmetry symmetry) throws FileFormatException {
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

    static MatrixFile read(Path file, ReadOptions options) throws IOException {
        try (Lines lines = Lines.open(file, options)) {
            return read(lines, Format.of(lines));
        }
    }

    static MatrixFile read(Lines lines, Format format) throws FileFormatException {
        return switch (format) {
            case MATRIX_MARKET -> MatrixMarketReader.read(lines);
            case RUTHERFORD_BOEING -> RutherfordBoeingReader.read(lines);
            default -> throw lines.line().error("expected a Matrix Market or Rutherford-Boeing file, not " + format);
        };
    }

    int rows() {
        return rows;
    }

    int columns() {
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

    void add(int i, int j, double value, int line) throws FileFormatException {
        if (symmetry == Symmetry.SKEW && i == j && value != 0) {
            throw diagnostics.error(line, "a skew-symmetric matrix has no entries on its diagonal");
        }
        entries.add(i, j, value, line);
    }

    SparseMatrix toMatrix() throws FileFormatException {
        SparseMatrix matrix = finiteEntries().toMatrix(rows, columns);
        diagnostics.flush();
        return matrix;
    }

    SymmetricMatrix toHessian(int order) throws FileFormatException {
        if (rows != order || columns != order) {
            throw wrongShape("the problem has " + order + " variables");
        }
        Hessians hessians = new Hessians(diagnostics, order);
        hessians.addWhole(finiteEntries());
        diagnostics.flush();
        return hessians.toMatrix();
    }

    /** Returns a single row or column. Only bounds may be infinite. */
    double[] toVector(int length, boolean bounds) throws FileFormatException {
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
    FileFormatException errorAt(int index, String cause) {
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
    private Entries finiteEntries() throws FileFormatException {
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

    private FileFormatException wrongShape(String need) {
        return diagnostics.error(sizeLine, "the matrix is " + rows + " x " + columns + ", but " + need);
    }
}
