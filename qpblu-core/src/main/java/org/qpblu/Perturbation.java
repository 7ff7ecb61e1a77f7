package org.qpblu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * An immutable direction in which the data of a problem move: each datum gains t times its rate. Rates that are not
 * given are zero, and an infinite bound stays infinite.
 */
public final class Perturbation {
    private double @Nullable [] linear;
    private double @Nullable [] lower;
    private double @Nullable [] upper;
    private double @Nullable [] rowLower;
    private double @Nullable [] rowUpper;
    private @Nullable SymmetricMatrix hessian;
    private @Nullable SparseMatrix rowMatrix;

    private Perturbation() {}

    /** The direction in which nothing moves. */
    public static Perturbation none() {
        return new Perturbation();
    }

    /** A copy with these rates of c. */
    public Perturbation withLinear(double[] rates) {
        Perturbation next = copy();
        next.linear = rates.clone();
        return next;
    }

    /** A copy with these rates of the bounds on x. */
    public Perturbation withBounds(double[] lowerRates, double[] upperRates) {
        Perturbation next = copy();
        next.lower = lowerRates.clone();
        next.upper = upperRates.clone();
        return next;
    }

    /** A copy with these rates of the bounds on Ax. An equality stays one if its two rates are equal. */
    public Perturbation withRowBounds(double[] lowerRates, double[] upperRates) {
        Perturbation next = copy();
        next.rowLower = lowerRates.clone();
        next.rowUpper = upperRates.clone();
        return next;
    }

    /** A copy with this rate of H, which may have any pattern. */
    public Perturbation withHessian(SymmetricMatrix rate) {
        Perturbation next = copy();
        next.hessian = Objects.requireNonNull(rate, "rate");
        return next;
    }

    /** A copy with this rate of A, which may have any pattern. */
    public Perturbation withRowMatrix(SparseMatrix rate) {
        Perturbation next = copy();
        next.rowMatrix = Objects.requireNonNull(rate, "rate");
        return next;
    }

    private Perturbation copy() {
        Perturbation next = new Perturbation();
        next.linear = linear;
        next.lower = lower;
        next.upper = upper;
        next.rowLower = rowLower;
        next.rowUpper = rowUpper;
        next.hessian = hessian;
        next.rowMatrix = rowMatrix;
        return next;
    }

    boolean movesMatrices() {
        return hessian != null || rowMatrix != null;
    }

    double[] costRates(UserData data) {
        return checked("linear", linear, data.n);
    }

    double[] lowerRates(UserData data) {
        return Vectors.joined(checked("lower", lower, data.n), checked("rowLower", rowLower, data.m));
    }

    double[] upperRates(UserData data) {
        return Vectors.joined(checked("upper", upper, data.n), checked("rowUpper", rowUpper, data.m));
    }

    private static double[] checked(String what, double @Nullable [] rates, int length) {
        if (rates == null) {
            return new double[length];
        }
        Checks.finite("the rate of " + what, rates, length);
        return rates;
    }

    /** The rates of Hx + c - A'y and of Ax, with x and y fixed. */
    double[] force(UserData data, double[] x, double[] y) {
        int n = data.n;
        double[] force = Vectors.joined(costRates(data), new double[data.m]);
        if (hessian != null) {
            Checks.length("each column of the rate of the Hessian", hessian.order(), n);
            double[] product = hessian.multiply(x);
            for (int j = 0; j < n; j++) {
                force[j] += product[j];
            }
        }
        SparseMatrix a = rowMatrix;
        if (a != null) {
            Checks.length("each row of the rate of the row matrix", a.columns(), n);
            Checks.length("each column of the rate of the row matrix", a.rows(), data.m);
            for (int j = 0; j < n; j++) {
                for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                    force[j] -= a.value(e) * y[a.rowIndex(e)];
                    force[n + a.rowIndex(e)] += a.value(e) * x[j];
                }
            }
        }
        return force;
    }
}
