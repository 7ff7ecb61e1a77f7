package org.qpblu.io.common;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Numbers;
import org.qpblu.io.text.ReadPolicy;

/** The variables of an MPS, LP or QPLIB file: names, bounds, which default to 0 and infinity, and integrality. */
public final class Variables {
    private final Diagnostics diagnostics;
    private final Names names;
    private final BitSet integers = new BitSet();
    private final BitSet binaries = new BitSet();
    private final BitSet semiContinuous = new BitSet();
    /** The upper bounds that a lenient reading found below their lower bounds, which a {@link Problem} cannot hold. */
    final Map<Integer, Double> crossed = new LinkedHashMap<>();

    private final List<Bounds> bounds = new ArrayList<>();
    private final boolean mpsDefaults;
    private int firstIntegerLine;

    /** The bounds of one variable, and the line that last set each: 0 while it has its default. */
    private static final class Bounds {
        double lower;
        double upper = Double.POSITIVE_INFINITY;
        int lowerLine;
        int upperLine;
    }

    /** MPS has two rules of its own for bounds that are left out. */
    public Variables(Diagnostics diagnostics, boolean mpsDefaults) {
        this.diagnostics = diagnostics;
        this.mpsDefaults = mpsDefaults;
        names = new Names(diagnostics);
    }

    public Names names() {
        return names;
    }

    public int size() {
        return names.size();
    }

    public void setLower(int j, double value, int line) {
        Bounds of = bounds(j);
        warnIfReplaced(j, of.lowerLine == 0 ? value : of.lower, value, line);
        of.lower = value;
        of.lowerLine = line;
    }

    public void setUpper(int j, double value, int line) {
        Bounds of = bounds(j);
        warnIfReplaced(j, of.upperLine == 0 ? value : of.upper, value, line);
        of.upper = value;
        of.upperLine = line;
    }

    /** Marks a variable that is 0 or within its bounds. It is an ordinary one if 0 is within them. */
    public void markSemiContinuous(int j) {
        semiContinuous.set(j);
    }

    public void markInteger(int j, int line) {
        if (firstIntegerLine == 0) {
            firstIntegerLine = line;
        }
        integers.set(j);
    }

    /** Marks an integer variable that lies between 0 and 1, and within any other bounds that it is given. */
    public void markBinary(int j, int line) {
        markInteger(j, line);
        binaries.set(j);
    }

    /** Checks the variables and starts a problem with them. */
    public Problem.Builder toBuilder() throws BadInputException {
        integers.stream().forEach(this::boundInteger);
        double[] lower = new double[size()];
        double[] upper = new double[size()];
        for (int j = 0; j < size(); j++) {
            Bounds of = withDefaults(j);
            lower[j] = of.lower;
            upper[j] = Numbers.isInterval(of.lower, of.upper) ? of.upper : uncross(j, of);
        }
        Problem.Builder problem = Problem.builder(size()).bounds(lower, upper).variableNames(names.toList());
        if (diagnostics.options().relaxesIntegrality()) {
            integers.clear();
            binaries.clear();
        }
        return Domains.assign(problem, size(), j -> {
            Domain domain = Domains.of(integers.get(j), semiContinuous.get(j), lower[j], upper[j]);
            return binaries.get(j) && domain == Domain.INTEGER ? Domain.BINARY : domain;
        });
    }

    private void boundInteger(int j) {
        Bounds of = bounds(j);
        int given = Math.max(of.lowerLine, of.upperLine);
        if (binaries.get(j)) {
            of.lower = Math.max(withDefaults(j).lower, 0);
            of.upper = Math.min(of.upper, 1);
            of.lowerLine = given == 0 ? firstIntegerLine : given;
        } else if (mpsDefaults && given == 0) {
            of.upper = 1;
            diagnostics.warn(
                    firstIntegerLine, "the integer variable %s has no bounds; it lies in [0, 1]", names.get(j));
        }
    }

    private Bounds withDefaults(int j) {
        Bounds of = bounds(j);
        if (mpsDefaults && of.upper < 0 && of.lowerLine == 0) {
            of.lower = Double.NEGATIVE_INFINITY;
            diagnostics.warn(
                    of.upperLine,
                    "%s has a negative upper bound and no lower bound; its lower bound is minus infinity",
                    names.get(j));
        }
        return of;
    }

    /** Notes an upper bound that is to become a row, and returns the one that takes its place. */
    private double uncross(int j, Bounds of) throws BadInputException {
        int line = Math.max(of.lowerLine, of.upperLine);
        boolean finite = Math.max(of.lower, -of.upper) < Numbers.INFINITE_BOUND;
        if (!diagnostics.options().lenient() || !finite) {
            String cause = Numbers.whyNoInterval("variable " + names.quoted(j), of.lower, of.upper);
            throw diagnostics.error(line, finite ? cause + ReadPolicy.LENIENT_HINT : cause);
        }
        diagnostics.warn(
                line, "the bounds of %s cross; the upper one becomes a row, which no point meets", names.get(j));
        crossed.put(j, of.upper);
        return Double.POSITIVE_INFINITY;
    }

    private void warnIfReplaced(int j, double earlier, double value, int line) {
        if (earlier != value && Double.isFinite(earlier)) {
            diagnostics.warn(line, "a bound of %s is given again; the last value is used", names.get(j));
        }
    }

    private Bounds bounds(int j) {
        while (bounds.size() <= j) {
            bounds.add(new Bounds());
        }
        return bounds.get(j);
    }
}
