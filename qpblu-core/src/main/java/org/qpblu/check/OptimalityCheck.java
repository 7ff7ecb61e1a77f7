package org.qpblu.check;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;

/**
 * Measures an answer against the first-order conditions. The <em>residuals</em> divide by the terms or by 1, and so are
 * absolute for small data. The <em>unit-free error</em> is the largest of three, none of which changes with the units:
 *
 * <ul>
 *   <li>what an equation misses by, beyond its {@link NoiseFloor}, over its own terms;
 *   <li>what a row is violated by, over the {@link DataSizes size that the data ask} of it, since a point that has run
 *       away has terms large enough to hide a contradiction;
 *   <li>the duality gap without cancellation, which is the sum of each miss times its unknown, over the objective. Far
 *       out on a ray, or with huge multipliers that cancel, it is as large as the objective.
 * </ul>
 *
 * <p>Where the rounding of the sums could change the verdict, they are formed again in twice the working precision.
 * Where the rounding of the point itself could, an {@link Answer#isExtended extended} answer settles the matter.
 */
public final class OptimalityCheck {
    /** Covers the rounding error of a plain sum, relative to its terms. */
    private static final double PLAIN_ERROR = 1e-15;

    /** The same for a precise sum. What that leaves in doubt counts as an error. */
    private static final double PRECISE_ERROR = 1e-31;

    /** The objective must be known to this share, even by a pessimistic bound. */
    private static final double RESOLUTION = 1e-6;

    /** The objective is summed again, precisely, if its terms are this many times larger. */
    private static final double CANCELLATION = 1e4;

    /** A row's terms count up to this multiple of the size that the data ask of it. */
    private static final double BEARABLE = 10;

    /** An answer is sharp if its equations hold to this share of the tolerance, or to rounding. */
    private static final double SHARP_SHARE = 1e-3;

    private static final double ROUNDING = 1e-13;

    /** The noise floor is carried over at most so many equations. */
    private static final int MOST_HOPS = 3;

    private final UserData data;
    private final Answer answer;
    private final Equations equations;
    private final int n;
    private final double[] miss;
    private final double[] floor;
    private @Nullable DataSizes dataSizes;
    private @Nullable NoiseFloor noise;
    private double tolerance;
    private double sharp;
    private double objective;
    private double primal;
    private double dual;
    private double gap;
    private double penalty;
    private double objectiveSize;
    private double boundError;
    private double rowError;
    private double stationarityError;
    private double swampedError;
    private boolean ranAway;
    private double sharpError;
    private double gapError;
    private double gapSum;
    private double gapTerms;
    private boolean maySwamp;
    private boolean doubtful;
    private boolean onlyRows;
    private boolean sized;

    /** A check of an answer to a problem, which follows both as they change. */
    public OptimalityCheck(UserData data, Answer answer) {
        this.data = data;
        this.answer = answer;
        equations = new Equations(data, answer);
        n = data.n;
        miss = new double[n + data.m];
        floor = new double[n + data.m];
    }

    /** Measures the answer, and returns whether the residuals and the unit-free error are all within the tolerance. */
    public boolean isOptimal(double allowedError) {
        measure(allowedError, false);
        return Math.max(Math.max(primal, dual), Math.max(gap, error())) <= tolerance;
    }

    /** Measures the answer, and returns whether its point meets the constraints. */
    public boolean isFeasible(double allowedError) {
        measure(allowedError, true);
        return error() <= tolerance && (primal <= tolerance || data.dualRegularization > 0);
    }

    private void measure(double allowedError, boolean constraintsAlone) {
        onlyRows = constraintsAlone;
        tolerance = allowedError;
        sharp = Math.min(tolerance, Math.max(SHARP_SHARE * tolerance, ROUNDING));
        sized = false;
        equations.evaluate();
        measureResiduals();
        measureUnitFree(PLAIN_ERROR, false);
        boolean unrounds = answer.isExtended() && !isSharp();
        if (doubtful
                || unrounds
                || Math.abs(data.offset) + equations.objectiveTerms > CANCELLATION * Math.abs(equations.objective)) {
            equations.evaluatePrecisely();
            measureResiduals();
            if (unrounds) {
                equations.addLowParts();
                collectMisses();
            }
            measureUnitFree(PRECISE_ERROR, unrounds);
        }
    }

