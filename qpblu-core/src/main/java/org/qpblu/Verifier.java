package org.qpblu;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.qpblu.activeset.Direction;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Supervisor;
import org.qpblu.prepare.Answer;
import org.qpblu.prepare.Certificates;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Scaling;
import org.qpblu.prepare.Source;

/** Turns the iterate and its directions into the caller's terms, and judges them on the caller's own data. */
final class Verifier implements Supervisor {
    /** A contradiction this small beside the multipliers may be rounding in the data of a feasible problem. */
    private static final double CLEAR_MARGIN = 1e-9;

    private static final double STRICT = 1e-10;

    private final Source source;
    private final Scaling scaling;
    private final Iterate point;
    private final SoundPoint sound;
    private final Monitor monitor;
    private final Answer answer;
    private final double[] candidate;
    private final double[] proofY;
    private final double[] proofZ;
    private double tolerance;
    private boolean proven;

    Verifier(Source source, Model model, Iterate point, SoundPoint sound, Monitor monitor) {
        this.sound = sound;
        this.source = source;
        this.point = point;
        this.monitor = monitor;
        scaling = model.scaling;
        answer = new Answer(source);
        candidate = new double[source.m];
        proofY = new double[source.m];
        proofZ = new double[source.n];
    }

    Answer answer() {
        return answer;
    }

    void begin(double allowedError) {
        tolerance = allowedError;
        proven = false;
        sound.forget();
    }

    @Override
    public boolean allows(Stage stage) {
        if (stage == Stage.INTERIOR) {
            sound.forget();
        } else {
            sound.save();
        }
        return monitor.allows(stage);
    }

    @Override
    public boolean mustStop() {
        return monitor.getAsBoolean();
    }

    /** Takes the iterate as the answer, and returns whether that meets the optimality conditions. */
    boolean accepts() {
        boolean clamped = extract(true);
        if (answer.measure(tolerance) <= tolerance) {
            return true;
        }
        // Moving x onto its bounds may break a row with large entries.
        return clamped && !extract(false) && answer.measure(tolerance) <= tolerance;
    }

    /** Like {@link #accepts}, with an error so small that the working set cannot be far from right. */
    boolean acceptsStrictly() {
        return accepts() && answer.primal() <= STRICT && answer.dual() <= STRICT;
    }

    private boolean extract(boolean clamp) {
        double[] x = answer.x();
        double[] values = point.values();
        boolean clamped = false;
        for (int j = 0; j < source.n; j++) {
            x[j] = values[j] * scaling.valueUnit(j);
            if (clamp && (x[j] < source.lower[j] || x[j] > source.upper[j])) {
                x[j] = x[j] < source.lower[j] ? source.lower[j] : source.upper[j];
                clamped = true;
            }
            answer.z()[j] = multiplier(j);
        }
        for (int i = 0; i < source.m; i++) {
            answer.y()[i] = multiplier(source.n + i);
        }
        return clamped;
    }

    private double multiplier(int k) {
        double scaled = point.admissibleMultiplier(k);
        return scaled == 0 ? 0 : source.sense * scaled * scaling.multiplierUnit(k);
    }

    /** Holds each entry of the iterate to this share of what the last measure would allow it. */
    void tighten(double share) {
        for (int k = 0; k < source.n + source.m; k++) {
            double allowed = share * tolerance;
            double forValue = allowed * (k < source.n ? Math.max(1, Math.abs(answer.x()[k])) : answer.size(k));
            double forMultiplier = k < source.n ? allowed * answer.size(k) / scaling.multiplierUnit(k) : Double.NaN;
            point.capTolerances(k, forValue / scaling.valueUnit(k), forMultiplier);
        }
        point.inferCaps();
    }

    @Override
    public boolean provesInfeasible(IntToDoubleFunction multipliers) {
        double doubt = 0;
        for (int i = 0; i < source.m; i++) {
            candidate[i] = multipliers.applyAsDouble(source.n + i) * scaling.multiplierUnit(source.n + i);
        }
        if (!(Certificates.infeasibilityError(source, candidate, answer.z()) <= tolerance)) {
            return false;
        }
        proven = true;
        System.arraycopy(candidate, 0, proofY, 0, source.m);
        System.arraycopy(answer.z(), 0, proofZ, 0, source.n);
        double margin = 0;
        for (int k = 0; k < source.n + source.m; k++) {
            double multiplier = k < source.n ? proofZ[k] : proofY[k - source.n];
            if (multiplier != 0) {
                double bound = multiplier > 0 ? source.lower[k] : source.upper[k];
                margin += multiplier * bound;
                doubt += Math.abs(multiplier) * Math.max(1, Math.abs(bound));
            }
        }
        return margin > CLEAR_MARGIN * doubt;
    }

    /** Puts the last valid proof of infeasibility, however narrow, into the answer; false if there was none. */
    boolean reportInfeasibility() {
        if (proven) {
            extract(true);
            Arrays.fill(answer.y(), 0);
            Arrays.fill(answer.z(), 0);
            answer.measure(tolerance);
            System.arraycopy(proofY, 0, answer.y(), 0, source.m);
            System.arraycopy(proofZ, 0, answer.z(), 0, source.n);
        }
        return proven;
    }

    @Override
    public boolean provesUnbounded(Direction direction) {
        extract(true);
        for (int j = 0; j < source.n; j++) {
            answer.ray()[j] = direction.rate(j) * scaling.valueUnit(j);
        }
        return Certificates.unboundednessError(source, answer.x(), answer.ray()) <= tolerance;
    }

    /** Whether the iterate is feasible, and the last ray leads down from it without end. */
    boolean acceptsRay() {
        extract(true);
        Arrays.fill(answer.y(), 0);
        Arrays.fill(answer.z(), 0);
        answer.measure(tolerance);
        // Under dual regularization every x is feasible, with some y.
        return (answer.primal() <= tolerance || source.dualRegularization > 0)
                && Certificates.unboundednessError(source, answer.x(), answer.ray()) <= tolerance;
    }
}
