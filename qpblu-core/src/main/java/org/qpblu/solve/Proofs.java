package org.qpblu.solve;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Certificates;
import org.qpblu.data.Scaling;
import org.qpblu.data.UserData;

/**
 * Turns a direction of the scaled problem into a certificate on the caller's data. An entry that should be zero and is
 * rounding error spoils a certificate, so the smallest entries are left out in turn.
 */
public final class Proofs {
    /** Entries up to these shares of the largest are left out. */
    private static final double[] CUTS = {0, 1e-14, 1e-11, 1e-8, 1e-5};

    /** A ratio of two entries is a fraction if it is this near to one with a denominator up to the limit. */
    private static final double FRACTION_ERROR = 4e-15;

    private static final double LARGEST_DENOMINATOR = 1e6;

    private final UserData data;
    private final Scaling scaling;

    Proofs(UserData data, Scaling scaling) {
        this.data = data;
        this.scaling = scaling;
    }

    /** Writes a Farkas certificate from the multipliers of the rows, and returns its contradiction; 0 if none. */
    public double farkas(IntToDoubleFunction multipliers, double[] y, double[] z) {
        int n = data.n;
        double[] scaled = new double[data.m];
        Arrays.setAll(scaled, i -> multipliers.applyAsDouble(n + i));
        for (double cut : CUTS) {
            if (leaveOut(scaled, cut)) {
                Arrays.setAll(y, i -> scaled[i] * scaling.multiplierUnit(n + i));
                double contradiction = Certificates.contradiction(data, y, z);
                if (contradiction > 0) {
                    preferExact(scaled, y, z);
                    return contradiction;
                }
            }
        }
        return 0;
    }

    /** Writes a ray from x, and returns whether it is one. */
    public boolean ray(IntToDoubleFunction direction, double[] x, double[] ray) {
        double[] scaled = new double[data.n];
        Arrays.setAll(scaled, direction);
        for (double cut : CUTS) {
            if (leaveOut(scaled, cut)) {
                Arrays.setAll(ray, j -> scaled[j] * scaling.valueUnit(j));
                if (Certificates.isRay(data, x, ray)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Zeroes the small entries, and returns whether that gives a vector that has not been tried. */
    private static boolean leaveOut(double[] vector, double cut) {
        double limit = cut * Dense.largest(vector, 0, vector.length);
        boolean changed = cut == 0;
        for (int k = 0; k < vector.length; k++) {
            if (vector[k] != 0 && Math.abs(vector[k]) <= limit) {
                vector[k] = 0;
                changed = true;
            }
        }
        return changed;
    }

    /** Beside huge bounds, rounding in A'y is not harmless to every checker. Whole numbers may leave none. */
    private void preferExact(double[] scaled, double[] y, double[] z) {
        if (Certificates.bearsLeftovers(data, y, z)) {
            return;
        }
        double[] whole = wholeMultiple(scaled);
        double[] wholeZ = new double[z.length];
        Arrays.setAll(whole, i -> whole[i] * scaling.multiplierUnit(data.n + i));
        if (Certificates.contradiction(data, whole, wholeZ) > 0) {
            System.arraycopy(whole, 0, y, 0, y.length);
            System.arraycopy(wholeZ, 0, z, 0, z.length);
        }
    }

    /** The vector of whole numbers that is nearly a multiple of this one, if there is a small one. */
    private static double[] wholeMultiple(double[] vector) {
        double largest = Dense.largest(vector, 0, vector.length);
        double common = 1;
        for (int k = 0; k < vector.length && common <= LARGEST_DENOMINATOR; k++) {
            common *= denominator(common * Math.abs(vector[k]) / largest, common * FRACTION_ERROR);
        }
        double factor = common / largest;
        return Arrays.stream(vector).map(entry -> Math.rint(factor * entry)).toArray();
    }

    /** That of the first convergent of the continued fraction which is within the error. */
    private static double denominator(double number, double error) {
        double before = 0;
        double denominator = 1;
        double rest = number;
        while (denominator <= LARGEST_DENOMINATOR
                && Math.abs(number * denominator - Math.rint(number * denominator)) > error * denominator) {
            rest = 1 / (rest - Math.floor(rest));
            double next = Math.floor(rest) * denominator + before;
            before = denominator;
            denominator = next;
        }
        return denominator;
    }
}
