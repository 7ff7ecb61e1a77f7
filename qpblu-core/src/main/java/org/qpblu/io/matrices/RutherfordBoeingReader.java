package org.qpblu.io.matrices;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.qpblu.io.matrices.MatrixFile.Symmetry;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.SizeLimits;

/** Reads assembled real matrices in the Rutherford-Boeing format and in its forerunner, Harwell-Boeing. */
public final class RutherfordBoeingReader {
    private final Lines lines;
    private final Line line;
    /** The Fortran formats of the pointers, the indices, the values and the right-hand sides. */
    private final List<String> formats = new ArrayList<>();

    private int formatLine;

    public RutherfordBoeingReader(Lines lines) {
        this.lines = lines;
        line = lines.line();
    }

    /** The three letters of a type give the kind of value, the symmetry, and whether the matrix is assembled. */
    public static boolean startsWithType(String text) {
        String type = text.toLowerCase(Locale.ROOT);
        return type.length() > 3
                && "rcipq".indexOf(type.charAt(0)) >= 0
                && "suhzr".indexOf(type.charAt(1)) >= 0
                && "ae".indexOf(type.charAt(2)) >= 0
                && type.charAt(3) <= ' ';
    }

    public MatrixFile read() throws BadInputException {
        boolean hasRightHandSides = skipToType();
        String type = line.text(0).toLowerCase(Locale.ROOT);
        if (type.charAt(0) == 'c' || type.charAt(0) == 'q' || type.charAt(2) == 'e') {
            throw line.error("the type is " + line.quoted(0)
                    + ", but complex and elemental matrices, and values in another file, are not supported");
        }
        boolean pattern = type.charAt(0) == 'p';
        if (pattern) {
            line.warn("the file holds only a pattern; every entry is 1");
        }
        Symmetry symmetry =
                switch (type.charAt(1)) {
                    case 's', 'h' -> Symmetry.SYMMETRIC;
                    case 'z' -> Symmetry.SKEW;
                    default -> Symmetry.GENERAL;
                };
        int rows = line.whole(1, "the number of rows", 0, SizeLimits.declaredDimension());
        int columns = line.whole(2, "the number of columns", 0, SizeLimits.declaredDimension());
        int count = line.whole(3, "the number of entries", 0, SizeLimits.ENTRIES);
        MatrixFile matrix = new MatrixFile(lines, rows, columns, symmetry);
        readFormats();
        boolean oneFullVector = false;
        if (hasRightHandSides) {
            nextHeaderLine();
            oneFullVector = line.is(0, "F") && line.is(1, "1");
        }
        readEntries(matrix, count, pattern);
        if (oneFullVector) {
            MatrixFile vector = new MatrixFile(lines, rows, 1, Symmetry.GENERAL);
            FortranFields values = block(3, rows, "right-hand side values");
            for (int i = 0; i < rows; i++) {
                vector.add(i, 0, values.nextValue(), line.number());
            }
            matrix.rightHandSide = vector;
        }
        while (lines.nextFields()) {
            line.warn("the text after the matrix is ignored");
        }
        lines.warnIfUnterminated();
        return matrix;
    }

    /** Passes the title, which may be blank, and the line counts. Tells whether those count right-hand sides. */
    private boolean skipToType() throws BadInputException {
        boolean afterCounts = false;
        boolean hasRightHandSides = false;
        for (int k = 0; k < 3; k++) {
            nextHeaderLine();
            if (afterCounts && startsWithType(line.rest(0))) {
                return hasRightHandSides;
            }
            afterCounts = line.isNumber(0);
            hasRightHandSides = afterCounts && line.count() > 4 && line.isNumber(4) && line.value(4) > 0;
        }
        throw line.error("expected a title, a line of line counts, and a line with the type and size of the matrix");
    }

    private void readFormats() throws BadInputException {
        nextHeaderLine();
        formatLine = line.number();
        String text = line.rest(0).replaceAll("\\s", "");
        int depth = 0;
        int start = 0;
        for (int k = 0; k < text.length(); k++) {
            depth += text.charAt(k) == '(' ? 1 : text.charAt(k) == ')' ? -1 : 0;
            if (depth == 0 && text.charAt(k) == ')') {
                formats.add(text.substring(start, k + 1));
                start = k + 1;
            }
        }
    }

    /** The arrays grow as numbers arrive, so that a false header allocates nothing. */
    private void readEntries(MatrixFile matrix, int count, boolean pattern) throws BadInputException {
        int columns = matrix.columns();
        FortranFields pointers = block(0, columns + 1, "column pointers");
        IntStream.Builder startList = IntStream.builder();
        int start = 1;
        for (int j = 0; j <= columns; j++) {
            start = pointers.nextWhole(j == columns ? count + 1 : start, j == 0 ? 1 : count + 1);
            startList.add(start - 1);
        }
        FortranFields indices = block(1, count, "row indices");
        IntStream.Builder rowList = IntStream.builder();
        for (int k = 0; k < count; k++) {
            rowList.add(indices.nextWhole(1, matrix.rows()) - 1);
        }
        int[] starts = startList.build().toArray();
        int[] rows = rowList.build().toArray();
        FortranFields values = pattern ? null : block(2, count, "values");
        for (int j = 0; j < columns; j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
                matrix.add(rows[k], j, values == null ? 1 : values.nextValue(), line.number());
            }
        }
    }

    private FortranFields block(int index, int count, String what) throws BadInputException {
        return new FortranFields(lines, index < formats.size() ? formats.get(index) : "", formatLine, count, what);
    }

    private void nextHeaderLine() throws BadInputException {
        if (!lines.nextFields()) {
            throw lines.truncated("all of its header");
        }
    }
}
