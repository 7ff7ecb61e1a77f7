package org.qpblu.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.activeset.RangedVector;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Tolerances;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.matrix.SparseVector;

/**
 * The rates of all values and multipliers when the data move and the working set stays. The image (z, Ax) changes at
 * the rate K du + {@link #force}. The fields are scaled, while arguments and results are in the caller's units
 * and sense, with an entry for each variable and then each row. Nothing is factored.
 */
public final class Tangent {
    /** Rates this far below the largest unknown are taken for rounding error. */
    static final double RATE_FLOOR = 1e-11;

    /** Nearly dependent rows give y huge rates but not x, so only this share of them counts as noise in x. */
    private static final double CROSSTALK = 1e-4;

    /** A residual below this share of the largest unknown needs no refinement. */
    private static final double CLEAN = 2e-16;

    private static final int MOST_REFINEMENTS = 30;

    /** The rate of each value: given for the working constraints, and found for the rest. */
    private final double[] values;

    /** The rate of each multiplier, which is zero off the working set. */
    private final double[] multipliers;

    /** The rate of (z, Ax) if x and y were to stay. */
    private final double[] force;

    /** The rate of each lower bound. */
    final double[] lower;

    /** The rate of each upper bound. */
    final double[] upper;

    private final WorkingState point;
    private final ScaledQp qp;
    private final boolean[] member;
    private final double sense;

    /** So many entries of the scaled problem's shift are in the factors, but no part of the problem. */
    private final int proximal;

    private final SparseVector du;
    private final SparseVector correction;
    private final double[] image;
    private final double[] residual;
    private double largest;
    private double valueFloor;

    /** The sense is 1 for a minimum and -1 for a maximum. */
    public Tangent(WorkingState point, double sense) {
        this.point = point;
        this.sense = sense;
        qp = point.qp;
        boolean shifted = Arrays.stream(qp.shift, 0, qp.proximalCount()).anyMatch(shift -> shift != 0);
        proximal = shifted ? qp.proximalCount() : 0;
        member = point.kkt.members();
        values = new double[qp.size];
        multipliers = new double[qp.size];
        force = new double[qp.size];
        lower = new double[qp.size];
        upper = new double[qp.size];
        du = new SparseVector(qp.size);
        correction = new SparseVector(qp.size);
        image = new double[qp.size];
        residual = new double[qp.size];
    }

    /** Sets the force and the rates of the bounds. An array that ends early goes on with zeros. */
    public void set(double[] forces, double[] lowerRates, double[] upperRates) {
        for (int k = 0; k < qp.size; k++) {
            double unit = qp.scaling.valueUnit(k);
            force[k] = k < forces.length ? forces[k] / (k < qp.n ? multiplierUnit(k) : unit) : 0;
            lower[k] = k < lowerRates.length ? lowerRates[k] / unit : 0;
            upper[k] = k < upperRates.length ? upperRates[k] / unit : 0;
        }
    }

    /** The rates of x. */
    public double[] x() {
        return IntStream.range(0, qp.n)
                .mapToDouble(j -> values[j] * qp.scaling.valueUnit(j))
                .toArray();
    }

    /** The rates of the multipliers of so many constraints, from {@code first} on. */
    public double[] multipliers(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToDouble(k -> 0.0 + multipliers[k] * multiplierUnit(k))
                .toArray();
    }

    private double multiplierUnit(int k) {
        return sense * qp.scaling.multiplierUnit(k);
    }

    /** Whether k lies on its upper bound rather than its lower. For an equality, its multiplier decides. */
    public boolean isOnUpper(int k) {
        return point.segment(k) == Segment.UPPER
                || (point.segment(k) == Segment.LOWER && point.admissibleMultiplier(k) < 0);
    }

    /** Whether the value of k is held on one of its bounds. */
    public boolean isOnBound(int k) {
        return point.isWorking(k) && !point.hasRange(k, point.values);
    }

    /** Solves with each working constraint moving as its bound does; false if the equations cannot be met. */
    public boolean followBounds() {
        for (int k = 0; k < qp.size; k++) {
            values[k] = isOnBound(k) ? endRate(k, false) : 0;
        }
        return solve();
    }

