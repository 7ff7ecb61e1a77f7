package org.qpblu.sqp;

import java.util.ArrayList;
import java.util.List;

/** Pairs of a violation h and an objective f, each of which a new point must beat in one or the other. */
final class Filter {
    /** The share of h by which it must be beaten. */
    private static final double MARGIN = 1e-5;

    /** No violation may exceed the first, or 1, by more than this factor. */
    private static final double CEILING = 100;

    private record Entry(double h, double f) {}

    private final List<Entry> entries = new ArrayList<>();
    private double ceiling;

    Filter(double firstViolation) {
        ceiling = ceiling(firstViolation);
    }

    /** The largest violation that a method should allow. */
    static double ceiling(double firstViolation) {
        return CEILING * Math.max(1, firstViolation);
    }

    static boolean beats(double h, double f, double otherH, double otherF) {
        return h <= (1 - MARGIN) * otherH || f + MARGIN * h <= otherF;
    }

    boolean accepts(double h, double f) {
        return h <= ceiling && entries.stream().allMatch(entry -> beats(h, f, entry.h, entry.f));
    }

    void add(double h, double f) {
        entries.removeIf(entry -> entry.h >= h && entry.f >= f);
        entries.add(new Entry(h, f));
    }

    /** Bars a large violation that the steps have not coped with. */
    void lowerCeiling(double h) {
        ceiling = Math.min(ceiling, Math.max(CEILING, h));
    }

    void clear() {
        entries.clear();
    }

    /** Forgets the pairs, and allows no violation above this. */
    void restart(double largestViolation) {
        clear();
        ceiling = largestViolation;
    }
}
