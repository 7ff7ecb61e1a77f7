package org.qpblu.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qpblu.Problem;

/** The rows of an MPS file, the objective among them: the sections ROWS, RHS and RANGES. */
final class MpsRows {
    private final Diagnostics diagnostics;
    private final Names names = new Names();
    private final List<Row> rows = new ArrayList<>();
    private final MpsSet rhsSet = new MpsSet("RHS");
    private final MpsSet rangeSet = new MpsSet("RANGES");

    private final Entries entries;
    /** The entries of N rows, of which one is chosen as the objective at the end. */
    private final Entries freeEntries;
    /** The number of each row in A, or -1 for an N row. */
    private int[] numbers = new int[16];

    private int constraints;

    private static final class Row {
        final int type;
        final int line;
        double rhs;
        double range;
        int rhsLine;
        int rangeLine;

        Row(int type, int line) {
            this.type = type;
            this.line = line;
        }

        /** Tells whether the range reaches down from the right-hand side. */
        boolean descends() {
            return type == 'L' || (type == 'E' && range < 0);
        }

        double lower() {
            if (rangeLine == 0) {
                return type == 'L' ? Double.NEGATIVE_INFINITY : rhs;
            }
            return descends() ? rhs - Math.abs(range) : rhs;
        }

        double upper() {
            if (rangeLine == 0) {
                return type == 'G' ? Double.POSITIVE_INFINITY : rhs;
            }
            return descends() ? rhs : rhs + Math.abs(range);
        }
    }

    MpsRows(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        entries = new Entries(diagnostics);
        freeEntries = new Entries(diagnostics);
    }

    Names names() {
        return names;
    }

    /** Returns the number, among all rows, of the row that a field names. */
    int find(Line line, int field) throws FileFormatException {
        int i = names.find(line, field);
        if (i < 0) {
            throw line.error("row " + line.quoted(field) + " is not in ROWS" + names.suggestion(line.text(field)));
        }
        return i;
    }

    void declare(Line line) throws FileFormatException {
        int type = line.first(0) & ~' ';
        if (line.count() != 2 || line.length(0) != 1 || "NLGE".indexOf(type) < 0) {
            throw line.error(
                    "a ROWS line has a type (N, L, G or E) and a name, but this is " + Diagnostics.quote(line.rest(0)));
        }
        int earlier = names.find(line, 1);
        if (earlier >= 0) {
            throw line.error("row " + line.quoted(1) + " is already declared on line " + rows.get(earlier).line);
        }
        int i = names.add(line, line.start(1), line.end(1));
        if (i == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * i);
        }
        numbers[i] = type == 'N' ? -1 : constraints++;
        rows.add(new Row(type, line.number()));
    }

    /** Reads a pair of a row and a value from a record of COLUMNS. */
    void readEntry(Line line, int field, int column) throws FileFormatException {
        int i = find(line, field);
        boolean free = numbers[i] < 0;
        (free ? freeEntries : entries).add(free ? i : numbers[i], column, line.finite(field + 1), line.number());
    }

    /** Reads a record of RHS or RANGES: an optional set name, then pairs of a row and a value. */
    void readValues(Line line, boolean ranges) throws FileFormatException {
        if (line.count() < 2) {
            throw line.error("expected a row and a value, but found only " + line.quoted(0));
        }
        int first = line.count() % 2;
        if (!line.isNumber(line.count() - 1) && names.find(line, line.count() - 1) >= 0) {
            throw line.error("row " + line.quoted(line.count() - 1) + " has no value");
        }
        if (!(ranges ? rangeSet : rhsSet).accepts(line, first - 1)) {
            return;
        }
        for (int k = first; k < line.count(); k += 2) {
            Row row = rows.get(find(line, k));
            if ((ranges ? row.rangeLine : row.rhsLine) != 0) {
                line.warn("the right-hand side or range of row %s is given again; the last is used", line.text(k));
            }
            if (!ranges) {
                row.rhs = line.value(k + 1);
                row.rhsLine = line.number();
            } else if (row.type == 'N') {
                line.warn("the range of the N row %s is ignored", line.text(k));
            } else {
                row.range = line.value(k + 1);
                row.rangeLine = line.number();
            }
        }
    }

    /** Returns the N row with the given name or, without a name, the first one; -1 if there is none. */
    int objective(String name) {
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).type == 'N' && (name.isEmpty() || name.equals(names.get(i)))) {
                return i;
            }
        }
        return -1;
    }

    /** Gives the linear part of the objective and the constraints to the problem. */
    void addTo(Problem.Builder problem, int objective, int variables) throws FileFormatException {
        double[] lower = new double[constraints];
        double[] upper = new double[constraints];
        List<String> kept = new ArrayList<>(constraints);
        for (int i = 0; i < rows.size(); i++) {
            if (i == objective) {
                problem.offset(offset(rows.get(i)));
            } else if (numbers[i] < 0) {
                diagnostics.warn(rows.get(i).line, "the N row %s is not the objective and is ignored", names.get(i));
            } else {
                copyBounds(i, lower, upper);
                kept.add(names.get(i));
            }
        }
        problem.linear(freeEntries.toVector(objective, variables))
                .rows(entries.toMatrix(constraints, variables), lower, upper)
                .rowNames(kept);
    }

    private void copyBounds(int i, double[] lower, double[] upper) throws FileFormatException {
        Row row = rows.get(i);
        if (!Numbers.isInterval(row.lower(), row.upper())) {
            throw diagnostics.error(
                    Math.max(row.rhsLine, row.rangeLine),
                    Numbers.whyNoInterval("row " + names.quoted(i), row.lower(), row.upper()));
        }
        lower[numbers[i]] = row.lower();
        upper[numbers[i]] = row.upper();
    }

    private double offset(Row objective) throws FileFormatException {
        if (Double.isInfinite(objective.rhs)) {
            throw diagnostics.error(objective.rhsLine, "the constant of the objective must be finite");
        }
        return objective.rhs == 0 ? 0 : -objective.rhs;
    }
}
