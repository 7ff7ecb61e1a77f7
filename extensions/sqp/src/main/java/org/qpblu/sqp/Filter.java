package org.qpblu.sqp;

import java.util.ArrayList;
import java.util.List;

/** Pairs of a violation h and an objective f, each of which a new point must beat in one or the other. */
final class Filter {
    /** The share of h by which it must be beaten. */
    private static final double MARGIN = 1e-5;

    private record Entry(double h, double f) {}

    private final List<Entry> entries = new ArrayList<>();
    private final double ceiling;

    /** No violation above the ceiling is accepted. */
    Filter(double ceiling) {
        this.ceiling = ceiling;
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

    void clear() {
        entries.clear();
    }
}
