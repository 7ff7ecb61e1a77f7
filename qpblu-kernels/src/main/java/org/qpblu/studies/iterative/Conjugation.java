package org.qpblu.studies.iterative;

import java.util.BitSet;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;
import org.qpblu.spi.Factorization.Result;

/**
 * Makes the unit vectors conjugate in S = B B', dropping small entries as it goes (Haws, algorithm 3.1). The results Z
 * give SAINV, {@code S^-1 ~ Z D^-1 Z'}, and the multipliers L give RIF, {@code S ~ L D L'}. A pivot is the squared
 * length of B'z, and so is never negative.
 *
 * <p>One vector is finished at a time. The earlier z_i that can change it are those whose S z_i meets its pattern.
 */
final class Conjugation {
    /** The rows of B have length 1, so a smaller pivot is the square of a rounding error. */
    private static final double LEAST_PIVOT = 1e-28;

    private final boolean byMultipliers;
    private final double drop;
    private final Columns transposed = new Columns();
    private final Columns z = new Columns();
    private final Columns sz = new Columns();
    private final Columns lowerRows = new Columns();
    private final Accumulator first = new Accumulator();
    private final Accumulator second = new Accumulator();
    private final BitSet pending = new BitSet();
    private final BitSet pattern = new BitSet();
    /** The entries of S Z by rows: the last of each row, and for each entry the one before it and its column. */
    private int[] last = Room.NO_INTS;

    private int[] before = Room.NO_INTS;
    private int[] columnOf = Room.NO_INTS;
    private double[] pivots = Room.NO_REALS;
    private double[] w = Room.NO_REALS;
    private double work;

    /** Its solves are those of RIF if {@code byMultipliers}, and else those of SAINV. */
    Conjugation(boolean byMultipliers, double drop) {
        this.byMultipliers = byMultipliers;
        this.drop = drop;
    }

    /** Takes B by rows, and its number of columns. */
    Result factor(Columns b, int width, BooleanSupplier cancelled) {
        int m = b.count();
        transposed.setTransposed(b);
        z.reset(m);
        sz.reset(m);
        lowerRows.reset(m);
        first.reset(width);
        second.reset(width);
        last = Room.filled(last, m, -1);
        pivots = Room.atLeast(pivots, m);
        w = Room.zeros(w, m);
        work = 0;
        for (int j = 0; j < m; j++) {
            conjugate(j);
            finish(j, b);
            if (!(pivots[j] > LEAST_PIVOT)) {
                return Result.SINGULAR;
            }
            if (sz.size() > Lines.roomFor(b)) {
                return Result.UNSUITED;
            }
            if (j % Lines.POLL_INTERVAL == 0 && cancelled.getAsBoolean()) {
                return Result.CANCELLED;
            }
        }
        return Result.FACTORED;
    }

    /** Leaves z_j in w, and records row j of L. */
    private void conjugate(int j) {
        w[j] = 1;
        enter(j, -1);
        for (int i = pending.nextSetBit(0); i >= 0; i = pending.nextSetBit(i + 1)) {
            double multiplier = Lines.dot(sz, i, w) / pivots[i];
            work += sz.starts()[i + 1] - sz.starts()[i];
            if (multiplier == 0) {
                continue;
            }
            lowerRows.add(i, multiplier);
            for (int p = z.starts()[i]; p < z.starts()[i + 1]; p++) {
                int r = z.indices()[p];
                double value = w[r] - multiplier * z.values()[p];
                w[r] = Math.abs(value) < drop ? 0 : value;
                if (w[r] != 0 && !pattern.get(r)) {
                    enter(r, i);
                }
            }
        }
        lowerRows.endColumn();
        pending.clear();
    }

    /** Notes a new entry r of the vector, and the columns after the one that is done that it meets. */
    private void enter(int r, int done) {
        pattern.set(r);
        for (int e = last[r]; e >= 0 && columnOf[e] > done; e = before[e]) {
            pending.set(columnOf[e]);
        }
    }

    /** Moves w to Z, and finds its pivot and its product with S. */
    private void finish(int j, Columns b) {
        for (int r = pattern.nextSetBit(0); r >= 0; r = pattern.nextSetBit(r + 1)) {
            if (w[r] != 0) {
                z.add(r, w[r]);
                first.addRow(w[r], b, r);
                w[r] = 0;
            }
        }
        z.endColumn();
        pattern.clear();
        pivots[j] = first.squaredLength();
        first.moveProduct(transposed, second);
        second.moveTo(sz);
        before = Room.extended(before, sz.size());
        columnOf = Room.extended(columnOf, sz.size());
        for (int e = sz.starts()[j]; e < sz.size(); e++) {
            before[e] = last[sz.indices()[e]];
            last[sz.indices()[e]] = e;
            columnOf[e] = j;
        }
    }

    /** Overwrites y with an approximation of S^-1 y. */
    void solve(double[] y) {
        int m = z.count();
        if (byMultipliers) {
            for (int j = 0; j < m; j++) {
                y[j] -= Lines.dot(lowerRows, j, y);
            }
            for (int j = 0; j < m; j++) {
                y[j] /= pivots[j];
            }
            for (int j = m - 1; j >= 0; j--) {
                Lines.addMultiple(-y[j], lowerRows, j, y);
            }
        } else {
            // Z is upper triangular, so both products can be made in place.
            for (int j = m - 1; j >= 0; j--) {
                y[j] = Lines.dot(z, j, y) / pivots[j];
            }
            for (int j = 0; j < m; j++) {
                double weight = y[j];
                y[j] = 0;
                Lines.addMultiple(weight, z, j, y);
            }
        }
    }

    /** Those of L or Z, with the diagonal. */
    long entries() {
        return byMultipliers ? (long) lowerRows.size() + z.count() : z.size();
    }

    double work() {
        return work + 8.0 * sz.size();
    }
}
