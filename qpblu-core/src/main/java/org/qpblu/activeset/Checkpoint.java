package org.qpblu.activeset;

import org.qpblu.kkt.KktSystem;

/** A saved {@link WorkingState}, and the only way to go back to one. */
public final class Checkpoint {
    private final WorkingState point;
    private final KktSystem kkt;
    private final double[] values;
    private final double[] multipliers;
    private final double[] lowParts;
    private final byte[] segment;
    private final boolean[] working;

    /** The version of the KKT matrix for which this working set is known to be nonsingular; -1 if for none. */
    private long version = -1;

    /** Room for a copy of this state. */
    public Checkpoint(WorkingState point) {
        this.point = point;
        kkt = point.kkt;
        int size = point.qp.size;
        values = new double[size];
        multipliers = new double[size];
        lowParts = new double[size];
        segment = new byte[size];
        working = new boolean[size];
    }

    /** Saves the working set, the point and the multipliers. */
    public void save() {
        savePoint();
        for (int k = 0; k < values.length; k++) {
            segment[k] = (byte) point.segment(k);
            working[k] = point.isWorking(k);
        }
        version = kkt.isValid() ? point.qp.version() : -1;
    }

    /** Saves the point and the multipliers alone. */
    public void savePoint() {
        System.arraycopy(point.values(), 0, values, 0, values.length);
        System.arraycopy(point.multipliers(), 0, multipliers, 0, values.length);
        System.arraycopy(point.lowParts(), 0, lowParts, 0, values.length);
    }

    /** The saved value of constraint k. */
    public double value(int k) {
        return values[k];
    }

    /** Restores the point and the multipliers, and leaves the working set as it is. */
    public void restorePoint() {
        System.arraycopy(values, 0, point.values(), 0, values.length);
        System.arraycopy(multipliers, 0, point.multipliers(), 0, values.length);
        System.arraycopy(lowParts, 0, point.lowParts(), 0, values.length);
    }

    /**
     * Restores all. The factors follow by block-LU updates where those are cheaper than factoring. They need no test,
     * since they end at a matrix that is known to be nonsingular.
     */
    public void restore() {
        restorePoint();
        int changes = 0;
        for (int k = 0; k < values.length; k++) {
            changes += working[k] == point.isWorking(k) ? 0 : 1;
        }
        boolean updates = version == point.qp.version() && kkt.prefersUpdates(changes);
        for (int k = 0; k < values.length; k++) {
            if (updates && working[k] != point.isWorking(k)) {
                point.toggle(k);
            }
            point.place(k, segment[k], working[k]);
        }
    }
}
