package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SymmetricOperator;

/** The part of H that is known only by products: {@code factor * S T S}, for the caller's T and a diagonal S. */
public final class Operator {
    private final SymmetricOperator caller;
    private final double[] scale;
    private final double factor;
    private final double[] in;
    private final double[] out;

    /** The caller's own T, which may overwrite the vector that it multiplies. */
    public Operator(SymmetricOperator caller, int n) {
        this(caller, new double[n], 1);
        Arrays.fill(scale, 1);
    }

    private Operator(SymmetricOperator caller, double[] scale, double factor) {
        this.caller = caller;
        this.scale = scale;
        this.factor = factor;
        in = new double[scale.length];
        out = new double[scale.length];
    }

    /** The caller's T in other units. */
    Operator scaled(double[] units, double objective) {
        return new Operator(caller, Arrays.copyOf(units, in.length), objective);
    }

    /** This matrix times the leading entries of {@code x}; valid until the next call of any method. */
    public double[] times(double[] x) {
        System.arraycopy(x, 0, in, 0, in.length);
        return apply();
    }

    /** Adds {@link #times} to the leading entries of {@code sum}. */
    public void addProduct(double[] x, double[] sum) {
        Dense.addMultiple(1, times(x), sum, 0, in.length);
    }

    /** Column j; valid until the next call of any method. */
    public double[] column(int j) {
        Arrays.fill(in, 0);
        in[j] = 1;
        return apply();
    }

    /** A matrix of this order, in which variable j has the place {@code position[j]}, or none if that is negative. */
    public SymmetricOperator restricted(int[] position, int order) {
        return (x, product) -> {
            for (int j = 0; j < in.length; j++) {
                in[j] = position[j] < 0 ? 0 : x[position[j]];
            }
            apply();
            Arrays.fill(product, 0, order, 0);
            for (int j = 0; j < in.length; j++) {
                if (position[j] >= 0) {
                    product[position[j]] = out[j];
                }
            }
        };
    }

    private double[] apply() {
        for (int j = 0; j < in.length; j++) {
            in[j] *= scale[j];
        }
        caller.multiply(in, out);
        for (int j = 0; j < in.length; j++) {
            out[j] *= factor * scale[j];
        }
        return out;
    }
}
