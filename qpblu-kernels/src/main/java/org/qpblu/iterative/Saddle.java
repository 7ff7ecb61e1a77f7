package org.qpblu.iterative;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.ordering.Equilibration;
import org.qpblu.spi.KktMatrix;

/**
 * A copy of {@code K = [H A'; A -C]}, seen by blocks. Every vector has the variables first, and row i at {@code n + i}.
 *
 * <p>Solving with K is also minimizing over an <em>extended</em> vector w = (x, a), with the Hessian M = diag(H, C) and
 * the constraints {@code A x - C a = d}. Their multipliers y equal a wherever C is not zero.
 */
public final class Saddle {
    private static final int SCALING_PASSES = 8;

    /** In the equilibrated matrix, this stands for a zero where a method needs a positive diagonal. */
    private static final double TINY = 1e-10;

    public final KktMatrix matrix = new KktMatrix();
    public int n;
    public int order;

    /** Rows and columns divided by these have entries of size 1 at most. */
    double[] scale = Room.NO_REALS;

    /** The diagonal that stands for M: nonnegative, and zero only where all the row of M is. */
    public double[] curvature = Room.NO_REALS;

    /** The position in the column of each variable at which H ends and A begins. */
    public int[] split = Room.NO_INTS;

    /** The mean size of the diagonal of the operator, which is not among the stored entries. */
    double hidden;

    /** Copies a matrix. The scratch array has at least its order. */
    public void load(KktMatrix source, double[] scratch) {
        matrix.copyFrom(source);
        n = matrix.variables();
        order = matrix.order();
        scale = Room.atLeast(scale, order);
        split = Room.atLeast(split, n);
        curvature = Room.zeros(curvature, order);
        estimateHidden(scratch);
        findCurvature();
        int[] starts = matrix.columnStarts();
        for (int j = 0; j < n; j++) {
            matrix.setDiagonal(j, curvature[j]);
        }
        Equilibration.fit(matrix, SCALING_PASSES, scale, scratch);
        for (int j = 0; j < n; j++) {
            matrix.setDiagonal(j, source.values()[starts[j]]);
        }
    }

    /** For signs z that follow no pattern, z'Tz is near the trace of T (Hutchinson). */
    private void estimateHidden(double[] product) {
        SymmetricOperator operator = matrix.operator();
        hidden = 0;
        if (operator != null && n > 0) {
            double[] signs = scale;
            for (int j = 0; j < n; j++) {
                signs[j] = Math.signum(Dense.irregular(j));
            }
            operator.multiply(signs, product);
            hidden = Math.abs(Dense.dot(signs, product, 0, n)) / n;
        }
    }

    private void findCurvature() {
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        for (int j = 0; j < n; j++) {
            int p = starts[j] + 1;
            for (; p < starts[j + 1] && rows[p] < n; p++) {
                curvature[j] += Math.abs(values[p]);
                curvature[rows[p]] += Math.abs(values[p]);
            }
            split[j] = p;
            curvature[j] = hidden + (values[starts[j]] == 0 ? curvature[j] : Math.abs(values[starts[j]]));
        }
        for (int k = n; k < order; k++) {
            curvature[k] = -values[starts[k]];
        }
    }

    /** Whether C is diagonal and nonnegative, as every method here assumes. */
    public boolean hasPlainCorner() {
        int[] starts = matrix.columnStarts();
        for (int k = n; k < order; k++) {
            if (curvature[k] < 0 || starts[k + 1] > starts[k] + 1) {
                return false;
            }
        }
        return true;
    }

    /** {@link #curvature}, with something tiny in place of zero. */
    public double positiveCurvature(int k) {
        return curvature[k] > 0 ? curvature[k] : TINY * scale[k] * scale[k];
    }

    /** Overwrites {@code product} with M w. */
    public void curve(double[] w, double[] product) {
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        Arrays.fill(product, 0, n, 0);
        SymmetricOperator operator = matrix.operator();
        if (operator != null) {
            operator.multiply(w, product);
        }
        for (int j = 0; j < n; j++) {
            double wj = w[j];
            double sum = values[starts[j]] * wj;
            for (int p = starts[j] + 1, end = split[j]; p < end; p++) {
                product[rows[p]] += values[p] * wj;
                sum += values[p] * w[rows[p]];
            }
            product[j] += sum;
        }
        for (int k = n; k < order; k++) {
            product[k] = curvature[k] * w[k];
        }
    }

    /** Subtracts (A'y, -Cy), the force of the multipliers y, from an extended residual. */
    public void subtractForce(double[] y, double[] r) {
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int p = split[j], end = starts[j + 1]; p < end; p++) {
                sum += values[p] * y[rows[p]];
            }
            r[j] -= sum;
        }
        for (int k = n; k < order; k++) {
            r[k] += curvature[k] * y[k];
        }
    }

    /** Writes the extended vector w nearest to zero that meets the rows of K w = b, and its residual r. */
    public void startOnConstraints(Projection projection, double[] b, double[] w, double[] r, double[] scratch) {
        Arrays.fill(r, 0, order, 0);
        projection.project(r, b, w, scratch);
        findResidual(b, w, r);
    }

    /** Writes the extended residual r of w, before any force of the multipliers. */
    public void findResidual(double[] b, double[] w, double[] r) {
        curve(w, r);
        for (int k = 0; k < order; k++) {
            r[k] = (k < n ? b[k] : 0) - r[k];
        }
    }

    /** The largest entry of an equilibrated residual; NaN if any is. */
    double residualNorm(double[] r) {
        double largest = 0;
        for (int k = 0; k < order; k++) {
            largest = Math.max(largest, Math.abs(r[k]) / scale[k]);
        }
        return largest;
    }

    /** The largest entry of an equilibrated solution. */
    double solutionNorm(double[] x) {
        double largest = 0;
        for (int k = 0; k < order; k++) {
            largest = Math.max(largest, Math.abs(x[k]) * scale[k]);
        }
        return largest;
    }
}
