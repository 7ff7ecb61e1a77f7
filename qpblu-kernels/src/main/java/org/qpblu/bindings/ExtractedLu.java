package org.qpblu.bindings;

import org.qpblu.lu.Columns;
import org.qpblu.lu.LuFactorization;
import org.qpblu.lu.LuFactors;
import org.qpblu.spi.KernelOptions;

/** An LU whose factors are copied out of a native library, so that its solves are separate, sparse and in Java. */
abstract class ExtractedLu extends LuFactorization {
    /** Huynh's threshold for both UMFPACK and SuperLU (tables 6.7 and 6.8). */
    private static final double THRESHOLD = 0.5;

    /** Lets most diagonal pivots through, for a caller that refines. */
    private static final double QUASI_DEFINITE_THRESHOLD = 1e-3;

    /** Rough costs, in entries read by a solve, of ordering one entry and of taking one pivot. */
    private static final double ANALYSIS = 30;

    private static final double PER_PIVOT = 200;

    final KernelOptions options;

    /** The columns of L without its diagonal, numbered by pivot. */
    final Columns lower = new Columns();

    /** The rows of U without its diagonal, numbered by pivot. */
    final Columns upper = new Columns();

    /** Room for a factor that arrives transposed. */
    final Columns scratch = new Columns();

    private final LastPattern pattern = new LastPattern();

    ExtractedLu(KernelOptions options) {
        super(options);
        this.options = options;
    }

    final double threshold(boolean quasiDefinite) {
        return options.pivotTolerance().orElse(quasiDefinite ? QUASI_DEFINITE_THRESHOLD : THRESHOLD);
    }

    /** Whether an analysis is needed, whose cost is then booked. */
    final boolean isNewPattern(Columns a, boolean quasiDefinite) {
        boolean isNew = pattern.replace(a.count(), a.starts(), a.indices(), quasiDefinite);
        charge(isNew ? ANALYSIS * (a.size() + 4.0 * a.count()) : 0);
        return isNew;
    }

    /** Adopts {@link #lower} and {@link #upper}. Pivot k lies in row p[k] and column q[k], and its value is d[k]. */
    final Result adopt(int[] p, int[] q, double[] d) {
        LuFactors factors = factors();
        for (int k = 0; k < lower.count(); k++) {
            int lowerLength = lower.starts()[k + 1] - lower.starts()[k];
            int upperLength = upper.starts()[k + 1] - upper.starts()[k];
            for (int e = lower.starts()[k]; e < lower.starts()[k + 1]; e++) {
                factors.addLower(p[lower.indices()[e]], lower.values()[e]);
            }
            for (int e = upper.starts()[k]; e < upper.starts()[k + 1]; e++) {
                factors.addUpper(q[upper.indices()[e]], upper.values()[e]);
            }
            factors.addPivot(p[k], q[k], d[k]);
            charge(PER_PIVOT + 0.5 * lowerLength * upperLength);
        }
        return Double.isFinite(finishFactors()) ? Result.FACTORED : Result.SINGULAR;
    }
}
