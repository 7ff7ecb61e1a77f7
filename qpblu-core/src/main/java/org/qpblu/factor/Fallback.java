package org.qpblu.factor;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.WorkCounter;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.slf4j.LoggerFactory;

/** The built-in kernel, as it stands in for a chosen one that refuses a matrix, or that cannot solve with it. */
final class Fallback implements AutoCloseable {
    static final String INACCURATE = "its solve was not accurate";

    private final String chosen;
    private final KernelOptions options;
    private final WorkCounter counter;
    private final BooleanSupplier cancelled;
    private @Nullable KernelHandle handle;
    private @Nullable KktMatrix waiting;
    private boolean ready;
    private boolean explained;

    /** A stand-in with these options, for the kernel of this name. It costs nothing until it is used. */
    Fallback(String chosen, KernelOptions options, WorkCounter counter, BooleanSupplier cancelled) {
        this.chosen = chosen;
        this.options = options;
        this.counter = counter;
        this.cancelled = cancelled;
    }

    KernelHandle handle() {
        if (handle == null) {
            handle = new KernelHandle(KernelChoice.general(), options, counter);
        }
        return handle;
    }

    /**
     * Asks to take a matrix over, and logs the reason for the first. If fallbacks are forbidden it returns false, and
     * the limits end the solve.
     */
    boolean takesOver(String reason) {
        if (!options.fallback()) {
            counter.record(WorkCounter.Event.REFUSED_FALLBACK);
            // The limits note the refusal when they are asked.
            if (cancelled.getAsBoolean() && counter.count(WorkCounter.Event.REFUSED_FALLBACK) == 1) {
                LoggerFactory.getLogger(Fallback.class)
                        .warn("kernel \"{}\" failed on a KKT matrix, and fallbacks are off: {}", chosen, reason);
            }
            return false;
        }
        counter.record(WorkCounter.Event.FALLBACK);
        if (!explained) {
            explained = true;
            LoggerFactory.getLogger(Fallback.class)
                    .info("kernel \"{}\" leaves a KKT matrix to \"ldl\": {}", chosen, reason);
        }
        return true;
    }

    /** Gets ready to finish the solves with this matrix that do not converge. It is factored at the first of them. */
    void standBy(KktMatrix matrix) {
        waiting = matrix;
    }

    boolean solve(double[] b) {
        if (waiting != null) {
            ready = waiting.operator() == null
                    && takesOver(INACCURATE)
                    && handle().factor(waiting, cancelled) != Result.CANCELLED;
            waiting = null;
        }
        return ready && handle().factors().solve(b);
    }

    @Override
    public void close() {
        if (handle != null) {
            handle.close();
            handle = null;
        }
    }
}
