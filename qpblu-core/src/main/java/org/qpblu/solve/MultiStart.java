package org.qpblu.solve;

import java.util.Random;
import java.util.SplittableRandom;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.start.WarmStart;

/** Descends from seeded points and keeps the best end. Every other point is the best one with some entries redrawn. */
final class MultiStart {
    /** The largest share of the variables that a start near the best point redraws. */
    private static final double MOST_REDRAWN = 0.6;

    /** A bound this many times further out than the best point stands for no bound. */
    private static final double FAR = 1e6;

    /** A smaller relative gain is rounding error. */
    private static final double GAIN = 1e-12;

    private final UserData data;
    private final WorkingState point;
    private final Descent descent;
    private final Verifier verifier;
    private final Limits limits;
    private final int starts;
    private final Random random;
    private final Checkpoint best;

    MultiStart(UserData data, WorkingState point, Descent descent, Verifier verifier, Limits limits, Options options) {
        this.data = data;
        this.point = point;
        this.descent = descent;
        this.verifier = verifier;
        this.limits = limits;
        starts = options.starts();
        // The sequence of Random is specified, but begins alike for neighbouring seeds.
        random = new Random(new SplittableRandom(options.seed()).nextLong());
        best = new Checkpoint(point);
    }

    /** Goes on from a first local optimum. A limit ends the search, and the best optimum so far stands. */
    Termination run() {
        best.save();
        double least = objective();
        for (int start = 1; start < starts && !limits.mustStop(); start++) {
            point.counter.record(WorkCounter.Event.FURTHER_START);
            limits.beginAttempt();
            point.removeCaps();
            double share = start % 2 == 1 ? 1 : MOST_REDRAWN * random.nextDouble();
            new WarmStart(null, draw(share), null).place(data.sense, point.qp, point);
            Termination outcome = descent.fromPlaced(false);
            if (outcome == Termination.UNBOUNDED) {
                return outcome;
            }
            if (outcome == Termination.DONE && objective() < least - GAIN * Math.abs(least)) {
                least = objective();
                best.save();
            }
        }
        return returnToBest();
    }

    private double objective() {
        return data.sense * verifier.check().objective();
    }

    private double[] draw(double share) {
        double[] x = new double[data.n];
        for (int j = 0; j < data.n; j++) {
            x[j] = best.value(j) * point.qp.scaling.valueUnit(j);
            if (random.nextDouble() < share) {
                x[j] = redraw(x[j], data.lower[j], data.upper[j]);
            }
        }
        return x;
    }

    /** A variable in a box goes to one end or to anywhere between, with equal odds; any other takes a random step. */
    private double redraw(double value, double lower, double upper) {
        double size = Math.max(1, Math.abs(value));
        double drawn = upper - lower < FAR * size
                ? lower + (upper - lower) * (3 * random.nextDouble() - 1)
                : value + 2 * size * random.nextGaussian();
        return Math.max(lower, Math.min(upper, drawn));
    }

    /** The factors are brought back too, unless the time is up. */
    private Termination returnToBest() {
        best.restore();
        if (descent.refactorRepairs()) {
            best.restore();
        }
        boolean accepted = verifier.accepts() || verifier.acceptsExtended();
        return limits.reached() == Limits.Limit.CANCELLATION
                ? Termination.LIMIT
                : accepted ? Termination.DONE : Termination.BREAKDOWN;
    }
}
