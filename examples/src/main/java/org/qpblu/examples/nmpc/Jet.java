package org.qpblu.examples.nmpc;

/** A value with its exact first and second derivatives in the variables of one stage. */
final class Jet {
    private static final int SIZE = CartPole.STAGE;

    private final double value;
    private final double[] gradient = new double[SIZE];

    /** The lower triangle, by rows. */
    private final double[] hessian = new double[SIZE * (SIZE + 1) / 2];

    private Jet(double value) {
        this.value = value;
    }

    static Jet variable(int index, double value) {
        Jet jet = new Jet(value);
        jet.gradient[index] = 1;
        return jet;
    }

    double value() {
        return value;
    }

    double gradient(int j) {
        return gradient[j];
    }

    /** Needs {@code i >= j}. */
    double hessian(int i, int j) {
        return hessian[i * (i + 1) / 2 + j];
    }

    /** This plus {@code factor} times the other. */
    Jet plus(double factor, Jet other) {
        Jet sum = new Jet(value + factor * other.value);
        for (int i = 0; i < SIZE; i++) {
            sum.gradient[i] = gradient[i] + factor * other.gradient[i];
        }
        for (int e = 0; e < hessian.length; e++) {
            sum.hessian[e] = hessian[e] + factor * other.hessian[e];
        }
        return sum;
    }

    Jet times(Jet other) {
        Jet product = new Jet(value * other.value);
        for (int i = 0, e = 0; i < SIZE; i++) {
            product.gradient[i] = gradient[i] * other.value + value * other.gradient[i];
            for (int j = 0; j <= i; j++, e++) {
                double cross = gradient[i] * other.gradient[j] + gradient[j] * other.gradient[i];
                product.hessian[e] = hessian[e] * other.value + cross + value * other.hessian[e];
            }
        }
        return product;
    }

    /** {@code factor} times this, plus a constant. */
    Jet affine(double factor, double constant) {
        return chain(factor * value + constant, factor, 0);
    }

    Jet reciprocal() {
        return chain(1 / value, -1 / (value * value), 2 / (value * value * value));
    }

    Jet sin() {
        double sin = StrictMath.sin(value);
        return chain(sin, StrictMath.cos(value), -sin);
    }

    Jet cos() {
        double cos = StrictMath.cos(value);
        return chain(cos, -StrictMath.sin(value), -cos);
    }

    /** A function of this, from its own value and two derivatives. */
    private Jet chain(double f, double first, double second) {
        Jet result = new Jet(f);
        for (int i = 0, e = 0; i < SIZE; i++) {
            result.gradient[i] = first * gradient[i];
            for (int j = 0; j <= i; j++, e++) {
                result.hessian[e] = first * hessian[e] + second * gradient[i] * gradient[j];
            }
        }
        return result;
    }
}
