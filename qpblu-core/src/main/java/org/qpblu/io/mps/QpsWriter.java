package org.qpblu.io.mps;

import java.io.IOException;
import java.io.Writer;
import java.util.function.Consumer;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.io.common.Domains;
import org.qpblu.io.common.LegalNames;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.text.Numbers;
import org.qpblu.matrix.SparseMatrix;

/** Writes free QPS, whose fields start in the columns of fixed MPS when the names are short enough. */
public final class QpsWriter {
    private static final String PADDING = "        ";

    private final Problem problem;
    private final Writer out;
    private final LegalNames names;
    private final Domain[] domains;
    private final String boundSet;
    private final boolean constantIsColumn;
    /** The heading that the next record brings with it, so that an optional section is never empty. */
    private String pending = "";

    /** A row as MPS states it. A range of 0 is none. */
    private record Row(String type, double rhs, double range) {
        /** GLPK takes -1e30 for a finite bound and loses all its digits, but it reads only linear problems. */
        static Row free(boolean linear) {
            return linear ? new Row("N", 0, 0) : new Row("G", -Numbers.WRITTEN_INFINITY, 0);
        }

        static Row of(double lower, double upper) {
            if (lower == upper) {
                return new Row("E", lower, 0);
            } else if (upper == Double.POSITIVE_INFINITY) {
                return new Row("G", lower, 0);
            } else if (lower == Double.NEGATIVE_INFINITY) {
                return new Row("L", upper, 0);
            }
            double width = upper - lower;
            for (double range : new double[] {width, Math.nextUp(width), Math.nextDown(width)}) {
                if (Numbers.isSame(lower + range, upper)) {
                    return new Row("G", lower, range);
                } else if (Numbers.isSame(upper - range, lower)) {
                    return new Row("L", upper, range);
                }
            }
            // The larger bound takes the rounding error, which is then at most its last bit.
            return Math.abs(lower) < Math.abs(upper) ? new Row("G", lower, width) : new Row("L", upper, width);
        }
    }

    public QpsWriter(Problem problem, Consumer<String> warnings, Writer out) {
        this.problem = problem;
        this.out = out;
        names = LegalNames.of(problem, MpsNames::column, MpsNames::row, warnings);
        domains = Domains.toWrite(problem);
        boundSet = MpsNames.forSet(names, "BND");
        constantIsColumn = StandIns.needsConstant(problem);
    }

    public void write() throws IOException {
        String title = LegalNames.forTitle(problem.name());
        // To Clp, IEEE after the first word announces numbers in binary.
        title = title.contains("IEEE") ? title.replace(' ', '_') : title;
        out.write(("NAME          " + title).stripTrailing() + "\n");
        if (problem.isMaximization()) {
            // Clp cannot take the sense from a file. It refuses this form, but would minimize with MAX on the next
            // line.
            out.write("OBJSENSE      MAX\n");
        }
        out.write("ROWS\n N  " + names.objective() + "\n");
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        Row[] stated = new Row[problem.rows()];
        String notice = StandIns.FREE_ROWS + "\n";
        for (int i = 0; i < problem.rows(); i++) {
            boolean free = Double.isInfinite(lower[i]) && Double.isInfinite(upper[i]);
            stated[i] = free ? Row.free(StandIns.isLinear(problem)) : Row.of(lower[i], upper[i]);
            if (stated[i].type.equals("N")) {
                out.write(notice);
                notice = "";
            }
            out.write(" " + stated[i].type + "  " + names.row(i) + "\n");
        }
        writeColumns();
        writeRightHandSides(stated);
        writeBounds();
        pending = "QUADOBJ\n";
        for (int j = 0; j < problem.variables(); j++) {
            writeColumn(problem.hessian().lowerTriangle(), j, names.columns());
        }
        out.write("ENDATA\n");
    }

