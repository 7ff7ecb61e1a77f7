package org.qpblu.precise;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Termination;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Segment;

/**
 * Solves the scaled problem as the limit of its {@link PenaltyFunction}, with no decision on rank and no tolerance.
 *
 * <p>The function is minimized twice, the second time with 256 times less regularization. Each entry of x and of the
 * multipliers then stays, vanishes or grows with it. Multipliers that grow are a Farkas certificate, and a point that
 * grows follows a ray. Otherwise what stays is the solution of least norm. The judge decides; if it accepts nothing,
 * the regularization was not small enough, and the precision is doubled.
 */
public final class PreciseSolver {
    /** What judges the results on the caller's data. */
    public interface Judge extends Supervisor {
        /** Whether the iterate, with its low parts, is an optimum. */
        boolean acceptsExtended();

        /** Whether the iterate, with its low parts, is feasible and the last ray leads down from it without end. */
        boolean acceptsExtendedRay();

        /** Whether the last optimum met the conditions far better than it had to. */
        boolean wasSharp();

        /** Notes the iterate, which has not passed as an optimum but may be feasible and beat one that has. */
        void noteRival();
    }

    /** The first and the last regularization are 2 to minus these. The first makes a singular value of 1e-16 zero. */
    private static final int FIRST_SMALLNESS = 80;

    private static final int LAST_SMALLNESS = 640;

    /** The two minimizers differ by this power of two in their regularization. */
    private static final int STRIDE = 8;

    /** The first round raises the diagonal of H by this share, so that curvature at the level of rounding is none. */
    private static final double ROUNDING_RAISE = 0x1p-46;

    /** If the two minimizers agree in so many bits, the raised diagonal has changed nothing that matters. */
    private static final int SETTLED_BITS = 30;

    /** The work of one wide multiplication and addition. */
    private static final int WORK = 100;

    private final ScaledQp qp;
    private final WorkingState point;
    private final WorkCounter counter;
    private final Judge judge;
    private final boolean convex;
    private double budget;

    /** A solver for a scaled problem without an operator or proximal terms. Its result is left in the iterate. */
    public PreciseSolver(ScaledQp qp, WorkingState point, WorkCounter counter, Judge judge, boolean convex) {
        this.qp = qp;
        this.point = point;
        this.counter = counter;
        this.judge = judge;
        this.convex = convex;
    }

    /** The least work that a solve of this scaled problem could take. */
    public static double leastWork(ScaledQp qp) {
        return 20.0 * WORK * (qp.matrix.nonzeros() + qp.size * (1.0 + qp.updates.count()));
    }

    /**
     * Whether H has negative curvature, beyond its slack, on the null space of the constraints that are held. False
     * also if finding that out would take more than this much work.
     */
    public boolean findsNegativeCurvature(IntPredicate held, double allowance) {
        budget = counter.work() + allowance;
        PenaltyFunction function = new PenaltyFunction(qp, true, 8 * FIRST_SMALLNESS);
        function.regularize(2 * FIRST_SMALLNESS, 0);
        int[] segment = new int[function.size];
        for (int k = 0; k < function.size; k++) {
            segment[k] = k >= qp.size || held.test(k) ? Segment.LOWER : Segment.INSIDE;
            if (k < qp.n) {
                // What the penalty lets slip must not pass for negative curvature.
                function.raise(k, qp.curvatureSlack(k) + Math.scalb(1.0, -FIRST_SMALLNESS));
            }
        }
        WideLdl matrix = function.newtonMatrix(segment);
        return matrix.factor(false, this::mayMultiply) && !matrix.hasInertia(function.expectedNegatives(segment));
    }

    /** Starts from the iterate's working set, and stops when it has done this much work. */
    public Termination solve(double allowance) {
        budget = counter.work() + allowance;
        Round last = null;
        Round provisional = null;
        for (int smallness = FIRST_SMALLNESS; smallness <= LAST_SMALLNESS; smallness *= 2) {
            Round round = new Round(true, smallness, last);
            Termination outcome = round.solve(convex && last == null ? ROUNDING_RAISE : 0);
            if (outcome == Termination.BREAKDOWN && provisional == null) {
                // H is convex only within the slack that the test of convexity allows.
                outcome = round.solve(2 * Tolerances.CONVEXITY_SLACK);
            }
            if (outcome == Termination.DONE || outcome == Termination.UNBOUNDED) {
                outcome = round.conclude(outcome == Termination.UNBOUNDED);
            }
            boolean rough = outcome == Termination.DONE
                    && (!judge.wasSharp() || (convex && last == null && !round.hasSettled()));
            if (rough) {
                provisional = round;
            } else if (provisional != null && (outcome == Termination.BREAKDOWN || outcome.isStopped())) {
                return provisional.isAccepted() ? Termination.DONE : outcome;
            } else if (outcome != Termination.BREAKDOWN) {
                return outcome;
            }
            last = round;
        }
        return provisional != null && provisional.isAccepted() ? Termination.DONE : Termination.BREAKDOWN;
    }

    private boolean mayMultiply(long count) {
        counter.charge((double) WORK * count);
        return counter.work() <= budget && !judge.mustStop();
    }

    /** The two minimizers in one precision. */
    private final class Round {
        private final PenaltyFunction function;
        private final PenaltyNewton newton;
        private final int smallness;
        private double raise;
        private Wide[] coarseValues = {};
        private Wide[] coarseMultipliers = {};
        private Wide[] multipliers = {};

