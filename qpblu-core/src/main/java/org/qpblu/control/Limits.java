package org.qpblu.control;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds a solve to the caller's limits, and each attempt within it to a budget of work and of iterations. */
public final class Limits {
    /** The caller's limits. */
    public enum Limit {
        TIME,
        ITERATIONS,
        CANCELLATION,
        /** The kernel needed a fallback, which the caller has forbidden. */
        FALLBACK,
        /** The objective of a node is proven to reach its cut-off. */
        CUT_OFF
    }

    /**
     * An attempt that has taken so many iterations, and so many more for each constraint, is going in circles. Rounding
     * can defeat the rules against that, above all when the data span more digits than a double has.
     */
    private static final long LEAST_PATIENCE = 2000;

    private static final long PATIENCE_PER_CONSTRAINT = 200;

    /** More seconds than the dense method takes before its first iteration. */
    private static final double SHORT_LIMIT = 0.1;

    /** The time of this solve. */
    public final Clock clock = new Clock();

    private final WorkCounter counter;
    private final long patience;
    private @Nullable Limit reached;
    private @Nullable BooleanSupplier listener;
    private Stage stage = Stage.PRIMAL;
    private Termination refusal = Termination.LIMIT;
    private double timeLimit = Double.POSITIVE_INFINITY;
    private long iterationLimit = Long.MAX_VALUE;
    private long attemptIterations;
    private double budget = Double.POSITIVE_INFINITY;
    private double cutOff = Double.NaN;
    private double provenBound;
    private boolean node;
    private boolean lifted;
    private boolean lastSolve;
    private boolean fallback = true;

    /** No limits yet, for a problem with so many constraints. */
    public Limits(WorkCounter counter, int constraints) {
        this.counter = counter;
        patience = LEAST_PATIENCE + PATIENCE_PER_CONSTRAINT * constraints;
    }

    /** Names what is asked before each iteration whether to go on. */
    public void setListener(@Nullable BooleanSupplier proceeds) {
        listener = proceeds;
    }

    /** Begins a solve. */
    public void begin(Options options) {
        timeLimit = options.timeLimit();
        iterationLimit = options.iterationLimit();
        fallback = options.kernelOptions().fallback();
        beginAttempt();
        clock.restart();
        provenBound = Double.NaN;
        reached = null;
        lifted = false;
        budget = Double.POSITIVE_INFINITY;
    }

    /** Whether anything may stand in for the kernel. */
    public boolean allowsFallback() {
        return fallback;
    }

    /** Notes that no solve will follow the next, so that work on behalf of one would be lost. */
    public void markLastSolve() {
        lastSolve = true;
    }

    public boolean isLastSolve() {
        return lastSolve;
    }

    /**
     * Makes the solves those of relaxations, which need only a bound on the objective and may end once that reaches the
     * cut-off.
     *
     * @param fewChanges whether they differ from an earlier one by a few bounds, which dual steps take best
     */
    public void setCutOff(double objective, boolean fewChanges) {
        cutOff = objective;
        node = fewChanges;
    }

    /** NaN unless the solve is that of a relaxation. */
    public double cutOff() {
        return cutOff;
    }

    public boolean isRelaxation() {
        return !Double.isNaN(cutOff);
    }

    public boolean isNode() {
        return node;
    }

    /** Whether a checked bound on the objective reaches the cut-off. If so, the solve ends. */
    public boolean cutsOff(double bound) {
        if (bound >= cutOff) {
            provenBound = bound;
            reached = Limit.CUT_OFF;
            refusal = Termination.LIMIT;
        }
        return bound >= cutOff;
    }

    /** Notes a checked bound on the objective, with which the solve of a node ends. */
    public void noteBound(double bound) {
        provenBound = bound;
    }

    /** That bound, or the one that has reached the cut-off; NaN if the solve has ended otherwise. */
    public double provenBound() {
        return provenBound;
    }

    /** Until the next solve, lets every kernel finish what it is asked, and asks no listener. */
    public void lift() {
        lifted = true;
    }

    /** Notes that the iterations to come set out from a new point. */
    public void beginAttempt() {
        attemptIterations = 0;
    }

    /** Refuses iterations once so much more work has been done. */
    public void setBudget(double work) {
        budget = counter.work() + work;
    }

    /** Lets the attempt go on for at least this much more work. */
    public void extendBudget(double work) {
        budget = Math.max(budget, counter.work() + work);
    }

    /** The kind of the last iteration. */
    public Stage stage() {
        return stage;
    }

    /** The limit that ends the solve; null if there is none. */
    public @Nullable Limit reached() {
        return reached;
    }

    /** Whether the solve ends with an attempt that has ended so. A kernel that a limit stops looks like a breakdown. */
    public boolean isFinal(Termination end) {
        return end.isAnswer() || reached != null;
    }

    /** Whether the time is up, the thread interrupted or a fallback refused. Kernels ask this while they factor. */
    public boolean mustStop() {
        Limit now = lifted ? null : reachedBy(clock, timeLimit);
        reached = now == null ? reached : now;
        if (reached == null && counter.count(WorkCounter.Event.REFUSED_FALLBACK) > 0) {
            reached = Limit.FALLBACK;
        }
        return !lifted && reached != null;
    }

    /** Like {@link #mustStop} at the start of a solve, when only a very short time limit can have passed. */
    public boolean mustStopAtOnce() {
        return (timeLimit < SHORT_LIMIT || Thread.currentThread().isInterrupted()) && mustStop();
    }

    /** The limit that an interrupt or this clock has reached; null if there is none. */
    public static @Nullable Limit reachedBy(Clock clock, double seconds) {
        if (Thread.currentThread().isInterrupted()) {
            return Limit.CANCELLATION;
        }
        return seconds < Double.POSITIVE_INFINITY && clock.seconds() >= seconds ? Limit.TIME : null;
    }

    /** Whether another iteration may begin; if so, it is counted. */
    public boolean allows(Stage next) {
        refusal = Termination.LIMIT;
        return !mustStop() && allowsUntimed(next);
    }

    /** Like {@link #allows}, for an iteration that takes little longer than reading the clock would. */
    public boolean allowsUntimed(Stage next) {
        refusal = Termination.LIMIT;
        boolean interior = next == Stage.INTERIOR;
        if (counter.work() > budget) {
            refusal = Termination.BUDGET;
            return false;
        }
        if (!interior && counter.count(WorkCounter.Event.ITERATION) >= iterationLimit) {
            reached = Limit.ITERATIONS;
            return false;
        }
        if (!interior && ++attemptIterations > patience) {
            beginAttempt();
            refusal = Termination.STALL;
            return false;
        }
        stage = next;
        counter.record(interior ? WorkCounter.Event.INTERIOR_ITERATION : WorkCounter.Event.ITERATION);
        return asksListener();
    }

    /** Whether the solve may go on, by the listener and by the limits reached so far. */
    public boolean asksListener() {
        if (listener != null && !lifted && !listener.getAsBoolean()) {
            reached = Limit.CANCELLATION;
        }
        return reached == null;
    }

    /** Why {@link #allows} last said no. */
    public Termination refusal() {
        return refusal;
    }
}
