package org.qpblu;

import org.qpblu.activeset.Iterate;

/** A copy of an iterate to go back to. */
final class Snapshot {
    private final Iterate point;
    private final double[] values;
    private final double[] multipliers;
    private final double[] lowParts;
    private final byte[] segment;
    private final boolean[] working;

    Snapshot(Iterate point) {
        this.point = point;
        int size = point.values().length;
        values = new double[size];
        multipliers = new double[size];
        lowParts = new double[size];
        segment = new byte[size];
        working = new boolean[size];
    }

    void take() {
        for (int k = 0; k < values.length; k++) {
            values[k] = point.values()[k];
            multipliers[k] = point.multipliers()[k];
            lowParts[k] = point.lowParts()[k];
            segment[k] = (byte) point.segment(k);
            working[k] = point.isWorking(k);
        }
    }

    double value(int k) {
        return values[k];
    }

    /** Restores the values and the multipliers, and leaves the working set as it is. */
    void restorePoint() {
        System.arraycopy(values, 0, point.values(), 0, values.length);
        System.arraycopy(multipliers, 0, point.multipliers(), 0, values.length);
        System.arraycopy(lowParts, 0, point.lowParts(), 0, values.length);
    }

    void restore() {
        restorePoint();
        for (int k = 0; k < values.length; k++) {
            point.place(k, segment[k], working[k]);
        }
    }
}
