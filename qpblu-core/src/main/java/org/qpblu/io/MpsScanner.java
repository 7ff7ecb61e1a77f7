package org.qpblu.io;

/**
 * Reads the plain records of an MPS file straight from the buffer, and leaves every other line to {@link MpsReader}. A
 * record is plain if it is indented, has only the usual fields, and gives no cause for a warning or an error.
 *
 * <p>A process usually reads one file, so most of the time goes to compiling. Hence the methods are few, flat and free
 * of rare branches, whose first use would have them compiled again.
 */
final class MpsScanner {
    /** Room for the five fields of the longest record. It is a power of two, so that further fields wrap around. */
    private static final int FIELDS = 8;

    private static final int ANY = Integer.MAX_VALUE;

    /** The first column and the end of each field, counted from 0: with a type, without one, and in free MPS. */
    private static final int[] TYPED_LAYOUT = FixedColumns.spans(0, FIELDS);

    private static final int[] UNTYPED_LAYOUT = FixedColumns.spans(1, FIELDS);
    private static final int[] FREE_LAYOUT = {1, ANY, 1, ANY, 1, ANY, 1, ANY, 1, ANY, 1, ANY, 1, ANY, 1, ANY};

    private static final long UP = 'U' << 8 | 'P';
    private static final long LO = 'L' << 8 | 'O';
    private static final long FX = 'F' << 8 | 'X';
    private static final long FR = 'F' << 8 | 'R';

    private final Lines lines;
    private final MpsRows rows;
    private final Names rowNames;
    private final Variables variables;
    private final Names columnNames;
    private final MpsSet boundSet;
    private final int[] starts = new int[FIELDS];
    private final int[] ends = new int[FIELDS];
    private final long[] keys = new long[FIELDS];

    private byte[] text = {};
    private int[] layout = FREE_LAYOUT;
    /** Where the line after the one that was split begins. */
    private int next;
    /** The column of the last record of COLUMNS, or -1. */
    int column = -1;

    MpsScanner(Lines lines, MpsRows rows, Variables variables, MpsSet boundSet) {
        this.lines = lines;
        this.rows = rows;
        this.variables = variables;
        this.boundSet = boundSet;
        rowNames = rows.names();
        columnNames = variables.names();
    }

    /**
     * Consumes the plain records that come next.
     *
     * @param aligned whether the file has kept to the fixed columns so far; a plain record then does too
     * @param hessian takes the entries of a quadratic section
     */
    void read(MpsSection section, boolean aligned, Entries hessian) throws FileFormatException {
        boolean typed = section == MpsSection.ROWS || section == MpsSection.BOUNDS;
        layout = !aligned ? FREE_LAYOUT : typed ? TYPED_LAYOUT : UNTYPED_LAYOUT;
        boolean plain = true;
        while (plain) {
            int end = lines.wholeLinesEnd();
            text = lines.buffer();
            int position = lines.position();
            int line = lines.number();
            plain = position < end;
            // The choice stays in this loop: as a method it would be compiled first, whole, and hold up the others.
            while (plain && position < end) {
                int count = split(position);
                if (section == MpsSection.COLUMNS) {
                    plain = (count == 3 || count == 5) && readColumn(count, line + 1);
                } else if (section == MpsSection.ROWS) {
                    plain = count == 2 && readRow(line + 1);
                } else if (section == MpsSection.BOUNDS) {
                    plain = (count == 3 || count == 4) && readBound(count, line + 1);
                } else if (section == MpsSection.RHS) {
                    plain = (count == 3 || count == 5) && readRhs(count, line + 1);
                } else {
                    plain = section.isQuadratic() && count == 3 && readQuadratic(hessian, line + 1);
                }
                if (plain) {
                    position = next;
                    line++;
                }
            }
            lines.skipTo(position, line);
        }
    }

