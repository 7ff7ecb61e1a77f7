package org.qpblu.factor;

import java.util.Arrays;
import org.qpblu.arrays.Dense;

/**
 * A small dense symmetric matrix C held as LC = U, where U is upper triangular and L is a product of eliminations with
 * multipliers of at most 1. Gaining or losing a row and column costs O(k^2), and C may be singular in between.
 */
public final class SchurComplement {
    /** A border comes or goes without a look at its direction only if its pivot keeps this share of its terms. */
    public static final double SAFE_PIVOT = 1e-7;

    private static final int FIRST_CAPACITY = 16;

    private double[][] l = new double[0][];
    private double[][] u = new double[0][];
    private double[] scratch = new double[0];
    private int order;

    /** The number of rows and columns. */
    public int order() {
        return order;
    }

    /** Leaves no row or column. */
    public void clear() {
        order = 0;
    }

    /** Appends a row and column, given as the new column with the new diagonal entry last. */
    public void append(double[] column) {
        int k = order;
        if (k == l.length) {
            grow();
        }
        for (int i = 0; i < k; i++) {
            u[i][k] = Dense.dot(l[i], column, 0, k);
            l[i][k] = 0;
        }
        System.arraycopy(column, 0, u[k], 0, k + 1);
        Arrays.fill(l[k], 0, k, 0);
        l[k][k] = 1;
        order++;
        for (int i = 0; i < k; i++) {
            eliminate(u, i, i, k, i, order);
        }
    }

    /** Deletes row and column j; the later ones move up. */
    public void delete(int j) {
        int last = order - 1;
        for (int i = 0; i <= last; i++) {
            System.arraycopy(u[i], j + 1, u[i], j, last - j);
        }
        // U has lost a column and is Hessenberg from j on. Once it is triangular again, its last row is zero.
        for (int i = j; i < last; i++) {
            eliminate(u, i, i, i + 1, i, last);
        }
        // Gather column j of L into the last row; the other rows then do not involve row j of C.
        for (int i = last - 1; i >= 0; i--) {
            eliminate(l, j, last, i, i, last);
        }
        for (int i = 0; i < last; i++) {
            System.arraycopy(l[i], j + 1, l[i], j, last - j);
        }
        order = last;
    }

    /**
     * Zeroes {@code factor[target][column]} with the row {@code pivot}, after swapping the rows if that makes the
     * multiplier smaller. In U both rows are zero outside the columns {@code from} to {@code to}.
     */
    private void eliminate(double[][] factor, int column, int pivot, int target, int from, int to) {
        if (factor[target][column] == 0) {
            return;
        }
        if (Math.abs(factor[target][column]) > Math.abs(factor[pivot][column])) {
            swap(l, pivot, target);
            swap(u, pivot, target);
        }
        double multiplier = -factor[target][column] / factor[pivot][column];
        Dense.addMultiple(multiplier, l[pivot], l[target], 0, order);
        Dense.addMultiple(multiplier, u[pivot], u[target], from, to);
        factor[target][column] = 0;
    }

    private static void swap(double[][] rows, int a, int b) {
        double[] row = rows[a];
        rows[a] = rows[b];
        rows[b] = row;
    }

    /** Overwrites {@code b} with the solution of C x = b. */
    public void solve(double[] b) {
        for (int i = 0; i < order; i++) {
            scratch[i] = Dense.dot(l[i], b, 0, order);
        }
        substitute(b);
    }

    /** Overwrites {@code x} with column j of the inverse of C. */
    public void solveUnit(int j, double[] x) {
        for (int i = 0; i < order; i++) {
            scratch[i] = l[i][j];
        }
        substitute(x);
    }

    /**
     * The pivot that a new row and column would have, over the sum of the terms that form it.
     *
     * @param terms the size of those that have formed the {@code diagonal} entry
     * @param x overwritten with the solution for the column
     */
    public double relativePivot(double[] column, double diagonal, double terms, double[] x) {
        System.arraycopy(column, 0, x, 0, order);
        solve(x);
        double pivot = diagonal;
        double size = terms;
        for (int b = 0; b < order; b++) {
            pivot -= column[b] * x[b];
            size += Math.abs(column[b] * x[b]);
        }
        return pivot == 0 ? 0 : pivot / size;
    }

    /** Entry j on the diagonal of the inverse, over the largest entry of its column, which overwrites {@code x}. */
    public double relativeInverseDiagonal(int j, double[] x) {
        solveUnit(j, x);
        return x[j] / Dense.largest(x, 0, order);
    }

    private void substitute(double[] x) {
        for (int i = order - 1; i >= 0; i--) {
            x[i] = (scratch[i] - Dense.dot(u[i], x, i + 1, order)) / u[i][i];
        }
    }

    /** The smallest diagonal of U over the largest. As L is well conditioned, this estimates 1 / cond(C). */
    public double reciprocalCondition() {
        double smallest = Double.POSITIVE_INFINITY;
        double largest = Double.MIN_NORMAL;
        for (int i = 0; i < order; i++) {
            double size = Math.abs(u[i][i]);
            smallest = size < smallest ? size : smallest;
            largest = size > largest ? size : largest;
        }
        return smallest / largest;
    }

    private void grow() {
        int capacity = Math.max(FIRST_CAPACITY, 2 * l.length);
        l = enlarged(l, capacity);
        u = enlarged(u, capacity);
        scratch = new double[capacity];
    }

    private static double[][] enlarged(double[][] rows, int capacity) {
        double[][] larger = new double[capacity][];
        for (int i = 0; i < capacity; i++) {
            larger[i] = i < rows.length ? Arrays.copyOf(rows[i], capacity) : new double[capacity];
        }
        return larger;
    }
}
