package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.Optimality.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/** Judges the curvature at an answer by the eigenvalues of reduced Hessians, which another library computes. */
final class SecondOrder {
    private static final double ACTIVE = 1e-7;

    private SecondOrder() {}

    /**
     * Requires a proved answer. At an optimum, no direction that keeps all active constraints active may have negative
     * curvature; at a strict one, all that keep those with a multiplier active must have positive curvature.
     */
    static void assertHolds(Problem problem, Solution solution) {
        Optimality.assertProved(problem, solution);
        if (!solution.status().isOptimum()) {
            return;
        }
        double[] values = Optimality.join(solution.x(), problem.rowMatrix().multiply(solution.x()));
        double[] lower = Optimality.join(problem.lower(), problem.rowLower());
        double[] upper = Optimality.join(problem.upper(), problem.rowUpper());
        double least = leastCurvature(problem, k -> Math.min(values[k] - lower[k], upper[k] - values[k]) < ACTIVE);
        assertTrue(least > -1e-7, "the reduced Hessian has the eigenvalue " + least);
        if (solution.isProvenStrict()) {
            double[] multipliers = Optimality.join(solution.z(), solution.y());
            least = leastCurvature(problem, k -> lower[k] == upper[k] || Math.abs(multipliers[k]) > 1e-12);
            assertTrue(least > 1e-11, "a strict optimum has the eigenvalue " + least);
        }
    }

    /** The least eigenvalue of the Hessian, in the sense of minimizing, on the null space of the held constraints. */
    static double leastCurvature(Problem problem, IntPredicate held) {
        int n = problem.variables();
        int[] free = Arrays.stream(DenseQp.indices(n)).filter(held.negate()).toArray();
        List<double[]> basis = new ArrayList<>();
        for (int i = 0; i < problem.rows(); i++) {
            int row = i;
            if (held.test(n + i)) {
                extend(
                        basis,
                        Arrays.stream(free)
                                .mapToDouble(j -> problem.rowMatrix().get(row, j))
                                .toArray());
            }
        }
        int rank = basis.size();
        for (int j = 0; j < free.length && basis.size() < free.length; j++) {
            double[] unit = new double[free.length];
            unit[j] = 1;
            extend(basis, unit);
        }
        int order = free.length - rank;
        double[][] reduced = new double[order][order];
        for (int a = 0; a < order; a++) {
            double[] direction = new double[n];
            for (int j = 0; j < free.length; j++) {
                direction[free[j]] = basis.get(rank + a)[j];
            }
            double[] product = problem.hessian().multiply(direction);
            double[] onFree = Arrays.stream(free).mapToDouble(j -> product[j]).toArray();
            for (int b = 0; b <= a; b++) {
                double entry = (problem.isMaximization() ? -1 : 1) * dot(onFree, basis.get(rank + b));
                reduced[a][b] = Math.abs(entry) < 1e-14 ? 0 : entry;
                reduced[b][a] = reduced[a][b];
            }
        }
        return order == 0 ? Double.POSITIVE_INFINITY : leastEigenvalue(reduced);
    }

    /** The library's iteration converges badly on clusters at zero, so the spectrum is moved away from there. */
    private static double leastEigenvalue(double[][] matrix) {
        double shift = 1 + 2 * new Array2DRowRealMatrix(matrix).getNorm1();
        for (int j = 0; j < matrix.length; j++) {
            matrix[j][j] += shift;
        }
        double[] eigenvalues = new EigenDecompositionSymmetric(new Array2DRowRealMatrix(matrix)).getEigenvalues();
        return Arrays.stream(eigenvalues).min().orElseThrow() - shift;
    }

    /** Adds what is new in v to an orthonormal basis. */
    private static void extend(List<double[]> basis, double[] v) {
        for (int pass = 0; pass < 2; pass++) {
            for (double[] q : basis) {
                double along = dot(q, v);
                for (int j = 0; j < v.length; j++) {
                    v[j] -= along * q[j];
                }
            }
        }
        double length = Math.sqrt(dot(v, v));
        if (length > 1e-9) {
            basis.add(Arrays.stream(v).map(entry -> entry / length).toArray());
        }
    }
}
