package org.qpblu.small;

import org.qpblu.arrays.Columns;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;

/**
 * The working set W of the dense method: its members in order, their multipliers, their columns of G, and the factors
 * of G_WW. Arrays are indexed by the position in W unless they say otherwise.
 */
final class WorkingColumns {
    /** By constraint: {@link Segment#LOWER} or {@link Segment#UPPER} for a member, and otherwise zero. */
    final byte[] side;

    final int[] member;
    final double[][] columns;
    final double[] multiplier;

    /** What each multiplier has gained since the values last followed. */
    final double[] pending;

    /** The bound at which each member is held. */
    final double[] target;

    /** The sign that each multiplier must not oppose: 1 on a lower bound, -1 on an upper one, and 0 for an equality. */
    final double[] orientation;

    /** The diagonal of G_WW. */
    final double[] diagonal;

    final DenseLdl factors;
    int count;

    private final UserData data;

    WorkingColumns(UserData data) {
        this.data = data;
        int n = data.n;
        side = new byte[n + data.m];
        member = new int[n];
        columns = new double[n][];
        multiplier = new double[n];
        pending = new double[n];
        target = new double[n];
        orientation = new double[n];
        diagonal = new double[n];
        factors = new DenseLdl(n);
    }

    /** Writes the row of L that the constraint with this column of G would add, and returns its pivot. */
    double border(int k, double[] column, double[] row) {
        for (int p = 0; p < count; p++) {
            row[p] = column[member[p]];
        }
        return column[k] - factors.border(row);
    }

    /** Adds constraint k after {@link #border}, with a multiplier that the values have yet to follow. */
    void add(int k, int onSide, double[] column, double[] row, double pivot, double gained) {
        factors.append(row, pivot);
        member[count] = k;
        place(count, onSide);
        columns[count] = column;
        diagonal[count] = column[k];
        multiplier[count] = gained;
        pending[count++] = gained;
    }

    /** Holds the member at a position on this side, at the bound as it is now. */
    void place(int position, int onSide) {
        int k = member[position];
        side[k] = (byte) onSide;
        target[position] = (onSide == Segment.LOWER ? data.lower : data.upper)[k];
        orientation[position] = data.lower[k] == data.upper[k] ? 0 : -onSide;
    }

    /** Drops the member at a position, and takes its multiplier out of the values. */
    void drop(int position, double[] values) {
        pending[position] -= multiplier[position];
        Columns.addGroup(columns, pending, position, position + 1, values, 0, values.length);
        factors.remove(position);
        side[member[position]] = Segment.INSIDE;
        count--;
        for (int p = position; p < count; p++) {
            member[p] = member[p + 1];
            columns[p] = columns[p + 1];
            target[p] = target[p + 1];
            orientation[p] = orientation[p + 1];
            diagonal[p] = diagonal[p + 1];
            multiplier[p] = multiplier[p + 1];
            pending[p] = pending[p + 1];
        }
    }

    void clear() {
        while (count > 0) {
            side[member[--count]] = Segment.INSIDE;
        }
        factors.clear();
    }

    /** Lets the values follow the multipliers. */
    void moveValues(double[] values) {
        Columns.addCombination(columns, pending, 0, count, values, 0, values.length);
    }

    /** The largest ratio of a diagonal entry of G_WW to its pivot: a lower bound on the condition number. */
    double condition() {
        double worst = 1;
        for (int p = 0; p < count; p++) {
            if (diagonal[p] > worst * factors.pivot(p)) {
                worst = diagonal[p] / factors.pivot(p);
            }
        }
        return worst;
    }
}
