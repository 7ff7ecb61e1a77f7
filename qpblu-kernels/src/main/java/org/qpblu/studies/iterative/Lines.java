package org.qpblu.studies.iterative;

import org.qpblu.arrays.Dense;
import org.qpblu.lu.Columns;

/** What the incomplete factorizations do with one sparse row or column. */
final class Lines {
    /** The lines between two polls for cancellation. */
    static final int POLL_INTERVAL = 16;

    /** Incomplete factors may have so many entries, or so many for each entry of their matrix. */
    private static final long LEAST_ROOM = 1 << 22;

    private static final long ROOM_PER_ENTRY = 32;

    private Lines() {}

    static long roomFor(Columns matrix) {
        return Math.max(LEAST_ROOM, ROOM_PER_ENTRY * matrix.size());
    }

    static double dot(Columns matrix, int line, double[] x) {
        double sum = 0;
        for (int p = matrix.starts()[line], end = matrix.starts()[line + 1]; p < end; p++) {
            sum += matrix.values()[p] * x[matrix.indices()[p]];
        }
        return sum;
    }

    static double squaredLength(Columns matrix, int line) {
        return Dense.dot(matrix.values(), matrix.values(), matrix.starts()[line], matrix.starts()[line + 1]);
    }

    static void addMultiple(double factor, Columns matrix, int line, double[] x) {
        for (int p = matrix.starts()[line], end = matrix.starts()[line + 1]; p < end; p++) {
            x[matrix.indices()[p]] += factor * matrix.values()[p];
        }
    }
}
