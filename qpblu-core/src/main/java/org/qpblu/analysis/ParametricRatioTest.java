package org.qpblu.analysis;

import java.util.Arrays;
import org.qpblu.activeset.RangedVector;
import org.qpblu.activeset.WorkingState;
import org.qpblu.arrays.Dense;

/**
 * The ratio test of a {@link Homotopy}, in which no value or multiplier may leave its range. Ties are broken by a
 * virtual perturbation: each entry at an end of its range gets an infinitesimal distance from it, its <em>room</em>.
 * Steps of length zero use the rooms up, and so follow the path of a nondegenerate problem.
 */
final class ParametricRatioTest {
    /** A distance is zero below TIE times the largest x (or multiplier), plus NOISE times the largest of the other. */
    private static final double TIE = 1e-14;

    private static final double NOISE = 1e-16;

    private final WorkingState point;

    /** For each constraint, the room at the lower and at the upper end of the range of its value or multiplier. */
    private final double[] room;

    private final double[] tiedRate;
    private double valueTie;
    private double multiplierTie;
    private double limit;

    RangedVector side;
    int constraint;
    boolean upperEnd;
    boolean tied;

    /** The length of the step; in rooms, if it is {@link #tied}. */
    private double ratio;

    ParametricRatioTest(WorkingState point) {
        this.point = point;
        side = point.values;
        room = new double[2 * point.qp.size];
        tiedRate = new double[room.length];
        refill();
    }

    /** Gives every entry a new room, after the point has moved. */
    void refill() {
        Arrays.setAll(room, RangedVector::scatter);
    }

    /** Begins a test for a step of at most this length. */
    void begin(double longest) {
        int n = point.qp.n;
        double x = Dense.largest(point.values.value, 0, n);
        double y = Math.max(Dense.largest(point.multipliers.value, n, point.qp.size), point.qp.largestCost());
        valueTie = TIE * x + NOISE * y;
        multiplierTie = TIE * y + NOISE * x;
        limit = longest;
        constraint = -1;
        tied = false;
        ratio = Double.POSITIVE_INFINITY;
        Arrays.fill(tiedRate, 0);
    }

    /** Considers an entry that nears one end of its range at a positive rate. */
    void offer(int k, RangedVector of, boolean upper, double rate) {
        double gap = Tangent.gap(k, of, upper);
        double tie = of.isValues ? valueTie : multiplierTie;
        boolean atEnd = gap <= tie;
        // Only an entry that is solved for, and whose range is more than a point, is perturbed.
        boolean hasRoom = atEnd && of.follows(k) && point.hasRange(k, of);
        int end = 2 * k + (upper ? 1 : 0);
        if (hasRoom) {
            tiedRate[end] = rate;
        }
        if (!(rate > 0 && gap + tie < rate * limit)) {
            return;
        }
        double length = (hasRoom ? room[end] : atEnd ? 0 : gap) / rate;
        if (atEnd == tied ? length < ratio : atEnd) {
            choose(k, of, upper);
            tied = atEnd;
            ratio = length;
        }
    }

    void choose(int k, RangedVector of, boolean upper) {
        side = of;
        constraint = k;
        upperEnd = upper;
    }

    /** Ends the test, and returns whether anything blocks. */
    boolean finish() {
        for (int end = 0; tied && end < room.length; end++) {
            room[end] = Math.max(0, room[end] - ratio * tiedRate[end]);
        }
        if (constraint >= 0) {
            setRoom(constraint, 0);
        }
        return constraint >= 0;
    }

    /** Notes that k has moved off the end of its range by the step of the last test. */
    void credit(int k) {
        setRoom(k, tied ? ratio : RangedVector.scatter(k));
    }

    private void setRoom(int k, double amount) {
        room[2 * k] = amount;
        room[2 * k + 1] = amount;
    }

    /** The length of the step that is free. */
    double step() {
        return tied ? 0 : Math.min(ratio, limit);
    }
}
