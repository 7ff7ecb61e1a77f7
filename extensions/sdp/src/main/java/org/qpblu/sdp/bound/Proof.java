package org.qpblu.sdp.bound;

import java.util.List;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;

/**
 * Turns any multipliers into a bound that holds in exact arithmetic. With multipliers of the right sign, z'Qz is at
 * least y[0] + z'Sz at each feasible point, where S is Q less the sum of the multiplied products. If adding e to the
 * diagonal of the bounded variables makes S semidefinite, z'Sz is at least -e times their number. A Cholesky
 * factorization shows that, after the diagonal is lowered by more than all rounding errors (as in Rump, "Verification
 * of positive definiteness").
 */
public final class Proof {
    private static final double EPSILON = Math.ulp(1.0);

    private Proof() {}

    /** A lower bound on z'Qz, which may be minus infinity. */
    public static double bound(Lifting lifting, List<Product> products, double[] y) {
        int n = lifting.q.length;
        double[][] s = Matrices.copy(lifting.q);
        // For each row, the sum of the magnitudes of all its terms, and their number.
        double[] sizes = new double[n];
        double[] counts = new double[n];
        for (int j = 0; j < n; j++) {
            for (double entry : s[j]) {
                sizes[j] += Math.abs(entry);
            }
        }
        for (int k = 0; k < products.size(); k++) {
            double multiplier = products.get(k).equality() ? y[k] : Math.max(0, y[k]);
            products.get(k).expand((i, j, value) -> {
                double half = multiplier * value / 2;
                s[i][j] -= half;
                s[j][i] -= half;
                sizes[i] += Math.abs(half);
                sizes[j] += Math.abs(half);
                counts[i]++;
                counts[j]++;
            });
        }
        double[] diagonal = new double[n];
        int bounded = 0;
        for (int j = 0; j < n; j++) {
            // A symmetric error is below the diagonal matrix of its row sums. The last term covers underflow.
            diagonal[j] = s[j][j] - (counts[j] + 8) * EPSILON * sizes[j] - 1e-200;
            bounded += lifting.bounded[j] ? 1 : 0;
        }
        Cholesky cholesky = new Cholesky(n);
        double largest = Math.max(1, Matrices.largest(sizes));
        for (double e = EPSILON; e <= 16 * largest && e < Double.POSITIVE_INFINITY; e *= 4) {
            for (int j = 0; j < n; j++) {
                // The factorization's error in an entry is below (n + 8) EPSILON times the mean of its two diagonals.
                s[j][j] = (diagonal[j] + (lifting.bounded[j] ? e : 0)) * (1 - (n + 8.0) * n * EPSILON);
            }
            if (cholesky.factor(s)) {
                return Math.nextDown(y[0] - e * bounded);
            }
        }
        return Double.NEGATIVE_INFINITY;
    }
}
