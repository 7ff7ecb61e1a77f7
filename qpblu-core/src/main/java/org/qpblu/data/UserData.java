package org.qpblu.data;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.Tolerances;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The problem as the caller states it now: checked, unscaled and in its own sense. Constraint k is the bounds of
 * variable k if {@code k < n}, and row {@code k - n} otherwise.
 */
public final class UserData {
    private static final double ROUNDED_ZERO = 0x1p-50;

    /** The number of variables. */
    public final int n;

    /** The number of rows. */
    public final int m;

    /** 1 to minimize, -1 to maximize. */
    public final double sense;

    /** The linear term of the objective. */
    public double[] cost;

    /** The lower bound of each constraint. */
    public double[] lower;

    /** The upper bound of each constraint. */
    public double[] upper;

    /** The price of violating each constraint by one unit; infinite if it is hard. */
    public final double[] weight;

    /**
     * A violation v of each constraint costs a further {@code v^2 / 2} times this. The methods never see it, nor a
     * {@link #weight} on a variable: a {@link Lifting} writes those out for them.
     */
    public final double[] quadraticWeight;

    /** So many of the last variables are the slacks of a {@link Lifting}. */
    public int slacks;

    /** The row multipliers about which {@link #dualRegularization} acts. */
    public final double[] dualCenter;

    /** The variables that are not continuous. Only branch and bound reads it. */
    public Domains domains = Domains.NONE;

    /** The terms added to {@link #hessian}. */
    public LowRank updates;

    /** The sparse part of H. */
    public SymmetricMatrix hessian;

    /** A further part of H, for kernels that take an operator. The caller then vouches for convexity. */
    public @Nullable Operator operator;

    /** The matrix A. */
    public SparseMatrix rows;

    /** Writes new values into H and A. A view has none of its own to write. */
    public final MatrixEditor editor = new MatrixEditor(this);

    /** How often values of H have been overwritten, which a copy cannot tell from the identity of the matrix. */
    public long hessianEdits;

    /** The same for A. */
    public long rowEdits;

    /** The constant term of the objective. */
    public double offset;

    /** The mu of stabilized SQP: when minimizing, the bounds of the rows apply to {@code Ax + mu (y - center)}. */
    public double dualRegularization;

    /** A problem with these matrices, no cost, and all bounds zero. */
    public UserData(SymmetricMatrix hessian, SparseMatrix rows, boolean maximize) {
        updates = new LowRank();
        this.hessian = hessian;
        this.rows = rows;
        n = hessian.order();
        m = rows.rows();
        sense = maximize ? -1 : 1;
        cost = new double[n];
        lower = new double[n + m];
        upper = new double[n + m];
        weight = new double[n + m];
        quadraticWeight = new double[n + m];
        dualCenter = new double[m];
        Arrays.fill(weight, Double.POSITIVE_INFINITY);
    }

    private UserData(UserData of) {
        n = of.n;
        m = of.m;
        sense = of.sense;
        weight = of.weight;
        quadraticWeight = of.quadraticWeight;
        slacks = of.slacks;
        domains = of.domains;
        dualCenter = of.dualCenter;
        mirror(of);
    }

    /**
     * Data that share all arrays with these. Replacing one of its fields, never an entry, gives an auxiliary problem.
     */
    public UserData view() {
        return new UserData(this);
    }

    /** Makes a view show its original again. */
    public void mirror(UserData original) {
        hessian = original.hessian;
        updates = original.updates;
        operator = original.operator;
        rows = original.rows;
        hessianEdits = original.hessianEdits;
        rowEdits = original.rowEdits;
        cost = original.cost;
        lower = original.lower;
        upper = original.upper;
        offset = original.offset;
        dualRegularization = original.dualRegularization;
    }

    /** The magnitude of diagonal entry j of the sparse part of H, plus those of its updates. */
    public double curvature(int j) {
        SparseMatrix h = hessian.lowerTriangle();
        int first = h.columnStart(j);
        double size = first < h.columnStart(j + 1) && h.rowIndex(first) == j ? Math.abs(h.value(first)) : 0;
        for (int term = 0; term < updates.count(); term++) {
            size += updates.vector(term)[j] * updates.vector(term)[j];
        }
        return size;
    }

    /** Whether any row may be violated at a price. */
    public boolean isElastic() {
        for (int k = n; k < weight.length; k++) {
            if (weight[k] < Double.POSITIVE_INFINITY) {
                return true;
            }
        }
        return false;
    }

    /**
     * The share of its diagonal by which H may fall short of being convex, without that taking more than a millionth
     * of an objective of this size between x and the furthest finite bounds.
     */
    public double harmlessSlack(double[] x, double objectiveSize) {
        double terms = 0;
        for (int j = 0; j < n; j++) {
            double down = Double.isFinite(lower[j]) ? x[j] - lower[j] : 0;
            double up = Double.isFinite(upper[j]) ? upper[j] - x[j] : 0;
            terms += curvature(j) * Math.pow(Math.max(down, up), 2) / 2;
        }
        return terms == 0 ? Double.POSITIVE_INFINITY : Tolerances.CONVEXITY_LOSS * objectiveSize / terms;
    }

    /** The smaller magnitude of the bounds of constraint k that are not zero; infinite if there is none. */
    public double smallestBound(int k) {
        double low = lower[k] == 0 ? Double.POSITIVE_INFINITY : Math.abs(lower[k]);
        return upper[k] == 0 ? low : Math.min(low, Math.abs(upper[k]));
    }

    /**
     * Whether a bound of this magnitude on a row without entries stands for zero. Condensed control problems have such
     * rows, with a bound that is a rounded difference. They have no terms to measure it against, so it must be rounding
     * error both beside 1 and beside the bounds of the other rows.
     */
    public boolean isRoundedZero(double bound) {
        for (int k = n; bound <= ROUNDED_ZERO && k < n + m; k++) {
            double other = smallestBound(k);
            if (other < Double.POSITIVE_INFINITY && bound <= 16 * ROUNDED_ZERO * other) {
                return true;
            }
        }
        return false;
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
