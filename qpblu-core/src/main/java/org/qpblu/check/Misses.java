package org.qpblu.check;

import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Magnitudes;
import org.qpblu.data.UserData;

/** What each of the {@link Equations} misses by, and the maxima and sums that {@link OptimalityCheck} judges. */
final class Misses {
    /** Covers the rounding error of a plain sum, relative to its terms. */
    static final double PLAIN_ERROR = 1e-15;

    /** A row's terms count up to this multiple of the size that the data ask of it. */
    static final double BEARABLE = 10;

    final double[] miss;

    /** The largest violation over its terms or 1. */
    double primal;

    /** The same for stationarity. */
    double dual;

    /** The sum of each multiplier times the distance to its bound. */
    double complementarity;

    /** The elastic and regularization terms of the objective. */
    double penalty;

    /** The largest violation of a bound on x, over that entry of x. */
    double boundError;

    /** The largest miss of a row, over its terms. */
    double rowError;

    /** The same for stationarity. */
    double stationarityError;

    /** The duality gap without cancellation. */
    double gapSum;

    /** The terms behind {@link #gapSum}. */
    double gapTerms;

    /** Whether the terms of any row may be hiding a violation. */
    boolean maySwamp;

    /** Whether those of any variable may be hiding a slope. */
    boolean mayHideSlope;

    private final UserData data;
    private final Answer answer;
    private final Equations equations;
    private final int n;
    private @Nullable EmptyRows emptyRows;
    private double tolerance;
    private double sharp;

    Misses(UserData data, Answer answer, Equations equations) {
        this.data = data;
        this.answer = answer;
        this.equations = equations;
        n = data.n;
        miss = new double[n + data.m];
    }

    /** Finds what each equation misses by, and the errors without a floor. */
    void collect(double allowedError, double sharpError) {
        tolerance = allowedError;
        sharp = sharpError;
        primal = 0;
        dual = 0;
        boundError = 0;
        rowError = 0;
        stationarityError = 0;
        gapSum = 0;
        gapTerms = 0;
        penalty = 0;
        maySwamp = false;
        mayHideSlope = false;
        complementarity = collectVariables() + collectRows();
        gapSum += complementarity;
    }

    private double collectVariables() {
        double slackness = 0;
        double[] x = answer.x();
        double[] z = answer.z();
        double[] lower = data.lower;
        double[] upper = data.upper;
        Sums sums = equations.stationarity;
        long worstShare = 0;
        long worstResidual = 0;
        double gapMisses = 0;
        double gapSizes = 0;
        for (int j = 0; j < x.length; j++) {
            double terms = sums.terms[j] > Double.MAX_VALUE ? Double.MAX_VALUE : sums.terms[j];
            double missed = Math.abs(sums.value(j));
            miss[j] = missed;
            long share = Magnitudes.rank(terms == 0 && missed == 0 ? 0 : missed / terms);
            worstShare = Magnitudes.larger(worstShare, share);
            worstResidual = Magnitudes.larger(worstResidual, Magnitudes.smaller(share, Magnitudes.rank(missed)));
            if (isFree(z[j], missed, terms)) {
                mayHideSlope |= swamps(equations.force[j], missed, terms);
                gapMisses += missed * Math.abs(x[j]);
                gapSizes += terms * Math.abs(x[j]);
            }
            if (z[j] != 0) {
                double above = x[j] - lower[j];
                double below = upper[j] - x[j];
                slackness += Math.abs(z[j] * (data.sense * z[j] > 0 ? above : below));
            }
            if (x[j] < lower[j] || x[j] > upper[j]) {
                double violation = Math.max(lower[j] - x[j], x[j] - upper[j]);
                primal = Math.max(primal, violation / Math.max(1, Math.abs(x[j])));
                boundError = Math.max(boundError, violation / Math.abs(x[j]));
            }
        }
        stationarityError = Magnitudes.of(worstShare);
        dual = Math.max(dual, Magnitudes.of(worstResidual));
        gapSum += gapMisses;
        gapTerms += gapSizes;
        return slackness;
    }

    /** Whether variable j is without a multiplier that is clear of zero, and would take up the miss at no cost. */
    boolean isFree(int j) {
        return isFree(answer.z()[j], miss[j], equations.terms(j));
    }

    private static boolean isFree(double z, double missed, double terms) {
        return z == 0 || !(2 * (missed + PLAIN_ERROR * terms) < Math.abs(z));
    }

    /** Whether the miss of variable j, or the rounding of its terms, is large beside the force on it. */
    boolean swampsForce(int j) {
        return swamps(equations.force[j], miss[j], equations.terms(j));
    }

    private boolean swamps(double force, double missed, double terms) {
        return missed + PLAIN_ERROR * terms > tolerance * BEARABLE * force && force > 0;
    }

    private double collectRows() {
        double slackness = 0;
        double[] y = answer.y();
        double[] lower = data.lower;
        double[] upper = data.upper;
        Sums rows = equations.rows;
        for (int i = 0; i < y.length; i++) {
            double overLower = rows.minus(i, lower[n + i]);
            double underUpper = -rows.minus(i, upper[n + i]);
            double doubt = PLAIN_ERROR * rows.terms[i];
            miss[n + i] = 0;
            if (!(y[i] == 0 && overLower > doubt && underUpper > doubt)) {
                slackness += collectRow(i, overLower, underUpper);
            }
        }
        return slackness;
    }

    /** Takes a row that is held, tight or violated, and returns its complementarity. */
    private double collectRow(int i, double overLower, double underUpper) {
        int k = n + i;
        double y = answer.y()[i];
        double terms = equations.rows.terms[i];
        double violation = -Math.min(overLower, underUpper);
        double pull = Math.abs(y);
        double distance = pull == 0 ? 0 : data.sense * y > 0 ? overLower : underUpper;
        penalty += data.dualRegularization * pull * pull / 2;
        gapTerms += pull * terms;
        double weight = data.weight[k];
        if (weight < Double.POSITIVE_INFINITY && violation > sharp * terms) {
            // The gap of the l1 penalty: zero when the multiplier has reached the weight on the violated side.
            penalty += weight * violation;
            return Math.abs(weight * violation + pull * distance);
        }
        miss[k] = Math.max(violation, Math.abs(distance)) - (terms == 0 && violation > 0 ? excused(i) : 0);
        if (terms < Double.POSITIVE_INFINITY) {
            primal = Math.max(primal, violation / Math.max(1, terms));
        } else if (!(violation <= 0)) {
            // Terms that overflow would make any violation look small.
            primal = Double.NaN;
        }
        if (terms != 0 || miss[k] != 0) {
            rowError = Math.max(rowError, miss[k] / terms);
        }
        double bound = Math.abs(overLower < underUpper ? data.lower[k] : data.upper[k]);
        maySwamp |= miss[k] + PLAIN_ERROR * terms > tolerance * BEARABLE * bound && (bound > 0 || pull == 0);
        return pull * Math.abs(distance);
    }

    private double excused(int i) {
        if (emptyRows == null) {
            emptyRows = new EmptyRows(data);
        }
        return emptyRows.excused(i);
    }
}
