package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.Tiles;
import org.qpblu.spi.KktMatrix;

/**
 * Factors with the last sequence of 1x1 and 2x2 pivots and no search, under a monitor: Kuratko, "Factorization of
 * saddle-point matrices in dynamical systems optimization: reusing pivots". The paper's monitor bounds the pivots by
 * constants. This one bounds the multipliers, and leaves to a search every pivot that may be null.
 */
final class Replay {
    /** A pivot that a search has only just accepted must survive a small change, so the monitor is this much laxer. */
    private static final double SLACK = 10;
    /** From this threshold on the caller wants stability above speed, and there is no slack. */
    private static final double STRICT = 0.1;
    /** A pivot within this factor of the rank tolerance is in doubt. */
    private static final double RANK_MARGIN = 1e3;
    /** A refusal costs as much as this many successes gain, and each pause makes up for a share of it. */
    private static final double REFUSAL = 2;

    private static final double PAUSE = 0.1;
    private static final double MOST_CREDIT = 4;
    /** The weight of the latest matrix in {@link #recurrence}, and the least share that repays a layout. */
    private static final double LEARNING = 0.25;

    private static final double RECURRING = 0.3;

    /** The cost beside that of fixed pivots without a monitor. */
    private static final double OVERHEAD = 1.6;

    /** How many factorizations the monitor has passed. */
    int successes;

    private final Factors factors;
    private final Analysis analysis;
    private final LeftLooking leftLooking;
    private final PivotRule monitor;
    private double[] sizes = Room.NO_REALS;
    private double credit = 1;
    /** A running mean of the share of matrices that have the pattern of the one before. */
    private double recurrence;

    Replay(Factors factors, Analysis analysis, LeftLooking leftLooking, PivotRule rule) {
        this.factors = factors;
        this.analysis = analysis;
        this.leftLooking = leftLooking;
        double threshold = rule.threshold() < STRICT ? rule.threshold() / SLACK : rule.threshold();
        monitor = new PivotRule(threshold, RANK_MARGIN * rule.rankTolerance());
    }

    /**
     * Whether to try the next matrix. The layout costs more than that of a search, so patterns must tend to recur.
     * After too many refusals the answer is no for a while.
     */
    boolean isPromising(boolean samePattern) {
        recurrence += LEARNING * ((samePattern ? 1 : 0) - recurrence);
        credit += credit < 0 ? PAUSE : 0;
        return credit >= 0 && recurrence > RECURRING;
    }

    /** Lays out the factors in the carried order. Returns false if the peeled pivots no longer hold. */
    boolean prepare(KktMatrix matrix) {
        factors.reset(matrix.order());
        if (!analysis.peeling.emit(matrix, analysis.whole, factors)) {
            return false;
        }
        leftLooking.prepare(matrix, analysis, true);
        return true;
    }

    /** Keeps the layout for new values. Returns false if the peeled pivots no longer hold. */
    boolean renew(KktMatrix matrix) {
        int rowEnd = factors.rowEnd;
        int pairs = factors.pairs;
        factors.count = 0;
        factors.rowEnd = 0;
        if (!analysis.peeling.emit(matrix, analysis.whole, factors)) {
            return false;
        }
        factors.renumberRows(factors.rowEnd);
        factors.count = factors.size;
        factors.rowEnd = rowEnd;
        factors.pairs = pairs;
        return true;
    }

    /** Returns whether the factors are finished and stable. */
    boolean factor(KktMatrix matrix, Tiles tiles, BooleanSupplier cancelled) {
        if (!leftLooking.factor(matrix, tiles, cancelled)) {
            return false;
        }
        if (!hasSmallMultipliers() || !hasSoundPivots(matrix)) {
            credit -= REFUSAL;
            return false;
        }
        credit = Math.min(MOST_CREDIT, credit + 1);
        successes++;
        factors.readInertia();
        return true;
    }

    /** The cost of the last factorization. */
    double work() {
        return OVERHEAD * leftLooking.panels.work;
    }

    private boolean hasSmallMultipliers() {
        double[] values = factors.values;
        double limit = 1 / monitor.threshold();
        for (int p = factors.starts[factors.peeled], end = factors.entries(); p < end; p++) {
            if (!(Math.abs(values[p]) <= limit)) {
                return false;
            }
        }
        return true;
    }

    private boolean hasSoundPivots(KktMatrix matrix) {
        sizes = FrontalElimination.columnSizes(matrix, sizes);
        for (int k = factors.peeled; k < factors.size; k++) {
            int mate = factors.mates[k];
            double pivot = mate == k ? factors.pivots[k] : factors.pivotCouplings[k];
            if (monitor.isNull(Math.abs(pivot), sizes[factors.order[k]] + leftLooking.magnitudes[k])
                    || (mate > k && !monitor.accepts(factors.pivots[k], pivot, factors.pivots[mate], 0, 0))) {
                return false;
            }
        }
        return true;
    }
}
