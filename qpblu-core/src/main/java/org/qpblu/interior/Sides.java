package org.qpblu.interior;

import org.qpblu.arrays.Dense;

/**
 * The finite bounds of the inequalities, with their slacks s and multipliers z: {@code sign (value - bound) = s}. A
 * start of the interior method guesses both, and has them moved well inside.
 */
final class Sides {
    /** A warm start puts each product s z at this share of a typical slack times a typical multiplier. */
    private static final double WARM_PRODUCT = 0.1;

    /** The largest typical slack. A far bound says nothing about the size of a step. */
    private static final double WIDEST = 1e3;

    private static final double ROUNDING = 1e-14;

    final int count;
    final int[] owner;
    final double[] sign;
    final double[] bound;
    final double[] s;
    final double[] z;

    /** The first side that belongs to a row. */
    int firstOfRows;

    /** After {@link #measure}: {@code sign (value - bound) - s}, 1/s and z/s. */
    final double[] residual;

    final double[] inverse;
    final double[] ratio;

    /** After {@link #measure}: the sum of s z, and the largest residual that is not rounding error. */
    double products;

    double largestResidual;

    private final InteriorProblem problem;

    Sides(InteriorProblem problem) {
        this.problem = problem;
        count = countBounds();
        owner = new int[count];
        sign = new double[count];
        bound = new double[count];
        s = new double[count];
        z = new double[count];
        residual = new double[count];
        inverse = new double[count];
        ratio = new double[count];
    }

    /** Whether the problem still has as many as there is room for. */
    boolean fit() {
        return count == countBounds();
    }

    private int countBounds() {
        int found = 0;
        for (int k = 0; k < problem.size; k++) {
            found += (has(k, problem.lower) ? 1 : 0) + (has(k, problem.upper) ? 1 : 0);
        }
        return found;
    }

    private boolean has(int k, double[] bounds) {
        return Double.isFinite(bounds[k]) && problem.lower[k] != problem.upper[k];
    }

    void list() {
        int e = 0;
        firstOfRows = 0;
        for (int k = 0; k < problem.size; k++) {
            e = has(k, problem.lower) ? add(e, k, 1, problem.lower[k]) : e;
            e = has(k, problem.upper) ? add(e, k, -1, problem.upper[k]) : e;
            firstOfRows = k < problem.n ? e : firstOfRows;
        }
    }

    private int add(int e, int k, double direction, double value) {
        owner[e] = k;
        sign[e] = direction;
        bound[e] = value;
        return e + 1;
    }

    /**
     * Measures the sides at a point.
     *
     * @param forces gains the multipliers of the variables' sides
     * @param weight gains the barrier's curvature z/s on each constraint
     */
    void measure(double[] x, double[] rowValues, double[] forces, double[] weight) {
        for (int e = 0; e < count; e++) {
            inverse[e] = 1 / s[e];
            ratio[e] = z[e] * inverse[e];
        }
        products = Dense.dot(s, z, 0, count);
        largestResidual = 0;
        measure(0, firstOfRows, x, weight);
        measure(firstOfRows, count, rowValues, weight);
        for (int e = 0; e < firstOfRows; e++) {
            forces[owner[e]] += sign[e] * z[e];
        }
    }

    private void measure(int from, int to, double[] values, double[] weight) {
        double largest = largestResidual;
        for (int e = from; e < to; e++) {
            int k = owner[e];
            double missed = sign[e] * (values[k] - bound[e]) - s[e];
            residual[e] = missed;
            weight[k] += ratio[e];
            if (Math.abs(missed) > largest && Math.abs(missed) > ROUNDING * s[e]) {
                largest = Math.abs(missed);
            }
        }
        largestResidual = largest;
    }

    /**
     * Mehrotra's shifts. A slack that is {@code farther} times the size of the values has no say in them, and gets a
     * multiplier that is small in proportion.
     */
    void shiftInside(double largestValue, double farther) {
        double leastS = 0;
        double leastZ = 0;
        for (int e = 0; e < count; e++) {
            leastS = Math.min(leastS, s[e]);
            leastZ = Math.min(leastZ, z[e]);
        }
        double far = farther * (largestValue - leastS + 1);
        double products = 0;
        double sumS = 0;
        double sumZ = 0;
        for (int e = 0; e < count; e++) {
            s[e] += Math.max(-1.5 * leastS, 1e-2);
            z[e] += Math.max(-1.5 * leastZ, 1e-2);
            products += Math.min(s[e], far) * z[e];
            sumS += Math.min(s[e], far);
            sumZ += z[e];
        }
        for (int e = 0; e < count; e++) {
            s[e] += products / (2 * sumZ);
            z[e] = (z[e] + products / (2 * sumS)) * Math.min(1, far / s[e]);
        }
    }

    /**
     * Makes all products equal, and keeps the difference of s and z, each measured by its typical size. So the larger
     * of the two hardly moves. Multipliers are taken to be at least as large as {@code force}.
     */
    void center(double force) {
        double sumS = 0;
        double sumZ = 0;
        for (int e = 0; e < count; e++) {
            sumS += Math.min(Math.abs(s[e]), WIDEST);
            sumZ += z[e];
        }
        double sizeS = Math.max(sumS / count, 1e-12);
        double sizeZ = Math.max(Math.max(sumZ / count, force), 1e-12);
        for (int e = 0; e < count; e++) {
            double difference = s[e] / sizeS - z[e] / sizeZ;
            double larger = (Math.abs(difference) + Math.sqrt(difference * difference + 4 * WARM_PRODUCT)) / 2;
            s[e] = sizeS * (difference > 0 ? larger : WARM_PRODUCT / larger);
            z[e] = sizeZ * (difference > 0 ? WARM_PRODUCT / larger : larger);
        }
    }
}
