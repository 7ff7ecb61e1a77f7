package org.qpblu.io.qplib;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.qpblu.Problem;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.QuadraticTerms;
import org.qpblu.io.common.Rows;
import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Characters;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.io.text.Numbers;
import org.qpblu.io.text.SizeLimits;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * Reads the format of Furini and others, "QPLIB: a library of quadratic programming instances".
 *
 * <p>It has two dialects. In GALAHAD's, an entry v off the diagonal stands for v x[i] x[j]; in the library's own files
 * it stands for half of that. Only the remark after the number of entries tells them apart.
 */
public final class QplibReader {
    private static final Pattern START = Pattern.compile(
            "(?i)^\\h*[LDCQ][CBMIG][NBLDCQ](\\h.*)?\\R(\\h*([!%#].*)?\\R)*+\\h*(min|max)imi[sz]e", Pattern.MULTILINE);

    private static final int INTEGER = 1;
    private static final int BINARY = 2;

    private final Lines lines;
    private final Line line;
    private final Diagnostics diagnostics;
    private final QuadraticTerms quadratic;
    private String name = "";
    private int n;
    private int m;

    /** Whether the file is in the library's own dialect, and whether a remark has said which it is in. */
    private boolean own;

    private boolean dialectKnown;

    /** The values of a vector, and the line that gave each. */
    private static final class Vector {
        final double[] values;
        final int[] lines;

        Vector(int length) {
            values = new double[length];
            lines = new int[length];
        }
    }

    public QplibReader(Lines lines, QuadraticTerms quadratic) {
        this.lines = lines;
        this.quadratic = quadratic;
        line = lines.line();
        diagnostics = lines.diagnostics();
    }

    /** Tells whether the start of a file has a line with a problem type, and then one with a sense. */
    public static boolean recognizes(String head) {
        return (head.contains("imi") || head.contains("IMI"))
                && START.matcher(head).find();
    }

    /** Tells whether a line is a comment. */
    public static boolean isComment(Line line) {
        return line.first(0) == '!' || line.first(0) == '%' || line.first(0) == '#';
    }

