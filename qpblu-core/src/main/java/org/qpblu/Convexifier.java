package org.qpblu;

import org.qpblu.arrays.Dense;
import org.qpblu.kkt.Convexity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.prepare.Source;

/** Finds a multiple of the identity that makes the objective convex, and keeps it in H for the length of a solve. */
final class Convexifier {
    /** The shift is this times the least power of two that is enough, so that the new H is definite. */
    private static final double MARGIN = 1.25;

    /** Shifts are tried down to this power of two below the norm of H. */
    private static final int OCTAVES = 48;

    private final Parts parts;
    private final Source source;
    private final Convexity convexity;
    private SymmetricMatrix given;
    private SymmetricMatrix shifted;
    private double shift;

    Convexifier(Parts parts, Convexity convexity) {
        this.parts = parts;
        this.convexity = convexity;
        source = parts.source();
        given = source.hessian;
        shifted = given;
    }

    /** What has been added to the diagonal of H; negative when maximizing. */
    double shift() {
        return shift;
    }

    /** Puts the last shift into the source, or drops it. Returns true if the model holds one that was dropped. */
    boolean begin(boolean keep) {
        given = source.hessian;
        boolean dropped = shift != 0 && !keep;
        shift = dropped ? 0 : shift;
        source.hessian = shift == 0 ? given : shifted;
        return dropped;
    }

    /** Gives the source the caller's H again. */
    void end() {
        source.hessian = given;
    }

    /** Shifts the source and the model unless they are convex, by bisection on the exponent. */
    void convexify() {
        if (isSemidefinite()) {
            return;
        }
        int enough = Math.getExponent(normBound()) + 1;
        int tooSmall = enough - OCTAVES;
        while (enough - tooSmall > 1) {
            int middle = (enough + tooSmall) >> 1;
            load(Math.scalb(1.0, middle));
            if (isSemidefinite()) {
                enough = middle;
            } else {
                tooSmall = middle;
            }
        }
        load(Math.scalb(MARGIN, enough));
    }

    private boolean isSemidefinite() {
        return convexity.isConvex() && !convexity.isBarelyConvex();
    }

    private void load(double amount) {
        shift = source.sense * amount;
        shifted = given.plusDiagonal(shift);
        source.hessian = shifted;
        parts.model().loadMatrices(source);
        parts.kkt().invalidate();
        convexity.forget();
    }

    /** No eigenvalue of H is larger in magnitude. */
    private double normBound() {
        SparseMatrix h = given.lowerTriangle();
        double[] sums = new double[source.n];
        for (int j = 0; j < source.n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                sums[j] += Math.abs(h.value(e));
                sums[h.rowIndex(e)] += h.rowIndex(e) == j ? 0 : Math.abs(h.value(e));
            }
        }
        double bound = Dense.largest(sums, 0, source.n);
        for (int term = 0; term < source.updates.count(); term++) {
            bound += Dense.dot(source.updates.vector(term), source.updates.vector(term), 0, source.n);
        }
        return bound;
    }
}
