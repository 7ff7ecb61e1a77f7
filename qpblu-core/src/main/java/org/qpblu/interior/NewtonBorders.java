package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.factor.SchurComplement;

/**
 * Borders the factors M of a sweep, so that single constraints can come and go without a factorization.
 *
 * <p>The border of k has a direction d. If k was a member in M and is held now, d solves {@code M d = e_k}, and its row
 * of the Schur complement C has entry k of each direction. If k was held in M and is a member now, d moves it by 1 and
 * keeps the equations of M, and its row has entry k of each -Kd.
 */
final class NewtonBorders {
    private static final int MOST = 40;

    /** The directions are dense, and may take this many entries in all. */
    private static final int STORAGE = 4_000_000;

    /** Among the terms of a pivot, this share of its direction stands for rounding. */
    private static final double ENTRY_NOISE = 1e-3;

    private final NewtonSystem system;
    private final int size;
    private final SchurComplement c = new SchurComplement();
    private final double[][] directions;
    private final int[] labels = new int[MOST];
    private final boolean[] joined = new boolean[MOST];
    private final double[] column = new double[MOST];
    private final double[] shares = new double[MOST];

    NewtonBorders(NewtonSystem system, int size) {
        this.system = system;
        this.size = size;
        directions = new double[Math.min(MOST, STORAGE / (size + 1))][0];
    }

    /** Takes note of new factors. */
    void clear() {
        c.clear();
    }

    /**
     * Makes k a member or holds it, unless that would spoil the inertia or come near to singularity.
     *
     * @param joins whether k becomes a member
     * @param enters whether k enters the working set
     * @param amount the residual of the equation of k if it joins, and otherwise the change of its unknown
     * @param du overwritten with the change of the unknowns, or with rubbish after a refusal
     */
    boolean toggle(int k, boolean joins, boolean enters, double amount, double[] du) {
        int b = c.order() - 1;
        while (b >= 0 && labels[b] != k) {
            b--;
        }
        double sign = enters ? 1 : -1;
        if (b < 0) {
            if (c.order() == directions.length || !(sign * append(k, joins, du) > SchurComplement.SAFE_PIVOT)) {
                return false;
            }
            c.append(column);
            c.solveUnit(c.order() - 1, shares);
            Arrays.fill(du, 0);
            addDirections(joins ? -amount : amount, du);
            return true;
        }
        if (!(-sign * c.relativeInverseDiagonal(b, shares) > SchurComplement.SAFE_PIVOT)) {
            return false;
        }
        Arrays.fill(du, 0);
        addDirections(amount / shares[b], du);
        delete(b);
        return true;
    }

    /** Forms the direction and the column of a new border, and returns its pivot over the terms that form it. */
    private double append(int k, boolean joins, double[] image) {
        int last = c.order();
        double[] d = directions[last].length == size ? directions[last] : new double[size];
        directions[last] = d;
        labels[last] = k;
        joined[last] = joins;
        Arrays.fill(d, 0);
        d[k] = joins ? system.diagonal(k) : 1;
        system.solve(d);
        if (joins) {
            system.multiply(d, image);
        }
        for (int b = 0; b <= last; b++) {
            column[b] = !joined[b] ? d[labels[b]] : joins ? -image[labels[b]] : directions[b][k];
        }
        double terms = Math.abs(column[last]) + ENTRY_NOISE * Dense.largest(d, 0, size);
        return c.relativePivot(column, column[last], terms, shares);
    }

    private void delete(int b) {
        c.delete(b);
        double[] spare = directions[b];
        int later = c.order() - b;
        System.arraycopy(directions, b + 1, directions, b, later);
        System.arraycopy(labels, b + 1, labels, b, later);
        System.arraycopy(joined, b + 1, joined, b, later);
        directions[c.order()] = spare;
    }

    /** Overwrites the residual of the members with the change of their unknowns that removes it. */
    void solve(double[] residual) {
        for (int b = 0; b < c.order(); b++) {
            shares[b] = Dense.dot(directions[b], residual, 0, size);
        }
        c.solve(shares);
        system.solve(residual);
        addDirections(-1, residual);
    }

    private void addDirections(double multiple, double[] sum) {
        for (int b = 0; b < c.order(); b++) {
            Dense.addMultiple(multiple * shares[b], directions[b], sum, 0, size);
        }
    }
}
