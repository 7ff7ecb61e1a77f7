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

    /** Counts a matrix that has been taken over, and logs the reason for the first. */
    void record(String reason) {
        counter.record(WorkCounter.Event.FALLBACK);
        if (!explained) {
            explained = true;
            LoggerFactory.getLogger(Fallback.class)
                    .info("kernel \"{}\" leaves a KKT matrix to \"ldl\": {}", chosen, reason);
        }
    }

    /** Gets ready to finish the solves with this matrix that do not converge. It is factored at the first of them. */
    void standBy(KktMatrix matrix) {
        waiting = matrix;
    }

    boolean solve(double[] b) {
        if (waiting != null) {
            ready = waiting.operator() == null && handle().factor(waiting, cancelled) != Result.CANCELLED;
            waiting = null;
            if (ready) {
                record(INACCURATE);
            }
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
