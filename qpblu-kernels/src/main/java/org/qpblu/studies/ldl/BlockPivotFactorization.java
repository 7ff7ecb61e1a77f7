package org.qpblu.studies.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.PivotRule;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Eliminates the rows first, block by block, each in a pivot [h b; b 0] with one of its variables: Jetpipattanapong
 * and Srijuntongsiri, "A New Pivot Selection Algorithm for Symmetric Indefinite Factorization Arising in Quadratic
 * Programming with Block Constraint Matrices". Such a pivot leaves the zero block zero and A block-diagonal, so with a
 * full H and full blocks it makes no fill. Its condition number is (1 + |h/b|)^2, and the least is taken.
 *
 * <p>The reduced Hessian, and any row that found no pivot, are left to the minimum-degree rule.
 */
final class BlockPivotFactorization extends MinimumDegreeFactorization {
    /** The blocks fill in, which is allowed if it multiplies the entries by at most this. */
    private static final int MOST_FILL = 4;

    /**
     * The least share of the largest entry of its row that b may be. The condition number alone would let a tiny h
     * excuse a tiny b, and the multipliers of the row would be huge.
     */
    private static final double LEAST_SHARE = 0.25;

    private final ConstraintBlocks blocks = new ConstraintBlocks();
    private int variables;
    private boolean suited;

    /** The best candidate so far: its row or -1, its place in that row, |h/b| and |b|. */
    private int bestRow;

    private int bestPlace;
    private double bestRatio;
    private double bestEntry;

    BlockPivotFactorization(KernelOptions options) {
        super(options);
    }

    @Override
    public void analyse(KktMatrix matrix) {
        variables = matrix.variables();
        blocks.find(matrix);
        // Every matrix is one block, so a lone block must be dense in itself.
        suited = blocks.area <= MOST_FILL * (blocks.count > 1 ? matrix.nonzeros() : blocks.entries);
        remainder.work = 0;
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        remainder.work = matrix.nonzeros();
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        return suited ? super.factor(matrix, cancelled) : Result.UNSUITED;
    }

    @Override
    public String objection() {
        return "the constraints do not split into dense diagonal blocks (their " + blocks.entries
                + " entries would fill in to " + blocks.area + ")";
    }

    @Override
    boolean eliminateSparse(PivotRule rule, BooleanSupplier cancelled) {
        for (int block = 0; block < blocks.count; block++) {
            while (findPivot(block, rule)) {
                if (isCancelled(cancelled)) {
                    return false;
                }
                remainder.eliminate(remainder.rows[bestRow][bestPlace], bestRow, remainder.values[bestRow][bestPlace]);
            }
        }
        return super.eliminateSparse(rule, cancelled);
    }

    private boolean findPivot(int block, PivotRule rule) {
        bestRow = -1;
        bestRatio = Double.POSITIVE_INFINITY;
        for (int k = blocks.starts[block]; k < blocks.starts[block + 1]; k++) {
            int row = blocks.rows[k];
            double largest = remainder.largest(row, row);
            if (!rule.isNull(largest, remainder.magnitudes[row])) {
                searchRow(row, largest, rule);
            }
        }
        return bestRow >= 0;
    }

    private void searchRow(int row, double largest, PivotRule rule) {
        double least = Math.max(LEAST_SHARE, rule.threshold()) * largest;
        for (int p = 0; p < remainder.degrees[row]; p++) {
            int j = remainder.rows[row][p];
            double entry = Math.abs(remainder.values[row][p]);
            double ratio = Math.abs(remainder.diagonal[j]) / entry;
            // Against a diagonal entry of the row, a negative h could cancel the determinant.
            if (j < variables
                    && entry >= least
                    && (ratio < bestRatio || (ratio == bestRatio && entry > bestEntry))
                    && remainder.diagonal[j] * remainder.diagonal[row] <= 0
                    && !rule.isNull(entry, remainder.magnitudes[j])) {
                bestRow = row;
                bestPlace = p;
                bestRatio = ratio;
                bestEntry = entry;
            }
        }
    }
}