        Round(boolean withObjective, int smallness, @Nullable Round last) {
            this.smallness = smallness;
            // The condition number takes twice the smallness, and a huge x and the multipliers take it once each.
            function = new PenaltyFunction(qp, withObjective, 4 * smallness + 128);
            newton = new PenaltyNewton(function, convex || !withObjective, judge, PreciseSolver.this::mayMultiply);
            Wide[] x = new Wide[qp.n];
            for (int k = 0; k < qp.size; k++) {
                newton.segment[k] = last == null ? point.segment(k) : last.newton.segment[k];
            }
            Arrays.setAll(x, j -> function.wide(convex || !Double.isFinite(point.values()[j]) ? 0 : point.values()[j]));
            newton.values = function.values(x);
        }

        Termination solve(double diagonalRaise) {
            raise = diagonalRaise;
            function.regularize(smallness - STRIDE, Math.scalb(raise, STRIDE));
            Termination outcome = newton.minimize();
            if (outcome == Termination.DONE) {
                coarseValues = newton.values.clone();
                coarseMultipliers = newton.multipliers();
                function.regularize(smallness, raise);
                outcome = newton.minimize();
                multipliers = newton.multipliers();
            }
            return outcome;
        }

        Termination conclude(boolean fallsWithoutEnd) {
            if (!fallsWithoutEnd && provesInfeasible()) {
                return Termination.INFEASIBLE;
            }
            if (fallsWithoutEnd || grows(coarseValues, newton.values, qp.n)) {
                IntToDoubleFunction ray = fallsWithoutEnd
                        ? normalized(Arrays.copyOf(newton.rates, qp.n))
                        : growth(coarseValues, newton.values, qp.n);
                Termination outcome = tryRay(ray);
                if (outcome != Termination.BREAKDOWN || fallsWithoutEnd) {
                    return outcome;
                }
            }
            if (isAccepted()) {
                return Termination.DONE;
            }
            if (convex) {
                judge.noteRival();
            }
            function.absorb(newton.values, newton.segment);
            Termination outcome = solve(raise);
            return outcome != Termination.DONE || isAccepted() ? outcome : Termination.BREAKDOWN;
        }

        private boolean provesInfeasible() {
            if (!grows(coarseMultipliers, multipliers, qp.size)) {
                return false;
            }
            place();
            return judge.provesInfeasible(growth(coarseMultipliers, multipliers, qp.size));
        }

        /** A ray needs a feasible point, and the nearest one to the origin is the easiest to check. */
        private Termination tryRay(IntToDoubleFunction ray) {
            place();
            if (convex && !judge.provesUnbounded(ray)) {
                return Termination.BREAKDOWN;
            }
            Round nearest = new Round(false, smallness, this);
            Termination outcome = nearest.solve(0);
            if (outcome == Termination.DONE && nearest.provesInfeasible()) {
                return Termination.INFEASIBLE;
            }
            if (outcome != Termination.DONE) {
                return outcome;
            }
            boolean accepted = nearest.starts(ray) || (!convex && starts(ray));
            return accepted ? Termination.UNBOUNDED : Termination.BREAKDOWN;
        }

        private boolean starts(IntToDoubleFunction ray) {
            place();
            return judge.provesUnbounded(ray) && judge.acceptsExtendedRay();
        }

        boolean isAccepted() {
            place();
            return judge.acceptsExtended();
        }

        boolean hasSettled() {
            for (int j = 0; j < qp.n; j++) {
                Wide x = limit(coarseValues, newton.values, j);
                if (x.signum() != 0 && x.minus(coarseValues[j]).magnitude() > x.magnitude() - SETTLED_BITS) {
                    return false;
                }
            }
            return true;
        }

        private void place() {
            for (int k = 0; k < qp.size; k++) {
                int segment = newton.segment[k];
                boolean working = segment == Segment.LOWER || segment == Segment.UPPER;
                point.place(k, segment, working);
                Wide value = limit(coarseValues, newton.values, k);
                Wide multiplier = multipliers.length == 0 ? Wide.ZERO : limit(coarseMultipliers, multipliers, k);
                point.values()[k] = !working ? value.toDouble() : segment < 0 ? qp.lower[k] : qp.upper[k];
                point.multipliers()[k] = multiplier.toDouble();
                point.lowParts()[k] = k >= qp.n ? -multiplier.lowPart() : working ? 0 : value.lowPart();
            }
        }
    }

    /** Entry k, or zero if it vanishes with the regularization. */
    private static Wide limit(Wide[] coarse, Wide[] fine, int k) {
        return coarse.length > 0 && fine[k].magnitude() < coarse[k].magnitude() - STRIDE / 2 ? Wide.ZERO : fine[k];
    }

    private static boolean grows(Wide[] coarse, Wide[] fine, int count) {
        return IntStream.range(0, count).anyMatch(k -> isGrowing(coarse[k], fine[k]));
    }

    private static boolean isGrowing(Wide coarse, Wide fine) {
        return fine.magnitude() > coarse.magnitude() + STRIDE / 2;
    }

    /** The change of the entries that grow. The part that stays cancels in it. */
    private static IntToDoubleFunction growth(Wide[] coarse, Wide[] fine, int count) {
        return normalized(
                Wide.vector(count, k -> isGrowing(coarse[k], fine[k]) ? fine[k].minus(coarse[k]) : Wide.ZERO));
    }

    private static IntToDoubleFunction normalized(Wide[] vector) {
        int largest = Arrays.stream(vector).mapToInt(Wide::magnitude).max().orElse(0);
        return k -> vector[k].shifted(-largest).toDouble();
    }
}
