package org.qpblu;

import org.qpblu.activeset.Iterate;

/**
 * The last point at which no solve was under way. A limit can stop an iterative kernel in the middle of a solve, and
 * so leave a point that means nothing; the caller then gets this one.
 */
final class SoundPoint {
    private final Iterate point;
    private final Monitor monitor;
    private final double[] values;
    private final double[] multipliers;
    private boolean saved;

    /** Unless it is {@code needed}, it saves nothing. */
    SoundPoint(Iterate point, Monitor monitor, boolean needed) {
        this.monitor = monitor;
        this.point = point;
        values = new double[needed ? point.values().length : 0];
        multipliers = new double[values.length];
    }

    void forget() {
        saved = false;
    }

    void save() {
        if (values.length > 0 && monitor.stop() == null) {
            saved = true;
            System.arraycopy(point.values(), 0, values, 0, values.length);
            System.arraycopy(point.multipliers(), 0, multipliers, 0, values.length);
        }
    }

    void restore() {
        if (saved) {
            System.arraycopy(values, 0, point.values(), 0, values.length);
            System.arraycopy(multipliers, 0, point.multipliers(), 0, values.length);
        }
    }
}
