package org.qpblu.cli;

import java.util.Arrays;
import org.qpblu.Problem;
import org.qpblu.Solution;
import org.qpblu.Status;
import org.qpblu.cli.answer.Answer;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Counts the eigenvalues of H by sign, from two shifted copies after a symmetric scaling, which keeps the inertia. */
final class HessianInertia {
    static final String ADVICE = "H is slightly indefinite. If it is an estimated covariance, repair that with \"qpblu"
            + " nearest-correlation\", which changes it less than --convexify does";

    /** Eigenvalues of the scaled H that are smaller than this count as zero. */
    private static final double ZERO = 1e-10;

    /** Negative eigenvalues are slight up to this share of the largest row sum, when H has a unit diagonal. */
    private static final double SLIGHT = 0.05;

    /** The repair is dense, so it is no advice for a larger H, whose test might also be slow. */
    private static final int MOST_REPAIRED = 3000;

    private HessianInertia() {}

    /** Whether an answer shows that H is not convex, and it is only slightly so. */
    static boolean isSlightlyIndefinite(Answer answer) {
        Solution solution = answer.solution();
        return (solution.status() == Status.LOCAL_OPTIMUM || solution.hessianShift() != 0)
                && isSlightlyIndefinite(answer.problem());
    }

    /** Whether H, negated when maximizing, looks like a covariance matrix with errors of estimation. */
    static boolean isSlightlyIndefinite(Problem problem) {
        int n = problem.variables();
        SparseMatrix h = problem.hessian().lowerTriangle();
        if (n > MOST_REPAIRED) {
            return false;
        }
        double sense = problem.isMaximization() ? -1 : 1;
        double[] deviations = new double[n];
        Arrays.setAll(deviations, j -> Math.sqrt(sense * h.get(j, j)));
        double[] correlations = h.values();
        double[] sums = new double[n];
        for (int j = 0; j < n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                int i = h.rowIndex(e);
                correlations[e] = h.value(e) == 0 ? 0 : sense * h.value(e) / deviations[i] / deviations[j];
                // This also rules out a negative variance.
                if (!(Math.abs(correlations[e]) <= 1 + SLIGHT)) {
                    return false;
                }
                sums[j] += Math.abs(correlations[e]);
                sums[i] += i == j ? 0 : Math.abs(correlations[e]);
            }
        }
        SparseMatrix scaled = h.withValues(correlations);
        double largest = Arrays.stream(sums).max().orElse(0);
        return largest > 0 && eigenvaluesBelow(-ZERO, scaled) > 0 && eigenvaluesBelow(-SLIGHT * largest, scaled) == 0;
    }

    static String describe(Problem problem) {
        SparseMatrix h = problem.hessian().lowerTriangle();
        if (Arrays.stream(h.values()).allMatch(value -> value == 0)) {
            return "linear: H is zero";
        }
        int negative = eigenvaluesBelow(-ZERO, h);
        int notPositive = eigenvaluesBelow(ZERO, h);
        if (negative < 0 || notPositive < 0) {
            return "unknown: H could not be factored";
        }
        int positive = h.columns() - notPositive;
        int zero = notPositive - negative;
        boolean maximizing = problem.isMaximization();
        String shape = maximizing ? "concave" : "convex";
        String verdict =
                (maximizing ? positive : negative) > 0 ? "not " + shape : zero == 0 ? "strictly " + shape : shape;
        return verdict + ": H has " + positive + " positive, " + zero + " zero and " + negative
                + " negative eigenvalues";
    }

    /** By Sylvester's law, the number of negative pivots of S H S - shift I; or -1 if that is singular. */
    private static int eigenvaluesBelow(double shift, SparseMatrix h) {
        double[] scale = scales(h);
        KktMatrix matrix = new KktMatrix();
        matrix.reset(h.columns());
        for (int j = 0; j < h.columns(); j++) {
            matrix.addColumn(j, h.get(j, j) * scale[j] * scale[j] - shift);
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                int i = h.rowIndex(e);
                if (i > j) {
                    matrix.addEntry(i, h.value(e) * scale[i] * scale[j]);
                }
            }
        }
        try (Factorization factors =
                Kernels.named("ldl").create(KernelOptions.defaults().withRankTolerance(0))) {
            factors.analyse(matrix);
            return factors.factor(matrix, () -> false) == Factorization.Result.FACTORED
                    ? factors.negativeEigenvalues()
                    : -1;
        }
    }

    /** The diagonal of S, such that no entry of S H S is above 1. */
    private static double[] scales(SparseMatrix h) {
        double[] largest = new double[h.columns()];
        for (int j = 0; j < largest.length; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                largest[j] = Math.max(largest[j], Math.abs(h.value(e)));
                largest[h.rowIndex(e)] = Math.max(largest[h.rowIndex(e)], Math.abs(h.value(e)));
            }
        }
        return Arrays.stream(largest)
                .map(size -> size == 0 ? 1 : 1 / Math.sqrt(size))
                .toArray();
    }
}
