package org.qpblu.io.mps;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.io.common.Lookalikes;
import org.qpblu.io.common.QuadraticTerms;
import org.qpblu.io.common.Variables;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;
import org.qpblu.matrix.SymmetricMatrix;

/** Reads fixed and free MPS, with its quadratic extensions, in one pass. */
public final class MpsReader {
    private final Lines lines;
    private final Diagnostics diagnostics;
    private final MpsRows rows;
    private final Variables variables;
    private final MpsBounds bounds;
    private final MpsSense sense;
    private final MpsQuadratics quadratics;
    private final FixedColumns fixedColumns = new FixedColumns();
    private final Set<MpsSection> seen = EnumSet.noneOf(MpsSection.class);
    /** Records that came before the names that they use were declared. */
    private final Map<MpsSection, List<Line>> deferred = new EnumMap<>(MpsSection.class);

    private MpsSection section = MpsSection.NAME;
    private boolean deferring;
    private String name = "";
    private String objectiveName = "";
    private int objectiveNameLine;
    private boolean betweenIntegerMarkers;
    /** The column of the last record of COLUMNS, or -1. */
    private int column = -1;

    public MpsReader(Lines lines, MpsSense sense, QuadraticTerms terms) {
        this.lines = lines;
        this.sense = sense;
        diagnostics = lines.diagnostics();
        rows = new MpsRows(diagnostics);
        variables = new Variables(diagnostics, true);
        bounds = new MpsBounds(variables, diagnostics.options().lenient());
        quadratics = new MpsQuadratics(diagnostics, rows, bounds, terms);
    }

    public Problem read() throws BadInputException {
        do {
            readToEndata();
        } while (continuesAfterEndata());
        return finish();
    }

    /** A star in column 1 starts a comment line. Elsewhere it may start a name, so it must stand alone. */
    public static boolean isComment(Line line) {
        return startsComment(line, 0) && (line.length(0) == 1 || (line.first(0) == '*' && !isIndented(line)));
    }

    private static boolean isIndented(Line line) {
        return line.start(0) > line.start();
    }

    private static boolean startsComment(Line line, int field) {
        byte first = line.first(field);
        return first == '$' || first == '*' || first == '#';
    }

    private void readToEndata() throws BadInputException {
        Line line = lines.line();
        while (lines.nextFields()) {
            if (isComment(line)) {
                sense.readComment(line);
                rows.readComment(line);
                continue;
            }
            MpsSection heading = heading(line);
            if (heading == MpsSection.ENDATA) {
                return;
            } else if (!lines.isTerminated()) {
                break;
            } else if (heading != null) {
                enter(heading, line);
            } else if (deferring) {
                deferred.computeIfAbsent(section, unused -> new ArrayList<>()).add(line.copy());
            } else {
                readRecord(line);
            }
        }
        throw lines.truncated("ENDATA");
    }

    /** Returns the section that the line opens. Rows, columns and sets may have the names of sections. */
    private @Nullable MpsSection heading(Line line) {
        boolean alone =
                line.count() == 1 || (startsComment(line, 1) && rows.names().find(line, 1) < 0);
        if (isIndented(line) && !alone && section.compareTo(MpsSection.ROWS) >= 0) {
            return null;
        }
        MpsSection heading = MpsSection.named(line);
        boolean unindentedRecord = section.refersToNames()
                && line.count() > 2
                && (rows.names().find(line, 1) >= 0 || variables.names().find(line, 1) >= 0)
                && line.isNumber(2);
        return unindentedRecord ? null : heading;
    }

    private void enter(MpsSection heading, Line line) throws BadInputException {
        if (!heading.unsupported.isEmpty()) {
            throw line.error(heading.unsupported + " (" + heading + ") are not supported");
        }
        section = heading;
        boolean hasRows = seen.contains(MpsSection.ROWS);
        boolean hasColumns = seen.contains(MpsSection.COLUMNS) && !deferred.containsKey(MpsSection.COLUMNS);
        deferring = heading.refersToNames() && !(heading.compareTo(MpsSection.BOUNDS) < 0 ? hasRows : hasColumns);
        seen.add(heading);
        boolean named =
                line.count() > 1 && (!startsComment(line, 1) || rows.names().find(line, 1) >= 0);
        if (heading.isQuadratic()) {
            quadratics.enter(heading, line, named, deferring);
        } else if (heading == MpsSection.NAME) {
            dropComment(line, 2);
            name = line.rest(1);
        } else if (named && heading.compareTo(MpsSection.ROWS) < 0) {
            readObjectiveChoice(line, 1);
        } else if (named) {
            line.warn("the text %s after the heading is ignored", line.rest(1));
        }
    }

