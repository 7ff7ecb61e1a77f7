package org.qpblu.sqp;

/** The steps with |d_j| at most the radius times the size of x_j, which is |x_j| or 1 if that is more. */
final class TrustRegion {

    private static final double LARGEST = 1e10;

    /** A shorter step changes nothing but the last digit of x. */
    private static final double SMALLEST = 1e-15;

    private double radius;
    private boolean tested;

    TrustRegion(double radius) {
        this.radius = radius;
    }

    static double size(double x) {
        return Math.max(1, Math.abs(x));
    }

    /** The weight of the square of d_j in the matching two-norm. */
    static double weight(double x) {
        return 1 / Math.max(1, x * x);
    }

    static double length(double[] x, double[] d) {
        double length = 0;
        for (int j = 0; j < x.length; j++) {
            length = Math.max(length, Math.abs(d[j]) / size(x[j]));
        }
        return length;
    }

    double radius() {
        return radius;
    }

    /** Whether a step has failed. Until then the radius is only a guess. */
    boolean isTested() {
        return tested;
    }

    boolean hasCollapsed() {
        return !(radius >= SMALLEST);
    }

    /** The bounds on a step from x, within this multiple of the region. */
    Ranges box(Ranges bounds, double[] x, double multiple) {
        Ranges box = bounds.from(x);
        for (int j = 0; j < x.length; j++) {
            double reach = Math.min(multiple * radius * size(x[j]), Ranges.INFINITE / 2);
            box.lower()[j] = Math.max(box.lower()[j], -reach);
            box.upper()[j] = Math.min(box.upper()[j], reach);
        }
        return box;
    }

    Step truncate(double[] x, Step step) {
        return step.shortened(radius / length(x, step.d()));
    }

    /** Follows a failed step. */
    void shrink(double length, double factor) {
        radius = factor * Math.min(radius, length);
        tested = true;
    }

    /** Makes room for a step of this length. */
    void admit(double length) {
        radius = Math.min(LARGEST, Math.max(radius, length));
    }
}
