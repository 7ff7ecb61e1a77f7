package org.qpblu.activeset;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.matrix.SparseVector;
import org.qpblu.prepare.FullKkt;
import org.qpblu.prepare.Model;

/**
 * How the entries that follow respond when held entries move. Moving the value of a working constraint is System 1
 * of the method; moving the multiplier of any other is System 2. The rates go to the two {@link Side}s.
 */
public final class Direction {
    /** Entries of du this far below its largest are rounding error. */
    private static final double NEGLIGIBLE = 1e-15;

    /** Curvature above this share of the sizes that form it is beyond doubt. */
    private static final double CLEAR_CURVATURE = 1e-7;

    /** Curvature below this share of the terms of p'Hp is rounding error. */
    private static final double LEAST_CURVATURE = 1e-14;

    private final Iterate point;
    private final Model model;
    private final KktSystem kkt;
    private final Effort effort;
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

    Direction(Iterate point) {
        this.point = point;
        model = point.model;
        kkt = point.kkt;
        effort = point.effort;
        member = kkt.members();
        n = model.n;
        du = new SparseVector(model.size);
        image = new SparseVector(model.size);
        correction = new SparseVector(model.size);
        wanted = new double[model.size];
    }

    /** The direction along which the held entry of s changes at the rate {@code sign}, which is 1 or -1. */
    void solveFor(int s, double sign) {
        driven = s;
        scale = s >= n && !member[s] ? -sign : sign;
        kkt.solveUnit(s, du);
        expand();
    }

    /** The direction that takes all the held entries of a side into their ranges in a step of 1. */
    void solveForStrays(Side side) {
        driven = -1;
        scale = 1;
        Arrays.fill(wanted, 0);
        correction.clear();
        for (int k = 0; k < model.size; k++) {
            double change = side.follows(k) ? 0 : side.nearest(k) - side.at[k];
            if (change != 0 && !member[k]) {
                correction.add(k, k < n ? -change : change);
            } else if (change != 0) {
                wanted[k] = change;
            }
        }
        double[] rightSide = image.values();
        System.arraycopy(wanted, 0, rightSide, 0, model.size);
        model.addProduct(correction, rightSide);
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
    void refine() {
        double[] residual = image.values();
        if (model.isPlain()) {
            residual[driven] = -1;
            for (int e = 0; e < du.count(); e++) {
                model.matrix.addColumn(du.indices()[e], du.values()[du.indices()[e]], residual, wanted);
            }
            Dense.addMultiple(1, wanted, residual, 0, model.size);
            Arrays.fill(wanted, 0);
        } else {
            model.addProduct(du, residual);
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
        Effort.Task outer = effort.switchTo(Effort.Task.PRICING);
        point.values.clearRates();
        point.multipliers.clearRates();
        long touched = sortUnknowns();
        if (touched > model.size / 3 || !model.isPlain()) {
            touched = model.addProduct(du, image.values()) + model.size;
            image.reindex(model.size);
        } else {
            for (int e = 0; e < du.count(); e++) {
                int k = du.indices()[e];
                model.matrix.addColumn(k, du.values()[k], image);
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
        effort.charge(touched + 6.0 * (du.count() + image.count()));
        image.clear();
        effort.switchTo(outer);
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
        FullKkt full = model.matrix;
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
    double error() {
        return error;
    }

    /** The largest entry of du. */
    double largest() {
        return largest;
    }

    /** The rate at which the other entry of the driven constraint responds. It equals p'Hp for the change p of x. */
    double curvature() {
        return curvature;
    }

    /** Whether {@link #curvature()} is more than rounding error: if it is small, p'Hp must confirm it. */
    boolean isCurved() {
        double size = Math.abs(curvature);
        if (size > CLEAR_CURVATURE * largest * Math.max(largest, 1)) {
            return true;
        }
        return size > 0 && Math.abs(model.curvature(du, LEAST_CURVATURE) - curvature) < size / 4;
    }

    /** The rate of x at k if k is a variable, and of y if k is a row. */
    public double rate(int k) {
        return (k < n ? scale : -scale) * du.values()[k];
    }
}
