package org.qpblu;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.Solution.Reuse;
import org.qpblu.activeset.Iterate;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Cure;
import org.qpblu.kkt.Effort;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;

/** The life of one problem of a fixed size: it brings the model up to date, keeping what it can, and starts a solve. */
final class Driver implements AutoCloseable {
    /** The parts of the data that can change. */
    enum Change {
        COST,
        BOUNDS,
        ROW_MATRIX,
        HESSIAN,
        NEW_UPDATES,
        REGULARIZATION
    }

    private final Parts parts;
    private final Source source;
    private final Model model;
    private final Effort effort;
    private final Monitor monitor;
    private final KktSystem kkt;
    private final Iterate point;
    private final Verifier verifier;
    private final Convexity convexity;
    private final LastVerdict verdict;
    private final Convexifier convexifier;
    private final Strategy strategy;
    private final EnumSet<Change> changes = EnumSet.noneOf(Change.class);
    private final EnumSet<Reuse> reused = EnumSet.noneOf(Reuse.class);
    private final Runnable rescaler = this::rescale;
    private Settings settings;
    private @Nullable Guess guess;
    private Status status = Status.NUMERICAL_FAILURE;
    private boolean loaded;
    private boolean placed;
    private boolean settled;
    private boolean shiftHolds;
    private double seconds;

    Driver(Source source, Settings settings) {
        this.source = source;
        this.settings = settings;
        parts = Parts.of(source, settings);
        model = parts.model();
        effort = parts.effort();
        monitor = parts.monitor();
        kkt = parts.kkt();
        point = parts.point();
        verifier = parts.verifier();
        convexity = new Convexity(model, settings.kernelOptions(), effort, monitor);
        verdict = new LastVerdict(parts, convexity);
        convexifier = new Convexifier(parts, convexity);
        strategy = new Strategy(parts, settings);
        adopt(settings);
    }

    /** Takes new settings, unless they need another driver. */
    boolean adopt(Settings next) {
        boolean fits = next.kernel().equals(settings.kernel())
                && next.kernelOptions().equals(settings.kernelOptions())
                && next.updateLimit() == settings.updateLimit()
                && next.scaling() == settings.scaling()
                && next.repair() == settings.repair();
        if (fits) {
            settled &= next.tolerance() >= settings.tolerance()
                    && next.convexify() == settings.convexify()
                    && next.starts() == settings.starts()
                    && next.seed() == settings.seed();
            settings = next;
            monitor.adopt(next, new LiveProgress(parts, strategy));
        }
        return fits;
    }

    void notice(Change change) {
        changes.add(change);
        shiftHolds &= change != Change.HESSIAN && change != Change.NEW_UPDATES;
        settled = false;
    }

    /** Starts the next solve from a guess, or cold. */
    void startFrom(@Nullable Guess start) {
        guess = start;
        placed = false;
        settled = false;
    }

    /** Where the next solve would start, for another driver to take over; null if it would start cold. */
    @Nullable
    Guess handOver() {
        return placed ? lastPoint(status.isOptimum()) : guess;
    }

    private Guess lastPoint(boolean withMultipliers) {
        Answer last = answer();
        double[] multipliers = new double[model.size];
        if (withMultipliers) {
            System.arraycopy(last.z(), 0, multipliers, 0, source.n);
            System.arraycopy(last.y(), 0, multipliers, source.n, source.m);
        }
        return new Guess(workingSet(), last.x().clone(), multipliers);
    }

    Status solve() {
        shiftHolds &= monitor.stop() == null;
        monitor.begin(model.size);
        effort.reset(settings.profiling());
        reused.clear();
        if (settled) {
            reused.add(Reuse.SCALING);
            reused.add(Reuse.WORKING_SET);
            reused.add(Reuse.ANALYSIS);
            reused.add(Reuse.FACTORS);
        } else {
            runShifted();
        }
        effort.switchTo(Effort.Task.OTHER);
        seconds = monitor.seconds();
        return status;
    }

    private void runShifted() {
        if (convexifier.begin(shiftHolds && settings.convexify())) {
            changes.add(Change.HESSIAN);
        }
        shiftHolds = false;
        try {
            run();
            shiftHolds = true;
        } finally {
            convexifier.end();
        }
    }

