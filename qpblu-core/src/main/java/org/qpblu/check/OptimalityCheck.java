package org.qpblu.check;

import static org.qpblu.check.Misses.BEARABLE;
import static org.qpblu.check.Misses.PLAIN_ERROR;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.DenseCopy;
import org.qpblu.data.UserData;

/**
 * Measures an answer against the first-order conditions. The <em>residuals</em> divide by the terms or by 1, and so are
 * absolute for small data. The <em>unit-free error</em> is the largest of four, none of which changes with the units:
 *
 * <ul>
 *   <li>what an equation misses by, beyond its {@link NoiseFloor}, over its own terms;
 *   <li>what a row is violated by, over the {@link DataSizes size that the data ask} of it, since a point that has run
 *       away has terms large enough to hide a contradiction;
 *   <li>the duality gap without cancellation, which is the sum of each miss times its unknown, over the objective. Far
 *       out on a ray, or with huge multipliers that cancel, it is as large as the objective;
 *   <li>the {@link HiddenSlopes same for each block}, where terms that cancel dwarf the costs.
 * </ul>
 *
 * <p>Where the rounding of the sums could change the verdict, they are formed again in twice the working precision.
 * Where the rounding of the point itself could, an {@link Answer#isExtended extended} answer settles the matter.
 */
public final class OptimalityCheck {
    /** The rounding error of a precise sum, relative to its terms. What that leaves in doubt counts as an error. */
    private static final double PRECISE_ERROR = 1e-31;

    /** The objective must be known to this share, even by a pessimistic bound. */
    private static final double RESOLUTION = 1e-6;

    /** The objective is summed again, precisely, if its terms are this many times larger. */
    private static final double CANCELLATION = 1e4;

    /** An answer is sharp if its equations hold to this share of the tolerance, or to rounding. */
    private static final double SHARP_SHARE = 1e-3;

    private static final double ROUNDING = 1e-13;

    /** The noise floor is carried over at most so many equations. */
    private static final int MOST_HOPS = 3;

    private final UserData data;
    private final Answer answer;
    private final Equations equations;
    private final Misses misses;
    private final int n;
    private final double[] miss;
    private final double[] floor;
    private @Nullable DataSizes dataSizes;
    private @Nullable NoiseFloor noise;
    private @Nullable HiddenSlopes slopes;
    private double tolerance;
    private double sharp;
    private double objective;
    private double primal;
    private double dual;
    private double gap;
    private double objectiveSize;
    private double swampedError;
    private double slopeError;
    private boolean ranAway;
    private double sharpError;
    private double gapError;
    private boolean doubtful;
    private boolean onlyRows;
    private boolean sized;
    private boolean floored;

    /** A check of an answer to a problem, which follows both as they change. */
    public OptimalityCheck(UserData data, Answer answer) {
        this(data, answer, DenseCopy.ofRows(data));
    }

    /** The same, with a copy of A that a method reads too. */
    public OptimalityCheck(UserData data, Answer answer, DenseCopy denseRows) {
        this.data = data;
        this.answer = answer;
        equations = new Equations(data, answer, denseRows);
        n = data.n;
        misses = new Misses(data, answer, equations);
        miss = misses.miss;
        floor = new double[n + data.m];
    }

    /** Measures the answer, and returns whether the residuals and the unit-free error are all within the tolerance. */
    public boolean isOptimal(double allowedError) {
        return isOptimal(allowedError, false);
    }

    /** The same, but if {@code plainly}, gives up at once on an answer that only the noise floor could make sharp. */
    public boolean isOptimal(double allowedError, boolean plainly) {
        begin(allowedError, false);
        return (!plainly || equationError() <= sharp) && finish();
    }

    /** Measures the answer, and returns whether its point meets the constraints. */
    public boolean isFeasible(double allowedError) {
        begin(allowedError, true);
        finish();
        return error() <= tolerance && (primal <= tolerance || data.dualRegularization > 0);
    }

    /** The {@link DualBound} that x and y give. It replaces z by the slopes of that bound. */
    public double dualBound() {
        Arrays.fill(answer.z(), 0);
        equations.evaluate();
        return DualBound.of(data, answer, equations);
    }

    /** Whether the last {@link #dualBound} is the objective at x, to within this share. */
    public boolean isTight(double bound, double share) {
        return equations.objective - bound <= share * (Math.abs(equations.linear) + Math.abs(equations.quadratic));
    }

    private void begin(double allowedError, boolean constraintsAlone) {
        onlyRows = constraintsAlone;
        tolerance = allowedError;
        sharp = Math.min(tolerance, Math.max(SHARP_SHARE * tolerance, ROUNDING));
        sized = false;
        equations.evaluate();
        measureResiduals();
    }

