package org.qpblu.cli.report;

import java.io.IOException;
import java.io.Writer;
import java.util.EnumSet;
import org.apache.commons.csv.CSVPrinter;
import org.qpblu.cli.options.Flag;
import org.qpblu.cli.system.Csv;

/** Writes a line for each run. */
public final class ResultsCsv {
    private static final int VERSION = 1;

    /** Every whole number below this is a double. */
    private static final double EXACT = 0x1p53;

    /** A column never moves, for a reader may go by position. So further figures go to the end. */
    private static final EnumSet<Figure> BEFORE_NOTE = EnumSet.range(Figure.SECONDS, Figure.PEAK_Z);

    private static final EnumSet<Figure> AFTER_VERSION = EnumSet.complementOf(BEFORE_NOTE);

    private ResultsCsv() {}

    /** A figure that was not recorded is an empty cell. */
    public static void write(Results results, Writer writer) throws IOException {
        CSVPrinter csv = new CSVPrinter(writer, Csv.FORMAT);
        for (String heading : new String[] {"problem", "add_hessian", "solver", "verdict", "status"}) {
            csv.print(heading);
        }
        for (Figure figure : BEFORE_NOTE) {
            csv.print(figure.key());
        }
        csv.print("note");
        csv.print("version");
        csv.printRecord(AFTER_VERSION.stream().map(Figure::key));
        for (Run run : results.runs()) {
            Outcome outcome = run.outcome();
            csv.print(Csv.guard(run.instance().problem()));
            csv.print(run.instance().shift());
            csv.print(Csv.guard(run.solver()));
            csv.print(Flag.spelling(outcome.verdict()));
            csv.print(Csv.guard(outcome.status()));
            for (Figure figure : BEFORE_NOTE) {
                csv.print(cell(outcome.figure(figure)));
            }
            csv.print(Csv.guard(outcome.note()));
            csv.print(VERSION);
            csv.printRecord(AFTER_VERSION.stream().map(figure -> cell(outcome.figure(figure))));
        }
        csv.flush();
    }

    private static String cell(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return value == Math.rint(value) && Math.abs(value) < EXACT
                ? Long.toString((long) value)
                : Double.toString(value);
    }
}