    /**
     * Whether the equations hold far better than the tolerance asks. If not, the working set may be wrong by a slope
     * or a violation that is small, but can matter in an ill-conditioned problem.
     */
    public boolean isSharp() {
        return sharpError <= sharp && !ranAway;
    }

    /** Whether the point or the multipliers are too large for what their equations miss by. */
    public boolean hasRunAway() {
        return ranAway || gap > tolerance;
    }

    /** Whether the stationarity of variable e, or row {@code e - n}, has a part in what the last measure found. */
    public boolean isAtFault(int e) {
        double terms = equations.terms(e);
        double unknown = e < n ? answer.x()[e] : answer.y()[e - n];
        return miss[e] - floor[e] > sharp * terms
                || miss[e] > sharp * Math.max(1, terms)
                || (swampedError > tolerance && e >= n && miss[e] > 0)
                || (ranAway && miss[e] * Math.abs(unknown) > SHARP_SHARE * gapSum);
    }

    /** The violation of constraint k that the primal residual allows; infinite unless that is what has failed. */
    public double allowedViolation(int k) {
        double terms = k < n ? Math.abs(answer.x()[k]) : equations.terms(k);
        return primal > tolerance ? tolerance * Math.max(1, terms) : Double.POSITIVE_INFINITY;
    }

    /** The objective, with any elastic or regularization term. */
    public double objective() {
        return objective;
    }

    /** What the gap is measured against. */
    public double objectiveSize() {
        return objectiveSize;
    }

    /** The largest relative violation of a constraint. */
    public double primal() {
        return primal;
    }

    /** The largest relative entry of Hx + c - A'y - z. */
    public double dual() {
        return dual;
    }

    /** The relative complementarity gap. */
    public double gap() {
        return gap;
    }

    /** The unit-free error; NaN if anything is not finite. */
    public double error() {
        return Double.isFinite(objective + primal + dual)
                ? Math.max(equationError(), Math.max(swampedError, gapError))
                : Double.NaN;
    }

    private double equationError() {
        return Math.max(boundError, Math.max(rowError, stationarityError));
    }

    private void measureResiduals() {
        primal = 0;
        dual = 0;
        double complementarity = collectMisses();
        objective = equations.objective + data.sense * penalty;
        gap = complementarity / Math.max(1, objectiveSize);
    }

    /** Finds what each equation misses by, and the errors without a floor. Returns the complementarity. */
    private double collectMisses() {
        boundError = 0;
        rowError = 0;
        stationarityError = 0;
        gapSum = 0;
        gapTerms = 0;
        penalty = 0;
        maySwamp = false;
        double complementarity = collectVariables() + collectRows();
        gapSum += complementarity;
        objectiveSize = Math.max(Math.abs(equations.linear) + Math.abs(equations.quadratic), penalty);
        return complementarity;
    }

    private double collectVariables() {
        double complementarity = 0;
        double[] x = answer.x();
        double[] z = answer.z();
        for (int j = 0; j < n; j++) {
            double terms = Math.min(equations.stationarity.terms[j], Double.MAX_VALUE);
            double missed = Math.abs(equations.stationarity.value(j));
            miss[j] = missed;
            if (!(missed <= stationarityError * terms)) {
                stationarityError = Math.max(stationarityError, missed / terms);
            }
            if (!(missed <= dual || missed <= dual * terms)) {
                dual = Math.max(dual, missed / Math.max(1, terms));
            }
            // A multiplier that is clear of zero would take up the miss at no cost.
            if (!(2 * (missed + PLAIN_ERROR * terms) < Math.abs(z[j]))) {
                gapSum += missed * Math.abs(x[j]);
                gapTerms += terms * Math.abs(x[j]);
            }
            if (z[j] != 0 || x[j] < data.lower[j] || x[j] > data.upper[j]) {
                double violation = Math.max(data.lower[j] - x[j], x[j] - data.upper[j]);
                double off = z[j] == 0 ? 0 : x[j] - (data.sense * z[j] > 0 ? data.lower[j] : data.upper[j]);
                complementarity += Math.abs(z[j] * off);
                if (violation > 0) {
                    primal = Math.max(primal, violation / Math.max(1, Math.abs(x[j])));
                    boundError = Math.max(boundError, violation / Math.abs(x[j]));
                }
            }
        }
        return complementarity;
    }