    private void writeColumns() throws IOException {
        out.write("COLUMNS\n");
        SparseMatrix a = problem.rowMatrix();
        double[] linear = problem.linear();
        boolean marked = false;
        for (int j = 0; j < problem.variables(); j++) {
            marked = mark(marked, domains[j].isInteger());
            if (!Numbers.isSame(linear[j], 0) || a.columnStart(j) == a.columnStart(j + 1)) {
                entry("  ", names.column(j), names.objective(), linear[j]);
            }
            writeColumn(a, j, names.rows());
        }
        mark(marked, false);
        if (constantIsColumn) {
            entry("  ", StandIns.CONSTANT, names.objective(), problem.offset());
        }
    }

    /** Begins or ends a run of integer columns if need be, and returns whether one is open. */
    private boolean mark(boolean open, boolean integer) throws IOException {
        if (open != integer) {
            out.write("    MARKER    'MARKER'                 " + (integer ? "'INTORG'\n" : "'INTEND'\n"));
        }
        return integer;
    }

    private void writeColumn(SparseMatrix matrix, int j, String[] rowNames) throws IOException {
        for (int k = matrix.columnStart(j); k < matrix.columnStart(j + 1); k++) {
            entry("  ", names.column(j), rowNames[matrix.rowIndex(k)], matrix.value(k));
        }
    }

    private void writeRightHandSides(Row[] stated) throws IOException {
        out.write("RHS\n");
        String rhsSet = MpsNames.forSet(names, "RHS");
        if (problem.offset() != 0 && !constantIsColumn) {
            entry("  ", rhsSet, names.objective(), -problem.offset());
        } else if (problem.isMaximization()) {
            // Clp loses the objective row to OBJSENSE, and refuses the file only if a record names that row.
            entry("  ", rhsSet, names.objective(), 0);
        }
        for (int i = 0; i < problem.rows(); i++) {
            if (!Numbers.isSame(stated[i].rhs, 0)) {
                entry("  ", rhsSet, names.row(i), stated[i].rhs);
            }
        }
        pending = "RANGES\n";
        String rangeSet = MpsNames.forSet(names, "RNG");
        for (int i = 0; i < problem.rows(); i++) {
            if (stated[i].range != 0) {
                entry("  ", rangeSet, names.row(i), stated[i].range);
            }
        }
    }

    private void writeBounds() throws IOException {
        pending = "BOUNDS\n";
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        for (int j = 0; j < problem.variables(); j++) {
            writeBounds(j, lower[j], upper[j]);
        }
        if (constantIsColumn) {
            entry("FX", boundSet, StandIns.CONSTANT, 1);
        }
    }

    private void writeBounds(int j, double lower, double upper) throws IOException {
        String name = names.column(j);
        if (domains[j] == Domain.BINARY) {
            bound("BV", name);
            return;
        } else if (Numbers.isSame(lower, upper) && !domains[j].isSemi()) {
            entry("FX", boundSet, name, lower);
            return;
        }
        if (Double.isInfinite(lower)) {
            bound(Double.isInfinite(upper) ? "FR" : "MI", name);
        } else if (!Numbers.isSame(lower, 0)) {
            entry("LO", boundSet, name, lower);
        }
        if (domains[j].isSemi()) {
            entry(domains[j].isInteger() ? "SI" : "SC", boundSet, name, Math.min(upper, Numbers.WRITTEN_INFINITY));
        } else if (Double.isFinite(upper)) {
            entry("UP", boundSet, name, upper);
        } else if (domains[j].isInteger() && Double.isFinite(lower)) {
            // By default an integer variable is at most 1.
            bound("PL", name);
        }
    }

    private void bound(String type, String column) throws IOException {
        start(type, boundSet, column);
        out.write('\n');
    }

    private void entry(String type, String first, String second, double value) throws IOException {
        start(type, first, second);
        out.write(gapAfter(second) + Numbers.format(value) + "\n");
    }

    private void start(String type, String first, String second) throws IOException {
        out.write(pending + " " + type + " " + first + gapAfter(first) + second);
        pending = "";
    }

    private static String gapAfter(String name) {
        return PADDING.substring(Math.min(name.length(), PADDING.length())) + "  ";
    }
}
