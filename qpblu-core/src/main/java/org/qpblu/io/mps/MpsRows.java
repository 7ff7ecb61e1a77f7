package org.qpblu.io.mps;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.Problem;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Names;
import org.qpblu.io.common.Rows;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.ReadPolicy;

/** The rows of an MPS file, the objective among them: the sections ROWS, RHS and RANGES. */
final class MpsRows {
    /** The type of an N row that stays in the problem. */
    private static final int UNBOUNDED = 'U';

    private final Diagnostics diagnostics;
    private final Names names;
    private final List<Integer> freeRows = new ArrayList<>();
    private final MpsSet rhsSet = new MpsSet("RHS");
    private final MpsSet rangeSet = new MpsSet("RANGES");

    private final Rows constraints;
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

        /** The lower bound for a side of -1, and the upper for 1. The right-hand side is one of them. */
        double bound(int side) {
            boolean descends = type == 'L' || (type == 'E' && range < 0);
            if (type != UNBOUNDED && (descends != (side < 0) || (type == 'E' && rangeLine == 0))) {
                return rhs;
            }
            return type == UNBOUNDED || rangeLine == 0 ? side * Double.POSITIVE_INFINITY : rhs + side * Math.abs(range);
        }
    }

    MpsRows(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        names = new Names(diagnostics);
        constraints = new Rows(diagnostics);
        freeEntries = new Entries(diagnostics);
    }

    Names names() {
        return names;
    }

    /** Returns the number, among all rows, of the row that a field names. */
    int find(Line line, int field) throws BadInputException {
        int i = names.find(line, field);
        if (i < 0) {
            throw line.error(undeclared(line, field));
        }
        return i;
    }

    /** Returns the number in A of a row, or -1 for an N row. */
    int numberInA(int row) {
        return rows.get(row).number;
    }

    /** Returns the row of the pair that starts at this field, or -1 if a lenient reading passes over the pair. */
    private int rowOfPair(Line line, int field) throws BadInputException {
        int i = names.find(line, field);
        if (i < 0) {
            if (!diagnostics.options().lenient()) {
                throw line.error(undeclared(line, field) + (line.isNumber(field + 1) ? ReadPolicy.LENIENT_HINT : ""));
            }
            line.value(field + 1);
            line.warn("row %s is not in ROWS; its value is ignored", line.text(field));
        }
        return i;
    }

    private String undeclared(Line line, int field) {
        return "row " + line.quoted(field) + " is not in ROWS" + names.suggestion(line.text(field));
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
        type = type == 'N' && keepsFreeRows ? UNBOUNDED : type;
        if (type == 'N') {
            freeRows.add(i);
        }
        rows.add(new Row(type, line.number(), type == 'N' ? -1 : i - freeRows.size()));
    }

    /** Looks at a comment line, which may say that the N rows after it are part of the problem. */
    void readComment(Line line) {
        keepsFreeRows |= !freeRows.isEmpty() && line.rest(0).equals(StandIns.FREE_ROWS);
    }

    /** Reads a pair of a row and a value from a record of COLUMNS. */
    void readEntry(Line line, int field, int column) throws BadInputException {
        int i = rowOfPair(line, field);
        if (i >= 0) {
            int number = numberInA(i);
            (number < 0 ? freeEntries : constraints.entries)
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
            int i = rowOfPair(line, k);
            if (i < 0) {
                continue;
            }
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
    void addTo(Problem.Builder problem, int objective, Variables variables) throws BadInputException {
        problem.offset(objective < 0 ? 0 : offset(rows.get(objective)));
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (row.type != 'N') {
                constraints.add(names.get(i), row.bound(-1), row.bound(1), Math.max(row.rhsLine, row.rangeLine));
            } else if (i != objective) {
                diagnostics.warn(row.line, "the N row %s is not the objective and is ignored", names.get(i));
            }
        }
        constraints.addTo(problem.linear(freeEntries.toVector(objective, variables.size())), variables);
    }

    private double offset(Row objective) throws BadInputException {
        if (Double.isInfinite(objective.rhs)) {
            throw diagnostics.error(objective.rhsLine, "the constant of the objective must be finite");
        }
        return objective.rhs == 0 ? 0 : -objective.rhs;
    }
}
