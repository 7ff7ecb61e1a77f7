package org.qpblu.activeset;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;
import org.qpblu.kkt.KktSystem;
import org.qpblu.matrix.SparseVector;

/**
 * How the entries that follow respond when held entries move. Moving the value of a working constraint is System 1
 * of the method; moving the multiplier of any other is System 2. The rates go to the two {@link RangedVector}s.
 */
public final class Direction {
    /** Entries of du this far below its largest are rounding error. */
    private static final double NEGLIGIBLE = 1e-15;

    /** Curvature above this share of the sizes that form it is beyond doubt. */
    private static final double CLEAR_CURVATURE = 1e-7;

    /** Curvature below this share of the terms of p'Hp is rounding error. */
    private static final double LEAST_CURVATURE = 1e-14;

    private final WorkingState point;
    private final ScaledQp qp;
    private final KktSystem kkt;
    private final WorkCounter counter;
    private final boolean[] member;
    private final SparseVector du;
    private final SparseVector image;
    private final SparseVector correction;
    private final double[] wanted;
    private final int n;
    private int driven;
    private double scale;
    private double largest;
    private double error;
    private double curvature;

    public Direction(WorkingState point) {
        this.point = point;
        qp = point.qp;
        kkt = point.kkt;
        counter = point.counter;
        member = kkt.members();
        n = qp.n;
        du = new SparseVector(qp.size);
        image = new SparseVector(qp.size);
        correction = new SparseVector(qp.size);
        wanted = new double[qp.size];
    }

    /** The direction along which the held entry of s changes at the rate {@code sign}, which is 1 or -1. */
    public void solveFor(int s, double sign) {
        driven = s;
        scale = s >= n && !member[s] ? -sign : sign;
        kkt.solveUnit(s, du);
        expand();
    }

    /** The direction that takes all the held entries of a side into their ranges in a step of 1. */
    void solveForHeldViolations(RangedVector side) {
        driven = -1;
        scale = 1;
        Arrays.fill(wanted, 0);
        correction.clear();
        for (int k = 0; k < qp.size; k++) {
            double change = side.follows(k) ? 0 : side.nearest(k) - side.value[k];
            if (change != 0 && !member[k]) {
                correction.add(k, k < n ? -change : change);
            } else if (change != 0) {
                wanted[k] = change;
            }
        }
        double[] rightSide = image.values();
        System.arraycopy(wanted, 0, rightSide, 0, qp.size);
        qp.addProduct(correction, rightSide);
        kkt.solve(rightSide, du);
        Arrays.fill(rightSide, 0);
        for (int e = 0; e < correction.count(); e++) {
            int k = correction.indices()[e];
            du.add(k, -correction.values()[k]);
        }
        expand();
        Arrays.fill(wanted, 0);
    }

    /** One step of iterative refinement, after {@link #solveFor}, with the residual in twice the working precision. */
    public void refine() {
        double[] residual = image.values();
        if (qp.isPlain()) {
            residual[driven] = -1;
            for (int e = 0; e < du.count(); e++) {
                qp.matrix.addColumn(du.indices()[e], du.values()[du.indices()[e]], residual, wanted);
            }
            Dense.addMultiple(1, wanted, residual, 0, qp.size);
            Arrays.fill(wanted, 0);
        } else {
            qp.addProduct(du, residual);
            residual[driven] -= 1;
        }
        kkt.solve(residual, correction);
        Arrays.fill(residual, 0);
        for (int e = 0; e < correction.count(); e++) {
            int k = correction.indices()[e];
            du.add(k, -correction.values()[k]);
        }
        expand();
    }

    /** Multiplies du by K, and sorts the entries of both into the rates of the two sides. */
    private void expand() {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.PRICING);
        point.values.clearRates();
        point.multipliers.clearRates();
        long touched = sortUnknowns();
        if (touched > qp.size / 3 || !qp.isPlain()) {
            touched = qp.addProduct(du, image.values()) + qp.size;
            image.reindex(qp.size);
        } else {
            for (int e = 0; e < du.count(); e++) {
                int k = du.indices()[e];
                qp.matrix.addColumn(k, du.values()[k], image);
            }
        }
        if (driven >= 0) {
            double response = member[driven] ? du.values()[driven] : image.values()[driven];
            curvature = driven < n ? response : -response;
            if (member[driven]) {
                image.add(driven, -1);
            }
        }
        sortImage();
        counter.charge(touched + 6.0 * (du.count() + image.count()));
        image.clear();
        counter.switchTo(outer);
    }

    /** Drops the noise from du, and returns the length of the columns that remain. */
    private long sortUnknowns() {
        double[] entries = du.values();
        int[] indices = du.indices();
        int count = du.count();
        double most = 0;
        for (int e = 0; e < count; e++) {
            double size = Math.abs(entries[indices[e]]);
            if (!(size <= most)) {
                most = size;
            }
        }
        largest = most;
        double noise = NEGLIGIBLE * most;
        FullKkt full = qp.matrix;
        long touched = 0;
        int kept = 0;
        for (int e = 0; e < count; e++) {
            int k = indices[e];
            double entry = entries[k];
            if (Math.abs(entry) <= noise) {
                entries[k] = 0;
                continue;
            }
            indices[kept++] = k;
            touched += full.length(k);
            if (!member[k]) {
                continue;
            }
            if (k < n) {
                point.values.addRate(k, scale * entry);
            } else {
                point.multipliers.addRate(k, -scale * entry);
            }
        }
        du.setCount(kept);
        return touched;
    }

    /** On the members the product is known beforehand, so what it misses by is the residual of the solve. */
    private void sortImage() {
        double[] entries = image.values();
        int[] indices = image.indices();
        double noise = NEGLIGIBLE * largest;
        double worst = 0;
        for (int e = 0, count = image.count(); e < count; e++) {
            int k = indices[e];
            double entry = entries[k];
            if (member[k]) {
                double miss = Math.abs(entry - wanted[k]);
                worst = miss > worst ? miss : worst;
            } else if (Math.abs(entry) > noise) {
                (k < n ? point.multipliers : point.values).addRate(k, scale * entry);
            }
        }
        error = largest < Double.POSITIVE_INFINITY ? worst / Math.max(largest, Double.MIN_NORMAL) : Double.NaN;
    }

    /** The residual of the solve, over the largest unknown; NaN if it broke down. */
    public double error() {
        return error;
    }

    /** The largest entry of du. */
    public double largest() {
        return largest;
    }

    /** The rate at which the other entry of the driven constraint responds. It equals p'Hp for the change p of x. */
    public double curvature() {
        return curvature;
    }

    /** Whether {@link #curvature()} is more than rounding error: if it is small, p'Hp must confirm it. */
    public boolean isCurved() {
        double size = Math.abs(curvature);
        if (size > CLEAR_CURVATURE * largest * Math.max(largest, 1)) {
            return true;
        }
        return size > 0 && Math.abs(qp.curvature(du, LEAST_CURVATURE) - curvature) < size / 4;
    }

    /** The rate of x at k if k is a variable, and of y if k is a row. */
    public double rate(int k) {
        return (k < n ? scale : -scale) * du.values()[k];
    }
}