    /** The same, with each working constraint, temporary bounds too, moving at the given rate. */
    public boolean follow(double[] forces, double[] rates) {
        set(forces, rates, rates);
        System.arraycopy(lower, 0, values, 0, qp.size);
        return solve();
    }

    /** Finds the remaining rates, with refinement. */
    private boolean solve() {
        int n = qp.n;
        du.clear();
        for (int j = 0; j < n; j++) {
            if (!member[j] && values[j] != 0) {
                du.add(j, values[j]);
            }
        }
        double error = findResidual();
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; error > CLEAN * largest && error < before / 2 && step < MOST_REFINEMENTS; step++) {
            point.kkt.solve(residual, correction);
            Dense.addMultiple(1, correction.values(), du.values(), 0, qp.size);
            du.reindex(qp.size);
            before = step == 0 ? before : error;
            error = findResidual();
        }
        for (int k = 0; k < qp.size; k++) {
            double unknown = du.values()[k];
            if (point.isWorking(k)) {
                multipliers[k] = k < n ? image[k] : 0 - unknown;
            } else {
                multipliers[k] = 0;
                values[k] = k < n ? unknown : image[k];
            }
        }
        valueFloor = RATE_FLOOR * Math.max(Dense.largest(du.values(), 0, n), CROSSTALK * largest);
        return error <= Tolerances.INACCURATE * largest;
    }

    private double findResidual() {
        System.arraycopy(force, 0, image, 0, qp.size);
        point.counter.charge(qp.addProduct(du, image) + 4.0 * qp.size);
        double worst = 0;
        largest = 0;
        for (int k = 0; k < qp.size; k++) {
            double unknown = du.values()[k];
            image[k] -= k < proximal ? qp.shift[k] * unknown : 0;
            double target = member[k] && k >= qp.n ? values[k] : 0;
            residual[k] = member[k] ? target - image[k] : 0;
            worst = Math.max(worst, Math.abs(residual[k]));
            largest = Math.max(largest, Math.max(Math.abs(unknown), member[k] ? Math.abs(force[k]) : 0));
        }
        return worst;
    }

    private double endRate(int k, boolean upperEnd) {
        boolean ofUpper =
                switch (point.segment(k)) {
                    case Segment.INSIDE -> upperEnd;
                    case Segment.BELOW -> false;
                    case Segment.ABOVE -> true;
                    default -> isOnUpper(k);
                };
        return ofUpper ? upper[k] : lower[k];
    }

    /** The rate at which an entry nears one end of its range; zero if that is only rounding error. */
    double approach(int k, RangedVector side, boolean upperEnd) {
        double rate = side.isValues ? values[k] - endRate(k, upperEnd) : multipliers[k];
        double floor = side.isValues ? valueFloor : RATE_FLOOR * largest;
        return Math.abs(rate) <= floor ? 0 : upperEnd ? rate : -rate;
    }

    /** How far an entry is from one end of its range. */
    static double gap(int k, RangedVector side, boolean upperEnd) {
        return Math.max(0, upperEnd ? side.hi[k] - side.value[k] : side.value[k] - side.lo[k]);
    }

    /** The longest step, forwards for a sign of 1 and backwards for -1, that keeps every entry in its range. */
    public double reach(double sign) {
        return Math.min(reach(point.values, sign), reach(point.multipliers, sign));
    }

    private double reach(RangedVector side, double sign) {
        double step = Double.POSITIVE_INFINITY;
        for (int end = 0; end < 2 * qp.size; end++) {
            double rate = sign * approach(end / 2, side, end % 2 == 1);
            if (rate > 0) {
                step = Math.min(step, gap(end / 2, side, end % 2 == 1) / rate);
            }
        }
        return step;
    }

    /** Whether the value or multiplier of k that is not held lies at an end of its range. */
    public boolean isAtEnd(int k) {
        RangedVector side = point.isWorking(k) ? point.multipliers : point.values;
        return Math.min(gap(k, side, false), gap(k, side, true)) <= side.tolerance(k);
    }

    /** Whether the problem's own KKT matrix is singular, so that only proximal terms make the factors exist. */
    public boolean isSingular() {
        if (proximal == 0) {
            return false;
        }
        Arrays.fill(values, 0);
        Arrays.setAll(force, RangedVector::scatter);
        return !solve();
    }
}
