package org.qpblu.activeset;

import static org.qpblu.data.Segment.ABOVE;
import static org.qpblu.data.Segment.BELOW;
import static org.qpblu.data.Segment.INSIDE;
import static org.qpblu.data.Segment.LOWER;
import static org.qpblu.data.Segment.UPPER;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;
import org.qpblu.kkt.KktSystem;

/**
 * The working set, the point and the multipliers, which always satisfy Hx + c = A'y + z.
 *
 * <p>Usually the working set is the constraints on an odd {@link Segment}, that is on a bound. Two exceptions keep the
 * KKT matrix nonsingular: a temporary bound is in it between its bounds, and a dependent row is out of it on a bound.
 */
public final class WorkingState {
    /** A violation of up to so many tolerances may be rounding error at a degenerate point. */
    private static final double NEARLY = 4096;

    public final ScaledQp qp;
    public final KktSystem kkt;
    public final WorkCounter counter;
    public final RangedVector values;
    public final RangedVector multipliers;
    final SubspaceMinimizer minimizer;

    private final byte[] segment;
    private final boolean[] member;
    private final int n;
    private final int size;
    private boolean capped;

    /** An iterate that has yet to be placed. */
    public WorkingState(ScaledQp qp, KktSystem kkt, WorkCounter counter) {
        this.qp = qp;
        this.kkt = kkt;
        this.counter = counter;
        n = qp.n;
        size = qp.size;
        member = kkt.members();
        values = new RangedVector(true, member, n);
        multipliers = new RangedVector(false, member, n);
        segment = new byte[size];
        minimizer = new SubspaceMinimizer(this);
    }

    /** The value of each constraint, that is x and then Ax; not a copy. */
    public double[] values() {
        return values.value;
    }

    /** The multiplier of each constraint, that is z and then y; not a copy. */
    public double[] multipliers() {
        return multipliers.value;
    }

    /** The segment of constraint k. */
    public int segment(int k) {
        return segment[k];
    }

    /** Whether the value of constraint k is held. */
    public boolean isWorking(int k) {
        return member[k] != (k < n);
    }

    /** Whether k is held although it is on no bound. */
    public boolean isTemporary(int k) {
        return isWorking(k) && hasRange(k, values);
    }

    /** Whether the value of k is on one of its bounds, to within its tolerance. */
    public boolean isActive(int k) {
        double distance = Math.min(Math.abs(values.value[k] - qp.lower[k]), Math.abs(qp.upper[k] - values.value[k]));
        return isTemporary(k) ? distance == 0 : isWorking(k) || distance <= values.tolerance(k);
    }

    /** The point of its range that is nearest to the multiplier of k. */
    public double admissibleMultiplier(int k) {
        return multipliers.nearest(k);
    }

    /**
     * Lowers the tolerance of each entry that is out of range and has a part in an equation at fault, so that it no
     * longer passes. Returns whether there was any.
     */
    public boolean capTolerances(IntPredicate atFault) {
        boolean any = false;
        for (int k = 0; k < size; k++) {
            if ((values.violation(k) > 0 || multipliers.violation(k) > 0) && touches(k, atFault)) {
                values.expose(k);
                multipliers.expose(k);
                any = true;
            }
        }
        capped |= any;
        return any;
    }

    /** Lowers the tolerance of the value of constraint k, whether it is violated or not. */
    public void capValue(int k, double tolerance) {
        values.cap[k] = Math.min(values.cap[k], tolerance);
        capped = true;
    }

    /** Lowers the tolerances of all values to near rounding, so that degenerate steps take none off its bound. */
    public void tightenValues() {
        for (int k = 0; k < size; k++) {
            capValue(k, values.leastTolerance());
        }
    }

    private boolean touches(int k, IntPredicate atFault) {
        boolean touches = atFault.test(k);
        for (int e = qp.matrix.start(k); !touches && e < qp.matrix.start(k + 1); e++) {
            touches = atFault.test(qp.matrix.index(e));
        }
        return touches;
    }

    /** Undoes {@link #capTolerances}. */
    public void removeCaps() {
        if (capped) {
            Arrays.fill(values.cap, Double.POSITIVE_INFINITY);
            Arrays.fill(multipliers.cap, Double.POSITIVE_INFINITY);
            capped = false;
        }
    }