    private void run() {
        Guess start = guess;
        boolean warm = placed;
        boolean current = loaded && (warm || start != null);
        boolean wasOptimum = status.isOptimum();
        // If a listener or a kernel throws, the next solve starts afresh.
        guess = null;
        placed = false;
        loaded = false;
        status = Status.NUMERICAL_FAILURE;
        verifier.begin(settings.tolerance());
        if (current) {
            reused.add(Reuse.SCALING);
            follow(warm);
        } else {
            load(settings.scaling());
        }
        boolean newMatrices = changes.contains(Change.HESSIAN) || changes.contains(Change.ROW_MATRIX);
        if (current && newMatrices && model.scaling.isFitted() && model.hasDrifted()) {
            effort.record(Cure.RESCALING);
            start = start == null ? lastPoint(wasOptimum) : start;
            current = false;
            rescale();
        }
        changes.clear();
        if (settings.convexify()) {
            convexifier.convexify();
            verdict.forget();
        }
        if (start != null) {
            start.place(source, model, point);
            warm = true;
        }
        boolean hadFactors = warm && kkt.isValid();
        status = strategy.solve(settings, verdict.get(), warm, current || !settings.scaling() ? rescaler : null);
        if (status == Status.OPTIMAL && !verdict.coversBounds()) {
            status = Status.LOCAL_OPTIMUM;
        }
        if (warm && !strategy.startedCold()) {
            reused.add(Reuse.WORKING_SET);
            if (hadFactors) {
                reused.add(Reuse.FACTORS);
            }
            if (hadFactors || (current && kkt.keptAnalysis())) {
                reused.add(Reuse.ANALYSIS);
            }
        }
        loaded = true;
        placed = status != Status.NUMERICAL_FAILURE && strategy.isPlaced();
        settled = monitor.stop() == null && status != Status.NUMERICAL_FAILURE;
    }

    private void rescale() {
        reused.clear();
        load(true);
    }

    private void load(boolean scaled) {
        if (scaled) {
            model.scaling.fit(source);
        } else {
            model.scaling.clear();
        }
        model.load(source);
        kkt.invalidate();
        convexity.forget();
        verdict.forget();
    }

    private void follow(boolean warm) {
        kkt.watchAnalysis();
        if (changes.contains(Change.HESSIAN)) {
            model.updates.clear();
            convexity.forget();
        }
        if (changes.contains(Change.HESSIAN) || changes.contains(Change.ROW_MATRIX)) {
            model.loadMatrices(source);
            kkt.invalidate();
            verdict.forget();
        }
        if (changes.contains(Change.HESSIAN) || changes.contains(Change.NEW_UPDATES)) {
            model.loadUpdates(source);
            kkt.followHessianUpdates();
            verdict.forget();
        }
        if (changes.contains(Change.COST)) {
            model.loadCost(source);
        }
        if (changes.contains(Change.BOUNDS)) {
            model.loadBounds(source);
            if (warm) {
                point.resetRanges();
            }
        }
        if (changes.contains(Change.REGULARIZATION)) {
            double before = source.m == 0 ? 0 : model.shift[source.n];
            model.loadRegularization(source);
            if (parts.proximal() || (source.m > 0 && model.shift[source.n] != before)) {
                kkt.invalidate();
            }
        }
    }

    Parts parts() {
        return parts;
    }

    /** Whether the data and the factors are still those of the last solve. */
    boolean isUnchanged() {
        return loaded && changes.isEmpty() && (placed || !status.isOptimum());
    }

    boolean isSemidefinite() {
        return verdict.get() == Convexity.Verdict.CONVEX;
    }

    /** Solves again, within the limits and the counts of the last solve. */
    Solution solveOn() {
        run();
        return snapshot();
    }

    /** The answer as it stands in the midst of work that follows a solve. */
    Solution snapshot() {
        seconds = monitor.seconds();
        return new Solution(this);
    }

    Status status() {
        return status;
    }

    boolean isProvenStrict() {
        return status.isOptimum() && strategy.isProvenStrict();
    }

    double hessianShift() {
        return convexifier.shift();
    }

    Answer answer() {
        return verifier.answer();
    }

    WorkingSet workingSet() {
        return Guess.workingSetOf(point, model);
    }

    OptimalityCheck check() {
        return verifier.check();
    }

    Statistics statistics() {
        return new Statistics(effort, seconds);
    }

    Set<Reuse> reused() {
        return Collections.unmodifiableSet(reused.clone());
    }

    @Override
    public void close() {
        kkt.close();
        convexity.close();
    }
}
