package org.qpblu.sqp;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;
import org.qpblu.sqp.Curvature.Stored;
import org.qpblu.sqp.Curvature.Term;

/**
 * The factors of [H + rho D, J'; J, -delta I] on a working set, where D measures steps as the trust region does. What
 * is outside the working set keeps its place with zeros, so that one analysis serves all. Terms of rank one are
 * borders.
 */
final class KktSystem implements AutoCloseable {
    /** What a factorization has shown. */
    enum Inertia {
        /** The step is a minimizer. */
        CORRECT,
        INDEFINITE,
        SINGULAR
    }

    /** After equilibration, a smaller pivot is rounding error. */
    private static final double RANK_TOLERANCE = 1e-15;

    private static final int EQUILIBRATION_PASSES = 3;

    private final Factorization factors =
            Kernels.named("ldl").create(KernelOptions.defaults().withRankTolerance(RANK_TOLERANCE));
    private final KktMatrix matrix = new KktMatrix();
    private final Budget budget;
    private double[] scales = {};
    private double[] diagonal = {};
    private int negatives;
    private int analysedOrder = -1;
    private int analysedEntries;

    KktSystem(Budget budget) {
        this.budget = budget;
    }

    /** Assembles the matrix for the variables that are not held and the rows that are active. */
    void load(Stored hessian, SparseMatrix jacobian, boolean[] held, boolean[] active) {
        int n = held.length;
        int m = active.length;
        Term[] terms = hessian.terms().toArray(Term[]::new);
        SparseMatrix lower = hessian.sparse().lowerTriangle();
        matrix.reset(n);
        matrix.reserve(n + m + terms.length, lower.nonzeros() + jacobian.nonzeros() + m + (n + 1) * terms.length);
        diagonal = new double[n + m + terms.length];
        for (int j = 0; j < n; j++) {
            diagonal[j] = held[j] ? 1 : lower.value(lower.columnStart(j));
            matrix.addColumn(j, 0);
            for (int k = lower.columnStart(j) + 1; k < lower.columnStart(j + 1); k++) {
                int i = lower.rowIndex(k);
                matrix.addEntry(i, held[j] || held[i] ? 0 : lower.value(k));
            }
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                int i = jacobian.rowIndex(k);
                matrix.addEntry(n + i, held[j] || !active[i] ? 0 : jacobian.value(k));
            }
            for (int t = 0; t < terms.length; t++) {
                matrix.addEntry(n + m + t, held[j] ? 0 : terms[t].v()[j]);
            }
        }
        negatives = m;
        for (int i = 0; i < m; i++) {
            diagonal[n + i] = active[i] ? 0 : -1;
            matrix.addColumn(n + i, 0);
        }
        for (int t = 0; t < terms.length; t++) {
            diagonal[n + m + t] = -terms[t].sign();
            negatives += terms[t].sign() > 0 ? 1 : 0;
            matrix.addColumn(n + m + t, 0);
        }
        scales = Vectors.filled(diagonal.length, 1);
    }

    /** Factors it with rho D for the point x, and with delta on the m rows. */
    Inertia factor(double[] x, double rho, int m, double delta) {
        int n = x.length;
        for (int k = 0; k < diagonal.length; k++) {
            double shift = k < n ? rho / Math.pow(TrustRegion.size(x[k]), 2) : k < n + m ? -delta : 0;
            matrix.setDiagonal(k, (diagonal[k] + shift) * scales[k] * scales[k]);
        }
        boolean changed = true;
        for (int pass = 0; pass < EQUILIBRATION_PASSES && changed; pass++) {
            changed = equilibrate();
        }
        // The patterns of one program differ in size if they differ at all.
        if (analysedOrder != matrix.order() || analysedEntries != matrix.nonzeros()) {
            analysedOrder = matrix.order();
            analysedEntries = matrix.nonzeros();
            factors.analyse(matrix);
        }
        budget.counts().factorizations++;
        if (factors.factor(matrix, budget::isSpent) != Factorization.Result.FACTORED) {
            return Inertia.SINGULAR;
        }
        int found = factors.negativeEigenvalues();
        return found == negatives ? Inertia.CORRECT : found > negatives ? Inertia.INDEFINITE : Inertia.SINGULAR;
    }

    /** One pass of Ruiz's scaling, by powers of two. Returns whether it changed anything. */
    private boolean equilibrate() {
        int order = matrix.order();
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        double[] factor = new double[order];
        for (int j = 0; j < order; j++) {
            double largest = factor[j];
            for (int k = starts[j]; k < starts[j + 1]; k++) {
                double size = Math.abs(values[k]);
                largest = size > largest ? size : largest;
                factor[rows[k]] = size > factor[rows[k]] ? size : factor[rows[k]];
            }
            factor[j] = largest;
        }
        boolean changed = false;
        for (int j = 0; j < order; j++) {
            factor[j] = factor[j] > 0 ? Math.scalb(1.0, -Math.getExponent(factor[j]) / 2) : 1;
            scales[j] *= factor[j];
            changed |= factor[j] != 1;
        }
        for (int j = 0; changed && j < order; j++) {
            for (int k = starts[j]; k < starts[j + 1]; k++) {
                values[k] *= factor[j] * factor[rows[k]];
            }
        }
        return changed;
    }

    /** Solves with one step of refinement. The right-hand side is padded with zeros. */
    double[] solve(double[] right) {
        double[] b = Arrays.copyOf(right, scales.length);
        rescale(b);
        double[] solution = b.clone();
        factors.solve(solution);
        double[] product = new double[b.length];
        matrix.multiply(solution, product);
        Vectors.add(b, -1, product);
        factors.solve(b);
        Vectors.add(solution, 1, b);
        rescale(solution);
        return solution;
    }

    private void rescale(double[] v) {
        for (int k = 0; k < v.length; k++) {
            v[k] *= scales[k];
        }
    }

    @Override
    public void close() {
        factors.close();
    }
}
