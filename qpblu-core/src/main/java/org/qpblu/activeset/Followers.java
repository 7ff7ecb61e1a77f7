package org.qpblu.activeset;

import org.qpblu.arrays.Dense;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.matrix.SparseVector;
import org.qpblu.prepare.Model;

/**
 * Finds the entries of an {@link Iterate} that follow from the held ones, by KKT solves with iterative refinement. The
 * unknowns are u = (x, -y), and their image is (z, Ax). On the members the image is held, and its miss is the residual.
 */
final class Followers {
    /** A residual this small beside the largest unknown is not worth refining. */
    private static final double CLEAN = 1e-14;

    private static final int MOST_REFINEMENTS = 8;

    private final Iterate point;
    private final Model model;
    private final KktSystem kkt;
    private final Effort effort;
    private final Side values;
    private final Side multipliers;
    private final boolean[] member;
    private final double[] u;
    private final double[] image;
    private final double[] residual;
    private final SparseVector du;
    private final int n;
    private final int size;
    private double error;
    private boolean farHeld;

    Followers(Iterate point) {
        this.point = point;
        model = point.model;
        kkt = point.kkt;
        effort = point.effort;
        values = point.values;
        multipliers = point.multipliers;
        member = kkt.members();
        n = model.n;
        size = model.size;
        u = new double[size];
        image = new double[size];
        residual = new double[size];
        du = new SparseVector(size);
    }

    /** The residual that the last {@link #jump} or {@link #refresh} left, over the largest unknown. */
    double error() {
        return error;
    }

    /** Whether the last {@link #jump} found a large entry that is held for no reason but the start. */
    boolean hasFarHeld() {
        return farHeld;
    }

    /** An array with an entry for each constraint, free until the next call of any other method. */
    double[] scratch() {
        return residual;
    }

    void jump() {
        farHeld = false;
        for (int k = 0; k < size; k++) {
            Side side = point.held(k);
            side.at[k] = side.nearest(k);
            farHeld |= Math.abs(side.at[k]) > Anchors.HARMLESS && point.hasRange(k, side);
            u[k] = member[k] ? 0 : k < n ? side.at[k] : -side.at[k];
        }
        model.apply(u, image);
        findResidual();
        correct();
        polish(false);
    }

    void refresh(boolean precisely) {
        gatherUnknowns();
        if (precisely) {
            refinePrecisely();
        } else {
            model.apply(u, image);
            effort.charge(model.matrix.nonzeros());
        }
        polish(precisely);
    }

    void evaluate() {
        gatherUnknowns();
        model.apply(u, image);
        System.arraycopy(image, 0, multipliers.at, 0, n);
        System.arraycopy(image, n, values.at, n, size - n);
    }

    double[] unknowns() {
        gatherUnknowns();
        return u;
    }

    private void gatherUnknowns() {
        System.arraycopy(values.at, 0, u, 0, n);
        for (int k = n; k < size; k++) {
            u[k] = -multipliers.at[k];
        }
    }

    private void polish(boolean finished) {
        error = findResidual();
        for (int step = 0; !finished && error > CLEAN && step < MOST_REFINEMENTS; step++) {
            double before = error;
            correct();
            error = findResidual();
            finished = !(error < before / 4);
        }
        store();
    }

    private void refinePrecisely() {
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; step <= MOST_REFINEMENTS; step++) {
            model.applyPrecisely(u, image, residual);
            effort.charge(3.0 * model.matrix.nonzeros());
            for (int k = 0; k < size; k++) {
                double low = residual[k];
                residual[k] = member[k] ? (target(k) - image[k]) - low : 0;
                image[k] += low;
            }
            kkt.solve(residual, du);
            double change = Dense.largest(du.values(), 0, size);
            if (!(change < last / 2)) {
                return;
            }
            last = change;
            for (int e = 0; e < du.count(); e++) {
                int k = du.indices()[e];
                u[k] += du.values()[k];
                // The entries that follow keep the part of the correction that u is too coarse to hold.
                model.matrix.addColumn(k, du.values()[k], image);
            }
            if (change <= Math.ulp(Dense.largest(u, 0, size))) {
                return;
            }
        }
    }

    private double target(int k) {
        return k < n ? multipliers.at[k] : values.at[k];
    }

    private double findResidual() {
        double worst = 0;
        double largest = Double.MIN_NORMAL;
        for (int k = 0; k < size; k++) {
            double miss = member[k] ? target(k) - image[k] : 0;
            residual[k] = miss;
            if (!(Math.abs(miss) <= worst)) {
                worst = Math.abs(miss);
            }
            if (Math.abs(u[k]) > largest) {
                largest = Math.abs(u[k]);
            }
        }
        return worst / largest;
    }

    private void correct() {
        kkt.solve(residual, du);
        double[] change = du.values();
        Dense.addMultiple(1, change, u, 0, size);
        effort.charge(model.addProduct(du, image) + 4.0 * size);
    }

    private void store() {
        double largestValue = 0;
        double largestMultiplier = 0;
        for (int k = 0; k < size; k++) {
            if (member[k] == (k < n)) {
                values.at[k] = k < n ? u[k] : image[k];
            } else {
                multipliers.at[k] = k < n ? image[k] : -u[k];
            }
            if (member[k]) {
                double magnitude = Math.abs(u[k]);
                if (k < n) {
                    largestValue = magnitude > largestValue ? magnitude : largestValue;
                } else {
                    largestMultiplier = magnitude > largestMultiplier ? magnitude : largestMultiplier;
                }
            }
        }
        values.fitTolerance(largestValue);
        multipliers.fitTolerance(Math.max(largestMultiplier, model.largestCost()));
    }
}
