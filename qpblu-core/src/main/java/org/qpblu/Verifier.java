package org.qpblu;

import java.util.function.IntToDoubleFunction;
import org.qpblu.activeset.Iterate;
import org.qpblu.check.Answer;
import org.qpblu.check.Certificates;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.precise.PreciseSolver;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Scaling;
import org.qpblu.prepare.Source;

/** Turns the iterate and its directions into the caller's terms, and has them checked on the caller's own data. */
final class Verifier implements PreciseSolver.Judge {
    /** A contradiction this small beside its terms may be rounding in the data of a feasible problem. */
    private static final double CLEAR_CONTRADICTION = 1e-9;

    private final Source source;
    private final Model model;
    private final Scaling scaling;
    private final Iterate point;
    private final SoundPoint sound;
    private final Monitor monitor;
    private final Answer answer;
    private final OptimalityCheck check;
    private final Proofs proofs;
    private double[] proofY = {};
    private double[] proofZ = {};
    private double tolerance;
    private boolean proven;

    Verifier(Source source, Model model, Iterate point, SoundPoint sound, Monitor monitor) {
        this.sound = sound;
        this.source = source;
        this.model = model;
        this.point = point;
        this.monitor = monitor;
        scaling = model.scaling;
        answer = new Answer(source.n, source.m);
        check = new OptimalityCheck(source, answer);
        proofs = new Proofs(source, scaling);
    }

    Answer answer() {
        return answer;
    }

    /** What the last check of the answer found. */
    OptimalityCheck check() {
        return check;
    }

    Proofs proofs() {
        return proofs;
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
        return accepts(false);
    }

    @Override
    public boolean acceptsExtended() {
        return accepts(true);
    }

    private boolean accepts(boolean extended) {
        boolean clamped = extract(true, extended);
        if (check.isOptimal(tolerance)) {
            return true;
        }
        if (!clamped) {
            return false;
        }
        // Moving x onto its bounds may break a row with large entries.
        extract(false, extended);
        if (check.isOptimal(tolerance)) {
            return true;
        }
        extract(true, extended);
        return check.isOptimal(tolerance);
    }

    /** Returns whether any entry of x had to be moved onto a bound. */
    private boolean extract(boolean clamp, boolean extended) {
        double[] x = answer.x();
        double[] values = point.values();
        boolean clamped = false;
        for (int j = 0; j < source.n; j++) {
            x[j] = values[j] * scaling.valueUnit(j);
            if (clamp && (x[j] < source.lower[j] || x[j] > source.upper[j])) {
                x[j] = x[j] < source.lower[j] ? source.lower[j] : source.upper[j];
                clamped = true;
            }
            boolean cut = Math.abs(model.cost[j]) == Model.HIGHEST_COST && point.admissibleMultiplier(j) != 0;
            answer.z()[j] = cut ? source.cost[j] : multiplier(j);
        }
        for (int i = 0; i < source.m; i++) {
            answer.y()[i] = multiplier(source.n + i);
        }
        answer.setExtended(extended);
        if (extended) {
            extractLowParts();
        }
        return clamped;
    }

    private double multiplier(int k) {
        double scaled = point.admissibleMultiplier(k);
        return scaled == 0 ? 0 : source.sense * scaled * scaling.multiplierUnit(k);
    }

    /** A low part must lie below the last digit, and must not take x beyond a bound. */
    private void extractLowParts() {
        double[] low = point.lowParts();
        for (int j = 0; j < source.n; j++) {
            double x = answer.x()[j];
            double part = low[j] * scaling.valueUnit(j);
            boolean fits = Math.abs(part) <= Math.ulp(x) && x != (part < 0 ? source.lower[j] : source.upper[j]);
            answer.xLow()[j] = fits ? part : 0;
        }
        for (int i = 0; i < source.m; i++) {
            double part = -source.sense * low[source.n + i] * scaling.multiplierUnit(source.n + i);
            answer.yLow()[i] = Math.abs(part) <= Math.ulp(answer.y()[i]) ? part : 0;
        }
    }

    /** Keeps any valid proof, but accepts only a clear one: a narrow one stands only if no optimum is found. */
    @Override
    public boolean provesInfeasible(IntToDoubleFunction multipliers) {
        double[] y = new double[source.m];
        double[] z = new double[source.n];
        double contradiction = proofs.farkas(multipliers, y, z);
        if (contradiction > 0) {
            proven = true;
            proofY = y;
            proofZ = z;
        }
        return contradiction > CLEAR_CONTRADICTION;
    }

    /** Puts the last valid proof of infeasibility, however narrow, into the answer; false if there was none. */
    boolean reportInfeasibility() {
        if (proven) {
            isFeasible(false);
            System.arraycopy(proofY, 0, answer.y(), 0, source.m);
            System.arraycopy(proofZ, 0, answer.z(), 0, source.n);
        }
        return proven;
    }

    @Override
    public boolean provesUnbounded(IntToDoubleFunction direction) {
        extract(true, false);
        return proofs.ray(direction, answer.x(), answer.ray());
    }

    /** Whether the iterate is feasible, and the last ray leads down from it without end. */
    boolean acceptsRay() {
        return acceptsRay(false);
    }

    @Override
    public boolean acceptsExtendedRay() {
        return acceptsRay(true);
    }

    private boolean acceptsRay(boolean extended) {
        return isFeasible(extended) && Certificates.isRay(source, answer.x(), answer.ray());
    }

    @Override
    public boolean wasSharp() {
        return check.isSharp();
    }

    private boolean isFeasible(boolean extended) {
        extract(true, extended);
        answer.clearMultipliers();
        return check.isFeasible(tolerance);
    }
}
