package org.qpblu.io;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.qpblu.io.lp.LpSection;
import org.qpblu.io.matrices.RutherfordBoeingReader;
import org.qpblu.io.mps.MpsReader;
import org.qpblu.io.mps.MpsSection;
import org.qpblu.io.mps.MpsSense;
import org.qpblu.io.qplib.QplibReader;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.io.text.Lines;

/** The formats that are read, and how to tell them apart by their content. */
enum Format {
    MPS,
    LP,
    QPLIB,
    MATRIX_MARKET,
    RUTHERFORD_BOEING;

    private static final int TAR_MAGIC_OFFSET = 257;

    /** Looks at the start of a file. Consumes only blank lines and comments, which it shows to the sense of MPS. */
    static Format of(Lines lines, MpsSense sense) throws BadInputException {
        String head = lines.head();
        if (head.startsWith("ustar", TAR_MAGIC_OFFSET) && head.indexOf(0) >= 0) {
            throw lines.diagnostics().error(1, "this is a tar archive; unpack it first");
        }
        if (hasFortranHeader(head)) {
            return RUTHERFORD_BOEING;
        }
        if (QplibReader.recognizes(head)) {
            return QPLIB;
        }
        Line line = lines.line();
        while (lines.nextFields()) {
            if (!MpsReader.isComment(line)) {
                lines.unread();
                return ofFirstLine(line);
            }
            sense.readComment(line);
        }
        throw lines.diagnostics().error(Math.max(line.number(), 1), "the file is empty");
    }

    private static Format ofFirstLine(Line line) throws BadInputException {
        if (MpsSection.named(line) != null) {
            return MPS;
        }
        if (line.is(0, "%%MATRIXMARKET") || line.is(0, "%MATRIXMARKET")) {
            return MATRIX_MARKET;
        }
        int end = line.start(0);
        while (end < line.end() && line.bytes()[end] != '\\') {
            end++;
        }
        if (end == line.start(0) || LpSection.match(line.bytes(), line.start(0), end) != null) {
            return LP;
        }
        if (QplibReader.isComment(line)) {
            return QPLIB;
        }
        if (line.text(0).matches("[gb]\\d")) {
            throw line.error("this looks like AMPL's format, which is read from a file whose name ends in .nl");
        }
        String first = line.text(0).toLowerCase(Locale.ROOT);
        if (first.startsWith("max:") || first.startsWith("min:") || first.startsWith("/*") || first.startsWith("//")) {
            throw line.error("this looks like the LP format of lp_solve; only that of CPLEX is read");
        }
        throw line.error("the file starts with " + Diagnostics.quote(line.rest(0))
                + ", which is not MPS, QPS, CPLEX LP, QPLIB, Matrix Market or Rutherford-Boeing");
    }

    /** Looks for a line of Fortran formats, in parentheses, after a line that starts with a matrix type. */
    private static boolean hasFortranHeader(String head) {
        List<String> top = head.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .limit(4)
                .toList();
        return IntStream.range(1, top.size())
                .anyMatch(k -> top.get(k).startsWith("(") && RutherfordBoeingReader.startsWithType(top.get(k - 1)));
    }
}