    private double collectRows() {
        double complementarity = 0;
        double[] y = answer.y();
        for (int i = 0; i < data.m; i++) {
            int k = n + i;
            double terms = equations.rows.terms[i];
            double overLower = equations.rows.minus(i, data.lower[k]);
            double underUpper = -equations.rows.minus(i, data.upper[k]);
            miss[k] = 0;
            if (y[i] == 0 && overLower > PLAIN_ERROR * terms && underUpper > PLAIN_ERROR * terms) {
                continue;
            }
            double violation = -Math.min(overLower, underUpper);
            double pull = Math.abs(y[i]);
            double distance = pull == 0 ? 0 : data.sense * y[i] > 0 ? overLower : underUpper;
            penalty += data.dualRegularization * pull * pull / 2;
            gapTerms += pull * terms;
            double weight = data.weight[k];
            if (weight < Double.POSITIVE_INFINITY && violation > sharp * terms) {
                // The gap of the l1 penalty: zero when the multiplier has reached the weight on the violated side.
                complementarity += Math.abs(weight * violation + pull * distance);
                penalty += weight * violation;
                continue;
            }
            complementarity += pull * Math.abs(distance);
            miss[k] = Math.max(violation, Math.abs(distance));
            if (!(violation <= 0)) {
                // Terms that overflow would make any violation look small.
                primal = Math.max(
                        primal, terms < Double.POSITIVE_INFINITY ? violation / Math.max(1, terms) : Double.NaN);
            }
            if (!(miss[k] <= rowError * terms)) {
                rowError = Math.max(rowError, miss[k] / terms);
            }
            double bound = Math.abs(overLower < underUpper ? data.lower[k] : data.upper[k]);
            maySwamp |= (bound > 0 || pull == 0) && miss[k] + PLAIN_ERROR * terms > tolerance * BEARABLE * bound;
        }
        return complementarity;
    }

    /** Finishes the unit-free error, and notes whether sums that are off by this share could change the verdict. */
    private void measureUnitFree(double sumError, boolean unrounded) {
        if (onlyRows) {
            // Under dual regularization every x is feasible, with some y.
            boolean soft = data.dualRegularization > 0;
            Arrays.fill(miss, 0, soft ? miss.length : n, 0);
            rowError = soft ? 0 : rowError;
            stationarityError = 0;
            gapSum = 0;
        }
        double unresolved = onlyRows || sumError == PLAIN_ERROR ? 0 : equations.unresolved();
        double gapDoubt = sumError * gapTerms;
        double absoluteDoubt = gapDoubt / Math.max(1, objectiveSize);
        doubtful = Math.abs(gap - tolerance) < absoluteDoubt || sumError > SHARP_SHARE * tolerance;
        if (gapSum + gapDoubt > tolerance * objectiveSize || unresolved > RESOLUTION * objectiveSize) {
            objectiveSize = Math.max(objectiveSize, dataSizes().objective());
        }
        gapSum += unresolved > RESOLUTION * objectiveSize && objectiveSize > 0 ? unresolved : 0;
        gapError = gapSum == 0 ? 0 : gapSum / objectiveSize;
        doubtful |= Math.abs(gapSum - tolerance * objectiveSize) < gapDoubt;
        if (noise != null) {
            Arrays.fill(floor, 0);
        }
        if (Math.max(rowError, stationarityError) > sharp) {
            allowNoise();
        }
        sharpError = equationError();
        ranAway = !(gapError <= tolerance);
        if (unrounded && !isSharp()) {
            allowByEquilibration();
        }
        swampedError = 0;
        for (int i = 0; maySwamp && i < data.m; i++) {
            measureSwamping(i, sumError);
        }
        ranAway |= !(swampedError <= tolerance);
    }

