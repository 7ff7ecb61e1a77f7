package org.qpblu.sdp.bound;

import org.qpblu.sdp.linear.Matrices;

/** A sparse linear function of z = (1, x). Two forms are equal only if they share their arrays. */
public record Form(int[] indices, double[] values) {
    /** The constant 1. */
    static final Form ONE = new Form(new int[] {0}, new double[] {1});

    /** Scales the values by a power of two, so that the largest lies in [1, 2). */
    static Form normalized(int[] indices, double[] values) {
        double largest = Matrices.largest(values);
        return new Form(
                indices, Matrices.scale(largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest)), values));
    }

    double at(double[] z) {
        double sum = 0;
        for (int p = 0; p < indices.length; p++) {
            sum += values[p] * z[indices[p]];
        }
        return sum;
    }
}
