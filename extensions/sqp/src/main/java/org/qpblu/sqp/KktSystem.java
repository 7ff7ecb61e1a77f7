package org.qpblu.sqp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;
import org.qpblu.sqp.Curvature.Stored;
import org.qpblu.sqp.Curvature.Term;

/**
 * The factors of [H + rho D, J'; J, -delta I] on an active set, where D measures steps as the trust region does. What
 * is outside the set keeps its place with zeros, so that one analysis serves all. Terms of rank one in H, each of which
 * leaves it positive definite, enter by the formula of Sherman and Morrison.
 */
final class KktSystem implements AutoCloseable {
    /** What a factorization has shown. */
    enum Inertia {
        /** The step is a minimizer. */
        CORRECT,
        INDEFINITE,
        SINGULAR
    }

    /** A term v takes {@code weight} u v' off the inverse, where u is v solved for without it. */
    private record Update(double weight, double[] u, double[] v) {}

    /** After equilibration, a smaller pivot is rounding error. */
    private static final double RANK_TOLERANCE = 1e-15;

    /** A stricter threshold delays pivots and fills the factors, for digits that the refinement restores anyway. */
    private static final double PIVOT_TOLERANCE = 1e-4;

    private static final int EQUILIBRATION_PASSES = 3;

    private final Factorization factors = Kernels.named("ldl")
            .create(KernelOptions.defaults().withRankTolerance(RANK_TOLERANCE).withPivotTolerance(PIVOT_TOLERANCE));
    private final KktMatrix matrix = new KktMatrix();
    private final List<Update> updates = new ArrayList<>();
    private final Budget budget;
    private List<Term> terms = List.of();
    private double[] x = {};
    private double[] scales = {};
    private double[] diagonal = {};
    private boolean[] inside = {};
    private int analysedEntries = -1;

    KktSystem(Budget budget) {
        this.budget = budget;
    }

    /** Assembles the matrix, but for its diagonal. */
    void load(Stored hessian, Linearization at, ActiveSet set) {
        x = at.x();
        terms = hessian.terms();
        int n = x.length;
        int m = at.c().length;
        SparseMatrix lower = hessian.sparse().lowerTriangle();
        SparseMatrix jacobian = at.jacobian();
        scales = Vectors.filled(n + m, 1);
        diagonal = new double[n + m];
        inside = new boolean[n + m];
        for (int k = 0; k < n + m; k++) {
            inside[k] = k < n ? !set.held()[k] : set.active()[k - n];
        }
        matrix.reset(n);
        matrix.reserve(n + m, lower.nonzeros() + jacobian.nonzeros() + m);
        for (int j = 0; j < n; j++) {
            diagonal[j] = inside[j] ? lower.value(lower.columnStart(j)) : 1;
            matrix.addColumn(j, 0);
            for (int k = lower.columnStart(j) + 1; k < lower.columnStart(j + 1); k++) {
                int i = lower.rowIndex(k);
                matrix.addEntry(i, inside[j] && inside[i] ? lower.value(k) : 0);
            }
            for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
                int i = n + jacobian.rowIndex(k);
                matrix.addEntry(i, inside[j] && inside[i] ? jacobian.value(k) : 0);
            }
        }
        for (int i = n; i < n + m; i++) {
            diagonal[i] = inside[i] ? 0 : -1;
            matrix.addColumn(i, 0);
        }
    }

    Inertia factor(double rho, double delta) {
        for (int k = 0; k < diagonal.length; k++) {
            double shift = k < x.length ? rho * TrustRegion.weight(x[k]) : -delta;
            matrix.setDiagonal(k, (diagonal[k] + shift) * scales[k] * scales[k]);
        }
        boolean changed = true;
        for (int pass = 0; pass < EQUILIBRATION_PASSES && changed; pass++) {
            changed = equilibrate();
        }
        // The patterns of one program differ in size if they differ at all.
        if (analysedEntries != matrix.nonzeros()) {
            analysedEntries = matrix.nonzeros();
            factors.analyse(matrix);
        }
        budget.counts().factorizations++;
        if (factors.factor(matrix, budget::isSpent) != Factorization.Result.FACTORED) {
            return Inertia.SINGULAR;
        }
        int excess = factors.negativeEigenvalues() - (diagonal.length - x.length);
        return excess > 0 ? Inertia.INDEFINITE : excess == 0 && addTerms() ? Inertia.CORRECT : Inertia.SINGULAR;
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

    private boolean addTerms() {
        updates.clear();
        for (Term term : terms) {
            double[] v = scaled(term.v());
            double[] u = v.clone();
            solveScaled(u);
            double pivot = 1 + term.sign() * Vectors.dot(v, u);
            if (!(pivot > 0)) {
                return false;
            }
            updates.add(new Update(term.sign() / pivot, u, v));
        }
        return true;
    }

    /** Solves with one step of refinement. What the right-hand side has outside the active set counts as zero. */
    double[] solve(double[] forVariables, double[] forRows) {
        double[] right = Arrays.copyOf(forVariables, scales.length);
        System.arraycopy(forRows, 0, right, x.length, forRows.length);
        double[] residual = scaled(right);
        double[] solution = residual.clone();
        solveScaled(solution);
        matrix.multiply(solution, right);
        Vectors.add(residual, -1, right);
        for (Update update : updates) {
            Vectors.add(residual, -Math.signum(update.weight) * Vectors.dot(update.v, solution), update.v);
        }
        solveScaled(residual);
        Vectors.add(solution, 1, residual);
        return scaled(solution);
    }

    private void solveScaled(double[] b) {
        factors.solve(b);
        for (Update update : updates) {
            Vectors.add(b, -update.weight * Vectors.dot(update.v, b), update.u);
        }
    }

    private double[] scaled(double[] v) {
        double[] scaled = new double[scales.length];
        for (int k = 0; k < v.length; k++) {
            scaled[k] = inside[k] ? v[k] * scales[k] : 0;
        }
        return scaled;
    }

    @Override
    public void close() {
        factors.close();
    }
}