    private void readRecord(Line line) throws BadInputException {
        if (section.compareTo(MpsSection.ROWS) < 0) {
            readObjectiveChoice(line, 0);
            return;
        }
        if (line.count() == 1 && !isIndented(line)) {
            throw unknownSection(line);
        }
        dropComment(line, section == MpsSection.COLUMNS ? 3 : 2);
        fixedColumns.joinNames(line, section);
        if (line.count() > 6 && section != MpsSection.BOUNDS) {
            line.warn("the line has more than two pairs, which is all that MPS allows; the rest is ignored");
            line.keep(4 + line.count() % 2);
        }
        switch (section) {
            case ROWS -> rows.declare(line);
            case COLUMNS -> readColumn(line);
            case RHS -> rows.readValues(line, false);
            case RANGES -> rows.readValues(line, true);
            case BOUNDS -> bounds.read(line);
            default -> quadratics.read(line, section);
        }
    }

    private static BadInputException unknownSection(Line line) {
        return line.error(line.quoted(0) + " is not a section of an MPS file");
    }

    /** Cuts off a trailing comment, which starts like one and is no known name. */
    private void dropComment(Line line, int firstField) {
        for (int k = firstField; k < line.count(); k++) {
            if (startsComment(line, k)
                    && rows.names().find(line, k) < 0
                    && variables.names().find(line, k) < 0) {
                line.keep(k);
            }
        }
    }

    private void readObjectiveChoice(Line line, int field) throws BadInputException {
        dropComment(line, field + 1);
        if (section == MpsSection.NAME) {
            throw unknownSection(line);
        } else if (section == MpsSection.OBJNAME) {
            objectiveName = line.rest(field);
            objectiveNameLine = line.number();
        } else {
            sense.read(line, field);
        }
    }

    private void readColumn(Line line) throws BadInputException {
        int count = line.count();
        if (count > 2
                && ((line.is(count - 2, "'MARKER'") && !line.isNumber(count - 1))
                        || (line.is(1, "MARKER") && !line.isNumber(2)))) {
            readMarker(line, count - 1);
            return;
        }
        int first = count % 2;
        if (count < 2 || (first == 0 && (column < 0 || !fixedColumns.lacksFirstName(line)))) {
            throw line.error("a COLUMNS line has a column and then pairs of a row and a value, but this is "
                    + Diagnostics.quote(line.rest(0)));
        }
        if (first == 1) {
            column = variables.names().findOrAdd(line, line.start(0), line.end(0));
        }
        if (betweenIntegerMarkers) {
            variables.markInteger(column, line.number());
        }
        for (int k = first; k < count; k += 2) {
            rows.readEntry(line, k, column);
        }
    }

    private void readMarker(Line line, int field) throws BadInputException {
        if (line.is(field, "'SOSORG'")) {
            throw line.error("special ordered sets (SOS) are not supported");
        }
        betweenIntegerMarkers = line.is(field, "'INTORG'") || line.is(field, "INTORG");
        if (!betweenIntegerMarkers && !line.is(field, "'INTEND'") && !line.is(field, "INTEND")) {
            throw line.error("the marker " + line.quoted(field) + " is neither 'INTORG' nor 'INTEND'");
        }
    }

    /** Some writers append the quadratic part as a file of its own. Anything else is read only for its checksum. */
    private boolean continuesAfterEndata() throws BadInputException {
        Line line = lines.line();
        int firstLine = 0;
        boolean open = true;
        while (lines.nextFields()) {
            if (open && !isComment(line)) {
                MpsSection heading = MpsSection.named(line);
                if (heading != null && heading.isQuadratic()) {
                    line.warn("a quadratic section follows ENDATA; it is read as part of the problem");
                    enter(heading, line);
                    return true;
                }
                firstLine = firstLine == 0 ? line.number() : firstLine;
                open = heading == MpsSection.NAME;
            }
        }
        if (firstLine > 0) {
            diagnostics.warn(firstLine, "the text after ENDATA is ignored");
        }
        return false;
    }

    private Problem finish() throws BadInputException {
        if (!seen.contains(MpsSection.ROWS) || !seen.contains(MpsSection.COLUMNS)) {
            throw lines.line().error("an MPS file needs the sections ROWS and COLUMNS");
        }
        quadratics.leave();
        for (Map.Entry<MpsSection, List<Line>> records : deferred.entrySet()) {
            section = records.getKey();
            for (Line line : records.getValue()) {
                line.split();
                readRecord(line);
            }
        }
        int objective = rows.objective(objectiveName);
        if (objective < 0 && !objectiveName.isEmpty()) {
            throw diagnostics.error(
                    objectiveNameLine, "OBJNAME is " + Diagnostics.quote(objectiveName) + ", which is not an N row");
        }
        bounds.requireDeclared();
        SymmetricMatrix hessian = quadratics.hessian(objective, variables.size());
        Lookalikes.checkMps(variables.names(), rows.names(), diagnostics);
        Problem.Builder problem = variables.toBuilder().name(name).maximize(sense.isMaximization(diagnostics));
        rows.addTo(problem, objective, variables);
        return problem.hessian(hessian).build();
    }
}