    /** For an answer that refinement cannot improve, takes the sizes that are missing from the data as a whole. */
    private void allowByEquilibration() {
        NoiseFloor floors = noise();
        floors.sizeByEquilibration();
        floors.allowEverywhere(NoiseFloor.EXTENDED_NOISE, 0, floor);
        isCovered();
        sharpError = equationError();
        double[] sharpFloor = floor.clone();
        floors.allowEverywhere(Math.max(tolerance, NoiseFloor.NOISE), NoiseFloor.NOISE, floor);
        isCovered();
        System.arraycopy(sharpFloor, 0, floor, 0, floor.length);
        gapError = gapSum == 0 ? 0 : gapSum / Math.max(objectiveSize, floors.objectiveTerms());
    }

    private void measureSwamping(int i, double sumError) {
        int k = n + i;
        double overLower = equations.rows.minus(i, data.lower[k]);
        double underUpper = -equations.rows.minus(i, data.upper[k]);
        double violation = -Math.min(overLower, underUpper);
        double doubt = sumError * equations.rows.terms[i];
        if (violation + doubt > 0 && data.weight[k] == Double.POSITIVE_INFINITY && data.dualRegularization == 0) {
            double asked = dataSizes().row(i);
            if (asked > 0 && equations.rows.terms[i] > BEARABLE * asked) {
                double bound = Math.abs(overLower < underUpper ? data.lower[k] : data.upper[k]);
                double size = BEARABLE * Math.max(asked, bound);
                swampedError = Math.max(swampedError, (violation + PRECISE_ERROR * equations.rows.terms[i]) / size);
                doubtful |= Math.abs(violation - tolerance * size) < doubt;
            }
        }
    }

    /** Raises the floors for as long as that helps: first with the objective as it is, then with the data's. */
    private void allowNoise() {
        NoiseFloor floors = noise();
        for (int e = 0; e < miss.length; e++) {
            if (miss[e] > tolerance * equations.terms(e) && floors.hasConstant(e)) {
                // Such an equation limits the sizes of its own unknowns, so no floor can cover it.
                return;
            }
        }
        if (!isCoveredBy(floors) && dataSizes().objective() > objectiveSize) {
            objectiveSize = dataSizes().objective();
            isCoveredBy(floors);
        }
    }

    private boolean isCoveredBy(NoiseFloor floors) {
        floors.begin(objectiveSize, floor);
        for (int hops = 0; !isCovered(); hops++) {
            if (hops == MOST_HOPS || !floors.extend(floor)) {
                return false;
            }
        }
        return true;
    }

    private boolean isCovered() {
        stationarityError = worstBeyondFloor(0, n);
        rowError = worstBeyondFloor(n, miss.length);
        return Math.max(rowError, stationarityError) <= sharp;
    }

    private double worstBeyondFloor(int from, int to) {
        double worst = 0;
        for (int e = from; e < to; e++) {
            double excess = miss[e] - floor[e];
            if (!(excess <= worst * equations.terms(e))) {
                worst = Math.max(worst, excess / equations.terms(e));
            }
        }
        return worst;
    }

    private NoiseFloor noise() {
        if (noise == null) {
            noise = new NoiseFloor(data, answer, equations);
        }
        return noise;
    }

    private DataSizes dataSizes() {
        if (dataSizes == null) {
            dataSizes = new DataSizes(data);
        }
        if (!sized) {
            dataSizes.find(!onlyRows);
            sized = true;
        }
        return dataSizes;
    }
}
