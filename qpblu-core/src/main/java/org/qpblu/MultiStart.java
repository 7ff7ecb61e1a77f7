package org.qpblu;

import java.util.Random;
import java.util.SplittableRandom;
import org.qpblu.activeset.Outcome;
import org.qpblu.activeset.Upkeep;
import org.qpblu.kkt.Effort;
import org.qpblu.prepare.Source;

/** Descends from seeded points and keeps the best end. Every other point is the best one with some entries redrawn. */
final class MultiStart {
    /** The largest share of the variables that a start near the best point redraws. */
    private static final double MOST_REDRAWN = 0.6;

    /** A bound this many times further out than the best point stands for no bound. */
    private static final double FAR = 1e6;

    /** A smaller relative gain is rounding error. */
    private static final double GAIN = 1e-12;

    private final Parts parts;
    private final Source source;
    private final IndefiniteStrategy descent;
    private final Upkeep upkeep;
    private final int starts;
    private final Random random;
    private final Snapshot best;

    MultiStart(Parts parts, IndefiniteStrategy descent, Upkeep upkeep, Settings settings) {
        this.parts = parts;
        this.descent = descent;
        this.upkeep = upkeep;
        source = parts.source();
        starts = settings.starts();
        // The sequence of Random is specified, but begins alike for neighbouring seeds.
        random = new Random(new SplittableRandom(settings.seed()).nextLong());
        best = new Snapshot(parts.point());
    }

    /** Goes on from a first local optimum. A limit ends the search, and the best optimum so far stands. */
    Outcome run() {
        best.take();
        double least = objective();
        for (int start = 1; start < starts && !parts.monitor().getAsBoolean(); start++) {
            parts.effort().record(Effort.Event.FURTHER_START);
            parts.monitor().beginAttempt();
            parts.point().removeCaps();
            double share = start % 2 == 1 ? 1 : MOST_REDRAWN * random.nextDouble();
            new Guess(null, draw(share), null).place(source, parts.model(), parts.point());
            Outcome outcome = descent.fromPlaced(false);
            if (outcome == Outcome.UNBOUNDED) {
                return outcome;
            }
            if (outcome == Outcome.DONE && objective() < least - GAIN * Math.abs(least)) {
                least = objective();
                best.take();
            }
        }
        return returnToBest();
    }

    private double objective() {
        return source.sense * parts.verifier().check().objective();
    }

    private double[] draw(double share) {
        double[] x = new double[source.n];
        for (int j = 0; j < source.n; j++) {
            x[j] = best.value(j) * parts.model().scaling.valueUnit(j);
            if (random.nextDouble() < share) {
                x[j] = redraw(x[j], source.lower[j], source.upper[j]);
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
    private Outcome returnToBest() {
        best.restore();
        if (!parts.kkt().isValid()
                && upkeep.factor() == Outcome.DONE
                && parts.kkt().removed() > 0) {
            best.restore();
        }
        boolean accepted = parts.verifier().accepts() || parts.verifier().acceptsExtended();
        return parts.monitor().stop() == Status.CANCELLED ? Outcome.STOPPED : accepted ? Outcome.DONE : Outcome.FAILED;
    }
}
