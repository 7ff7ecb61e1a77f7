package org.qpblu.kkt;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.factor.SchurComplement;
import org.qpblu.factor.UnsplitAdapter;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.SplitFactorization;
import org.qpblu.spi.SymmetricFactorization;

/**
 * The block-LU factors of a bordered matrix (Huynh, "A Large-Scale Quadratic Programming Solver Based on Block-LU
 * Updates of the KKT System", chapter 3):
 *
 * <pre>
 * [K0 V]   [L0  ] [U0 Y]        L0 Y = V,   U0'Z = V,   C = D - Z'Y
 * [V' D] = [Z' I] [   C]
 * </pre>
 *
 * <p>The caller writes a vector into {@link #head()} and {@link #tail()} and calls {@link #reduce()}. The vector can
 * then serve as a right-hand side, as a new border, or both, for the price of one solve with L0.
 */
final class BlockFactors {
    /** Entries of the solution of C this far below its largest are noise, which would fill the rest for nothing. */
    private static final double NEGLIGIBLE = 1e-18;

    /**
     * An entry of y that should be zero is rounding error of the others, and may be all that a pivot is made of. So
     * this share of the product of the norms of y and z counts among the terms of the pivot.
     */
    private static final double ENTRY_NOISE = 1e-8;

    private final SparseColumns ys = new SparseColumns();
    private final SparseColumns zs = new SparseColumns();
    private final SchurComplement c = new SchurComplement();
    private final SparseVector v;
    private final SparseVector y;
    private final SparseVector z;
    private final SparseVector solution;
    private double[] column = new double[16];
    private double[] borderSolution = new double[16];
    private SplitFactorization k0;
    private int order;
    private boolean zKnown;
    private double pivotTerms;

    BlockFactors(int capacity, SplitFactorization factors) {
        v = new SparseVector(capacity);
        y = new SparseVector(capacity);
        z = new SparseVector(capacity);
        solution = new SparseVector(capacity);
        k0 = factors;
    }

    int capacity() {
        return v.values().length;
    }

    /** Starts again from new factors of K0, with no border. */
    void reset(SplitFactorization factors, int k0Order) {
        k0 = factors;
        order = k0Order;
        ys.clear();
        zs.clear();
        c.clear();
    }

    int borders() {
        return c.order();
    }

    int yNonzeros() {
        return ys.nonzeros();
    }

    int zNonzeros() {
        return zs.nonzeros();
    }

    int storage() {
        return ys.storage() + zs.storage();
    }

    double reciprocalCondition() {
        return c.reciprocalCondition();
    }

    /** Zeroes the vector that {@link #head()} and {@link #tail()} hold. */
    void begin() {
        v.clear();
        Arrays.fill(column, 0, borders() + 1, 0);
    }

    /** The part of the vector beside K0. */
    SparseVector head() {
        return v;
    }

    /** The part of the vector beside D, followed by the diagonal entry if it is to become a border. */
    double[] tail() {
        return column;
    }

    /** Solves L0 y = v and turns the tail d into d - Z'y. */
    void reduce() {
        y.copyFrom(v);
        k0.solveL(y);
        zKnown = false;
        if (borders() == 0) {
            return;
        }
        if (k0 instanceof SymmetricFactorization) {
            // Z'y = Y'(D0^-1 y), so Z need not be stored.
            findZ();
            ys.subtractTransposedProduct(z.values(), column);
        } else {
            zs.subtractTransposedProduct(y.values(), column);
        }
    }

    /** The nonzeros of y after {@link #reduce}. */
    int reducedNonzeros() {
        return y.count();
    }

    private void findZ() {
        if (zKnown) {
            return;
        }
        if (k0 instanceof SymmetricFactorization symmetric) {
            z.copyFrom(y);
            symmetric.solveD(z);
        } else {
            z.copyFrom(v);
            k0.solveUTransposed(z);
        }
        zKnown = true;
    }

    /** Solves with the reduced vector as the right-hand side. */
    void solveReduced() {
        System.arraycopy(column, 0, borderSolution, 0, borders());
        c.solve(borderSolution);
        if (k0 instanceof UnsplitAdapter) {
            findZ();
        }
        solution.copyFrom(k0 instanceof UnsplitAdapter ? z : y);
        substitute();
    }

    /** Solves with the unit vector of border b as the right-hand side. */
    void solveUnit(int b) {
        c.solveUnit(b, borderSolution);
        solution.clear();
        substitute();
    }

    private void substitute() {
        double noise = NEGLIGIBLE * Dense.largest(borderSolution, 0, borders());
        for (int b = 0; b < borders(); b++) {
            if (Math.abs(borderSolution[b]) < noise) {
                borderSolution[b] = 0;
            }
        }
        if (k0 instanceof UnsplitAdapter) {
            // With L0 = I the columns of Z are solutions with K0 already, which saves a solve.
            zs.subtractProduct(borderSolution, solution, order);
        } else {
            ys.subtractProduct(borderSolution, solution, order);
            k0.solveU(solution);
        }
    }

    /** The part of the last solution beside K0. */
    SparseVector headSolution() {
        return solution;
    }

    /** The part of the last solution beside D. */
    double[] tailSolution() {
        return borderSolution;
    }

    /** The pivot that the reduced vector would have as a new border, over the sum of the terms that form it. */
    double relativePivot() {
        double diagonal = diagonal();
        return c.relativePivot(column, diagonal, pivotTerms, borderSolution);
    }

    /** The diagonal entry of the inverse of C for border b, over the largest entry of its column. */
    double relativeInverseDiagonal(int b) {
        return c.relativeInverseDiagonal(b, borderSolution);
    }

    /** The new diagonal entry of C, which is that of D less z'y. */
    private double diagonal() {
        findZ();
        double sum = column[borders()];
        pivotTerms = Math.abs(sum);
        int[] positions = y.indices();
        double sizeOfY = 0;
        double sizeOfZ = 0;
        for (int e = 0; e < y.count(); e++) {
            double entry = y.values()[positions[e]];
            double term = entry * z.values()[positions[e]];
            sum -= term;
            pivotTerms += Math.abs(term);
            sizeOfY += Math.abs(entry);
        }
        for (int e = 0; e < z.count(); e++) {
            sizeOfZ += Math.abs(z.values()[z.indices()[e]]);
        }
        pivotTerms += ENTRY_NOISE * sizeOfY * sizeOfZ;
        return sum;
    }

    /** Makes the reduced vector the last border. */
    void append() {
        column[borders()] = diagonal();
        ys.append(y);
        if (!(k0 instanceof SymmetricFactorization)) {
            zs.append(z);
        }
        c.append(column);
        if (borders() == column.length) {
            column = new double[2 * borders()];
            borderSolution = new double[2 * borders()];
        }
    }

    /** Removes border b; the later ones move up. */
    void delete(int b) {
        ys.delete(b);
        if (!(k0 instanceof SymmetricFactorization)) {
            zs.delete(b);
        }
        c.delete(b);
    }
}
