package org.qpblu.solve;

import java.util.Set;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Change;
import org.qpblu.data.Matrices;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Finds a multiple of the identity that makes the objective convex, and adds it to H in the view of the data. */
final class Convexifier {
    /** The shift is this times the least power of two that is enough, so that the new H is definite. */
    private static final double MARGIN = 1.25;

    /** Shifts are tried down to this power of two below the norm of H. */
    private static final int OCTAVES = 48;

    private final UserData view;
    private final ScaledQp qp;
    private final ConvexityVerdict convexity;
    private SymmetricMatrix given;
    private SymmetricMatrix shifted;
    private double shift;
    private boolean trusted = true;

    Convexifier(UserData view, ScaledQp qp, ConvexityVerdict convexity) {
        this.view = view;
        this.qp = qp;
        this.convexity = convexity;
        given = view.hessian;
        shifted = given;
    }

    /** What has been added to the diagonal of H; negative when maximizing. */
    double shift() {
        return shift;
    }

    /** Notes that a limit may have cut the search short. */
    void distrust() {
        trusted = false;
    }

    /** Puts the last shift into a fresh view if it is wanted and still holds. Dropping it is one more change. */
    void begin(boolean wanted, Set<Change> changes) {
        given = view.hessian;
        boolean holds = wanted && trusted && !changes.contains(Change.HESSIAN) && !changes.contains(Change.NEW_UPDATES);
        if (shift != 0 && !holds) {
            changes.add(Change.HESSIAN);
            shift = 0;
        }
        view.hessian = shift == 0 ? given : shifted;
        trusted = true;
    }

    /** Shifts the view and the scaled problem unless they are convex, by bisection on the exponent. */
    void convexify() {
        if (convexity.isSemidefinite()) {
            return;
        }
        int enough = Math.getExponent(normBound()) + 1;
        int tooSmall = enough - OCTAVES;
        while (enough - tooSmall > 1) {
            int middle = (enough + tooSmall) >> 1;
            load(Math.scalb(1.0, middle));
            if (convexity.isSemidefinite()) {
                enough = middle;
            } else {
                tooSmall = middle;
            }
        }
        load(Math.scalb(MARGIN, enough));
    }

    private void load(double amount) {
        shift = view.sense * amount;
        shifted = Matrices.plusLeadingDiagonal(given, view.n - view.slacks, shift);
        view.hessian = shifted;
        qp.loadMatrices(view);
        convexity.forget(true);
    }

    /** No eigenvalue of H is larger in magnitude. */
    private double normBound() {
        SparseMatrix h = given.lowerTriangle();
        double[] sums = new double[view.n];
        for (int j = 0; j < view.n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                sums[j] += Math.abs(h.value(e));
                sums[h.rowIndex(e)] += h.rowIndex(e) == j ? 0 : Math.abs(h.value(e));
            }
        }
        double bound = Dense.largest(sums, 0, view.n);
        for (int term = 0; term < view.updates.count(); term++) {
            bound += Dense.dot(view.updates.vector(term), view.updates.vector(term), 0, view.n);
        }
        return bound;
    }
}
