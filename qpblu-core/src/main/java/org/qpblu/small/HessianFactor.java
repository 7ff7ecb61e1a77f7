package org.qpblu.small;

import org.qpblu.arrays.Columns;
import org.qpblu.arrays.Dense;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * The factors of the H that is minimized, with its updates. Positive pivots prove it convex, with less slack than the
 * general method allows. There is no pivoting and no square root, so units that are powers of two change no digit.
 */
final class HessianFactor {
    /** Beyond this condition number, with a unit diagonal, H may be singular and refinement converges slowly. */
    private static final double WORST_CONDITION = 1e11;

    /** A bound on the condition number up to this is not worth a solve to sharpen. */
    private static final double HARMLESS_CONDITION = 1e4;

    /** Multiples of this, less their whole part, follow no pattern that a matrix is likely to share. */
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    private final UserData data;
    private final DenseLdl factors;
    private final double[] root;
    private double condition;

    HessianFactor(UserData data) {
        this.data = data;
        factors = new DenseLdl(data.n);
        root = new double[data.n];
    }

    /** An array that {@link #solve} can take. */
    double[] newVector() {
        return new double[Columns.padded(data.n)];
    }

    /** Factors H as it is now, and returns whether it is safely positive definite. */
    boolean factor(double[] scratch) {
        factors.clear();
        double determinant = 1;
        for (int j = 0; j < data.n; j++) {
            double[] column = factors.nextColumn();
            int end = load(j, column);
            // Updates may cancel, and their rounding errors do not.
            double curvature = data.updates.count() == 0 ? column[j] : data.curvature(j);
            double share = curvature > 0 ? factors.eliminate(end) / curvature : 0;
            if (!(share * WORST_CONDITION > 1)) {
                return false;
            }
            determinant *= share;
            root[j] = Math.sqrt(curvature);
        }
        // With a unit diagonal, the eigenvalues but the least have a product below e.
        condition = Math.E / determinant;
        if (condition > HARMLESS_CONDITION) {
            estimateCondition(scratch);
        }
        return condition < WORST_CONDITION;
    }

    /** Writes column j from the diagonal down, and returns the row after its last entry. */
    private int load(int j, double[] column) {
        SparseMatrix h = data.hessian.lowerTriangle();
        int start = h.columnStart(j);
        int end = h.columnStart(j + 1);
        for (int e = start; e < end; e++) {
            column[h.rowIndex(e)] = data.sense * h.value(e);
        }
        for (int term = 0; term < data.updates.count(); term++) {
            double[] t = data.updates.vector(term);
            Dense.addMultiple(data.sense * data.updates.sign(term) * t[j], t, column, j, data.n);
        }
        return data.updates.count() > 0 ? data.n : end > start ? h.rowIndex(end - 1) + 1 : j;
    }

    /** Without pivoting, a singular matrix need not show a small pivot. One step of inverse iteration reveals it. */
    private void estimateCondition(double[] probe) {
        double share = 0;
        for (int j = 0; j < data.n; j++) {
            share += GOLDEN_SECTION * (j + 1);
            share -= (int) share;
            probe[j] = (2 * share - 1) * root[j];
        }
        factors.solve(probe);
        condition = 0;
        for (int j = 0; j < data.n; j++) {
            condition += Math.abs(probe[j]) * root[j];
        }
    }

    /** An estimate of the condition number of H with a unit diagonal. */
    double condition() {
        return condition;
    }

    /** The root of diagonal entry j, whose inverse is the natural unit of variable j. */
    double root(int j) {
        return root[j];
    }

    /** Overwrites b with the solution of Hx = b. */
    void solve(double[] b) {
        factors.solve(b);
    }
}
