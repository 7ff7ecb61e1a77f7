package org.qpblu.examples.sqp;

import java.util.ArrayList;
import java.util.List;

/** Earlier points, each of which a new one must beat in violation or in objective. */
final class Filter {
    /** The share of the violation by which it must do so. */
    private static final double MARGIN = 1e-4;

    private final List<Point> entries = new ArrayList<>();
    private final double mostViolation;

    Filter(double mostViolation) {
        this.mostViolation = mostViolation;
    }

    static boolean beats(Point trial, Point other) {
        return trial.violation() < (1 - MARGIN) * other.violation()
                || trial.objective() + MARGIN * trial.violation() <= other.objective();
    }

    boolean accepts(Point trial) {
        return trial.violation() <= mostViolation && entries.stream().allMatch(entry -> beats(trial, entry));
    }

    void add(Point point) {
        entries.removeIf(entry -> entry.violation() >= point.violation() && entry.objective() >= point.objective());
        entries.add(point);
    }
}
