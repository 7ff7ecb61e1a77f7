package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.arrays.Dense;

/** The part of H that quasi-Newton updates add: a sum of terms {@code sign * t t'} with dense t and sign 1 or -1. */
public final class LowRank {
    private double[][] vectors = new double[0][];
    private double[] signs = new double[0];
    private int count;

    /** The number of terms. */
    public int count() {
        return count;
    }

    /** The vector of a term; not a copy. */
    public double[] vector(int term) {
        return vectors[term];
    }

    /** The sign of a term. */
    public double sign(int term) {
        return signs[term];
    }

    /** The sum of the magnitudes of the products in t'x, to which the rounding error of that is proportional. */
    public double magnitude(int term, double[] x) {
        double[] t = vectors[term];
        double sum = 0;
        for (int j = 0; j < t.length; j++) {
            sum += Math.abs(t[j] * x[j]);
        }
        return sum;
    }

    /** Appends a term, and keeps the array. */
    public void add(double sign, double[] vector) {
        if (count == vectors.length) {
            vectors = Arrays.copyOf(vectors, 2 * count + 2);
            signs = Arrays.copyOf(signs, vectors.length);
        }
        vectors[count] = vector;
        signs[count++] = sign;
    }

    /** Removes all terms. */
    public void clear() {
        Arrays.fill(vectors, 0, count, null);
        count = 0;
    }

    /** Adds this matrix times the leading entries of {@code x} to those of {@code sum}. */
    public void addProduct(double[] x, double[] sum) {
        for (int term = 0; term < count; term++) {
            double[] t = vectors[term];
            Dense.addMultiple(signs[term] * Dense.dot(t, x, 0, t.length), t, sum, 0, t.length);
        }
    }
}
