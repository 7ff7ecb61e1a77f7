package org.qpblu.lu;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SparseVector;

/**
 * Solves with a block lower triangular matrix, of which only the diagonal blocks are factored.
 *
 * <p>Substitution goes block by block: forward with the block's L, backward with its U, and on through the entries
 * below it. That is one triangular system, in which each pivot has a forward and a backward step, or a single one if it
 * is alone in its block. The steps before a cut serve as L and the others as U. The cut halves the middle block, so
 * that the two share the work as they do in an LU. At the cut each pivot has one live step, which carries its entry of
 * the vector between L and U.
 */
final class BlockSolves extends LuSolves {
    private final LuFactors factors;
    private final Columns upperColumns = new Columns();
    private final Ends lowerEnds = new Ends();
    private final Ends upperEnds = new Ends();
    private final Ends transposedEnds = new Ends();
    private SparseVector whole = new SparseVector(0);
    /** The pivots, sorted by block. */
    private int[] sorted = Room.NO_INTS;

    private int[] blockStarts = Room.NO_INTS;
    private int[] forward = Room.NO_INTS;
    private int[] backward = Room.NO_INTS;
    private int[] pivotOf = Room.NO_INTS;
    private int steps;
    private int cut;
    private long nonzeros;

    /** What {@link Triangle#connect} takes. */
    private static final class Ends {
        int[] positions = Room.NO_INTS;
        double[] diagonal = Room.NO_REALS;
        int[] results = Room.NO_INTS;

        void connect(Triangle triangle, int order, int steps) {
            positions = Room.atLeast(positions, order);
            diagonal = Room.atLeast(diagonal, steps);
            Arrays.fill(diagonal, 0, steps, 1);
            results = Room.filled(results, steps, -1);
            triangle.connect(positions, diagonal, results);
        }
    }

    BlockSolves(LuFactors factors) {
        super(new Triangle(false));
        this.factors = factors;
    }

    /** Joins the finished factors of the blocks to the entries outside them, which are still those of S A S. */
    void build(BlockTriangle form, double[] scale) {
        int order = factors.rank();
        sort(form);
        number(form.count);
        upperColumns.setTransposed(factors.upperRows());
        lower.below.reset(steps);
        upper.below.reset(steps);
        for (int step = 0; step < steps; step++) {
            addColumn(step, step < cut ? lower.below : upper.below, form.outside, scale);
            lower.below.endColumn();
            upper.below.endColumn();
        }
        upperTransposed.below.setTransposedBackwards(upper.below);
        connect(order);
        nonzeros = factors.nonzeros() + form.outside.size;
        if (whole.values().length < order) {
            whole = new SparseVector(order + order / 2);
        }
    }

    private void sort(BlockTriangle form) {
        int order = factors.rank();
        sorted = Room.atLeast(sorted, order);
        blockStarts = Room.filled(blockStarts, form.count + 2, 0);
        for (int j = 0; j < order; j++) {
            blockStarts[form.blocks[j] + 2]++;
        }
        for (int b = 0; b < form.count; b++) {
            blockStarts[b + 2] += blockStarts[b + 1];
        }
        for (int k = 0; k < order; k++) {
            sorted[blockStarts[form.blocks[factors.pivotColumn(k)] + 1]++] = k;
        }
    }

    private void number(int blocks) {
        int order = factors.rank();
        forward = Room.atLeast(forward, order);
        backward = Room.atLeast(backward, order);
        pivotOf = Room.atLeast(pivotOf, 2L * order);
        steps = 0;
        for (int b = 0; b < blocks; b++) {
            int size = blockStarts[b + 1] - blockStarts[b];
            int length = size == 1 ? 1 : 2 * size;
            for (int e = 0; e < size; e++) {
                int k = sorted[blockStarts[b] + e];
                forward[k] = steps + e;
                backward[k] = steps + length - 1 - e;
                pivotOf[forward[k]] = k;
                pivotOf[backward[k]] = k;
            }
            if (blockStarts[b] <= order / 2) {
                cut = steps + length / 2;
            }
            steps += length;
        }
    }

    private void addColumn(int step, Columns target, Columns outside, double[] scale) {
        int k = pivotOf[step];
        boolean last = step == backward[k];
        Columns own = last ? upperColumns : factors.lowerColumns();
        for (int p = own.starts[k]; p < own.starts[k + 1]; p++) {
            target.add(last ? backward[own.indices[p]] : forward[own.indices[p]], own.values[p]);
        }
        if (!last) {
            target.add(backward[k], -1);
            return;
        }
        int j = factors.pivotColumn(k);
        for (int p = outside.starts[j]; p < outside.starts[j + 1]; p++) {
            int i = outside.indices[p];
            target.add(forward[factors.rowPosition(i)], outside.values[p] / (scale[i] * scale[j]));
        }
    }

    private void connect(int order) {
        lowerEnds.connect(lower, order, steps);
        upperEnds.connect(upper, order, steps);
        transposedEnds.connect(upperTransposed, order, steps);
        int last = steps - 1;
        for (int i = 0; i < order; i++) {
            int k = factors.rowPosition(i);
            int j = factors.pivotColumn(k);
            int live = forward[k] < cut ? backward[k] : forward[k];
            lowerEnds.positions[i] = forward[k];
            lowerEnds.results[live] = k;
            upperEnds.positions[k] = live;
            upperEnds.results[backward[k]] = j;
            transposedEnds.positions[j] = last - backward[k];
            transposedEnds.results[last - live] = k;
            if (backward[k] < cut) {
                lowerEnds.diagonal[backward[k]] = factors.pivot(k);
            } else {
                upperEnds.diagonal[backward[k]] = factors.pivot(k);
                transposedEnds.diagonal[last - backward[k]] = factors.pivot(k);
            }
        }
    }

    @Override
    public void solve(double[] b) {
        System.arraycopy(b, 0, whole.values(), 0, factors.rank());
        whole.reindex(factors.rank());
        lower.solve(whole);
        upper.solve(whole);
        System.arraycopy(whole.values(), 0, b, 0, factors.rank());
    }

    @Override
    public long nonzeros() {
        return nonzeros;
    }
}
