package org.qpblu.io.common;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qpblu.Problem;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Numbers;

/** The variables of an MPS or LP file: names, bounds, which default to 0 and infinity, and integrality. */
public final class Variables {
    public static final String SEMI_CONTINUOUS = "semi-continuous variables are not supported: ";

    private final Diagnostics diagnostics;
    private final Names names;
    private final BitSet integers = new BitSet();
    private final BitSet binaries = new BitSet();
    /** The line at which each semi-continuous variable is declared so. */
    private final Map<Integer, Integer> semiContinuous = new LinkedHashMap<>();
    /** The variables whose bounds cross, in a lenient reading, and their upper bounds. */
    private final Map<Integer, Double> crossed = new LinkedHashMap<>();

    private double[] lower = {};
    private double[] upper = {};
    /** The line that last set each bound, or 0 while it has its default. */
    private int[] lowerLines = {};

    private int[] upperLines = {};
    private int firstInteger;
    private int firstIntegerLine;
    private boolean mpsDefaults;

    public Variables(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        names = new Names(diagnostics);
    }

    public Names names() {
        return names;
    }

    public int size() {
        return names.size();
    }

    public void setLower(int j, double value, int line) {
        if (j >= lower.length || lowerLines[j] != 0) {
            prepare(j, false, value, line);
        }
        lower[j] = value;
        lowerLines[j] = line;
    }

    public void setUpper(int j, double value, int line) {
        if (j >= upper.length || upperLines[j] != 0) {
            prepare(j, true, value, line);
        }
        upper[j] = value;
        upperLines[j] = line;
    }

    /** Marks a variable that is 0 or within its bounds. It is an ordinary one if 0 is within them. */
    public void markSemiContinuous(int j, int line) {
        semiContinuous.put(j, line);
    }

    public void markInteger(int j, int line) {
        if (firstIntegerLine == 0) {
            firstInteger = j;
            firstIntegerLine = line;
        }
        integers.set(j);
    }

    /** Marks an integer variable that lies between 0 and 1, and within any other bounds that it is given. */
    public void markBinary(int j, int line) {
        markInteger(j, line);
        binaries.set(j);
    }

    /** Applies the two rules of MPS for bounds that are left out. */
    public void useMpsDefaults() {
        mpsDefaults = true;
    }

    /** Checks the variables and starts a problem with them, which {@link #build} finishes. */
    public Problem.Builder toBuilder() throws BadInputException {
        if (!integers.isEmpty() && !diagnostics.options().relaxesIntegrality()) {
            int others = integers.cardinality() - 1;
            throw diagnostics.error(
                    firstIntegerLine,
                    "integer variables are not supported: " + names.quoted(firstInteger)
                            + (others == 0 ? "" : " and " + others + " more")
                            + ". To read them as continuous, use --relax-integrality"
                            + " (in Java, ReadOptions.withRelaxedIntegrality)");
        }
        int n = size();
        resize(n);
        for (int j = integers.nextSetBit(0); j >= 0; j = integers.nextSetBit(j + 1)) {
            boundInteger(j);
        }
        for (int j = 0; j < n; j++) {
            settle(j);
        }
        for (Map.Entry<Integer, Integer> semi : semiContinuous.entrySet()) {
            int j = semi.getKey();
            if (lower[j] > 0 || upper[j] < 0) {
                throw diagnostics.error(semi.getValue(), SEMI_CONTINUOUS + names.quoted(j));
            }
            diagnostics.warn(
                    semi.getValue(),
                    "the bounds of the semi-continuous %s hold 0, so it is an ordinary one",
                    names.get(j));
        }
        return Problem.builder(n).bounds(lower, upper).variableNames(names.toList());
    }

    /** Builds the problem, with a row for each upper bound that is below its lower bound. */
    public Problem build(Problem.Builder builder) {
        return crossed.isEmpty() ? builder.build() : CrossedBounds.asRows(builder.build(), crossed);
    }

    private void boundInteger(int j) {
        if (binaries.get(j)) {
            applyDefaults(j);
            lower[j] = Math.max(lower[j], 0);
            upper[j] = Math.min(upper[j], 1);
            int given = Math.max(lowerLines[j], upperLines[j]);
            lowerLines[j] = given == 0 ? firstIntegerLine : given;
            upperLines[j] = lowerLines[j];
        } else if (mpsDefaults && lowerLines[j] == 0 && upperLines[j] == 0) {
            setUpper(j, 1, firstIntegerLine);
            diagnostics.warn(
                    firstIntegerLine, "the integer variable %s has no bounds; it lies in [0, 1]", names.get(j));
        }
    }

    private void settle(int j) throws BadInputException {
        applyDefaults(j);
        if (!Numbers.isInterval(lower[j], upper[j])) {
            uncross(j);
        }
    }

    private void applyDefaults(int j) {
        if (upperLines[j] == 0) {
            upper[j] = Double.POSITIVE_INFINITY;
        } else if (upper[j] < 0 && lowerLines[j] == 0 && mpsDefaults) {
            lower[j] = Double.NEGATIVE_INFINITY;
            diagnostics.warn(
                    upperLines[j],
                    "%s has a negative upper bound and no lower bound; its lower bound is minus infinity",
                    names.get(j));
        }
    }

    private void uncross(int j) throws BadInputException {
        int line = Math.max(lowerLines[j], upperLines[j]);
        if (!diagnostics.options().lenient() || Math.max(lower[j], -upper[j]) >= Numbers.INFINITE_BOUND) {
            throw diagnostics.error(line, Numbers.whyNoInterval("variable " + names.quoted(j), lower[j], upper[j]));
        }
        diagnostics.warn(
                line, "the bounds of %s cross; the upper one becomes a row, which no point meets", names.get(j));
        crossed.put(j, upper[j]);
        upper[j] = Double.POSITIVE_INFINITY;
    }

    /** Makes room for a bound, or warns that it replaces another. */
    private void prepare(int j, boolean isUpper, double value, int line) {
        if (j >= lower.length) {
            resize(Math.max(size(), 2 * lower.length));
            return;
        }
        double earlier = isUpper ? upper[j] : lower[j];
        if (earlier != value && Double.isFinite(earlier)) {
            diagnostics.warn(line, "a bound of %s is given again; the last value is used", names.get(j));
        }
    }

    private void resize(int capacity) {
        if (capacity == lower.length) {
            return;
        }
        lower = Arrays.copyOf(lower, capacity);
        upper = Arrays.copyOf(upper, capacity);
        lowerLines = Arrays.copyOf(lowerLines, capacity);
        upperLines = Arrays.copyOf(upperLines, capacity);
    }
}
