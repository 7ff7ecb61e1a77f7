package org.qpblu.lu;

import java.util.Arrays;
import java.util.function.Consumer;
import org.qpblu.arrays.Room;
import org.qpblu.ordering.Matching;
import org.qpblu.spi.KktMatrix;

/**
 * A copy S K S of both triangles of a KKT matrix, where the diagonal S brings the largest entry of each row near 1
 * by Ruiz's iteration. S holds powers of two, so that it adds no rounding error.
 */
public final class ScaledMatrix {
    /** Each pass halves the exponents that are left, so this covers any sensible range. */
    private static final int MOST_PASSES = 8;
    /** Along a chain of entries the scales of a matching grow without bound, and would hide a singularity. */
    private static final double WIDEST_EXPONENT = 10;

    private final Columns columns = new Columns();
    private double[] scale = new double[0];
    private double[] step = new double[0];
    private double[] probe = new double[0];

    /** A matrix of order 0. */
    public ScaledMatrix() {}

    /** Copies and scales a matrix. */
    public void set(KktMatrix matrix) {
        columns.setSymmetric(matrix);
        int n = columns.count;
        scale = Room.atLeast(scale, n);
        step = Room.atLeast(step, n);
        probe = Room.atLeast(probe, n);
        Arrays.fill(scale, 0, n, 1);
        equilibrate();
    }

    /**
     * Scales further, so that the entries of a matching of the largest product are near 1 too, and no other is larger.
     * The matching is left in {@code matching}.
     */
    public void match(Matching matching) {
        matching.find(columns.count, columns.starts, columns.indices, columns.values);
        double widest = WIDEST_EXPONENT;
        for (int j = 0; j < columns.count; j++) {
            widest = Math.max(widest, Math.abs(matching.symmetricExponent(j)));
        }
        // All exponents shrink alike, for a mean of two scalings also keeps the entries below 1.
        for (int j = 0; j < columns.count; j++) {
            step[j] = Math.scalb(1.0, (int) Math.rint(matching.symmetricExponent(j) * WIDEST_EXPONENT / widest));
        }
        takeStep();
        equilibrate();
    }

    private void equilibrate() {
        for (int pass = 0; pass < MOST_PASSES && findStep(); pass++) {
            takeStep();
        }
    }

    private void takeStep() {
        for (int j = 0; j < columns.count; j++) {
            scale[j] *= step[j];
            for (int p = columns.starts[j]; p < columns.starts[j + 1]; p++) {
                columns.values[p] *= step[j] * step[columns.indices[p]];
            }
        }
    }

    /** Returns whether any row is still out of balance. */
    private boolean findStep() {
        boolean moves = false;
        for (int j = 0; j < columns.count; j++) {
            double largest = columns.largest(j);
            int exponent = largest == 0 ? 0 : (Math.getExponent(largest) + 1) >> 1;
            step[j] = exponent == 0 ? 1 : Math.scalb(1.0, -exponent);
            moves |= exponent != 0;
        }
        return moves;
    }

    /** The scaled matrix. */
    public Columns columns() {
        return columns;
    }

    /** The diagonal of S. */
    public double[] scale() {
        return scale;
    }

    /**
     * A lower bound on the norm of the inverse of S K S, from one solve with K. The right-hand side is irregular, so
     * the bound is seldom far off. It is infinite if the solve overflows.
     */
    public double inverseNorm(Consumer<double[]> solve) {
        fillIrregularly(probe);
        solve.accept(probe);
        double norm = 0;
        for (int i = 0; i < columns.count; i++) {
            norm = Math.max(norm, Math.abs(probe[i]) / scale[i]);
        }
        return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
    }

    /** The residual of one solve with K over the size of its solution, both as those of S K S. */
    public double backwardError(Consumer<double[]> solve) {
        double size = Math.max(1, inverseNorm(solve));
        double[] residual = step;
        fillIrregularly(residual);
        subtractProduct(probe, residual);
        double error = 0;
        for (int i = 0; i < columns.count; i++) {
            error = Math.max(error, Math.abs(residual[i]) * scale[i]);
        }
        return error / size;
    }

    private void fillIrregularly(double[] b) {
        long state = 1;
        for (int i = 0; i < columns.count; i++) {
            state = state * 6364136223846793005L + 1442695040888963407L;
            b[i] = (state >> 11) * 0x1p-52 / scale[i];
        }
    }

    /** Overwrites {@code b} with b - K x. */
    void subtractProduct(double[] x, double[] b) {
        for (int j = 0; j < columns.count; j++) {
            double sum = 0;
            for (int p = columns.starts[j]; p < columns.starts[j + 1]; p++) {
                sum += columns.values[p] * (x[columns.indices[p]] / scale[columns.indices[p]]);
            }
            b[j] -= sum / scale[j];
        }
    }
}
