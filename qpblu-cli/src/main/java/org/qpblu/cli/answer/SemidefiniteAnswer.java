package org.qpblu.cli.answer;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Locale;
import org.qpblu.Residuals;
import org.qpblu.Status;
import org.qpblu.cli.options.Model;
import org.qpblu.cli.system.InputFiles;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sdp.SemidefiniteSolution;

/**
 * The result of one timed solve of an SDPA file. The file minimizes c'x subject to Z = the sum of x_i F_i, less F_0,
 * being semidefinite, with the multiplier Y. That is the dual of the library's program, whose S is Z and whose X is Y.
 */
public record SemidefiniteAnswer(Model.Semidefinite model, SemidefiniteSolution solution, double seconds)
        implements Result {
    /** Takes the entries of the upper triangles, counted from 1. */
    @FunctionalInterface
    interface Entries {
        void add(int block, int row, int column, double value) throws IOException;
    }

    /** Whether a file's name asks for CSDP's layout. */
    public static boolean isCsdp(String fileName) {
        return InputFiles.withoutCompression(fileName).toLowerCase(Locale.ROOT).endsWith(".sol");
    }

    @Override
    public Status status() {
        return switch (solution.status()) {
            case INFEASIBLE -> Status.UNBOUNDED;
            case UNBOUNDED -> Status.INFEASIBLE;
            default -> solution.status();
        };
    }

    @Override
    public double objective() {
        return 0 - solution.dualObjective();
    }

    /** The objective of Y. */
    public double dualObjective() {
        return 0 - solution.objective();
    }

    /** The errors, of which the primal one is that of x and Z. */
    public Residuals residuals() {
        Residuals errors = solution.residuals();
        return new Residuals(errors.dual(), errors.primal(), errors.gap());
    }

    @Override
    public double[] x() {
        return Arrays.stream(solution.y()).map(value -> 0 - value).toArray();
    }

    /** The multipliers are a matrix, so this is empty. */
    @Override
    public double[] y() {
        return new double[0];
    }

    @Override
    public double[] z() {
        return new double[0];
    }

    @Override
    public long iterations() {
        return solution.iterations();
    }

    @Override
    public long factorizations() {
        return solution.factorizations();
    }

    /** Passes on the nonzeros of Z, or else of Y. */
    void entries(boolean slack, Entries entries) throws IOException {
        for (int k = 0; k < model.program().blocks(); k++) {
            SparseMatrix lower = (slack ? solution.s(k) : solution.x(k)).lowerTriangle();
            for (int j = 0; j < lower.columns(); j++) {
                for (int p = lower.columnStart(j); p < lower.columnStart(j + 1); p++) {
                    entries.add(k + 1, j + 1, lower.rowIndex(p) + 1, lower.value(p));
                }
            }
        }
    }

    /** Writes CSDP's layout: a line with x, and then the entries of Z as matrix 1 and of Y as matrix 2. */
    public void writeCsdp(Writer writer) throws IOException {
        for (double value : x()) {
            writer.append(NumberOutput.toString(value, true)).append(' ');
        }
        writer.write('\n');
        StringBuilder line = new StringBuilder();
        for (boolean slack : new boolean[] {true, false}) {
            entries(slack, (block, row, column, value) -> {
                line.setLength(0);
                line.append(slack ? "1 " : "2 ").append(block).append(' ');
                line.append(row).append(' ').append(column).append(' ');
                writer.append(line.append(NumberOutput.toString(value, true)).append('\n'));
            });
        }
    }
}