    public Problem read() throws BadInputException {
        name = next("its name", 1).text(0);
        own = name.toUpperCase(Locale.ROOT).startsWith("QPLIB_");
        String type = next("its type", 1).text(0).toUpperCase(Locale.ROOT);
        if (!type.matches("[LDCQ][CBMIG][NBLDCQ]")) {
            throw line.error("expected a problem type of three letters, such as QCL, but found " + line.quoted(0));
        }
        String sense = next("its sense", 1).text(0).toLowerCase(Locale.ROOT);
        if (!sense.matches("(min|max)imi[sz]e")) {
            throw line.error("expected minimize or maximize, but found " + line.quoted(0));
        }
        boolean hasRows = "NB".indexOf(type.charAt(2)) < 0;
        // Defaults stand for any number of variables, which then each take a name and bounds.
        int most = SizeLimits.declaredDimension() / 4;
        n = count("variables", most);
        m = hasRows ? count("constraints", most) : 0;

        Entries hessian = new Entries(diagnostics);
        for (int k = type.charAt(0) == 'L' ? 0 : quadraticCount(); k > 0; k--) {
            int i = next("a quadratic term", 3).whole(0, "the variable", 1, n) - 1;
            int j = line.whole(1, "the variable", 1, n) - 1;
            hessian.add(Math.max(i, j), Math.min(i, j), entry(i, j, 2), line.number());
        }
        double[] linear = vector("linear coefficients", n, true).values;
        double offset = next("the constant of the objective", 1).finite(0);
        for (int k = "DCQ".indexOf(type.charAt(2)) < 0 ? 0 : quadraticCount(); k > 0; k--) {
            int row = next("a quadratic term", 4).whole(0, "the constraint", 1, m) - 1;
            int i = line.whole(1, "the variable", 1, n) - 1;
            int j = line.whole(2, "the variable", 1, n) - 1;
            quadratic.add(row, i, j, entry(i, j, 3) / (i == j ? 2 : 1), line.number());
        }
        Rows rows = new Rows(diagnostics);
        for (int k = hasRows ? count("linear terms", SizeLimits.ENTRIES) : 0; k > 0; k--) {
            int row = next("a linear term", 3).whole(0, "the constraint", 1, m) - 1;
            rows.entries.add(row, line.whole(1, "the variable", 1, n) - 1, line.finite(2), line.number());
        }
        return readRest(type.charAt(1), hasRows, rows)
                .name(name)
                .maximize(sense.startsWith("max"))
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.toMatrix(n, n)))
                .linear(linear)
                .offset(offset)
                .build();
    }

    /** Reads the bounds, the types, the starting values, which are not used, and the names. */
    private Problem.Builder readRest(char kind, boolean hasRows, Rows rows) throws BadInputException {
        double infinity = Math.min(next("the value of infinity", 1).value(0), Numbers.INFINITE_BOUND);
        if (infinity <= 0) {
            throw line.error("the value of infinity is " + line.quoted(0) + ", but must be positive");
        }
        Vector rowLower = hasRows ? bounds("left-hand sides", m, infinity) : new Vector(0);
        Vector rowUpper = hasRows ? bounds("right-hand sides", m, infinity) : new Vector(0);
        Vector lower = kind == 'B' ? constant(n, 0) : bounds("lower bounds", n, infinity);
        Vector upper = kind == 'B' ? constant(n, 1) : bounds("upper bounds", n, infinity);
        Vector types = kind == 'M' || kind == 'G' ? vector("types", n, true) : constant(n, "CIB".indexOf(kind));
        vector("starting values", n, false);
        if (hasRows) {
            vector("starting multipliers", m, false);
        }
        vector("starting multipliers", n, false);

        // The library's other files and its solutions count the objective as the first variable and constraint.
        int first = own ? 2 : 1;
        String[] names = new String[n];
        for (int j = 0; j < n; j++) {
            boolean binary = types.values[j] == BINARY || (lower.values[j] == 0 && upper.values[j] == 1);
            names[j] = (!own || types.values[j] == 0 ? "x" : binary ? "b" : "i") + (j + first);
        }
        readNames(names);
        Variables variables = variables(List.of(names), lower, upper, types);
        String[] rowNames = new String[m];
        Arrays.setAll(rowNames, i -> (own ? "e" : "c") + (i + first));
        if (hasRows || hasMore()) {
            readNames(rowNames);
        }
        lines.warnIfUnterminated();
        if (hasMore()) {
            line.warn("the text after the names is ignored");
        }
        while (lines.next()) {
            // Only for the checksum of a compressed file.
        }
        for (int i = 0; i < m; i++) {
            rows.add(rowNames[i], rowLower.values[i], rowUpper.values[i], rowUpper.lines[i]);
        }
        Problem.Builder problem = variables.toBuilder();
        rows.addTo(problem, variables);
        return problem;
    }

    private Variables variables(List<String> names, Vector lower, Vector upper, Vector types) throws BadInputException {
        Variables variables = new Variables(diagnostics, false);
        for (int j = 0; j < n; j++) {
            if (!variables.names().add(names.get(j))) {
                throw line.error("two variables are named " + Diagnostics.quote(names.get(j)));
            }
            variables.setLower(j, lower.values[j], lower.lines[j]);
            variables.setUpper(j, upper.values[j], upper.lines[j]);
            if (types.values[j] == INTEGER) {
                variables.markInteger(j, types.lines[j]);
            } else if (types.values[j] == BINARY) {
                variables.markBinary(j, types.lines[j]);
            } else if (types.values[j] != 0) {
                throw diagnostics.error(types.lines[j], "the type of a variable must be 0, 1 or 2");
            }
        }
        return variables;
    }

    private int quadraticCount() throws BadInputException {
        int count = count("quadratic terms", SizeLimits.ENTRIES);
        String remark = Characters.visible(line.rest(1)).toLowerCase(Locale.ROOT);
        if (remark.contains("quadraticterms") || remark.contains("nonzeros")) {
            own = !remark.contains("nonzeros");
            dialectKnown = true;
        }
        return count;
    }

    /** Returns the entry of the Hessian that a field gives. */
    private double entry(int i, int j, int field) throws BadInputException {
        if (i != j && !dialectKnown) {
            dialectKnown = true;
            line.warn("no remark gives the dialect, so an entry v off the diagonal is read as "
                    + (own ? "v x y / 2, as in QPLIB's files" : "v x y, as by GALAHAD")
                    + "; to choose, write \"# quadratic terms\" (QPLIB) or \"# nonzeros\" (GALAHAD) after the count");
        }
        return line.finite(field) / (own && i != j ? 2 : 1);
    }

    private Vector bounds(String what, int length, double infinity) throws BadInputException {
        Vector bounds = vector(what, length, false);
        for (int k = 0; k < length; k++) {
            bounds.values[k] *= Math.abs(bounds.values[k]) >= infinity ? Double.POSITIVE_INFINITY : 1;
        }
        return bounds;
    }

    /** Reads a default value, and the entries that differ from it. */
    private Vector vector(String what, int length, boolean finite) throws BadInputException {
        next("the default of the " + what, 1);
        Vector vector = constant(length, finite ? line.finite(0) : line.value(0));
        String item = "one of the " + what;
        for (int k = count(what, length); k > 0; k--) {
            int index = next(item, 2).whole(0, "the index", 1, length) - 1;
            vector.values[index] = finite ? line.finite(1) : line.value(1);
            vector.lines[index] = line.number();
        }
        return vector;
    }

    private Vector constant(int length, double value) {
        Vector vector = new Vector(length);
        Arrays.fill(vector.values, value);
        Arrays.fill(vector.lines, line.number());
        return vector;
    }

    private void readNames(String[] names) throws BadInputException {
        for (int k = count("names", names.length); k > 0; k--) {
            names[next("a name", 2).whole(0, "the index", 1, names.length) - 1] = line.text(1);
        }
    }

    private int count(String what, int most) throws BadInputException {
        return next("the number of " + what, 1).whole(0, "the number of " + what, 0, most);
    }

    /** Moves to the next record, which has these fields and then perhaps a remark. */
    private Line next(String what, int fields) throws BadInputException {
        if (!hasMore()) {
            throw lines.truncated(what);
        }
        lines.next();
        if (line.count() < fields) {
            throw line.error("expected " + what + " in " + fields + " fields, but found "
                    + Diagnostics.quote(line.rest(0)) + "; is a count above it wrong?");
        }
        return line;
    }

    private boolean hasMore() throws BadInputException {
        while (lines.nextFields()) {
            if (!isComment(line)) {
                lines.unread();
                return true;
            }
        }
        return false;
    }
}
