package org.qpblu.studies.iterative;

import java.util.BitSet;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.Preconditioner;
import org.qpblu.iterative.Saddle;
import org.qpblu.lu.Columns;
import org.qpblu.lu.ScaledMatrix;
import org.qpblu.ordering.Matching;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KktMatrix;

/**
 * Haws's MC64-ILU (section 3.3), which ignores the blocks of K. A matching of the largest product scales K and gives
 * its diagonal, a reverse breadth-first order narrows its band, and an LU without pivoting drops what is small beside
 * the length of its column.
 */
final class MatchedIlu implements Preconditioner {
    /** A pivot below this share of its column is zero, and the drop tolerance takes its place. */
    private static final double ZERO = 1e-15;

    private final double drop;
    private final KktMatrix stored = new KktMatrix();
    private final ScaledMatrix scaled = new ScaledMatrix();
    private final Columns a = scaled.columns();
    private final Matching matching = new Matching();
    private final Columns lower = new Columns();
    private final Columns upper = new Columns();
    private final BitSet pattern = new BitSet();
    private int[] columnOfRow = Room.NO_INTS;
    private int[] order = Room.NO_INTS;
    private int[] rowPosition = Room.NO_INTS;
    private int[] seenIn = Room.NO_INTS;
    private double[] pivots = Room.NO_REALS;
    private double[] w = Room.NO_REALS;
    private double work;

    MatchedIlu(double drop) {
        this.drop = drop;
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        stored.copyFrom(k.matrix);
        for (int j = 0; j < k.n && k.matrix.operator() != null; j++) {
            stored.setDiagonal(j, k.curvature[j]);
        }
        scaled.set(stored);
        scaled.match(matching);
        work = matching.steps() + 8.0 * a.size();
        columnOfRow = Room.atLeast(columnOfRow, k.order);
        for (int j = 0; j < k.order; j++) {
            if (matching.rowOfColumn()[j] < 0) {
                return Result.SINGULAR;
            }
            columnOfRow[matching.rowOfColumn()[j]] = j;
        }
        findOrder(k.order);
        pivots = Room.atLeast(pivots, k.order);
        w = Room.zeros(w, k.order);
        lower.reset(k.order);
        upper.reset(k.order);
        for (int place = 0; place < k.order; place++) {
            eliminate(place);
            if (nonzeros() > Lines.roomFor(a)) {
                return Result.UNSUITED;
            }
            if (place % Lines.POLL_INTERVAL == 0 && cancelled.getAsBoolean()) {
                return Result.CANCELLED;
            }
        }
        return Result.FACTORED;
    }

    /** Searches each component twice, the second time from the far end of the first. */
    private void findOrder(int n) {
        order = Room.atLeast(order, n);
        rowPosition = Room.atLeast(rowPosition, n);
        seenIn = Room.filled(seenIn, n, 0);
        for (int root = 0, end = n; root < n; root++) {
            if (seenIn[root] == 0) {
                end = search(order[search(root, end, 1)], end, 2);
            }
        }
        for (int place = 0; place < n; place++) {
            rowPosition[matching.rowOfColumn()[order[place]]] = place;
        }
    }

    /** Lists the columns that a root reaches backwards from {@code end}, and returns the place of the last. */
    private int search(int root, int end, int pass) {
        int tail = visit(root, end, pass);
        for (int head = end - 1; head >= tail; head--) {
            int j = order[head];
            for (int p = a.starts()[j]; p < a.starts()[j + 1]; p++) {
                tail = visit(columnOfRow[a.indices()[p]], tail, pass);
            }
            // K is symmetric, so the matched row is also a column.
            int row = matching.rowOfColumn()[j];
            for (int p = a.starts()[row]; p < a.starts()[row + 1]; p++) {
                tail = visit(a.indices()[p], tail, pass);
            }
        }
        return tail;
    }

    private int visit(int j, int tail, int pass) {
        if (seenIn[j] == pass) {
            return tail;
        }
        seenIn[j] = pass;
        order[tail - 1] = j;
        return tail - 1;
    }

    /** Finds column k of both factors from the earlier columns of L. */
    private void eliminate(int k) {
        int j = order[k];
        for (int p = a.starts()[j]; p < a.starts()[j + 1]; p++) {
            w[rowPosition[a.indices()[p]]] = a.values()[p];
            pattern.set(rowPosition[a.indices()[p]]);
        }
        double length = Math.sqrt(Lines.squaredLength(a, j));
        for (int i = pattern.nextSetBit(0); i >= 0; i = pattern.nextSetBit(i + 1)) {
            double value = w[i];
            w[i] = 0;
            boolean large = Math.abs(value) > drop * length;
            if (i == k) {
                pivots[k] = Math.abs(value) > ZERO * length ? value : Math.max(drop, ZERO) * length;
            } else if (large && i > k) {
                lower.add(i, value / pivots[k]);
            } else if (large) {
                upper.add(i, value);
                for (int p = lower.starts()[i]; p < lower.starts()[i + 1]; p++) {
                    w[lower.indices()[p]] -= lower.values()[p] * value;
                    pattern.set(lower.indices()[p]);
                }
                work += 2.0 * (lower.starts()[i + 1] - lower.starts()[i]);
            }
        }
        pattern.clear();
        lower.endColumn();
        upper.endColumn();
    }

    @Override
    public void solve(double[] b) {
        int n = a.count();
        for (int i = 0; i < n; i++) {
            w[rowPosition[i]] = b[i] * scaled.scale()[i];
        }
        for (int k = 0; k < n; k++) {
            Lines.addMultiple(-w[k], lower, k, w);
        }
        for (int k = n - 1; k >= 0; k--) {
            double value = w[k] / pivots[k];
            Lines.addMultiple(-value, upper, k, w);
            b[order[k]] = value * scaled.scale()[order[k]];
        }
    }

    @Override
    public long nonzeros() {
        return (long) lower.size() + upper.size() + a.count();
    }

    @Override
    public double work() {
        return work;
    }

    @Override
    public void close() {}
}
