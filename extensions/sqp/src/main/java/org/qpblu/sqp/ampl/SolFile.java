package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.qpblu.io.OutputFiles;

/**
 * An answer for AMPL, in the sense of the file's own objective.
 *
 * @param message what AMPL shows the user
 * @param result AMPL's {@code solve_result_num}: below 100 solved, from 200 infeasible, from 300 unbounded, from 400
 *     stopped by a limit, from 500 failed
 * @param y the multipliers of the rows, which are AMPL's dual values
 * @param z the multipliers of the bounds, which become the suffix {@code bound_dual}
 */
@SuppressWarnings("ArrayRecordComponent") // Only a carrier, which is never compared.
public record SolFile(String message, int result, double[] x, double[] y, double[] z) {
    private static final String SUFFIX = "bound_dual";

    /** The kind of a suffix with a real number for each variable. */
    private static final int REAL_OF_VARIABLES = 4;

    /** Writes this answer to a program, whole or not at all. It is text, which AMPL takes after a binary file too. */
    public void write(NlProgram program, Path file) throws IOException {
        if (x.length != program.variables() || z.length != x.length || y.length != program.rows()) {
            throw new IllegalArgumentException("x and z need " + program.variables() + " entries and y needs "
                    + program.rows() + ", but they have " + x.length + ", " + z.length + " and " + y.length);
        }
        NlHeader header = program.header();
        boolean hasTolerance = !Double.isNaN(header.boundTolerance);
        StringBuilder text = new StringBuilder();
        // An empty line ends the message.
        message.lines().filter(line -> !line.isBlank()).forEach(line -> text.append(line)
                .append('\n'));
        text.append('\n');
        if (header.options.length > 0) {
            text.append("Options\n")
                    .append(header.options.length + (hasTolerance ? 2 : 0))
                    .append('\n');
            Arrays.stream(header.options).forEach(option -> text.append(option).append('\n'));
            text.append(y.length + "\n" + y.length + "\n" + x.length + "\n" + x.length + "\n");
            text.append(hasTolerance ? header.boundTolerance + "\n" : "");
        }
        Arrays.stream(y).forEach(value -> text.append(value).append('\n'));
        Arrays.stream(x).forEach(value -> text.append(value).append('\n'));
        text.append("objno 0 " + result + "\n");
        // The kind, the entries, the length of the name with its terminator, and the size of a table that is absent.
        text.append("suffix " + REAL_OF_VARIABLES + " " + z.length + " " + (SUFFIX.length() + 1) + " 0 0\n");
        text.append(SUFFIX + "\n");
        for (int j = 0; j < z.length; j++) {
            text.append(j).append(' ').append(z[j]).append('\n');
        }
        OutputFiles.write(file, out -> out.write(text.toString().getBytes(StandardCharsets.UTF_8)));
    }
}
