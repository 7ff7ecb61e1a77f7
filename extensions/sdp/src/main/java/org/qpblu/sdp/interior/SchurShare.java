package org.qpblu.sdp.interior;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

/**
 * One block's share of the Schur complement, whose entries are the products of A_i with W A_j W for W = G G'. If
 * A = T + T', then F A F' is the sum of f t' + t f' over the nonzero columns of T, with f a column of F and t one of F
 * T.
 */
final class SchurShare {
    /** A dense product does about this many operations in the time of one through an index. */
    static final double DENSE_SPEEDUP = 16;

    private final Block block;
    private final int n;
    private final int count;
    private final Products products;
    private final BooleanSupplier stopped;
    private final double[][] f;
    private final double[][] t;

    SchurShare(Block block, Products products, BooleanSupplier stopped) {
        this.block = block;
        this.products = products;
        this.stopped = stopped;
        n = block.order;
        count = block.constraints.length;
        f = new double[n][];
        t = new double[n][0];
    }

    /** The numbers that the share of a block holds while it is formed. */
    static double room(Block block, double h) {
        double count = block.constraints.length;
        return !block.diagonal && (h > 0 || prefersGram(block)) ? count * (triangle(block) + count) : 0;
    }

    private static double triangle(Block block) {
        return block.order * (block.order + 1.0) / 2;
    }

    private static boolean prefersGram(Block block) {
        return block.constraints.length * triangle(block) < DENSE_SPEEDUP * block.values.length;
    }

    /** Whether the constraints are so dense that {@link #addGram} is the faster. */
    boolean prefersGram() {
        return prefersGram(block);
    }

    /** Adds the inner products of all F A F', in which the entries have these weights, or else 1. */
    void addGram(double[][] factor, double @Nullable [][] weights, Cholesky schur) {
        if (count == 0) {
            return;
        }
        double[] roots = new double[(int) triangle(block)];
        for (int j = 0, at = 0; j < n; j++) {
            for (int i = 0; i <= j; i++) {
                roots[at++] = Math.sqrt((i == j ? 1 : 2) * (weights == null ? 1 : weights[j][i]));
            }
        }
        double[][] packed = new double[count][roots.length];
        for (int k = 0; k < count; k++) {
            if (stopped.getAsBoolean()) {
                return;
            }
            double[][] u = expand(multiply(k, factor));
            for (int j = 0, at = 0; j < n; at += ++j) {
                System.arraycopy(u[j], 0, packed[k], at, j + 1);
            }
            Matrices.scale(roots, packed[k]);
        }
        double[][] gram = products.gram(packed);
        for (int k = 0; k < count; k++) {
            scatter(k, gram[k], schur);
        }
    }

    /** Multiplies each W A W with the sparser constraints, and forms it only if they need much of it. */
    void addSparse(double[][] w, Cholesky schur) {
        double[] row = new double[count];
        for (int k = 0; k < count && !stopped.getAsBoolean(); k++) {
            int rank = multiply(k, w);
            double needed = block.starts[count] - block.starts[k];
            if (needed * (2 * rank - 1) > (double) n * n * (2 + rank / DENSE_SPEEDUP)) {
                double[][] u = expand(rank);
                for (int l = k; l < count; l++) {
                    row[l] = block.product(l, u);
                }
            } else {
                Arrays.fill(row, k, count, 0);
                for (int r = 0; r < rank; r++) {
                    addProducts(k, f[r], t[r], row);
                }
            }
            scatter(k, row, schur);
        }
    }

    /** Sets f and t for constraint k, and returns how many there are of each. */
    private int multiply(int k, double[][] factor) {
        Square square = block.squares[k];
        if (square != null) {
            f[0] = square.times(factor);
            t[0] = Matrices.scale(square.weight() / 2, f[0].clone());
            return 1;
        }
        int rank = 0;
        for (int e = block.starts[k]; e < block.starts[k + 1]; e++) {
            if (e == block.starts[k] || block.columns[e] != block.columns[e - 1]) {
                if (t[rank].length == 0) {
                    t[rank] = new double[n];
                }
                Arrays.fill(t[rank], 0);
                f[rank++] = factor[block.columns[e]];
            }
            Dense.addMultiple(block.values[e], factor[block.rows[e]], t[rank - 1], 0, n);
        }
        return rank;
    }

    private double[][] expand(int rank) {
        double[][] left = Arrays.copyOf(f, 2 * rank);
        double[][] right = Arrays.copyOf(t, 2 * rank);
        System.arraycopy(t, 0, left, rank, rank);
        System.arraycopy(f, 0, right, rank, rank);
        return products.symmetric(left, right, n);
    }

    /** Adds the products of u v' + v u' with the constraints from k on. */
    private void addProducts(int k, double[] u, double[] v, double[] row) {
        int[] starts = block.starts;
        int[] rows = block.rows;
        int[] columns = block.columns;
        double[] values = block.values;
        int e = starts[k];
        for (int l = k; l < count; l++) {
            double sum = 0;
            // Most constraints have an entry or two, for which a counted loop would be all set-up.
            do {
                sum += values[e] * (u[rows[e]] * v[columns[e]] + v[rows[e]] * u[columns[e]]);
            } while (++e != starts[l + 1]);
            row[l] += 2 * sum;
        }
    }

    private void scatter(int k, double[] row, Cholesky schur) {
        int j = block.constraints[k];
        double[] column = schur.column(j);
        for (int l = k; l < count; l++) {
            int i = block.constraints[l];
            if (i <= j) {
                column[i] += row[l];
            } else {
                schur.column(i)[j] += row[l];
            }
        }
    }
}
