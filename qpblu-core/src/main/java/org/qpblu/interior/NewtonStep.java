package org.qpblu.interior;

import java.util.Arrays;

/** A direction of the interior method, and how far its primal and its dual half may be followed. */
final class NewtonStep {
    final double[] du;
    final double[] ds;
    final double[] dz;
    double primal;
    double dual;

    /** The sides that end those steps, or -1. */
    int primalBlocker;

    int dualBlocker;

    private final Sides sides;
    private final int n;
    private final double[] pull;
    private double primalRate;
    private double dualRate;

    /** The sums of z ds, s dz and ds dz. */
    private double primalSlope;

    private double dualSlope;
    private double crossed;

    NewtonStep(Sides sides, int n, int size) {
        this.sides = sides;
        this.n = n;
        du = new double[size];
        pull = new double[size];
        ds = new double[sides.count];
        dz = new double[sides.count];
    }

    /**
     * Writes to {@link #du} the right-hand side of the step that brings each product s z to its target.
     *
     * @param eta the share of the infeasibility that the step is to remove
     * @param softness for each row, the inverse of its barrier weight
     */
    void formRightSide(double[] target, double eta, double[] residual, double[] softness) {
        double[] z = sides.z;
        double[] missed = sides.residual;
        double[] inverse = sides.inverse;
        for (int e = 0; e < dz.length; e++) {
            dz[e] = (target[e] - z[e] * eta * missed[e]) * inverse[e] - z[e];
        }
        Arrays.fill(pull, 0);
        int[] owner = sides.owner;
        double[] sign = sides.sign;
        for (int e = 0; e < dz.length; e++) {
            pull[owner[e]] += sign[e] * dz[e];
        }
        for (int j = 0; j < n; j++) {
            du[j] = residual[j] + pull[j];
        }
        for (int k = n; k < du.length; k++) {
            du[k] = eta * residual[k] + pull[k] * softness[k];
        }
    }

    /** Once {@link #du} is the solution, finds the rest of the direction and the longest steps along it. */
    void complete(double eta, double[] softness) {
        double[] change = pull;
        System.arraycopy(du, 0, change, 0, n);
        for (int k = n; k < du.length; k++) {
            change[k] = (pull[k] + du[k]) * softness[k];
        }
        primalRate = 1;
        dualRate = 1;
        primalBlocker = -1;
        dualBlocker = -1;
        substitute(change, eta);
        primal = 1 / primalRate;
        dual = 1 / dualRate;
    }

    private void substitute(double[] change, double eta) {
        int[] owner = sides.owner;
        double[] sign = sides.sign;
        double[] s = sides.s;
        double[] z = sides.z;
        double[] missed = sides.residual;
        double[] ratio = sides.ratio;
        double alongS = 0;
        double alongZ = 0;
        double alongBoth = 0;
        for (int e = 0; e < ds.length; e++) {
            double moved = sign[e] * change[owner[e]];
            double slack = moved + eta * missed[e];
            double multiplier = dz[e] - ratio[e] * moved;
            ds[e] = slack;
            dz[e] = multiplier;
            alongS += slack * z[e];
            alongZ += multiplier * s[e];
            alongBoth += slack * multiplier;
            if (-slack > primalRate * s[e]) {
                primalRate = -slack / s[e];
                primalBlocker = e;
            }
            if (-multiplier > dualRate * z[e]) {
                dualRate = -multiplier / z[e];
                dualBlocker = e;
            }
        }
        primalSlope = alongS;
        dualSlope = alongZ;
        crossed = alongBoth;
    }

    /** The mean of the products s z after the longest steps, if it is mu now. */
    double meanProductAfter(double mu) {
        return Math.max(0, mu + (primal * primalSlope + dual * dualSlope + primal * dual * crossed) / ds.length);
    }
}
