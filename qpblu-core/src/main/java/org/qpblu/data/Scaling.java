package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;

/**
 * Scale factors that bring the entries of the KKT matrix near 1. They are powers of two, so scaling adds no rounding
 * error. The scaled problem has x = factor * scaled x, scaled row = factor * row, and a scaled objective.
 *
 * <p>Geometric means improve on the {@link FirstUnits}.
 */
public final class Scaling {
    private static final int GEOMETRIC_PASSES = 4;

    /** Entries further than this below the largest of their row or column do not pull its geometric mean down. */
    private static final double SPREAD = 1e-4;

    /** A variable is stretched at most this much beyond the size that gives it a typical curvature. */
    private static final double STRETCH = 16;

    /** Factors stay within this power of two of 1, far from overflow. */
    private static final int LARGEST_EXPONENT = 250;

    private final int n;
    private final int m;
    private final double[] factor;
    private double objective = 1;
    private boolean fitted;

    /** The scaling that changes nothing. */
    public Scaling(int n, int m) {
        this.n = n;
        this.m = m;
        factor = new double[n + m];
        Arrays.fill(factor, 1);
    }

    /** The factor of each variable, then of each row; not a copy. */
    public double[] factors() {
        return factor;
    }

    /** The factor of the objective. */
    public double objective() {
        return objective;
    }

    /** What a scaled value of constraint k is multiplied by to give the caller's. */
    public double valueUnit(int k) {
        return k < n ? factor[k] : 1 / factor[k];
    }

    /** What a scaled multiplier of constraint k is multiplied by to give the caller's, when minimizing. */
    public double multiplierUnit(int k) {
        return k < n ? 1 / (factor[k] * objective) : factor[k] / objective;
    }

    /** Whether the factors come from {@link #fit}. */
    public boolean isFitted() {
        return fitted;
    }

    /** Makes every factor 1. */
    public void clear() {
        Arrays.fill(factor, 1);
        objective = 1;
        fitted = false;
    }

    /** Chooses the factors for a problem. */
    public void fit(UserData data) {
        fitted = true;
        FirstUnits start = new FirstUnits(data);
        for (int j = 0; j < n; j++) {
            factor[j] = power(start.exponent[j]);
        }
        objective = power(start.objective);
        double[] largest = new double[m];
        double[] smallest = new double[m];
        for (int pass = 0; pass < GEOMETRIC_PASSES && m > 0; pass++) {
            scaleRows(data.rows, largest, smallest, SPREAD);
            if (scaleColumns(data) < 2) {
                break;
            }
        }
        objective = levelObjective(data);
        limitCurvature(data);
        for (int j = 0; j < n; j++) {
            factor[j] = nearestPower(factor[j]);
        }
        scaleRows(data.rows, largest, smallest, 1);
        for (int k = n; k < n + m; k++) {
            factor[k] = nearestPower(factor[k]);
        }
    }

    /** Divides each row by the geometric mean of its extremes; with a spread of 1, by its largest entry. */
    private void scaleRows(SparseMatrix a, double[] largest, double[] smallest, double spread) {
        Arrays.fill(largest, 0);
        Arrays.fill(smallest, Double.POSITIVE_INFINITY);
        for (int j = 0; j < n; j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                double size = Math.abs(a.value(e)) * factor[j];
                int i = a.rowIndex(e);
                if (size > largest[i]) {
                    largest[i] = size;
                }
                if (size < smallest[i] && size > 0) {
                    smallest[i] = size;
                }
            }
        }
        for (int i = 0; i < m; i++) {
            factor[n + i] = largest[i] == 0 ? 1 : reciprocalMean(largest[i], smallest[i], spread);
        }
    }

    /** Divides each column by the geometric mean of its extremes, and returns the largest change. */
    private double scaleColumns(UserData data) {
        SparseMatrix a = data.rows;
        double change = 1;
        for (int j = 0; j < n; j++) {
            double largest = 0;
            double smallest = Double.POSITIVE_INFINITY;
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                double size = Math.abs(a.value(e)) * factor[n + a.rowIndex(e)];
                if (size > largest) {
                    largest = size;
                }
                if (size < smallest && size > 0) {
                    smallest = size;
                }
            }
            // A column of tiny entries must not be blown up until its curvature dwarfs all others.
            double limit = STRETCH / Math.sqrt(objective * data.curvature(j));
            double next = largest == 0 ? factor[j] : Math.min(reciprocalMean(largest, smallest, SPREAD), limit);
            change = Math.max(change, Math.max(next / factor[j], factor[j] / next));
            factor[j] = next;
        }
        return change;
    }

    private static double reciprocalMean(double largest, double smallest, double spread) {
        return Math.min(power(LARGEST_EXPONENT), 1 / (largest * Math.sqrt(Math.max(smallest / largest, spread))));
    }

    /** The factor that brings the geometric mean of the diagonal of H to 1; without H, the median cost. */
    private double levelObjective(UserData data) {
        long curvatures = 0;
        int[] costs = new int[n];
        int curved = 0;
        int priced = 0;
        for (int j = 0; j < n; j++) {
            double curvature = data.curvature(j);
            if (curvature > 0) {
                curvatures += Math.getExponent(curvature * factor[j] * factor[j]);
                curved++;
            }
            if (data.cost[j] != 0 && data.lower[j] < data.upper[j]) {
                costs[priced++] = Math.getExponent(data.cost[j]) + Math.getExponent(factor[j]);
            }
        }
        if (curved > 0) {
            return power(-FirstUnits.mean(curvatures, curved));
        }
        boolean linear = priced > 0 && data.hessian.lowerTriangle().nonzeros() == 0;
        Arrays.sort(costs, 0, priced);
        return linear ? power(-costs[(priced - 1) / 2]) : objective;
    }

    /** Shrinks the variables whose curvature stands out, and sizes those in no row by their curvature alone. */
    private void limitCurvature(UserData data) {
        for (int j = 0; j < n; j++) {
            double curvature = objective * data.curvature(j);
            if (curvature > 0) {
                double unit = 1 / Math.sqrt(curvature);
                boolean inNoRow = data.rows.columnStart(j) == data.rows.columnStart(j + 1);
                factor[j] = inNoRow ? unit : Math.min(factor[j], 4 * unit);
            }
        }
    }

    private static double nearestPower(double x) {
        return power(Math.getExponent(x * Math.sqrt(2)));
    }

    private static double power(int exponent) {
        long bounded = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent));
        return Double.longBitsToDouble(Double.doubleToRawLongBits(1.0) + (bounded << 52));
    }
}
