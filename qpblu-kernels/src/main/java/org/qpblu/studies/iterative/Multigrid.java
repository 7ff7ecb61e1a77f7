package org.qpblu.studies.iterative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;

/**
 * Algebraic multigrid for a square matrix L and for L'. The two cycles are each other's adjoints, so that one after
 * the other stands for the inverse of L L', and is symmetric and positive definite.
 */
final class Multigrid {
    /** L L' has the square of the condition of L, so each factor needs more than one cycle. */
    private static final int CYCLES = 2;

    /** Relaxations that adapt the smooth vectors to the scaling of the matrix, and to its boundaries. */
    private static final int ADAPTATIONS = 2;

    /** A grid is visited twice for each visit of the one before, if it has at most this share of its entries. */
    private static final double REVISITED = 0.25;

    /** The matrix is not elliptic if a grid needs this many times its entries, or a cycle leaves this much error. */
    private static final int MOST_FILL = 3;

    private static final double SLOW = 0.7;
    private static final int TEST_CYCLES = 4;

    private final List<Level> levels = new ArrayList<>(List.of(new Level()));
    private final Coarsening coarsening = new Coarsening();
    private int depth;

    /** Builds the grids for the matrix with these columns; false if they do not work, or if cancelled. */
    boolean build(Columns l, BooleanSupplier cancelled) {
        Level level = levels.get(0);
        level.rows[0].setTransposed(l);
        if (!level.complete(0)) {
            return false;
        }
        for (int side = 0; side < 2; side++) {
            level.smooth[side] = Room.atLeast(level.smooth[side], level.order);
            Arrays.fill(level.smooth[side], 0, level.order, 1);
        }
        for (depth = 1; ; depth++) {
            int groups = coarsening.group(level);
            if (groups == 0) {
                return contracts();
            }
            for (int step = 0; step < 2 * ADAPTATIONS; step++) {
                level.relax(step % 2, level.smooth[step % 2]);
            }
            if (levels.size() == depth) {
                levels.add(new Level());
            }
            if (!coarsening.coarsen(level, groups, levels.get(depth), (long) MOST_FILL * l.size(), cancelled)) {
                return false;
            }
            level = levels.get(depth);
        }
    }

    /** Whether the cycles soon remove an irregular error. */
    private boolean contracts() {
        Level top = levels.get(0);
        Arrays.fill(top.b, 0, top.order, 0);
        for (int i = 0; i < top.order; i++) {
            top.x[i] = Dense.irregular(i) + 1;
        }
        double before = 0;
        for (int step = 0; step < TEST_CYCLES; step++) {
            before = Dense.dot(top.x, top.x, 0, top.order);
            cycle(0, 0);
        }
        return Dense.dot(top.x, top.x, 0, top.order) <= SLOW * SLOW * before;
    }

    /** Overwrites {@code b} with nearly the solution of L L' x = b. */
    void solveProduct(double[] b) {
        Level top = levels.get(0);
        for (int side = 0; side < 2; side++) {
            System.arraycopy(b, 0, top.b, 0, top.order);
            Arrays.fill(top.x, 0, top.order, 0);
            for (int step = 0; step < CYCLES; step++) {
                cycle(side, 0);
            }
            System.arraycopy(top.x, 0, b, 0, top.order);
        }
    }

    private void cycle(int side, int index) {
        Level level = levels.get(index);
        level.relax(side, level.x);
        if (index + 1 < depth) {
            Level next = levels.get(index + 1);
            level.restrict(side, next);
            Arrays.fill(next.x, 0, next.order, 0);
            for (int visit = visits(index + 1); visit > 0; visit--) {
                cycle(side, index + 1);
            }
            level.prolong(side, next);
        }
        level.relax(side, level.x);
    }

    private int visits(int index) {
        return levels.get(index).rows[0].size()
                        <= REVISITED * levels.get(index - 1).rows[0].size()
                ? 2
                : 1;
    }

    /** The entries that {@link #solveProduct} reads. */
    long nonzeros() {
        long sum = 0;
        for (int index = depth - 1; index >= 0; index--) {
            sum += 6L * levels.get(index).rows[0].size();
            sum *= index > 0 ? visits(index) : 2 * CYCLES;
        }
        return sum;
    }

    /** The cost of {@link #build}, which is that of a few solves. */
    double work() {
        return 5.0 * nonzeros();
    }
}