    private boolean finish() {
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
                primal = Math.max(primal, misses.primal);
                dual = Math.max(dual, misses.dual);
            }
            measureUnitFree(PRECISE_ERROR, unrounds);
        }
        return Math.max(Math.max(primal, dual), Math.max(gap, error())) <= tolerance;
    }

    /**
     * Whether the equations hold far better than the tolerance asks. If not, the working set may be wrong by a slope
     * or a violation that is small, but can matter in an ill-conditioned problem.
     */
    public boolean isSharp() {
        return sharpError <= sharp && !ranAway;
    }

    /** Whether an equation missed by so much of its own terms that the noise floor was asked. */
    public boolean usedNoiseFloor() {
        return floored;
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
                || (slopeError > tolerance
                        && e < n
                        && miss[e] > 0
                        && slopes().errorAt(e, dataSizes().objective()) > tolerance)
                || (ranAway && miss[e] * Math.abs(unknown) > SHARP_SHARE * misses.gapSum);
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
                ? Math.max(Math.max(equationError(), slopeError), Math.max(swampedError, gapError))
                : Double.NaN;
    }

    /** Entry e of Hx + c - A'y - z, or entry {@code e - n} of Ax. */
    public double equation(int e) {
        return (e < n ? equations.stationarity : equations.rows).value(e < n ? e : e - n);
    }

    /** The sum of the magnitudes of the products in {@link #equation}. */
    public double terms(int e) {
        return equations.terms(e);
    }

    /** The first of the three parts of the unit-free error. */
    public double equationError() {
        return Math.max(misses.boundError, Math.max(misses.rowError, misses.stationarityError));
    }

    private void measureResiduals() {
        collectMisses();
        primal = misses.primal;
        dual = misses.dual;
        objective = equations.objective + data.sense * misses.penalty;
        gap = misses.complementarity / Math.max(1, objectiveSize);
    }

    private void collectMisses() {
        misses.collect(tolerance, sharp);
        objectiveSize = Math.max(Math.abs(equations.linear) + Math.abs(equations.quadratic), misses.penalty);
    }

    /** Finishes the unit-free error, and notes whether sums that are off by this share could change the verdict. */
    private void measureUnitFree(double sumError, boolean unrounded) {
        if (onlyRows) {
            // Under dual regularization every x is feasible, with some y.
            boolean soft = data.dualRegularization > 0;
            Arrays.fill(miss, 0, soft ? miss.length : n, 0);
            misses.rowError = soft ? 0 : misses.rowError;
            misses.stationarityError = 0;
            misses.gapSum = 0;
        }
        double unresolved = onlyRows || sumError == PLAIN_ERROR ? 0 : equations.unresolved();
        double gapDoubt = sumError * misses.gapTerms;
        double absoluteDoubt = gapDoubt / Math.max(1, objectiveSize);
        doubtful = Math.abs(gap - tolerance) < absoluteDoubt || sumError > SHARP_SHARE * tolerance;
        if (misses.gapSum + gapDoubt > tolerance * objectiveSize || unresolved > RESOLUTION * objectiveSize) {
            objectiveSize = Math.max(objectiveSize, dataSizes().objective());
        }
        misses.gapSum += unresolved > RESOLUTION * objectiveSize && objectiveSize > 0 ? unresolved : 0;
        gapError = misses.gapSum == 0 ? 0 : misses.gapSum / objectiveSize;
        doubtful |= Math.abs(misses.gapSum - tolerance * objectiveSize) < gapDoubt;
        if (noise != null) {
            Arrays.fill(floor, 0);
        }
        floored = Math.max(misses.rowError, misses.stationarityError) > sharp;
        if (floored) {
            allowNoise();
        }
        sharpError = equationError();
        ranAway = !(gapError <= tolerance);
        if (unrounded && !isSharp()) {
            allowByEquilibration();
        }
        swampedError = 0;
        boolean maySwamp = misses.maySwamp && (sized || !isBorneByOwnSizes(sumError));
        for (int i = 0; maySwamp && i < data.m; i++) {
            measureSwamping(i, sumError);
        }
        slopeError = 0;
        if (misses.mayHideSlope && !onlyRows && equationError() <= tolerance) {
            measureSlopes(sumError);
        }
        ranAway |= !(swampedError <= tolerance && slopeError <= tolerance);
    }

    private void measureSlopes(double sumError) {
        slopes().collect(floor, sumError);
        slopeError = slopes().error(0);
        if (slopeError > tolerance) {
            slopeError = slopes().error(dataSizes().objective());
            doubtful |= slopeError > tolerance;
        }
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
        gapError = misses.gapSum == 0 ? 0 : misses.gapSum / Math.max(objectiveSize, floors.objectiveTerms());
    }

    /** Whether the rows pass against a lower bound on their sizes, which costs one pass over A in place of many. */
    private boolean isBorneByOwnSizes(double sumError) {
        DataSizes sizes = sizesRoom();
        sizes.bound(!onlyRows);
        for (int i = 0; i < data.m; i++) {
            if (!(miss[n + i] + sumError * equations.rows.terms[i] <= tolerance * BEARABLE * sizes.row(i))) {
                return false;
            }
        }
        return true;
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
        misses.stationarityError = worstBeyondFloor(0, n);
        misses.rowError = worstBeyondFloor(n, miss.length);
        return Math.max(misses.rowError, misses.stationarityError) <= sharp;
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

    private HiddenSlopes slopes() {
        if (slopes == null) {
            slopes = new HiddenSlopes(data, answer, equations, misses);
        }
        return slopes;
    }

    private DataSizes dataSizes() {
        if (!sized) {
            sizesRoom().find(!onlyRows);
            sized = true;
        }
        return sizesRoom();
    }

    private DataSizes sizesRoom() {
        if (dataSizes == null) {
            dataSizes = new DataSizes(data);
        }
        return dataSizes;
    }
}
