package org.qpblu.io.mps;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.Problem;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Names;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Numbers;

/** The rows of an MPS file, the objective among them: the sections ROWS, RHS and RANGES. */
final class MpsRows {
    /** The type of an N row that stays in the problem. */
    private static final int UNBOUNDED = 'U';

    private final Diagnostics diagnostics;
    private final Names names;
    private final List<Integer> freeRows = new ArrayList<>();
    private final MpsSet rhsSet = new MpsSet("RHS");
    private final MpsSet rangeSet = new MpsSet("RANGES");

    private final Entries entries;
    /** The entries of N rows, of which one is chosen as the objective at the end. */
    private final Entries freeEntries;

    private final List<Row> rows = new ArrayList<>();
    private boolean keepsFreeRows;

    private static final class Row {
        final int type;
        final int line;
        /** The number of the row in A, or -1 for an N row. */
        final int number;

        double rhs;
        double range;
        int rhsLine;
        int rangeLine;

        Row(int type, int line, int number) {
            this.number = number;
            this.type = type;
            this.line = line;
        }

        /** Tells whether the range reaches down from the right-hand side. */
        boolean descends() {
            return type == 'L' || (type == 'E' && range < 0);
        }

        double lower() {
            if (type == UNBOUNDED) {
                return Double.NEGATIVE_INFINITY;
            }
            if (rangeLine == 0) {
                return type == 'L' ? Double.NEGATIVE_INFINITY : rhs;
            }
            return descends() ? rhs - Math.abs(range) : rhs;
        }

        double upper() {
            if (type == UNBOUNDED) {
                return Double.POSITIVE_INFINITY;
            }
            if (rangeLine == 0) {
                return type == 'G' ? Double.POSITIVE_INFINITY : rhs;
            }
            return descends() ? rhs : rhs + Math.abs(range);
        }
    }

    MpsRows(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        names = new Names(diagnostics);
        entries = new Entries(diagnostics);
        freeEntries = new Entries(diagnostics);
    }

    Names names() {
        return names;
    }

    /** Returns the number, among all rows, of the row that a field names. */
    int find(Line line, int field) throws BadInputException {
        int i = names.find(line, field);
        if (i < 0) {
            throw line.error("row " + line.quoted(field) + " is not in ROWS" + names.suggestion(line.text(field)));
        }
        return i;
    }

    /** Tells whether a lenient reading passes over the pair that starts at this field. */
    private boolean ignores(Line line, int field) throws BadInputException {
        if (!diagnostics.options().lenient() || names.find(line, field) >= 0) {
            return false;
        }
        line.value(field + 1);
        line.warn("row %s is not in ROWS; its value is ignored", line.text(field));
        return true;
    }

    /** Reads a record of ROWS. */
    void declare(Line line) throws BadInputException {
        int type = line.first(0) & ~' ';
        if (line.count() != 2 || line.length(0) != 1 || "NLGE".indexOf(type) < 0) {
            throw line.error(
                    "a ROWS line has a type (N, L, G or E) and a name, but this is " + Diagnostics.quote(line.rest(0)));
        }
        int i = names.findOrAdd(line, line.start(1), line.end(1));
        if (i < rows.size()) {
            throw line.error("row " + line.quoted(1) + " is already declared on line " + rows.get(i).line);
        }
        add(type, line.number());
    }

    /** Looks at a comment line, which may say that the N rows after it are part of the problem. */
    void readComment(Line line) {
        keepsFreeRows |= !freeRows.isEmpty() && line.rest(0).equals(StandIns.FREE_ROWS);
    }

    /** Adds the row whose name was added last. */
    private void add(int letter, int line) {
        int type = letter == 'N' && keepsFreeRows ? UNBOUNDED : letter;
        if (type == 'N') {
            freeRows.add(rows.size());
        }
        rows.add(new Row(type, line, type == 'N' ? -1 : rows.size() - freeRows.size()));
    }

    /** Reads a pair of a row and a value from a record of COLUMNS. */
    void readEntry(Line line, int field, int column) throws BadInputException {
        if (!ignores(line, field)) {
            int i = find(line, field);
            int number = rows.get(i).number;
            (number < 0 ? freeEntries : entries)
                    .add(number < 0 ? i : number, column, line.finite(field + 1), line.number());
        }
    }

    /** Reads a record of RHS or RANGES: an optional set name, then pairs of a row and a value. */
    void readValues(Line line, boolean ranges) throws BadInputException {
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
            if (ignores(line, k)) {
                continue;
            }
            int i = find(line, k);
            Row row = rows.get(i);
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
        for (int i : freeRows) {
            if (name.isEmpty() || name.equals(names.get(i))) {
                return i;
            }
        }
        return -1;
    }

    /** Gives the linear part of the objective and the constraints to the problem. */
    void addTo(Problem.Builder problem, int objective, int variables) throws BadInputException {
        for (int i : freeRows) {
            if (i == objective) {
                problem.offset(offset(rows.get(i)));
            } else {
                diagnostics.warn(rows.get(i).line, "the N row %s is not the objective and is ignored", names.get(i));
            }
        }
        int constraints = rows.size() - freeRows.size();
        double[] lower = new double[constraints];
        double[] upper = new double[constraints];
        List<String> kept = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (row.number >= 0) {
                kept.add(names.get(i));
                lower[row.number] = row.lower();
                upper[row.number] = row.upper();
                if (!Numbers.isInterval(row.lower(), row.upper())) {
                    throw diagnostics.error(
                            Math.max(row.rhsLine, row.rangeLine),
                            Numbers.whyNoInterval("row " + names.quoted(i), row.lower(), row.upper()));
                }
            }
        }
        problem.linear(freeEntries.toVector(objective, variables))
                .rows(entries.toMatrix(constraints, variables), lower, upper)
                .rowNames(kept);
    }

    private double offset(Row objective) throws BadInputException {
        if (Double.isInfinite(objective.rhs)) {
            throw diagnostics.error(objective.rhsLine, "the constant of the objective must be finite");
        }
        return objective.rhs == 0 ? 0 : -objective.rhs;
    }
}
