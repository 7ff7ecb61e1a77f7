package org.qpblu.dense;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Tests whether a large dense H is positive semidefinite once its diagonal D is raised by a share of itself: by
 * diagonal dominance, by a factor of low rank, or else by Cholesky's method. Only the first tests allocate.
 */
public final class Semidefinite implements AutoCloseable {
    /** The search for a low rank ends at the order over this, when it has cost 1% of a whole factorization. */
    private static final int ORDER_PER_RANK = 16;

    /** The rounding error of an entry of H - L L', beside the diagonal, is below this on average. */
    private static final double ENTRY_ERROR = 2e-15;

    /** Up to this order the kernels are about as fast. */
    private static final int SMALL_ORDER = 500;

    /** A triangle that is so full leaves a sparse factorization little to save. */
    private static final double DENSE_SHARE = 0.5;

    /** Vectorized multiplications in the time that a sparse solve takes to read one entry. */
    private static final double MULTIPLICATIONS_PER_WORK = 15;

    private final int order;
    private final Triangle h;
    private final double[] diagonal;
    private final double[] unit;
    private final double[] scratch;
    private final double[][] l;
    private final double[][] panel = new double[Triangle.PANEL][];

    /** A test of matrices of this order, on at most so many threads. */
    public Semidefinite(int order, int threads) {
        this.order = order;
        h = new Triangle(order, threads);
        diagonal = new double[order];
        unit = new double[order];
        scratch = new double[order];
        l = new double[order / ORDER_PER_RANK][0];
    }

    /** Whether a matrix with so many entries in one triangle is large and dense. */
    public static boolean suits(int order, double entries) {
        return order > SMALL_ORDER && entries >= DENSE_SHARE * order * order / 2;
    }

    /** The cost of a whole factorization, in units of one entry read by a sparse solve. */
    public static double work(double order) {
        return order * order * (1 + order / 6 / MULTIPLICATIONS_PER_WORK);
    }

    /**
     * Returns false if cancelled.
     *
     * @param fill writes the nonzeros of H, and may be called twice
     */
    public boolean holds(Consumer<Triangle> fill, double share, BooleanSupplier cancelled) {
        load(fill);
        Arrays.fill(unit, 1);
        if (isLastRowDominant() && isDominant(share)) {
            return true;
        }
        // Each entry of the remainder must be so small that a whole row of them is below the share.
        double negligible = share / order;
        int rank = negligible > ENTRY_ERROR ? findLowRank(negligible) : 0;
        if (rank > 0) {
            if (leavesDominantRemainder(rank, share, cancelled)) {
                return true;
            }
            load(fill);
        }
        for (int j = 0; j < order; j++) {
            h.column(j)[j] += share * Math.abs(diagonal[j]);
        }
        return h.factor(cancelled);
    }

    private void load(Consumer<Triangle> fill) {
        for (int j = 0; j < order; j++) {
            Arrays.fill(h.column(j), 0);
        }
        fill.accept(h);
        for (int j = 0; j < order; j++) {
            diagonal[j] = h.column(j)[j];
        }
    }

    /**
     * Finds columns of L by Cholesky's method with the largest relative pivots, until each diagonal entry of H - L L'
     * is negligible. Returns their number, or 0 if a few do not suffice.
     */
    private int findLowRank(double negligible) {
        double[] left = scratch;
        System.arraycopy(diagonal, 0, left, 0, order);
        for (int rank = 0; rank < l.length; rank++) {
            int pivot = -1;
            double largest = negligible;
            for (int j = 0; j < order; j++) {
                if (diagonal[j] > 0 && left[j] > largest * diagonal[j]) {
                    largest = left[j] / diagonal[j];
                    pivot = j;
                }
            }
            if (pivot < 0) {
                return rank;
            }
            double[] column = l[rank].length == 0 ? Triangle.vector(order) : l[rank];
            l[rank] = column;
            System.arraycopy(h.column(pivot), 0, column, 0, pivot + 1);
            for (int i = pivot + 1; i < order; i++) {
                column[i] = h.column(i)[pivot];
            }
            PlainUpdate.column(column, order, l, l, pivot, rank);
            Triangle.scale(column, order, 1 / Math.sqrt(left[pivot]));
            for (int i = 0; i < order; i++) {
                left[i] -= column[i] * column[i];
            }
            left[pivot] = 0;
        }
        return 0;
    }

    /** If the remainder H - L L' passes, then so does its sum with L L'. */
    private boolean leavesDominantRemainder(int rank, double share, BooleanSupplier cancelled) {
        for (int k = 0; k < rank; k += Triangle.PANEL) {
            if (cancelled.getAsBoolean()) {
                return false;
            }
            int count = Math.min(Triangle.PANEL, rank - k);
            System.arraycopy(l, k, panel, 0, count);
            h.subtractSquares(panel, count);
        }
        for (int j = 0; j < order; j++) {
            // Beside a zero on the diagonal, no entry is small.
            unit[j] = 1 / Math.sqrt(Math.max(diagonal[j], Double.MIN_NORMAL));
        }
        return isDominant(share);
    }

    /** That row is in one piece, and spares most matrices the pass over all. */
    private boolean isLastRowDominant() {
        double[] row = h.column(order - 1);
        double others = 0;
        for (int i = 0; i < order - 1; i++) {
            others += Math.abs(row[i]);
        }
        return others <= row[order - 1];
    }

    /** Whether the matrix plus the share of D is diagonally dominant, with its rows and columns times their units. */
    private boolean isDominant(double share) {
        double[] others = scratch;
        for (int j = 0; j < order; j++) {
            double[] column = h.column(j);
            double sum = 0;
            for (int i = 0; i < j; i++) {
                double entry = Math.abs(column[i]);
                sum += entry * unit[i];
                others[i] += entry * unit[j];
            }
            others[j] = sum;
        }
        for (int j = 0; j < order; j++) {
            if (!(others[j] <= (h.column(j)[j] + share * diagonal[j]) * unit[j])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        h.close();
    }
}