    /** Adds k to the working set or drops it, by a block-LU update. Until a second change K may be singular. */
    public void toggle(int k) {
        kkt.toggle(k);
    }

    /** Like {@link #toggle}, if that clearly keeps K nonsingular and the reduced Hessian positive definite. */
    public boolean toggleIfSafe(int k) {
        return kkt.toggleIfSafe(k);
    }

    /** Whether so many changes are cheaper as updates than as a factorization. */
    public boolean prefersUpdates(int count) {
        return kkt.prefersUpdates(count);
    }

    /** Proposes a segment for k, which is corrected if the bounds do not allow it, and whether k is working. */
    public void place(int k, int proposed, boolean working) {
        kkt.setMember(k, working != (k < n));
        segment[k] = (byte) allowed(k, proposed);
        setRanges(k);
    }

    private int allowed(int k, int proposed) {
        boolean equality = qp.lower[k] == qp.upper[k];
        if (proposed == INSIDE) {
            return equality ? LOWER : INSIDE;
        }
        if (Double.isInfinite(proposed < 0 ? qp.lower[k] : qp.upper[k])) {
            return INSIDE;
        }
        if ((proposed == BELOW || proposed == ABOVE) && qp.weight[k] < Double.POSITIVE_INFINITY) {
            return proposed;
        }
        return equality || proposed < 0 ? LOWER : UPPER;
    }

    /** Follows a change of the bounds or weights, and removes every shift of a range. */
    public void resetRanges() {
        for (int k = 0; k < size; k++) {
            segment[k] = (byte) allowed(k, segment[k]);
            setRanges(k);
        }
    }

    private void setRanges(int k) {
        double lower = qp.lower[k];
        double upper = qp.upper[k];
        double weight = qp.weight[k];
        switch (segment[k]) {
            case INSIDE -> setRanges(k, lower, upper, 0, 0);
            case LOWER -> setRanges(k, lower, lower, lower == upper ? -weight : 0, weight);
            case UPPER -> setRanges(k, upper, upper, -weight, 0);
            case BELOW -> setRanges(k, Double.NEGATIVE_INFINITY, lower, weight, weight);
            default -> setRanges(k, upper, Double.POSITIVE_INFINITY, -weight, -weight);
        }
    }

    private void setRanges(int k, double valueLo, double valueHi, double multiplierLo, double multiplierHi) {
        values.lo[k] = valueLo;
        values.hi[k] = valueHi;
        multipliers.lo[k] = multiplierLo;
        multipliers.hi[k] = multiplierHi;
    }

    /** Whether the segment of k gives this side a range, rather than one point. */
    public boolean hasRange(int k, RangedVector side) {
        return ((segment[k] & 1) == 0) == side.isValues;
    }

    /** Moves k to the segment that lies beyond the upper or lower end of its range on this side, if it has a range. */
    public void nextSegment(int k, RangedVector side, boolean upperEnd) {
        if (hasRange(k, side)) {
            int next = segment[k] + (upperEnd == side.isValues ? 1 : -1);
            if (qp.lower[k] == qp.upper[k]) {
                next = next == INSIDE ? ABOVE : next == UPPER ? LOWER : next;
            }
            segment[k] = (byte) next;
        }
        setRanges(k);
    }

    /** The side of k that is held. */
    RangedVector held(int k) {
        return isWorking(k) ? values : multipliers;
    }

    /** Moves every held entry into its range, and solves afresh for those that follow. */
    public void solveOnWorkingSet() {
        minimizer.solveOnWorkingSet();
    }

    /**
     * Corrects the entries that follow, by iterative refinement from where they are.
     *
     * @param precisely whether to form residuals in twice the working precision, and go on while they shrink
     */
    public void refresh(boolean precisely) {
        minimizer.refresh(precisely);
    }

    /** One step of refinement in the working precision. It mends the equations whose terms are far below the rest. */
    public void correctOnce() {
        minimizer.correctOnce();
    }

    /** Whether degenerate steps have left the value of a working constraint off its bound. */
    public boolean hasHeldViolation() {
        for (int k = 0; k < size; k++) {
            if (values.violation(k) > 0 && isWorking(k)) {
                return true;
            }
        }
        return false;
    }

    /** The residual that the last {@link #solveOnWorkingSet} or {@link #refresh} left, over the largest unknown. */
    public double error() {
        return minimizer.error();
    }