    /** Finds the fields of a line and their keys. Returns their number, or a negative one if the line is not plain. */
    private int split(int from) {
        byte[] bytes = text;
        int[] spans = layout;
        int count = 0;
        // Negative once a field lies outside its span.
        int misfit = 0;
        int k = from;
        int b = bytes[k] & 0xff;
        while (true) {
            while (b == ' ' || b == '\t') {
                b = bytes[++k] & 0xff;
            }
            if (b <= ' ') {
                break;
            }
            int field = count++ & (FIELDS - 1);
            int start = k;
            long packed = 0;
            do {
                packed = packed << 8 | b;
                b = bytes[++k] & 0xff;
            } while (b > ' ');
            starts[field] = start;
            ends[field] = k;
            keys[field] = packed;
            misfit |= (start - from - spans[2 * field]) | (spans[2 * field + 1] - (k - from));
        }
        k += b == '\r' ? 1 : 0;
        next = k + 1;
        misfit |= -((bytes[k] & 0xff) ^ '\n');
        // The marks that start a comment come before the digits.
        misfit |= (bytes[starts[0]] & 0xff) - '0';
        return count | misfit >> 31;
    }

    private boolean readRow(int line) throws FileFormatException {
        long key = key(rowNames, 1);
        boolean plain = ends[0] - starts[0] == 1
                && MpsRows.isType((int) keys[0])
                && rowNames.find(key, text, starts[1], ends[1]) < 0;
        if (plain) {
            rowNames.add(key, text, starts[1], ends[1], line);
            rows.add((int) keys[0], line);
        }
        return plain;
    }

    private boolean readColumn(int count, int line) throws FileFormatException {
        int row = find(rowNames, 1);
        double value = Numbers.parse(text, starts[2], ends[2]);
        int secondRow = count == 5 ? find(rowNames, 3) : 0;
        double secondValue = count == 5 ? Numbers.parse(text, starts[4], ends[4]) : 0;
        if ((row | secondRow) < 0 || !Double.isFinite(value + secondValue)) {
            return false;
        }
        long key = key(columnNames, 0);
        if (column < 0 || !columnNames.isAt(column, key, text, starts[0], ends[0])) {
            column = columnNames.findOrAdd(key, text, starts[0], ends[0], line);
        }
        rows.addEntry(row, column, value, line);
        if (count == 5) {
            rows.addEntry(secondRow, column, secondValue, line);
        }
        return true;
    }

    private boolean readRhs(int count, int line) {
        int row = find(rowNames, 1);
        double value = Numbers.parse(text, starts[2], ends[2]);
        int secondRow = count == 5 ? find(rowNames, 3) : row;
        double secondValue = count == 5 ? Numbers.parse(text, starts[4], ends[4]) : value;
        boolean plain = (row | secondRow) >= 0
                && !Double.isNaN(value + secondValue)
                && (count == 3 || row != secondRow)
                && rows.rhsSet().continues(text, starts[0], ends[0])
                && !rows.hasRhs(row)
                && !rows.hasRhs(secondRow);
        if (plain) {
            rows.setRhs(row, value, line);
            rows.setRhs(secondRow, secondValue, line);
        }
        return plain;
    }

    private boolean readBound(int count, int line) {
        long type = ends[0] - starts[0] == 2 ? keys[0] : 0;
        int j = find(columnNames, 2);
        double value = count == 4 ? Numbers.parse(text, starts[3], ends[3]) : Double.POSITIVE_INFINITY;
        boolean known = count == 4 ? type == UP || type == LO || type == FX : type == FR;
        if (!known || j < 0 || Double.isNaN(value) || !boundSet.continues(text, starts[1], ends[1])) {
            return false;
        }
        if (type != UP) {
            variables.setLower(j, type == FR ? Double.NEGATIVE_INFINITY : value, line);
        }
        if (type != LO) {
            variables.setUpper(j, value, line);
        }
        return true;
    }

    private boolean readQuadratic(Entries hessian, int line) throws FileFormatException {
        int j = find(columnNames, 0);
        int i = find(columnNames, 1);
        double value = Numbers.parse(text, starts[2], ends[2]);
        boolean plain = (i | j) >= 0 && Double.isFinite(value);
        if (plain) {
            hessian.add(i, j, value, line);
        }
        return plain;
    }

    private int find(Names names, int field) {
        return names.find(key(names, field), text, starts[field], ends[field]);
    }

    private long key(Names names, int field) {
        return ends[field] - starts[field] <= Long.BYTES ? keys[field] : names.key(text, starts[field], ends[field]);
    }
}
