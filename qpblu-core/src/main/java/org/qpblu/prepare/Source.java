package org.qpblu.prepare;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The problem as the caller states it now: checked, unscaled and in its own sense. Constraint k is the bounds of
 * variable k if {@code k < n}, and row {@code k - n} otherwise.
 */
public final class Source {
    /** The number of variables. */
    public final int n;

    /** The number of rows. */
    public final int m;

    /** 1 to minimize, -1 to maximize. */
    public final double sense;

    /** The linear term of the objective. */
    public final double[] cost;

    /** The lower bound of each constraint. */
    public final double[] lower;

    /** The upper bound of each constraint. */
    public final double[] upper;

    /** The price of violating each constraint by one unit; infinite unless it is an elastic row. */
    public final double[] weight;

    /** The row multipliers about which {@link #dualRegularization} acts. */
    public final double[] dualCenter;

    /** The terms added to {@link #hessian}. */
    public final LowRank updates = new LowRank();

    /** The sparse part of H. */
    public SymmetricMatrix hessian;

    /** A further part of H, for kernels that take an operator. The caller then vouches for convexity. */
    public @Nullable Operator operator;

    /** The matrix A. */
    public SparseMatrix rows;

    /** The constant term of the objective. */
    public double offset;

    /** The mu of stabilized SQP: when minimizing, the bounds of the rows apply to {@code Ax + mu (y - center)}. */
    public double dualRegularization;

    /** A problem with these matrices, no cost, and all bounds zero. */
    public Source(SymmetricMatrix hessian, SparseMatrix rows, boolean maximize) {
        this.hessian = hessian;
        this.rows = rows;
        n = hessian.order();
        m = rows.rows();
        sense = maximize ? -1 : 1;
        cost = new double[n];
        lower = new double[n + m];
        upper = new double[n + m];
        weight = new double[n + m];
        dualCenter = new double[m];
        Arrays.fill(weight, Double.POSITIVE_INFINITY);
    }

    /** H times {@code x}, with the updates and the operator. */
    public double[] hessianTimes(double[] x) {
        double[] product = hessian.multiply(x);
        updates.addProduct(x, product);
        if (operator != null) {
            operator.addProduct(x, product);
        }
        return product;
    }
}
