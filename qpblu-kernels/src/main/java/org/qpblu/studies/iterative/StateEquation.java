package org.qpblu.studies.iterative;

import org.qpblu.arrays.Room;
import org.qpblu.iterative.Saddle;
import org.qpblu.lu.Columns;

/**
 * Reads the rows of K as a state equation {@code Ay y + Au u = d}, and forms the L for which L L' is near the Schur
 * complement {@code Ay Gy^-1 Ay' + E}. E is the diagonal of {@code C + Au Gu^-1 Au'}.
 *
 * <p>{@code L = Ay Gy^(-1/2)} is the first preconditioner of Battermann and Heinkenschloss, "Preconditioners for
 * Karush-Kuhn-Tucker Matrices Arising in the Optimal Control of Distributed Systems". Adding {@code E^(1/2)} to its
 * diagonal gives the active-set approximation of Tani's thesis, chapter 5: a control on a bound is missing from K, or
 * has a large barrier term, and so drops out of E.
 *
 * <p>A row's state is a variable of several rows that has its largest entry there. All others are controls.
 */
final class StateEquation {
    /** Controls of several rows make E a poor stand-in, so they may be only this many for each row. */
    private static final double SPREAD_CONTROLS = 0.6;

    /** Column i belongs to the state of row i, and has the diagonal entry first. */
    final Columns l = new Columns();

    private int[] state = Room.NO_INTS;
    private int[] pivot = Room.NO_INTS;
    private double[] e = Room.NO_REALS;

    /** Forms {@link #l}, and returns whether K has the structure. {@code inverse} is that of G. */
    boolean find(Saddle k, double[] inverse, boolean withControls) {
        int n = k.n;
        int[] starts = k.matrix.columnStarts();
        int[] rows = k.matrix.rowIndices();
        double[] values = k.matrix.values();
        if (chooseStates(k) > SPREAD_CONTROLS * (k.order - n)) {
            return false;
        }
        e = Room.atLeast(e, k.order);
        System.arraycopy(k.curvature, n, e, n, k.order - n);
        for (int j = 0; j < n; j++) {
            boolean control = pivot[j] < 0 || state[rows[pivot[j]]] != j;
            for (int p = k.split[j]; control && p < starts[j + 1]; p++) {
                e[rows[p]] += values[p] * values[p] * inverse[j];
            }
        }
        l.reset(k.order - n);
        for (int i = n; i < k.order; i++) {
            int j = state[i];
            double unit = j < 0 ? 0 : Math.copySign(Math.sqrt(inverse[j]), values[pivot[j]]);
            double diagonal = (j < 0 ? 0 : values[pivot[j]] * unit) + (j < 0 || withControls ? Math.sqrt(e[i]) : 0);
            if (diagonal == 0) {
                return false;
            }
            l.add(i - n, diagonal);
            for (int p = j < 0 ? 0 : k.split[j]; j >= 0 && p < starts[j + 1]; p++) {
                if (p != pivot[j] && values[p] != 0) {
                    l.add(rows[p] - n, values[p] * unit);
                }
            }
            l.endColumn();
        }
        return true;
    }

    /** Gives each row the longest column that claims it, and returns how many columns lost. */
    private int chooseStates(Saddle k) {
        int[] starts = k.matrix.columnStarts();
        double[] values = k.matrix.values();
        state = Room.filled(state, k.order, -1);
        pivot = Room.filled(pivot, k.n, -1);
        int losers = 0;
        for (int j = 0; j < k.n; j++) {
            int length = starts[j + 1] - k.split[j];
            if (length < 2) {
                continue;
            }
            pivot[j] = k.split[j];
            for (int p = k.split[j] + 1; p < starts[j + 1]; p++) {
                pivot[j] = Math.abs(values[p]) > Math.abs(values[pivot[j]]) ? p : pivot[j];
            }
            int row = k.matrix.rowIndices()[pivot[j]];
            int rival = state[row];
            losers += rival < 0 ? 0 : 1;
            int lead = rival < 0 ? 1 : length - (starts[rival + 1] - k.split[rival]);
            if (lead > 0 || (lead == 0 && Math.abs(values[pivot[j]]) > Math.abs(values[pivot[rival]]))) {
                state[row] = j;
            }
        }
        return losers;
    }
}
