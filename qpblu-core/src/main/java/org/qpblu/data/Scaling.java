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

    /** The passes work on binary logarithms in fixed point, with so many bits behind the point. */
    private static final int FRACTION = 10;

    private static final int OCTAVE = 1 << FRACTION;
    private static final int NONE = Integer.MIN_VALUE;

    /** Entries further than this below the largest of their row or column do not pull its geometric mean down. */
    private static final int SPREAD = logarithm(1e4);

    /** A variable is stretched at most this much beyond the size that gives it a typical curvature. */
    private static final int STRETCH = logarithm(16);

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
        objective = power(start.objective);
        SparseMatrix a = data.rows;
        int[] entries = new int[a.nonzeros()];
        for (int e = 0; e < entries.length; e++) {
            entries[e] = a.value(e) == 0 ? NONE : logarithm(a.value(e));
        }
        int[] level = start.exponent;
        for (int j = 0; j < n; j++) {
            level[j] = bounded(level[j] * OCTAVE);
        }
        int[] smallest = new int[m];
        for (int pass = 0; pass < GEOMETRIC_PASSES && m > 0; pass++) {
            levelRows(a, entries, level, smallest, SPREAD);
            if (levelColumns(data, entries, level) < OCTAVE) {
                break;
            }
        }
        for (int j = 0; j < n; j++) {
            factor[j] = exponential(level[j]);
        }
        objective = levelObjective(data);
        limitCurvature(data);
        for (int j = 0; j < n; j++) {
            factor[j] = nearestPower(factor[j]);
            level[j] = logarithm(factor[j]);
        }
        levelRows(a, entries, level, smallest, 0);
        for (int k = n; k < n + m; k++) {
            factor[k] = nearestPower(1 / exponential(-level[k]));
        }
    }

    /** Divides each row by the geometric mean of its extremes; with no spread, by its largest entry. */
    private void levelRows(SparseMatrix a, int[] entries, int[] level, int[] smallest, int spread) {
        Arrays.fill(level, n, n + m, NONE);
        Arrays.fill(smallest, Integer.MAX_VALUE);
        for (int j = 0; j < n; j++) {
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                if (entries[e] != NONE) {
                    int size = entries[e] + level[j];
                    int i = a.rowIndex(e);
                    level[n + i] = Math.max(level[n + i], size);
                    smallest[i] = Math.min(smallest[i], size);
                }
            }
        }
        for (int i = 0; i < m; i++) {
            level[n + i] = level[n + i] == NONE ? 0 : reciprocalMean(level[n + i], smallest[i], spread);
        }
    }

    /** Divides each column by the geometric mean of its extremes, and returns the largest change. */
    private int levelColumns(UserData data, int[] entries, int[] level) {
        SparseMatrix a = data.rows;
        int change = 0;
        for (int j = 0; j < n; j++) {
            int largest = NONE;
            int smallest = Integer.MAX_VALUE;
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                if (entries[e] != NONE) {
                    int size = entries[e] + level[n + a.rowIndex(e)];
                    largest = Math.max(largest, size);
                    smallest = Math.min(smallest, size);
                }
            }
            if (largest != NONE) {
                // A column of tiny entries must not be blown up until its curvature dwarfs all others.
                int limit = STRETCH - (logarithm(objective * data.curvature(j)) >> 1);
                int next = bounded(Math.min(reciprocalMean(largest, smallest, SPREAD), limit));
                change = Math.max(change, Math.abs(next - level[j]));
                level[j] = next;
            }
        }
        return change;
    }

    private static int reciprocalMean(int largest, int smallest, int spread) {
        return bounded((Math.min(largest - smallest, spread) >> 1) - largest);
    }

    private static int bounded(int level) {
        return Math.max(-LARGEST_EXPONENT * OCTAVE, Math.min(LARGEST_EXPONENT * OCTAVE, level));
    }

    /** The leading bits of a magnitude are its logarithm: exact at powers of two, and linear between them. */
    private static int logarithm(double x) {
        return (int) (Double.doubleToRawLongBits(Math.abs(x)) >> (52 - FRACTION)) - Double.MAX_EXPONENT * OCTAVE;
    }

    private static double exponential(int level) {
        return Double.longBitsToDouble((long) (level + Double.MAX_EXPONENT * OCTAVE) << (52 - FRACTION));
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
        return exponential(bounded(exponent * OCTAVE));
    }
}
