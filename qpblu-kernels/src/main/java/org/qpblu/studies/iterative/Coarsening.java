package org.qpblu.studies.iterative;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;

/**
 * Makes the next grid by smoothed aggregation (Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation
 * for second and fourth order elliptic problems"). Every choice is the same for any scaling of rows and columns.
 */
final class Coarsening {
    /** Two nodes are neighbours if a_ij a_ji is at least this share of a_ii a_jj. */
    private static final double STRONG = 0.02 * 0.02;

    private static final int POWER_STEPS = 8;
    private static final int POLL_EVERY = 1024;

    private final Accumulator fine = new Accumulator();
    private final Accumulator coarse = new Accumulator();
    private final Columns neighbours = new Columns();
    private final Columns restriction = new Columns();
    private int[] aggregate = Room.NO_INTS;

    /** Groups the nodes, and returns the number of groups. Nodes without neighbours are left to relaxation. */
    int group(Level level) {
        findNeighbours(level);
        int[] starts = neighbours.starts();
        int[] others = neighbours.indices();
        aggregate = Room.filled(aggregate, level.order, -1);
        int count = 0;
        for (int i = 0; i < level.order; i++) {
            boolean free = aggregate[i] < 0 && starts[i] < starts[i + 1];
            for (int p = starts[i]; free && p < starts[i + 1]; p++) {
                free = aggregate[others[p]] < 0;
            }
            if (free) {
                aggregate[i] = count++;
                for (int p = starts[i]; p < starts[i + 1]; p++) {
                    aggregate[others[p]] = aggregate[i];
                }
            }
        }
        // The rest join their strongest neighbour. They are marked by -2 - group, so that none joins a joiner.
        for (int i = 0; i < level.order; i++) {
            double strongest = 0;
            for (int p = starts[i]; aggregate[i] < 0 && p < starts[i + 1]; p++) {
                if (aggregate[others[p]] >= 0 && neighbours.values()[p] > strongest) {
                    strongest = neighbours.values()[p];
                    aggregate[i] = -2 - aggregate[others[p]];
                }
            }
        }
        for (int i = 0; i < level.order; i++) {
            aggregate[i] = aggregate[i] < -1 ? -2 - aggregate[i] : aggregate[i];
        }
        return count;
    }

    private void findNeighbours(Level level) {
        Columns a = level.rows[0];
        fine.reset(level.order);
        neighbours.reset(level.order);
        for (int i = 0; i < level.order; i++) {
            fine.addRow(level.inverseDiagonal[i], level.rows[1], i);
            for (int p = a.starts()[i]; p < a.starts()[i + 1]; p++) {
                int j = a.indices()[p];
                double strength = Math.abs(a.values()[p] * fine.get(j) * level.inverseDiagonal[j]);
                if (j != i && strength >= STRONG) {
                    neighbours.add(j, strength);
                }
            }
            neighbours.endColumn();
            fine.clear();
        }
    }

    /** Fills {@code next} for the last {@link #group}; false if it would have more entries than the limit. */
    boolean coarsen(Level level, int groups, Level next, long limit, BooleanSupplier cancelled) {
        double damping = 4 / (3 * spectralRadius(level));
        coarse.reset(groups);
        for (int side = 0; side < 2; side++) {
            interpolate(level, side, groups, damping, next);
        }
        restriction.setTransposed(level.prolongation[1]);
        Columns product = next.rows[0];
        product.reset(groups);
        for (int group = 0; group < groups; group++) {
            for (int p = restriction.starts()[group]; p < restriction.starts()[group + 1]; p++) {
                fine.addRow(restriction.values()[p], level.rows[0], restriction.indices()[p]);
            }
            fine.moveProduct(level.prolongation[0], coarse);
            coarse.moveTo(product);
            if (product.size() > limit || (group % POLL_EVERY == 0 && cancelled.getAsBoolean())) {
                return false;
            }
        }
        return next.complete(0);
    }

    /** An estimate for D^-1 A, a little too large. */
    private static double spectralRadius(Level level) {
        double[] v = level.x;
        double[] image = level.b;
        double[] unit = level.smooth[0];
        double growth = 1;
        for (int i = 0; i < level.order; i++) {
            v[i] = Dense.irregular(i) * unit[i];
        }
        for (int step = 0; step < POWER_STEPS; step++) {
            double before = Double.MIN_NORMAL;
            double after = 0;
            for (int i = 0; i < level.order; i++) {
                image[i] = Level.times(level.rows[0], i, v) * level.inverseDiagonal[i];
                // These weights make D^-1 A symmetric, if any do.
                double weight = Math.abs(level.smooth[1][i] / (unit[i] * level.inverseDiagonal[i]));
                before += Double.isFinite(weight) ? weight * v[i] * v[i] : 0;
                after += Double.isFinite(weight) ? weight * image[i] * image[i] : 0;
            }
            growth = Math.sqrt(after / before);
            System.arraycopy(image, 0, v, 0, level.order);
        }
        Arrays.fill(level.b, 0, level.order, 0);
        return Math.max(1, 1.1 * growth);
    }

    /** Cuts the smooth vector into its groups, and smooths each piece by a damped Jacobi step. */
    private void interpolate(Level level, int side, int groups, double damping, Level next) {
        Columns a = level.rows[side];
        double[] smooth = level.smooth[side];
        Columns prolongation = level.prolongation[side];
        prolongation.reset(groups);
        for (int i = 0; i < level.order; i++) {
            double factor = -damping * level.inverseDiagonal[i];
            for (int p = a.starts()[i]; p < a.starts()[i + 1]; p++) {
                int j = a.indices()[p];
                if (aggregate[j] >= 0) {
                    coarse.add(aggregate[j], (factor * a.values()[p] + (j == i ? 1 : 0)) * smooth[j]);
                }
            }
            coarse.moveTo(prolongation);
        }
        // The pieces sum to the smooth vector, so that is all ones on the next grid.
        next.smooth[side] = Room.atLeast(next.smooth[side], groups);
        Arrays.fill(next.smooth[side], 0, groups, 1);
    }
}
