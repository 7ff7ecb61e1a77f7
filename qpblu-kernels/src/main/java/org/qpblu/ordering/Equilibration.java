package org.qpblu.ordering;

import java.util.Arrays;
import org.qpblu.spi.KktMatrix;

/** Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices". */
public final class Equilibration {
    private Equilibration() {}

    /**
     * Writes scales such that the rows and columns divided by them have entries of size 1 at most. Each pass halves
     * the exponents that are left.
     */
    public static void fit(KktMatrix matrix, int passes, double[] scales, double[] scratch) {
        int order = matrix.order();
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        Arrays.fill(scales, 0, order, 1);
        double[] largest = scratch;
        for (int pass = 0; pass < passes; pass++) {
            Arrays.fill(largest, 0, order, 0);
            for (int j = 0; j < order; j++) {
                for (int p = starts[j]; p < starts[j + 1]; p++) {
                    double size = Math.abs(values[p]) / (scales[j] * scales[rows[p]]);
                    largest[j] = Math.max(largest[j], size);
                    largest[rows[p]] = Math.max(largest[rows[p]], size);
                }
            }
            for (int j = 0; j < order; j++) {
                scales[j] *= largest[j] > 0 ? Math.sqrt(largest[j]) : 1;
            }
        }
    }
}
