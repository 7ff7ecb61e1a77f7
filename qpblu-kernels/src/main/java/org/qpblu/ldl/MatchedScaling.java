package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.lu.ScaledMatrix;
import org.qpblu.ordering.Matching;
import org.qpblu.spi.KktMatrix;

/**
 * The scaling S K S by a matching of the largest product, whose entries are also the candidates for 2x2 pivots: Duff
 * and Pralet, "Strategies for scaling and pivoting for sparse symmetric indefinite problems".
 */
final class MatchedScaling {
    final Matching matching = new Matching();

    private final ScaledMatrix scaled = new ScaledMatrix();
    private final KktMatrix copy = new KktMatrix();
    private double[] inverses = Room.NO_REALS;

    /** Returns S K S, with the pattern of K. */
    KktMatrix scale(KktMatrix matrix) {
        scaled.set(matrix);
        scaled.match(matching);
        double[] s = scaled.scale();
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        copy.reset(matrix.variables());
        if (matrix.isInertiaControlled()) {
            copy.markInertiaControlled();
        }
        for (int j = 0; j < matrix.order(); j++) {
            copy.addColumn(matrix.labels()[j], values[starts[j]] * s[j] * s[j]);
            for (int p = starts[j] + 1; p < starts[j + 1]; p++) {
                copy.addEntry(rows[p], values[p] * s[j] * s[rows[p]]);
            }
        }
        return copy;
    }

    /** The cost of the last scaling. */
    double work() {
        return matching.steps() + 30.0 * copy.nonzeros();
    }

    /** Turns finished factors of S K S into those of K: L becomes S^-1 L S, and the inverse of D becomes S D^-1 S. */
    void unscale(Factors factors) {
        double[] s = scaled.scale();
        inverses = Room.atLeast(inverses, factors.size);
        for (int k = 0; k < factors.size; k++) {
            inverses[k] = 1 / s[factors.order[k]];
        }
        for (int k = 0; k < factors.size; k++) {
            double own = s[factors.order[k]];
            factors.diagonal[k] *= own * own;
            factors.coupling[k] *= own * s[factors.order[factors.mates[k]]];
            int shift = factors.rowStarts[k] - factors.starts[k];
            for (int p = factors.starts[k]; p < factors.starts[k + 1]; p++) {
                factors.values[p] *= own * inverses[factors.rows[p + shift]];
            }
        }
    }
}
