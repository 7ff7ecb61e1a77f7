package org.qpblu.sdp.linear;

import java.util.Arrays;
import org.qpblu.arrays.Dense;

/** An estimate of the least eigenvalue of a symmetric matrix, which is exact for a small one. */
public final class Lanczos {
    /** Enough for the two digits that a step length needs. */
    private static final int STEPS = 24;

    private Lanczos() {}

    /** The least eigenvalue of E A E, where E is the diagonal matrix of {@code scales}. */
    public static double least(double[][] a, double[] scales, Products products) {
        int n = a.length;
        int steps = Math.min(n, STEPS);
        double[][] basis = new double[steps][];
        double[] diagonal = new double[steps];
        double[] beside = new double[steps + 1];
        double[] next = new double[n];
        Arrays.setAll(next, Dense::irregular);
        double length = Matrices.norm(next);
        double size = 0;
        int count = 0;
        while (count < steps && length > 1e-10 * size) {
            basis[count] = Matrices.scale(1 / length, next);
            next = new double[n];
            Products.addProduct(a, Matrices.scale(scales, basis[count].clone()), next);
            size = Math.max(size, Matrices.norm(Matrices.scale(scales, next)));
            diagonal[count] = Matrices.dot(basis[count], next);
            for (int j = count; j >= 0; j--) {
                Dense.addMultiple(-Matrices.dot(basis[j], next), basis[j], next, 0, n);
            }
            length = Matrices.norm(next);
            beside[++count] = length;
        }
        Eigen ritz = Tridiagonal.decompose(diagonal, beside, 0, count, products);
        return ritz.values()[0] - length * Math.abs(ritz.vectors()[0][count - 1]);
    }
}
