package org.qpblu;

import java.util.Arrays;

/**
 * The immutable gradient of a function of the solution with respect to all the data. An equality has its entry on the
 * bound that its multiplier presses on, so the sum of its two entries is the derivative as both bounds move.
 */
public final class Gradient {
    private final double[] x;
    private final double[] y;
    private final double[] linear;
    private final double[] lower;
    private final double[] upper;
    private final double[] rows;

    /** The bounds are those of the variables, then of the rows; {@code rows} is the adjoint of y. Arrays are kept. */
    Gradient(Solution solution, double[] linear, double[] rows, double[] lower, double[] upper) {
        x = solution.x();
        y = solution.y();
        this.linear = linear;
        this.rows = rows;
        this.lower = lower;
        this.upper = upper;
    }

    /** The gradient with respect to c. */
    public double[] linear() {
        return linear.clone();
    }

    /** The gradient with respect to the lower bounds on x. */
    public double[] lower() {
        return Arrays.copyOf(lower, x.length);
    }

    /** The gradient with respect to the upper bounds on x. */
    public double[] upper() {
        return Arrays.copyOf(upper, x.length);
    }

    /** The gradient with respect to the lower bounds on Ax. */
    public double[] rowLower() {
        return Arrays.copyOfRange(lower, x.length, lower.length);
    }

    /** The gradient with respect to the upper bounds on Ax. */
    public double[] rowUpper() {
        return Arrays.copyOfRange(upper, x.length, upper.length);
    }

    /** An entry of the symmetric gradient with respect to H. Moving entries (i, j) and (j, i) counts it twice. */
    public double hessian(int i, int j) {
        return (linear[i] * x[j] + linear[j] * x[i]) / 2;
    }

    /** The derivative with respect to entry (i, j) of A, which need not be in its pattern. */
    public double rowMatrix(int i, int j) {
        return -y[i] * linear[j] - rows[i] * x[j];
    }
}
