package org.qpblu.io.matrices;

import org.qpblu.io.matrices.MatrixFile.Symmetry;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.SizeLimits;

/** Reads real matrices in the coordinate and array forms of Matrix Market. */
public final class MatrixMarketReader {
    private final Lines lines;
    private final Line line;

    public MatrixMarketReader(Lines lines) {
        this.lines = lines;
        line = lines.line();
    }

    public MatrixFile read() throws BadInputException {
        lines.nextFields();
        if (line.is(3, "COMPLEX")) {
            throw line.error("complex matrices are not supported");
        }
        boolean coordinate = line.is(2, "COORDINATE");
        boolean pattern = coordinate && line.is(3, "PATTERN");
        boolean valued = line.is(3, "REAL") || line.is(3, "DOUBLE") || line.is(3, "INTEGER");
        if (!line.is(1, "MATRIX") || !(coordinate || line.is(2, "ARRAY")) || !(pattern || valued)) {
            throw line.error("expected \"matrix\", then \"coordinate\" or \"array\", then \"real\", \"integer\" or"
                    + " \"pattern\", but found " + Diagnostics.quote(line.rest(1)));
        }
        Symmetry symmetry = symmetry();
        if (pattern) {
            line.warn("the file holds only a pattern; every entry is 1");
        }
        require(coordinate ? 3 : 2, "the size of the matrix");
        int rows = line.whole(0, "the number of rows", 0, SizeLimits.declaredDimension());
        int columns = line.whole(1, "the number of columns", 0, SizeLimits.declaredDimension());
        MatrixFile matrix = new MatrixFile(lines, rows, columns, symmetry);
        if (coordinate) {
            readCoordinates(matrix, pattern);
        } else {
            readArray(matrix, symmetry);
        }
        if (nextRecord()) {
            throw line.error("there are more entries than the size line declares");
        }
        lines.warnIfUnterminated();
        return matrix;
    }

    private Symmetry symmetry() throws BadInputException {
        if (line.is(4, "GENERAL")) {
            return Symmetry.GENERAL;
        } else if (line.is(4, "SYMMETRIC") || line.is(4, "HERMITIAN")) {
            return Symmetry.SYMMETRIC;
        } else if (line.is(4, "SKEW-SYMMETRIC")) {
            return Symmetry.SKEW;
        }
        throw line.error("the header must end in \"general\", \"symmetric\" or \"skew-symmetric\"");
    }

    private void readCoordinates(MatrixFile matrix, boolean pattern) throws BadInputException {
        int count = line.whole(2, "the number of entries", 0, SizeLimits.ENTRIES);
        String all = "all of its " + count + " entries";
        for (int k = 0; k < count; k++) {
            require(pattern ? 2 : 3, all);
            int i = line.whole(0, "the row", 1, matrix.rows());
            int j = line.whole(1, "the column", 1, matrix.columns());
            matrix.add(i - 1, j - 1, pattern ? 1 : line.value(2), line.number());
        }
    }

    /** The values come column by column; with symmetry, only those of the lower triangle. */
    private void readArray(MatrixFile matrix, Symmetry symmetry) throws BadInputException {
        long size = (long) matrix.rows() * matrix.columns();
        lines.diagnostics().limit(line.number(), "the matrix has", size, SizeLimits.ENTRIES, "entries");
        for (int j = 0; j < matrix.columns(); j++) {
            int top = symmetry == Symmetry.GENERAL ? 0 : symmetry == Symmetry.SYMMETRIC ? j : j + 1;
            for (int i = top; i < matrix.rows(); i++) {
                require(1, "all of its entries");
                double value = line.value(0);
                if (value != 0) {
                    matrix.add(i, j, value, line.number());
                }
            }
        }
    }

    private void require(int fields, String what) throws BadInputException {
        if (!nextRecord()) {
            throw lines.truncated(what);
        }
        if (line.count() != fields) {
            throw line.error("expected " + (fields == 1 ? "one number" : fields + " numbers") + ", but found "
                    + Diagnostics.quote(line.rest(0)));
        }
    }

    private boolean nextRecord() throws BadInputException {
        while (lines.nextFields()) {
            for (int k = 0; k < line.count(); k++) {
                if (line.first(k) == '%') {
                    line.keep(k);
                }
            }
            if (line.count() > 0) {
                return true;
            }
        }
        return false;
    }
}
