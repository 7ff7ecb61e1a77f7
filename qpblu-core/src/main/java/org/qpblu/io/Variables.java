package org.qpblu.io;

import java.util.Arrays;
import java.util.BitSet;
import org.qpblu.Problem;

/** The variables of an MPS or LP file: names, bounds, which default to 0 and infinity, and integrality. */
final class Variables {
    private final Diagnostics diagnostics;
    private final Names names = new Names();
    private final BitSet integers = new BitSet();
    private final BitSet binaries = new BitSet();
    private double[] lower = {};
    private double[] upper = {};
    /** The line that last set each bound, or 0. */
    private int[] lowerLines = {};

    private int[] upperLines = {};
    private int firstInteger;
    private int firstIntegerLine;

    Variables(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    Names names() {
        return names;
    }

    int size() {
        return names.size();
    }

    /** Returns the number of the variable named by a range of the line's bytes, and adds it if it is new. */
    int findOrAdd(Line line, int from, int to) throws FileFormatException {
        int j = names.find(line.bytes(), from, to);
        if (j >= 0) {
            return j;
        }
        j = names.add(line, from, to);
        if (j == lower.length) {
            resize(2 * j + 16);
        }
        upper[j] = Double.POSITIVE_INFINITY;
        return j;
    }

    void setLower(int j, double value, int line) {
        warnIfReplaced(j, lowerLines[j], lower[j], value, line);
        lower[j] = value;
        lowerLines[j] = line;
    }

    void setUpper(int j, double value, int line) {
        warnIfReplaced(j, upperLines[j], upper[j], value, line);
        upper[j] = value;
        upperLines[j] = line;
    }

    void markInteger(int j, int line) {
        if (firstIntegerLine == 0) {
            firstInteger = j;
            firstIntegerLine = line;
        }
        integers.set(j);
    }

    /** Marks an integer variable that lies between 0 and 1, and within any other bounds that it is given. */
    void markBinary(int j, int line) {
        markInteger(j, line);
        binaries.set(j);
    }

    /** Applies the two rules of MPS for bounds that are left out. */
    void applyMpsDefaults() {
        for (int j = 0; j < size(); j++) {
            if (upper[j] < 0 && lowerLines[j] == 0) {
                lower[j] = Double.NEGATIVE_INFINITY;
                diagnostics.warn(
                        upperLines[j],
                        "%s has a negative upper bound and no lower bound; its lower bound is minus infinity",
                        names.get(j));
            } else if (integers.get(j) && !binaries.get(j) && lowerLines[j] == 0 && upperLines[j] == 0) {
                upper[j] = 1;
                diagnostics.warn(
                        firstIntegerLine, "the integer variable %s has no bounds; it lies in [0, 1]", names.get(j));
            }
        }
    }

    /** Checks the variables and starts a problem with them. */
    Problem.Builder toBuilder() throws FileFormatException {
        if (!integers.isEmpty() && !diagnostics.options().relaxesIntegrality()) {
            int others = integers.cardinality() - 1;
            throw diagnostics.error(
                    firstIntegerLine,
                    "integer variables are not supported: " + names.quoted(firstInteger)
                            + (others == 0 ? "" : " and " + others + " more")
                            + ". To read them as continuous, use --relax-integrality"
                            + " (in Java, ReadOptions.withRelaxedIntegrality)");
        }
        resize(size());
        for (int j = 0; j < size(); j++) {
            if (binaries.get(j)) {
                lower[j] = Math.max(lower[j], 0);
                upper[j] = Math.min(upper[j], 1);
            }
            if (!Numbers.isInterval(lower[j], upper[j])) {
                throw diagnostics.error(
                        Math.max(lowerLines[j], upperLines[j]),
                        Numbers.whyNoInterval("variable " + names.quoted(j), lower[j], upper[j]));
            }
        }
        return Problem.builder(size()).bounds(lower, upper).variableNames(names.toList());
    }

    private void warnIfReplaced(int j, int earlierLine, double earlier, double value, int line) {
        if (earlierLine != 0 && earlier != value && Double.isFinite(earlier)) {
            diagnostics.warn(line, "a bound of %s is given again; the last value is used", names.get(j));
        }
    }

    private void resize(int capacity) {
        lower = Arrays.copyOf(lower, capacity);
        upper = Arrays.copyOf(upper, capacity);
        lowerLines = Arrays.copyOf(lowerLines, capacity);
        upperLines = Arrays.copyOf(upperLines, capacity);
    }
}