    /** Recomputes z and Ax from x and y, whatever is held. */
    public void evaluate() {
        minimizer.evaluate();
    }

    /** The unknowns (x, -y); valid until the next call of any method. */
    public double[] unknowns() {
        return minimizer.unknowns();
    }

    /** After a precise {@link #refresh}, what rounding to doubles has cut off each of the {@link #unknowns}. */
    public double[] lowParts() {
        return minimizer.low;
    }

    /** Puts each temporary bound that lies on a real one onto that, and frees dependent rows that carry no force. */
    public void snapToBounds() {
        for (int k = 0; k < size; k++) {
            RangedVector side = held(k);
            if (hasRange(k, side) && (side.value[k] <= side.lo[k] || side.value[k] >= side.hi[k])) {
                nextSegment(k, side, side.value[k] > side.lo[k]);
            }
        }
    }

    /**
     * Moves each temporary bound, and the multiplier of each dependent row, to zero. They are held wherever they were
     * put, and far out along a null direction their terms swamp the data. A bound that far out counts as temporary too.
     * Returns whether anything has moved.
     */
    public boolean zeroDrift() {
        boolean any = false;
        for (int k = 0; k < size; k++) {
            RangedVector side = held(k);
            if (side.isValues && Math.abs(side.value[k]) > Tolerances.DRIFTED && qp.lower[k] <= 0 && qp.upper[k] >= 0) {
                place(k, INSIDE, true);
            }
            if (hasRange(k, side) && side.value[k] != 0) {
                side.value[k] = 0;
                any = true;
            }
        }
        return any;
    }

    /** Whether a value is held far out where it need not be: even if a multiplier presses it there, or only if none. */
    public boolean hasDrifted(boolean evenIfPressed) {
        for (int k = 0; k < size; k++) {
            if (Math.abs(values.value[k]) > Tolerances.DRIFTED
                    && isWorking(k)
                    && (isTemporary(k) || (qp.lower[k] <= 0 && qp.upper[k] >= 0))
                    && (evenIfPressed || Math.abs(multipliers.value[k]) <= multipliers.tolerance(k))) {
                return true;
            }
        }
        return false;
    }

    /** Whether a free variable is so large that, if it lies on a level direction, its terms may hide a slope. */
    public boolean hasFarVariable() {
        return minimizer.hasFarVariable();
    }

    /** The same for the multiplier of a row, if that row is dependent. */
    public boolean hasFarMultiplier() {
        return minimizer.hasFarMultiplier();
    }

    /** Forgets the point, the multipliers, the tolerances and the factors, for a cold start. */
    public void reset() {
        removeCaps();
        clear();
        kkt.discardFactors();
    }

    /** Forgets the point and the multipliers. */
    public void clear() {
        Arrays.fill(values.value, 0);
        Arrays.fill(multipliers.value, 0);
    }

    /** Whether every value is in its range, to within its tolerance. */
    public boolean isFeasible() {
        for (int k = 0; k < size; k++) {
            if (values.violation(k) > values.tolerance(k)) {
                return false;
            }
        }
        return true;
    }

    /** Whether every value is within its bounds, to within its tolerance, whatever the working set asks of it. */
    public boolean isWithinBounds() {
        for (int k = 0; k < size; k++) {
            double violation = Math.max(qp.lower[k] - values.value[k], values.value[k] - qp.upper[k]);
            if (violation > values.tolerance(k) && qp.weight[k] == Double.POSITIVE_INFINITY) {
                return false;
            }
        }
        return true;
    }

    /** Whether some entry is out of range, but none by more than a few thousand tolerances. */
    public boolean isNearlyInRange() {
        boolean any = false;
        for (int k = 0; k < size; k++) {
            RangedVector side = isWorking(k) ? multipliers : values;
            if (side.violation(k) > side.tolerance(k)) {
                if (side.violation(k) > NEARLY * side.tolerance(k)) {
                    return false;
                }
                any = true;
            }
        }
        return any;
    }

    /** The largest violation of a range by a value, or by a multiplier. */
    public double largestViolation(boolean ofValues) {
        RangedVector side = ofValues ? values : multipliers;
        double largest = 0;
        for (int k = 0; k < size; k++) {
            largest = Math.max(largest, side.violation(k));
        }
        return largest;
    }
}
