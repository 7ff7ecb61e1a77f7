package org.qpblu.activeset;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;

/**
 * The current point, multipliers and working set, which always satisfy Hx + c = A'y + z.
 *
 * <p>At a solution the value and the multiplier of each constraint lie on a staircase, whose <em>segments</em> are
 * {@link #BELOW} to {@link #ABOVE}. On an odd segment the value is fixed and the multiplier has a range; on an even
 * one it is the reverse. A constraint in the working set has its value held, any other its multiplier. Usually the
 * working set is the constraints on odd segments. The exceptions keep the KKT matrix nonsingular: a temporary bound
 * is in it on an even segment, and a dependent row is out of it on an odd one.
 */
public final class Iterate {
    /** An elastic row below its lower bound, with its multiplier at the weight. */
    public static final int BELOW = -2;

    /** On the lower bound. Equalities use this segment and never {@link #INSIDE} or {@link #UPPER}. */
    public static final int LOWER = -1;

    /** Between the bounds, with a zero multiplier. */
    public static final int INSIDE = 0;

    /** On the upper bound. */
    public static final int UPPER = 1;

    /** An elastic row above its upper bound. */
    public static final int ABOVE = 2;

    /** A violation of up to so many tolerances may be rounding error at a degenerate point. */
    private static final double NEARLY = 4096;

    /** In a scaled problem, a bound beyond this is likely to stand for infinity. */
    private static final double FAR = 1e8;

    final Model model;
    final KktSystem kkt;
    final Effort effort;
    final Side values;
    final Side multipliers;
    final Followers followers;

    private final byte[] segment;
    private final boolean[] member;
    private final int n;
    private final int size;
    private boolean capped;

    /** An iterate that has yet to be placed. */
    public Iterate(Model model, KktSystem kkt, Effort effort) {
        this.model = model;
        this.kkt = kkt;
        this.effort = effort;
        n = model.n;
        size = model.size;
        member = kkt.members();
        values = new Side(true, member, n);
        multipliers = new Side(false, member, n);
        segment = new byte[size];
        followers = new Followers(this);
    }

    /** The value of each constraint, that is x and then Ax; not a copy. */
    public double[] values() {
        return values.at;
    }

    /** The multiplier of each constraint, that is z and then y; not a copy. */
    public double[] multipliers() {
        return multipliers.at;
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
        double distance = Math.min(Math.abs(values.at[k] - model.lower[k]), Math.abs(model.upper[k] - values.at[k]));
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

    private boolean touches(int k, IntPredicate atFault) {
        boolean touches = atFault.test(k);
        for (int e = model.matrix.start(k); !touches && e < model.matrix.start(k + 1); e++) {
            touches = atFault.test(model.matrix.index(e));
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

    /** Proposes a segment for k, which is corrected if the bounds do not allow it, and whether k is working. */
    public void place(int k, int proposed, boolean working) {
        kkt.setMember(k, working != (k < n));
        segment[k] = (byte) allowed(k, proposed);
        setRanges(k);
    }

    private int allowed(int k, int proposed) {
        double bound = proposed < 0 ? model.lower[k] : model.upper[k];
        if (proposed != INSIDE && Double.isInfinite(bound)) {
            return INSIDE;
        }
        if (proposed == BELOW || proposed == ABOVE) {
            if (model.weight[k] < Double.POSITIVE_INFINITY) {
                return proposed;
            }
            return allowed(k, proposed / 2);
        }
        return model.lower[k] == model.upper[k] ? LOWER : proposed;
    }

    /** Follows a change of the bounds or weights, and removes every shift of a range. */
    public void resetRanges() {
        for (int k = 0; k < size; k++) {
            segment[k] = (byte) allowed(k, segment[k]);
            setRanges(k);
        }
    }

    private void setRanges(int k) {
        double lower = model.lower[k];
        double upper = model.upper[k];
        double weight = model.weight[k];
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
    boolean hasRange(int k, Side side) {
        return ((segment[k] & 1) == 0) == side.isValues;
    }

    /** Moves k to the segment that lies beyond the upper or lower end of its range on this side, if it has a range. */
    void cross(int k, Side side, boolean upperEnd) {
        if (hasRange(k, side)) {
            int next = segment[k] + (upperEnd == side.isValues ? 1 : -1);
            if (model.lower[k] == model.upper[k]) {
                next = next == INSIDE ? ABOVE : next == UPPER ? LOWER : next;
            }
            segment[k] = (byte) next;
        }
        setRanges(k);
    }

    /** The side of k that is held. */
    Side held(int k) {
        return isWorking(k) ? values : multipliers;
    }

    /** Moves every held entry into its range, and solves afresh for those that follow. */
    public void jump() {
        followers.jump();
    }

    /**
     * Corrects the entries that follow, by iterative refinement from where they are.
     *
     * @param precisely whether to form residuals in twice the working precision, and go on while they shrink
     */
    public void refresh(boolean precisely) {
        followers.refresh(precisely);
    }

    /** One step of refinement in the working precision. It mends the equations whose terms are far below the rest. */
    public void correctOnce() {
        followers.correctOnce();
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

    /** The residual that the last {@link #jump} or {@link #refresh} left, over the largest unknown. */
    public double error() {
        return followers.error();
    }

    /** Recomputes z and Ax from x and y, whatever is held. */
    public void evaluate() {
        followers.evaluate();
    }

    /** The unknowns (x, -y); valid until the next call of any method. */
    public double[] unknowns() {
        return followers.unknowns();
    }

    /** After a precise {@link #refresh}, what rounding to doubles has cut off each of the {@link #unknowns}. */
    public double[] lowParts() {
        return followers.low;
    }

    /** Puts each temporary bound that lies on a real one onto that, and frees dependent rows that carry no force. */
    public void tidy() {
        for (int k = 0; k < size; k++) {
            Side side = held(k);
            if (hasRange(k, side) && (side.at[k] <= side.lo[k] || side.at[k] >= side.hi[k])) {
                cross(k, side, side.at[k] > side.lo[k]);
            }
        }
    }

    /**
     * Moves each temporary bound, and the multiplier of each dependent row, to zero. They are held wherever they were
     * put, and far out along a null direction their terms swamp the data. A bound that far out counts as temporary too. Returns whether anything has moved.
     */
    public boolean zeroFreelyHeld() {
        boolean any = false;
        for (int k = 0; k < size; k++) {
            Side side = held(k);
            if (side.isValues && Math.abs(side.at[k]) > FAR && model.lower[k] <= 0 && model.upper[k] >= 0) {
                place(k, INSIDE, true);
            }
            if (hasRange(k, side) && side.at[k] != 0) {
                side.at[k] = 0;
                any = true;
            }
        }
        return any;
    }

    /** Forgets the point and the multipliers. */
    public void clear() {
        Arrays.fill(values.at, 0);
        Arrays.fill(multipliers.at, 0);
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

    /** Whether some entry is out of range, but none by more than a few thousand tolerances. */
    public boolean isNearlyInRange() {
        boolean any = false;
        for (int k = 0; k < size; k++) {
            Side side = isWorking(k) ? multipliers : values;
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
        Side side = ofValues ? values : multipliers;
        double largest = 0;
        for (int k = 0; k < size; k++) {
            largest = Math.max(largest, side.violation(k));
        }
        return largest;
    }
}
