package org.qpblu.io.lp;

import java.io.IOException;
import java.io.Writer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.io.common.Domains;
import org.qpblu.io.common.LegalNames;
import org.qpblu.io.common.StandIns;
import org.qpblu.io.text.Numbers;
import org.qpblu.matrix.SparseMatrix;

/** Writes the LP format of CPLEX. The objective lists every variable, which fixes their order. */
public final class LpWriter {
    /** Lines are broken between terms, far below the 560 characters that some readers allow. */
    private static final int WIDTH = 100;

    private final Problem problem;
    private final Writer out;
    private final LegalNames names;
    private final Domain[] domains;
    private int used;
    /** What each line of the current row starts with. */
    private String margin = "";

    public LpWriter(Problem problem, Consumer<String> warnings, Writer out) {
        this.problem = problem;
        this.out = out;
        domains = Domains.toWrite(problem);
        names = LegalNames.of(problem, LpNames::legal, LpNames::legal, warnings);
    }

    public void write() throws IOException {
        if (!problem.name().isEmpty()) {
            out.write("\\" + LpLexer.NAME_COMMENT + " " + LegalNames.forTitle(problem.name()) + "\n");
        }
        out.write(problem.isMaximization() ? "Maximize\n" : "Minimize\n");
        put(names.objective() + ":");
        double[] linear = problem.linear();
        for (int j = 0; j < problem.variables(); j++) {
            put(signed(linear[j]) + " " + names.column(j));
        }
        writeQuadraticTerms();
        if (problem.offset() != 0) {
            put(signed(problem.offset()) + (StandIns.needsConstant(problem) ? " " + StandIns.CONSTANT : ""));
        }
        endLine();
        writeRows();
        writeBounds();
        writeList("Binaries\n", Domain.BINARY::equals);
        writeList("Generals\n", domain -> domain.isInteger() && domain != Domain.BINARY);
        writeList("Semi-continuous\n", Domain::isSemi);
        out.write("End\n");
    }

    private void writeList(String heading, Predicate<Domain> isMember) throws IOException {
        for (int j = 0; j < problem.variables(); j++) {
            if (isMember.test(domains[j])) {
                out.write(used == 0 ? heading : "");
                put(names.column(j));
            }
        }
        if (used > 0) {
            endLine();
        }
    }

    private void writeQuadraticTerms() throws IOException {
        SparseMatrix h = problem.hessian().lowerTriangle();
        if (h.nonzeros() == 0) {
            return;
        }
        put("+ [");
        for (int j = 0; j < problem.variables(); j++) {
            for (int k = h.columnStart(j); k < h.columnStart(j + 1); k++) {
                int i = h.rowIndex(k);
                double value = h.value(k);
                if (i == j) {
                    put(signed(value) + " " + names.column(j) + " ^2");
                } else if (Double.isFinite(2 * value)) {
                    put(signed(2 * value) + " " + names.column(j) + " * " + names.column(i));
                } else {
                    put(signed(value) + " " + names.column(j) + " * " + names.column(i));
                    put(signed(value) + " " + names.column(i) + " * " + names.column(j));
                }
            }
        }
        put("] / 2");
    }

    private void writeRows() throws IOException {
        out.write("Subject To\n");
        SparseMatrix byRow = problem.rowMatrix().transpose();
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        for (int i = 0; i < problem.rows(); i++) {
            if (lower[i] == upper[i]) {
                writeRow(names.row(i), byRow, i, "= ", upper[i]);
            } else if (Double.isInfinite(lower[i]) && Double.isInfinite(upper[i])) {
                margin = StandIns.FREE_ROW;
                writeRow(names.row(i), byRow, i, ">= ", -Numbers.WRITTEN_INFINITY);
                margin = "";
            } else if (Double.isInfinite(upper[i])) {
                writeRow(names.row(i), byRow, i, ">= ", lower[i]);
            } else if (Double.isInfinite(lower[i])) {
                writeRow(names.row(i), byRow, i, "<= ", upper[i]);
            } else {
                // HiGHS and Clp take "low <= sum <= high" for something else, and do not say so.
                writeRow(names.row(i), byRow, i, ">= ", lower[i]);
                writeRow(StandIns.UPPER + (i + 1), byRow, i, "<= ", upper[i]);
            }
        }
    }

    private void writeRow(String name, SparseMatrix byRow, int i, String relation, double bound) throws IOException {
        out.write(margin);
        put(name + ":");
        for (int k = byRow.columnStart(i); k < byRow.columnStart(i + 1); k++) {
            put(signed(byRow.value(k)) + " " + names.column(byRow.rowIndex(k)));
        }
        String end = relation + Numbers.format(bound);
        boolean empty = byRow.columnStart(i) == byRow.columnStart(i + 1);
        put(!empty ? end : problem.variables() == 0 ? "0 " + end : "0 " + names.column(0) + " " + end);
        endLine();
    }

    private void writeBounds() throws IOException {
        out.write("Bounds\n");
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        for (int j = 0; j < problem.variables(); j++) {
            String low = Double.isFinite(lower[j]) ? Numbers.format(lower[j]) : "-inf";
            if (Numbers.isSame(lower[j], upper[j])) {
                out.write(" " + names.column(j) + " = " + low + "\n");
            } else if (Double.isFinite(upper[j])) {
                out.write(" " + low + " <= " + names.column(j) + " <= " + Numbers.format(upper[j]) + "\n");
            } else if (Double.isInfinite(lower[j])) {
                out.write(" " + names.column(j) + " free\n");
            } else if (!Numbers.isSame(lower[j], 0)) {
                out.write(" " + names.column(j) + " >= " + low + "\n");
            }
        }
        if (StandIns.needsConstant(problem)) {
            out.write(" " + StandIns.CONSTANT + " = 1\n");
        }
    }

    private static String signed(double value) {
        return (Math.copySign(1, value) < 0 ? "- " : "+ ") + Numbers.format(Math.abs(value));
    }

    private void put(String piece) throws IOException {
        if (used > 0 && used + piece.length() >= WIDTH) {
            endLine();
            out.write(margin + "  ");
            used = 2;
        }
        out.write(' ');
        out.write(piece);
        used += piece.length() + 1;
    }

    private void endLine() throws IOException {
        out.write('\n');
        used = 0;
    }
}
