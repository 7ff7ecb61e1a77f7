package org.qpblu.io.mps;

import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Line;

/** Reads the records of a BOUNDS section: a type, an optional set name, a column and, for most types, a value. */
final class MpsBounds {
    private final Variables variables;
    private final MpsSet set = new MpsSet("BOUNDS");
    private final boolean lenient;

    MpsBounds(Variables variables, boolean lenient) {
        this.variables = variables;
        this.lenient = lenient;
    }

    static boolean takesValue(Line line) {
        return !(line.is(0, "FR") || line.is(0, "MI") || line.is(0, "PL") || line.is(0, "BV"));
    }

    /** Returns the number of the column that a field names. */
    int column(Line line, int field) throws BadInputException {
        int j = variables.names().find(line, field);
        if (j < 0 && lenient) {
            line.warn("column %s is not in COLUMNS; it is a new variable", line.text(field));
            return variables.names().findOrAdd(line, line.start(field), line.end(field));
        }
        if (j < 0) {
            throw line.error("column " + line.quoted(field) + " is not in COLUMNS"
                    + variables.names().suggestion(line.text(field)));
        }
        return j;
    }

    void read(Line line) throws BadInputException {
        boolean valued = takesValue(line);
        int field = columnField(line, valued);
        if (!set.accepts(line, field == 2 ? 1 : -1)) {
            return;
        }
        int j = column(line, field);
        double value = field + 1 < line.count() ? line.value(field + 1) : 0;
        int at = line.number();
        if (line.is(0, "UP") || line.is(0, "UI")) {
            variables.setUpper(j, value, at);
        } else if (line.is(0, "LO") || line.is(0, "LI")) {
            variables.setLower(j, value, at);
        } else if (line.is(0, "FX")) {
            variables.setLower(j, value, at);
            variables.setUpper(j, value, at);
        } else if (line.is(0, "BV")) {
            variables.markBinary(j, at);
        } else if (line.is(0, "SC") || line.is(0, "SI")) {
            if (!lenient) {
                throw line.error(Variables.SEMI_CONTINUOUS + line.quoted(field));
            }
            variables.setUpper(j, value, at);
            variables.markSemiContinuous(j, at);
        } else if (valued) {
            throw line.error("the bound type " + line.quoted(0) + " is none of LO, UP, FX, FR, MI, PL, BV, LI and UI");
        } else {
            if (!line.is(0, "PL")) {
                variables.setLower(j, Double.NEGATIVE_INFINITY, at);
            }
            if (!line.is(0, "MI")) {
                variables.setUpper(j, Double.POSITIVE_INFINITY, at);
            }
        }
        if (line.is(0, "LI") || line.is(0, "UI") || line.is(0, "SI")) {
            variables.markInteger(j, at);
        }
    }

    private int columnField(Line line, boolean valued) throws BadInputException {
        int count = line.count();
        boolean endsInValue = count == 3 && line.isNumber(2);
        if (count < 2 || count > 4 || (valued && count < 4 && !endsInValue)) {
            throw line.error("a BOUNDS line has a type, a set name, a column and, for LO, UP and FX, a value");
        }
        // A type that needs no value may still have one, which leaves three fields open to two readings.
        boolean unnamed =
                count == 2 || (endsInValue && (valued || variables.names().find(line, 2) < 0));
        return unnamed ? 1 : 2;
    }
}
