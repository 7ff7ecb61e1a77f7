package org.qpblu.examples.kernel;

import java.util.function.BooleanSupplier;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * The least that a kernel must do: factor and solve, here by dense Gaussian elimination with partial pivoting. The
 * solver supplies rank, inertia and updates. {@code META-INF/services/org.qpblu.spi.Kernel} names this class.
 */
public final class GaussKernel implements Kernel {
    /** Beyond this order the solver is better off with its own kernel. */
    private static final int LARGEST_ORDER = 2000;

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
    public Factorization create(KernelOptions options) {
        return new Elimination();
    }

    private static final class Elimination implements Factorization {
        /** L below the diagonal and U on and above it. */
        private double[][] lu = {};

        /** Step k exchanged rows k and {@code swaps[k]}. */
        private int[] swaps = {};

        @Override
        public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
            int n = matrix.order();
            if (n > LARGEST_ORDER) {
                return Result.UNSUITED;
            }
            lu = new double[n][n];
            swaps = new int[n];
            for (int j = 0; j < n; j++) {
                for (int p = matrix.columnStarts()[j]; p < matrix.columnStarts()[j + 1]; p++) {
                    int i = matrix.rowIndices()[p];
                    lu[i][j] = matrix.values()[p];
                    lu[j][i] = matrix.values()[p];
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
            return true;
        }
    }
}
