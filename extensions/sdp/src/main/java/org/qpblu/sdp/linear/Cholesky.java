package org.qpblu.sdp.linear;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.dense.Triangle;

/** A symmetric matrix that is overwritten by its factors U U', with U upper triangular. */
public final class Cholesky {
    private final Triangle triangle;
    private final int order;

    /** A zero matrix. */
    public Cholesky(int order) {
        this.order = order;
        triangle = new Triangle(order, 1);
    }

    /** Rows 0 to j of column j, to be filled before {@link #factor(BooleanSupplier)}. */
    public double[] column(int j) {
        return triangle.column(j);
    }

    /** Sets the matrix to zero. */
    public void clear() {
        for (int j = 0; j < order; j++) {
            Arrays.fill(column(j), 0);
        }
    }

    /** Whether this matrix, which is left as it is, has factors. */
    public boolean factor(double[][] a) {
        for (int j = 0; j < order; j++) {
            System.arraycopy(a[j], 0, column(j), 0, j + 1);
        }
        return factor(() -> false);
    }

    /** Whether the columns have factors with positive pivots; false if cancelled. */
    public boolean factor(BooleanSupplier cancelled) {
        boolean definite = triangle.factor(cancelled);
        for (int j = 0; definite && j < order; j++) {
            column(j)[j] = Math.sqrt(column(j)[j]);
            definite = column(j)[j] > 0 && column(j)[j] < Double.POSITIVE_INFINITY;
        }
        return definite;
    }

    /** A square copy of U. */
    public double[][] upper() {
        double[][] u = new double[order][order];
        for (int j = 0; j < order; j++) {
            System.arraycopy(column(j), 0, u[j], 0, j + 1);
        }
        return u;
    }

    /** The solution of U U' x = b. */
    public double[] solve(double[] b) {
        double[] x = b.clone();
        for (int j = order - 1; j >= 0; j--) {
            x[j] /= column(j)[j];
            Dense.addMultiple(-x[j], column(j), x, 0, j);
        }
        for (int j = 0; j < order; j++) {
            x[j] = (x[j] - Dense.dot(column(j), x, 0, j)) / column(j)[j];
        }
        return x;
    }
}
