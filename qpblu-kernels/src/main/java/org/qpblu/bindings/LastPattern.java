package org.qpblu.bindings;

import java.util.Arrays;

/** The pattern that a library has analysed. The libraries are given no zeros, so new values can change it. */
final class LastPattern {
    private int[] starts = {};
    private int[] rows = {};
    private boolean quasiDefinite;

    /** Remembers a pattern in compressed columns, and returns whether it differs from the one before. */
    boolean replace(int order, int[] newStarts, int[] newRows, boolean newQuasiDefinite) {
        if (quasiDefinite == newQuasiDefinite
                && Arrays.equals(newStarts, 0, order + 1, starts, 0, starts.length)
                && Arrays.equals(newRows, 0, newStarts[order], rows, 0, rows.length)) {
            return false;
        }
        starts = Arrays.copyOf(newStarts, order + 1);
        rows = Arrays.copyOf(newRows, newStarts[order]);
        quasiDefinite = newQuasiDefinite;
        return true;
    }
}
