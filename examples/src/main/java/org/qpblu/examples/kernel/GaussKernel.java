package org.qpblu.examples.kernel;

import java.util.Map;
import java.util.function.BooleanSupplier;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.ordering.Orderings;

/**
 * A kernel that only factors and solves, by dense Gaussian elimination with partial pivoting. It has an option of its
 * own and borrows the library's ordering. The solver supplies rank, inertia and updates.
 * {@code META-INF/services/org.qpblu.spi.Kernel} names this class.
 */
public final class GaussKernel implements Kernel {
    private static final String LARGEST_ORDER = "largest-order";

    /** Beyond this order the solver is better off with its own kernel. */
    private static final String DEFAULT_LARGEST_ORDER = "2000";

    /** For the service loader. */
    public GaussKernel() {}

    @Override
    public String name() {
        return "gauss";
    }

    @Override
    public String description() {
        return "dense Gaussian elimination, an example";
    }

    @Override
    public Map<String, String> ownOptions() {
        return Map.of(LARGEST_ORDER, "refuse matrices of a larger order (default: " + DEFAULT_LARGEST_ORDER + ")");
    }

    @Override
    public Factorization create(KernelOptions options) {
        String largest = options.ownOptions().getOrDefault(LARGEST_ORDER, DEFAULT_LARGEST_ORDER);
        if (!largest.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(LARGEST_ORDER + " must be a whole number, but is \"" + largest + "\"");
        }
        return new Elimination(Integer.parseInt(largest), options.ordering());
    }

    private static final class Elimination implements Factorization {
        private final int largestOrder;
        private final KernelOptions.Ordering ordering;

        /** Row and column j of the matrix are row and column {@code place[j]} of what is factored. */
        private int[] place = {};

        private double[] permuted = {};

        /** L below the diagonal and U on and above it. */
        private double[][] lu = {};

        /** Step k exchanged rows k and {@code swaps[k]}. */
        private int[] swaps = {};

        Elimination(int largestOrder, KernelOptions.Ordering ordering) {
            this.largestOrder = largestOrder;
            this.ordering = ordering;
        }

        /** With less fill, more multipliers are zero and their rows are skipped. */
        @Override
        public void analyse(KktMatrix matrix) {
            int[] order = Orderings.of(matrix, ordering);
            place = new int[order.length];
            permuted = new double[order.length];
            for (int k = 0; k < order.length; k++) {
                place[order[k]] = k;
            }
        }

        @Override
        public String objection() {
            return "its order is above " + LARGEST_ORDER + " = " + largestOrder;
        }

        @Override
        public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
            int n = matrix.order();
            if (n > largestOrder) {
                return Result.UNSUITED;
            }
            lu = new double[n][n];
            swaps = new int[n];
            for (int j = 0; j < n; j++) {
                for (int p = matrix.columnStarts()[j]; p < matrix.columnStarts()[j + 1]; p++) {
                    int i = place[matrix.rowIndices()[p]];
                    lu[i][place[j]] = matrix.values()[p];
                    lu[place[j]][i] = matrix.values()[p];
                }
            }
            for (int k = 0; k < n; k++) {
                if (cancelled.getAsBoolean()) {
                    return Result.CANCELLED;
                }
                if (!eliminate(k)) {
                    return Result.SINGULAR;
                }
            }
            return Result.FACTORED;
        }

        private boolean eliminate(int k) {
            int best = k;
            for (int i = k; i < lu.length; i++) {
                best = Math.abs(lu[i][k]) > Math.abs(lu[best][k]) ? i : best;
            }
            double[] pivotRow = lu[best];
            lu[best] = lu[k];
            lu[k] = pivotRow;
            swaps[k] = best;
            for (int i = k + 1; i < lu.length; i++) {
                double[] row = lu[i];
                if (row[k] != 0) {
                    row[k] /= pivotRow[k];
                    for (int j = k + 1; j < row.length; j++) {
                        row[j] -= row[k] * pivotRow[j];
                    }
                }
            }
            return pivotRow[k] != 0;
        }

        @Override
        public boolean solve(double[] b) {
            for (int j = 0; j < place.length; j++) {
                permuted[place[j]] = b[j];
            }
            substitute(permuted);
            for (int j = 0; j < place.length; j++) {
                b[j] = permuted[place[j]];
            }
            return true;
        }

        private void substitute(double[] b) {
            for (int k = 0; k < lu.length; k++) {
                double sum = b[swaps[k]];
                b[swaps[k]] = b[k];
                for (int j = 0; j < k; j++) {
                    sum -= lu[k][j] * b[j];
                }
                b[k] = sum;
            }
            for (int k = lu.length - 1; k >= 0; k--) {
                for (int j = k + 1; j < lu.length; j++) {
                    b[k] -= lu[k][j] * b[j];
                }
                b[k] /= lu[k][k];
            }
        }
    }
}
