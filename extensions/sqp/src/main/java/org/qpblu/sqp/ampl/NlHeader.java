package org.qpblu.sqp.ampl;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.BitSet;

/** The ten lines of text that start an .nl file. */
final class NlHeader {
    private static final int MOST_OPTIONS = 9;

    /** AMPL's options, which the .sol file repeats. */
    final int[] options;

    /** AMPL's tolerance for bounds, which the .sol file repeats too; NaN if there is none. */
    final double boundTolerance;

    final int opcodeBytes;
    final int variables;
    final int rows;
    final int objectives;
    final int functions;
    final int jacobianEntries;
    final int gradientEntries;
    final int definedVariables;
    final BitSet integers = new BitSet();

    /** Reads the header, and leaves the input ready for the form of what follows. */
    NlHeader(NlInput in) throws IOException {
        char form = Character.toLowerCase(in.letter());
        if (form != 'g' && form != 'b' && form != 'z') {
            throw in.wrongLetter("the g or b that starts an .nl file");
        }
        opcodeBytes = form == 'z' ? Short.BYTES : Integer.BYTES;
        int count = in.hasField() ? in.integer(Integer.BYTES) : 0;
        if (count < 0 || count > MOST_OPTIONS) {
            throw in.error("the header has " + count + " options, but at most " + MOST_OPTIONS + " are possible");
        }
        options = new int[count];
        for (int k = 0; k < count && in.hasField(); k++) {
            options[k] = in.integer(Integer.BYTES);
        }
        boundTolerance = count > 1 && options[1] == 3 ? in.number() : Double.NaN;

        int[] sizes = counts(in, 3, "variables", "constraints", "objectives", "ranges", "equations", "conditions");
        variables = sizes[0];
        rows = sizes[1];
        objectives = sizes[2];
        refuseIf(in, variables == 0, "the problem has no variables");
        refuseIf(in, sizes[5] > 0, "logical constraints are not supported");
        int[] kinds = counts(in, 2, "nonlinear constraints", "nonlinear objectives", "conditions", "conditions");
        refuseIf(in, kinds[2] > 0 || kinds[3] > 0, "complementarity constraints are not supported");
        counts(in, 2, "network constraints", "network constraints");
        int[] nonlinear = counts(in, 2, "nonlinear variables", "nonlinear variables", "nonlinear variables");
        int[] machine = counts(in, 2, "network variables", "functions", "kinds of arithmetic");
        functions = machine[1];
        refuseIf(in, form != 'g' && machine[2] > 2, "the binary numbers are not in IEEE form; write the file as text");
        String whole = "integer variables";
        int[] discrete = counts(in, 2, "binary variables", whole, whole, whole, whole);
        // Each group of variables ends with its integer ones: nonlinear in both, in constraints, in objectives; linear.
        markIntegers(in, nonlinear[2], discrete[2]);
        markIntegers(in, nonlinear[0], discrete[3]);
        markIntegers(in, nonlinear[1], discrete[4]);
        markIntegers(in, variables, (long) discrete[0] + discrete[1]);
        int[] entries = counts(in, 2, "nonzeros", "nonzeros");
        jacobianEntries = entries[0];
        gradientEntries = entries[1];
        counts(in, 0);
        String defined = "defined variables";
        long total = 0;
        for (int part : counts(in, 5, defined, defined, defined, defined, defined)) {
            total += part;
        }
        refuseIf(in, total + variables > in.size(), "the file is too short for " + total + " " + defined);
        definedVariables = (int) total;
        in.skipLine();
        if (form != 'g') {
            in.switchToBinary(machine[2] == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
    }

    /** Goes to the next line and reads its first numbers. Those that old files lack are zero. */
    private static int[] counts(NlInput in, int required, String... names) throws IOException {
        in.skipLine();
        refuseIf(in, !in.hasMore(), "the file ends within its header");
        int[] counts = new int[names.length];
        for (int k = 0; k < counts.length && (k < required || in.hasField()); k++) {
            counts[k] = in.count(names[k]);
        }
        return counts;
    }

    private void markIntegers(NlInput in, int end, long count) throws IOException {
        if (count > 0) {
            refuseIf(in, count > end || end > variables, "there are more integer variables than variables");
            integers.set((int) (end - count), end);
        }
    }

    private static void refuseIf(NlInput in, boolean fault, String cause) throws IOException {
        if (fault) {
            throw in.error(cause);
        }
    }
}
