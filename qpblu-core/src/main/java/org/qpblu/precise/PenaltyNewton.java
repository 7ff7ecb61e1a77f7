package org.qpblu.precise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.qpblu.activeset.Supervisor;
import org.qpblu.control.Stage;
import org.qpblu.control.Termination;

/**
 * Minimizes a {@link PenaltyFunction} by Newton steps with an exact line search. The function falls at every step and
 * has finitely many quadratic pieces, so the method ends, at the exact minimizer. Where H may be indefinite it also
 * follows negative curvature, and ends where the Hessian is positive definite.
 */
final class PenaltyNewton {
    /** A step that changes only this many of the last bits of x moves between pieces by rounding alone. */
    private static final double NOISE_BITS = 0.3;

    private record Crossing(Wide step, int constraint) {}

    /** The value of each constraint, which begins with x. */
    Wide[] values;

    final int[] segment;

    /** The last direction, in the form of {@link #values}. */
    Wide[] rates = {};

    private final PenaltyFunction function;
    private final boolean convex;
    private final Supervisor supervisor;
    private final LongPredicate meter;
    private final int n;
    private Wide step = Wide.ZERO;
    private boolean crossed;

    /** The meter is told the multiplications to come, and says whether to go on. */
    PenaltyNewton(PenaltyFunction function, boolean convex, Supervisor supervisor, LongPredicate meter) {
        this.function = function;
        this.convex = convex;
        this.supervisor = supervisor;
        this.meter = meter;
        n = function.n;
        values = Wide.vector(function.size, k -> Wide.ZERO);
        segment =
                IntStream.range(0, function.size).map(function::restingSegment).toArray();
    }

    /**
     * Begins with the minimizer of the piece that {@link #segment} names. The outcome is {@link Termination#BREAKDOWN}
     * if an H that should be convex is not, and {@link Termination#UNBOUNDED} if the function falls without end along
     * the rates.
     */
    Termination minimize() {
        for (boolean first = true; ; first = false) {
            WideLdl matrix = function.newtonMatrix(segment);
            if (!supervisor.allows(Stage.PRIMAL)) {
                return supervisor.refusal();
            }
            if (!meter.test(4 * function.nonzeros()) || !matrix.factor(!convex, meter)) {
                return Termination.BUDGET;
            }
            boolean definite = matrix.hasInertia(function.expectedNegatives(segment));
            if (convex && !definite) {
                return Termination.BREAKDOWN;
            }
            Wide[] downhill = function.downhill(values, segment);
            Wide[] p = definite ? downhill.clone() : matrix.failedDirection(function.wide(1));
            if (definite) {
                matrix.solve(p);
            }
            rates = function.values(p);
            if (first) {
                advance(definite ? function.wide(1) : Wide.ZERO);
                crossed = classify() || !definite;
            } else if (search(downhill)) {
                advance(step);
            } else {
                return Termination.UNBOUNDED;
            }
            if (definite && (!crossed || (!first && isNoise()))) {
                return Termination.DONE;
            }
        }
    }

    private void advance(Wide length) {
        Arrays.setAll(values, k -> values[k].plus(length.times(rates[k])));
    }

    private boolean isNoise() {
        return largest(rates) < largest(values) - (1 - NOISE_BITS) * function.bits;
    }

    private int largest(Wide[] vector) {
        return Arrays.stream(vector, 0, n).mapToInt(Wide::magnitude).max().orElse(0);
    }

    /** Moves each constraint to the segment that holds its value, and returns whether any has moved. */
    private boolean classify() {
        boolean moved = false;
        for (int k = 0; k < segment.length; k++) {
            while (crosses(k, true) || crosses(k, false)) {
                moved = true;
            }
        }
        return moved;
    }

    private boolean crosses(int k, boolean up) {
        Wide edge = function.edge(k, segment[k], up);
        if (edge == null || values[k].compareTo(edge) != (up ? 1 : -1)) {
            return false;
        }
        segment[k] = function.next(k, segment[k], up);
        return true;
    }

    /** Finds the first minimizer along the rates, turned downhill, and its segments; false if there is none. */
    private boolean search(Wide[] downhill) {
        Wide slope = Wide.ZERO;
        Wide curvature = Wide.ZERO;
        for (int j = 0; j < n; j++) {
            slope = slope.minus(downhill[j].times(rates[j]));
            curvature = curvature.plus(function.curved(j, rates).times(rates[j]));
        }
        if (slope.signum() > 0) {
            slope = slope.negated();
            Arrays.setAll(rates, k -> rates[k].negated());
        }
        PriorityQueue<Crossing> ahead =
                new PriorityQueue<>(Comparator.comparing(Crossing::step).thenComparingInt(Crossing::constraint));
        for (int k = 0; k < segment.length; k++) {
            curvature = curvature.plus(penaltyCurvature(k));
            listCrossing(k, ahead);
        }
        step = Wide.ZERO;
        crossed = false;
        while (true) {
            Crossing next = ahead.poll();
            Wide reached = next == null ? slope : slope.plus(curvature.times(next.step.minus(step)));
            if (curvature.signum() > 0 && (next == null || reached.signum() > 0)) {
                step = step.minus(slope.over(curvature));
                return true;
            }
            if (next == null) {
                return largest(rates) == Wide.ZERO.magnitude();
            }
            int k = next.constraint;
            slope = reached;
            step = next.step;
            crossed = true;
            curvature = curvature.minus(penaltyCurvature(k));
            segment[k] = function.next(k, segment[k], rates[k].signum() > 0);
            curvature = curvature.plus(penaltyCurvature(k));
            listCrossing(k, ahead);
        }
    }

    private Wide penaltyCurvature(int k) {
        return function.stiffness(k, segment[k]).times(rates[k]).times(rates[k]);
    }

    private void listCrossing(int k, PriorityQueue<Crossing> ahead) {
        Wide edge = rates[k].signum() == 0 ? null : function.edge(k, segment[k], rates[k].signum() > 0);
        if (edge != null) {
            Wide length = edge.minus(values[k]).over(rates[k]);
            ahead.add(new Crossing(length.signum() < 0 ? Wide.ZERO : length, k));
        }
    }

    /** The multiplier of each constraint at the current point. */
    Wide[] multipliers() {
        return Wide.vector(segment.length, k -> function.multiplier(k, segment[k], values[k]));
    }
}
