package org.qpblu.sdp;

import java.util.Arrays;
import org.qpblu.Residuals;
import org.qpblu.Status;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.interior.Data;
import org.qpblu.sdp.interior.InteriorMethod;
import org.qpblu.sdp.interior.Iterate;
import org.qpblu.sdp.interior.Limits;

/**
 * The immutable answer to a {@link SemidefiniteProgram}. X and S are positive definite, and at an optimum
 * S = hX + C - A'y and X&bull;S = 0. A solve that stops early gives its best point.
 */
public final class SemidefiniteSolution {
    private final Status status;
    private final double objective;
    private final double dualObjective;
    private final Residuals residuals;
    private final int[] offsets;
    private final SparseMatrix x;
    private final SparseMatrix s;
    private final double[] y;
    private final int iterations;
    private final int factorizations;
    private final double seconds;

    SemidefiniteSolution(InteriorMethod.Outcome outcome, Data data, int[] offsets, Limits limits) {
        Iterate point = outcome.point();
        this.offsets = offsets;
        status = outcome.status();
        objective = point.objective;
        dualObjective = point.dualObjective;
        residuals = point.errors;
        x = data.whole(point.x).lowerTriangle();
        s = data.whole(point.s).lowerTriangle();
        y = point.y;
        iterations = limits.iterations();
        factorizations = outcome.factorizations();
        seconds = limits.seconds();
    }

    /**
     * How the solve ended. With {@code INFEASIBLE}, y is a certificate: b'y &gt; 0 and A'y is negative semidefinite.
     * With {@code UNBOUNDED}, X is a ray: C&bull;X &lt; 0 and A(X) = 0. That proves the dual infeasible, and the
     * program unbounded if it has a feasible point at all. Each holds to a relative 1e-10.
     */
    public Status status() {
        return status;
    }

    /** h/2 X&bull;X + C&bull;X. */
    public double objective() {
        return objective;
    }

    /** b'y - h/2 X&bull;X. */
    public double dualObjective() {
        return dualObjective;
    }

    /**
     * The DIMACS errors: the norms of the residuals over 1 plus the largest entry of b or C, and the larger of
     * X&bull;S and the difference of the objectives over 1 plus their magnitudes.
     */
    public Residuals residuals() {
        return residuals;
    }

    /** A block of X. */
    public SymmetricMatrix x(int block) {
        return block(x, block);
    }

    /** A block of S. */
    public SymmetricMatrix s(int block) {
        return block(s, block);
    }

    /** The multipliers of the constraints. */
    public double[] y() {
        return y.clone();
    }

    /** The interior steps taken. */
    public int iterations() {
        return iterations;
    }

    /** How often the Schur complement was factored. */
    public int factorizations() {
        return factorizations;
    }

    /** The time taken. */
    public double seconds() {
        return seconds;
    }

    private SymmetricMatrix block(SparseMatrix whole, int block) {
        if (block < 0 || block >= offsets.length - 1) {
            throw new IllegalArgumentException("there is no block " + block + " among " + (offsets.length - 1));
        }
        int first = offsets[block];
        int order = offsets[block + 1] - first;
        int base = whole.columnStart(first);
        int[] starts = new int[order + 1];
        Arrays.setAll(starts, j -> whole.columnStart(first + j) - base);
        int[] rows = new int[starts[order]];
        double[] values = new double[rows.length];
        Arrays.setAll(rows, p -> whole.rowIndex(base + p) - first);
        Arrays.setAll(values, p -> whole.value(base + p));
        return SymmetricMatrix.fromLowerTriangle(SparseMatrix.fromCsc(order, order, starts, rows, values));
    }

    @Override
    public String toString() {
        return status.label() + ", objective " + objective + ", " + iterations + " iterations";
    }
}
