package org.qpblu.io.mps;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.ReadPolicy;

/** Reads the records of a BOUNDS section: a type, an optional set name, a column and, for most types, a value. */
final class MpsBounds {
    private final Variables variables;
    private final MpsSet set = new MpsSet("BOUNDS");
    private final boolean lenient;

    /** The columns that so far only a bound has named, each with that record. */
    private final Map<Integer, Line> onlyBounded = new LinkedHashMap<>();

    MpsBounds(Variables variables, boolean lenient) {
        this.variables = variables;
        this.lenient = lenient;
    }

    static boolean takesValue(Line line) {
        return !(line.is(0, "FR") || line.is(0, "MI") || line.is(0, "PL") || line.is(0, "BV"));
    }

    /** Returns the column that a quadratic section names. Pyomo and Clp leave out of COLUMNS what is only there. */
    int quadraticColumn(Line line, int field) throws BadInputException {
        int j = column(line, field);
        if (!onlyBounded.isEmpty()) {
            onlyBounded.remove(j);
        }
        return j;
    }

    private int column(Line line, int field) throws BadInputException {
        int known = variables.size();
        int j = variables.names().findOrAdd(line, line.start(field), line.end(field));
        if (j == known) {
            line.warn("column %s is not in COLUMNS; it is a new variable", line.text(field));
            onlyBounded.put(j, line.copy());
        }
        return j;
    }

    /** Refuses a variable that has nothing but bounds, since its name is probably mistyped. */
    void requireDeclared() throws BadInputException {
        if (!lenient && !onlyBounded.isEmpty()) {
            Map.Entry<Integer, Line> first = onlyBounded.entrySet().iterator().next();
            String name = variables.names().get(first.getKey());
            throw first.getValue()
                    .error("column " + Diagnostics.quote(name) + " is not in COLUMNS"
                            + variables.names().suggestion(name) + ReadPolicy.LENIENT_HINT);
        }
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
        String type = line.text(0).toUpperCase(Locale.ROOT);
        switch (type) {
            case "UP", "UI" -> variables.setUpper(j, value, at);
            case "LO", "LI" -> variables.setLower(j, value, at);
            case "MI" -> variables.setLower(j, Double.NEGATIVE_INFINITY, at);
            case "PL" -> variables.setUpper(j, Double.POSITIVE_INFINITY, at);
            case "BV" -> variables.markBinary(j, at);
            case "FX", "FR" -> {
                variables.setLower(j, valued ? value : Double.NEGATIVE_INFINITY, at);
                variables.setUpper(j, valued ? value : Double.POSITIVE_INFINITY, at);
            }
            case "SC", "SI" -> {
                variables.setUpper(j, value, at);
                variables.markSemiContinuous(j);
            }
            default ->
                throw line.error("the bound type " + line.quoted(0)
                        + " is none of LO, UP, FX, FR, MI, PL, BV, LI, UI, SC and SI");
        }
        if (type.equals("LI") || type.equals("UI") || type.equals("SI")) {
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
