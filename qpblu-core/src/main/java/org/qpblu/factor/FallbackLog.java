package org.qpblu.factor;

import org.qpblu.control.WorkCounter;
import org.slf4j.LoggerFactory;

/** Counts the matrices that the built-in kernel takes over, and logs the reason for the first. */
final class FallbackLog {
    private final WorkCounter counter;
    private boolean explained;

    FallbackLog(WorkCounter counter) {
        this.counter = counter;
    }

    void record(String kernel, String reason) {
        counter.record(WorkCounter.Event.FALLBACK);
        if (!explained) {
            explained = true;
            LoggerFactory.getLogger(FallbackLog.class)
                    .info("kernel \"{}\" leaves a KKT matrix to \"ldl\": {}", kernel, reason);
        }
    }
}
