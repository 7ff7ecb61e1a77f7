package org.qpblu;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor.Stage;
import org.qpblu.kkt.Effort;

/** Holds a solve to its limits: time, iterations, work, interruption and the listener's word. */
final class Monitor implements BooleanSupplier {
    /**
     * An attempt that has taken so many iterations, and so many more for each constraint, is going in circles. Rounding
     * can defeat the rules against that, above all when the data span more digits than a double has.
     */
    private static final long LEAST_PATIENCE = 2000;

    private static final long PATIENCE_PER_CONSTRAINT = 200;

    private final Effort effort;
    private @Nullable Status stop;
    private @Nullable Progress progress;
    private Progress.@Nullable Listener listener;
    private Stage stage = Stage.PRIMAL;
    private double timeLimit;
    private long iterationLimit;
    private long patience;
    private long attemptIterations;
    private double budget;
    private long began;
    private boolean lifted;

    Monitor(Effort effort) {
        this.effort = effort;
    }

    void adopt(Settings settings, Progress view) {
        timeLimit = settings.timeLimit();
        iterationLimit = settings.iterationLimit();
        listener = settings.listener().orElse(null);
        progress = view;
    }

    void begin(int constraints) {
        patience = LEAST_PATIENCE + PATIENCE_PER_CONSTRAINT * constraints;
        beginAttempt();
        began = System.nanoTime();
        stop = null;
        lifted = false;
        budget = Double.POSITIVE_INFINITY;
    }

    /** Until the next solve, lets every kernel finish what it is asked. */
    void lift() {
        lifted = true;
    }

    /** Notes that the iterations to come set out from a new point. */
    void beginAttempt() {
        attemptIterations = 0;
    }

    double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    Stage stage() {
        return stage;
    }

    /** The limit that ends the solve; null if there is none, in which case only an attempt can have been given up. */
    @Nullable
    Status stop() {
        return stop;
    }

    /** Refuses iterations once the work of this solve has passed this amount. */
    void setBudget(double work) {
        budget = work;
    }

    /** Whether the time is up or the thread has been interrupted. Kernels ask this while they factor. */
    @Override
    public boolean getAsBoolean() {
        if (lifted) {
            return false;
        }
        if (Thread.currentThread().isInterrupted()) {
            stop = Status.CANCELLED;
        } else if (timeLimit < Double.POSITIVE_INFINITY && seconds() >= timeLimit) {
            stop = Status.TIME_LIMIT;
        }
        return stop != null;
    }

    /** Whether another iteration may begin; if so, it is counted. */
    boolean allows(Stage next) {
        if (getAsBoolean() || effort.work() > budget) {
            return false;
        }
        if (next != Stage.INTERIOR && effort.count(Effort.Event.ITERATION) >= iterationLimit) {
            stop = Status.ITERATION_LIMIT;
            return false;
        }
        if (next != Stage.INTERIOR && ++attemptIterations > patience) {
            beginAttempt();
            return false;
        }
        stage = next;
        effort.record(next == Stage.INTERIOR ? Effort.Event.INTERIOR_ITERATION : Effort.Event.ITERATION);
        if (listener != null && progress != null && !listener.proceed(progress)) {
            stop = Status.CANCELLED;
        }
        return stop == null;
    }
}
