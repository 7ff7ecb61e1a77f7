package org.qpblu.studies.iterative;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.Preconditioner;
import org.qpblu.iterative.Saddle;
import org.qpblu.lu.Columns;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.MinimumDegree;
import org.qpblu.spi.Factorization.Result;

/**
 * The constraint preconditioner {@code [G A'; A -C]} with an incomplete Schur complement (Haws, section 3.2). G is the
 * diagonal of H, or 1 where that is zero. The Schur complement is B B' for {@code B = [A G^-1/2, C^1/2]}, whose rows
 * are scaled to unit length and put in an order of minimum degree.
 */
final class ApproximateProjection implements Preconditioner {
    private final Conjugation schur;
    private final Columns byColumns = new Columns();
    private final Columns unordered = new Columns();
    private final Columns b = new Columns();
    private final Columns product = new Columns();
    private final Accumulator sum = new Accumulator();
    private final Graph graph = new Graph();
    private final MinimumDegree minimumDegree = new MinimumDegree();
    private int[] rowAt = Room.NO_INTS;
    /** What the variables, and then the rows, are divided by. */
    private double[] scale = Room.NO_REALS;

    private double[] u = Room.NO_REALS;
    private double[] y = Room.NO_REALS;
    private int n;

    ApproximateProjection(Conjugation schur) {
        this.schur = schur;
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        n = k.n;
        int m = k.order - n;
        scale = Room.atLeast(scale, k.order);
        u = Room.atLeast(u, k.order);
        y = Room.atLeast(y, m);
        gather(k);
        Result ordered = newPattern ? order(cancelled) : Result.FACTORED;
        if (ordered != Result.FACTORED) {
            return ordered;
        }
        b.reset(k.order);
        for (int place = 0; place < m; place++) {
            int i = rowAt[place];
            double length = Math.sqrt(Lines.squaredLength(unordered, i));
            if (length == 0) {
                return Result.SINGULAR;
            }
            scale[n + i] = length;
            sum.addRow(1 / length, unordered, i);
            sum.moveTo(b);
        }
        return schur.factor(b, k.order, cancelled);
    }

    private void gather(Saddle k) {
        byColumns.reset(k.order - n);
        for (int j = 0; j < n; j++) {
            scale[j] = k.curvature[j] > 0 ? Math.sqrt(k.curvature[j]) : 1;
            for (int p = k.split[j]; p < k.matrix.columnStarts()[j + 1]; p++) {
                byColumns.add(k.matrix.rowIndices()[p] - n, k.matrix.values()[p] / scale[j]);
            }
            byColumns.endColumn();
        }
        for (int i = n; i < k.order; i++) {
            byColumns.add(i - n, Math.sqrt(k.curvature[i]));
            byColumns.endColumn();
        }
        unordered.setTransposed(byColumns);
        sum.reset(k.order);
    }

    /** Orders the rows by the pattern of B B'. */
    private Result order(BooleanSupplier cancelled) {
        int m = unordered.count();
        product.reset(m);
        for (int i = 0; i < m; i++) {
            sum.add(i, 1);
            for (int p = unordered.starts()[i]; p < unordered.starts()[i + 1]; p++) {
                int j = unordered.indices()[p];
                for (int q = byColumns.starts()[j + 1] - 1; byColumns.indices()[q] > i; q--) {
                    sum.add(byColumns.indices()[q], 1);
                }
            }
            sum.moveTo(product);
            if (product.size() > Lines.roomFor(unordered)) {
                return Result.UNSUITED;
            }
        }
        rowAt = Room.atLeast(rowAt, m);
        graph.setPattern(m, product.starts(), product.indices());
        return m == 0 || minimumDegree.order(graph, rowAt, cancelled) ? Result.FACTORED : Result.CANCELLED;
    }

    /** In the scaled system, y = (B B')^-1 (B u - d) and x = u - B'y, for the right-hand side (u, d). */
    @Override
    public void solve(double[] x) {
        int m = b.count();
        for (int j = 0; j < n; j++) {
            u[j] = x[j] / scale[j];
        }
        Arrays.fill(u, n, n + m, 0);
        for (int place = 0; place < m; place++) {
            int i = n + rowAt[place];
            y[place] = Lines.dot(b, place, u) - x[i] / scale[i];
        }
        schur.solve(y);
        for (int place = 0; place < m; place++) {
            int i = n + rowAt[place];
            Lines.addMultiple(-y[place], b, place, u);
            x[i] = y[place] / scale[i];
        }
        for (int j = 0; j < n; j++) {
            x[j] = u[j] / scale[j];
        }
    }

    /** The thesis's (3.12). In other units, a small entry of G would magnify the error of the Schur complement. */
    @Override
    public double[] residualScales(Saddle k) {
        return scale;
    }

    @Override
    public long nonzeros() {
        return 2 * (b.size() + schur.entries());
    }

    @Override
    public double work() {
        return 8.0 * (b.size() + product.size()) + schur.work();
    }

    @Override
    public void close() {}
}
