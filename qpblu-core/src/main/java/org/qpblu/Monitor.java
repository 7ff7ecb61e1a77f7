package org.qpblu;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Supervisor.Stage;
import org.qpblu.kkt.Effort;

/** Holds a solve to its limits: time, iterations, work, interruption and the listener's word. */
final class Monitor implements BooleanSupplier {
    private final Effort effort;
    private @Nullable Status stop;
    private @Nullable Progress progress;
    private Progress.@Nullable Listener listener;
    private Stage stage = Stage.PRIMAL;
    private double timeLimit;
    private long iterationLimit;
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

    void begin() {
        began = System.nanoTime();
        stop = null;
        lifted = false;
        budget = Double.POSITIVE_INFINITY;
    }

    /** Until the next solve, lets every kernel finish what it is asked. */
    void lift() {
        lifted = true;
    }

    double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    Stage stage() {
        return stage;
    }

    /** The limit that ends the solve; null if there is none, in which case only the budget can have been spent. */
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
        stage = next;
        effort.record(next == Stage.INTERIOR ? Effort.Event.INTERIOR_ITERATION : Effort.Event.ITERATION);
        if (listener != null && progress != null && !listener.proceed(progress)) {
            stop = Status.CANCELLED;
        }
        return stop == null;
    }
}
