package org.qpblu.tree;

import java.util.Arrays;
import org.qpblu.data.UserData;

/** The range of each variable while a binary one that shares short rows with it is 0, and while that is 1. */
final class VariableBounds {
    /** The binary of each variable, or -1. One that turns it off is preferred. */
    final int[] binary;

    /** The ends of the ranges, first for 0 and then for 1. */
    final double[][] low;

    final double[][] high;

    private final Formulation form;
    private final UserData data;

    VariableBounds(Formulation form) {
        this.form = form;
        data = form.data;
        binary = new int[data.n];
        low = new double[2][data.n];
        high = new double[2][data.n];
        Arrays.fill(binary, -1);
        for (int j = 0; j < data.n; j++) {
            for (int e = data.rows.columnStart(j);
                    e < data.rows.columnStart(j + 1) && !isBinary(j) && !isOnOff(j);
                    e++) {
                int z = partner(data.rows.rowIndex(e), j);
                if (z >= 0 && z != binary[j] && isBinary(z)) {
                    findRanges(j, z);
                }
            }
        }
        for (int s = 0; s < form.switched.length; s++) {
            int j = form.switched[s];
            findRanges(j, form.switchVariable(s));
            low[0][j] = 0;
            high[0][j] = 0;
        }
    }

    /** Whether variable j is zero while its binary is. */
    boolean isOnOff(int j) {
        return binary[j] >= 0 && low[0][j] == 0 && high[0][j] == 0;
    }

    /** Whether row i is one of those that tie variable j to its binary. */
    boolean ties(int i, int j) {
        return i < data.m && partner(i, j) == binary[j];
    }

    private boolean isBinary(int j) {
        return form.place[j] >= 0 && data.lower[j] == 0 && data.upper[j] == 1;
    }

    /** The other variable of a hard row with two entries; -1 for any other row. */
    private int partner(int i, int j) {
        int first = form.byRows.columnStart(i);
        if (form.byRows.columnStart(i + 1) - first != 2 || data.weight[data.n + i] < Double.POSITIVE_INFINITY) {
            return -1;
        }
        return form.byRows.rowIndex(first) + form.byRows.rowIndex(first + 1) - j;
    }

    private void findRanges(int j, int z) {
        binary[j] = z;
        for (int value = 0; value < 2; value++) {
            low[value][j] = data.lower[j];
            high[value][j] = data.upper[j];
            for (int e = data.rows.columnStart(j); e < data.rows.columnStart(j + 1); e++) {
                int i = data.rows.rowIndex(e);
                if (ties(i, j) && data.rows.value(e) != 0) {
                    double taken = value * data.rows.get(i, z);
                    double one = (data.lower[data.n + i] - taken) / data.rows.value(e);
                    double other = (data.upper[data.n + i] - taken) / data.rows.value(e);
                    low[value][j] = Math.max(low[value][j], Math.min(one, other));
                    high[value][j] = Math.min(high[value][j], Math.max(one, other));
                }
            }
        }
    }
}
