package org.qpblu.kkt;

import org.slf4j.LoggerFactory;

/** Counts the matrices that the built-in kernel takes over, and logs the reason for the first. */
final class FallbackLog {
    private final Effort effort;
    private boolean explained;

    FallbackLog(Effort effort) {
        this.effort = effort;
    }

    void record(String kernel, String reason) {
        effort.record(Effort.Event.FALLBACK);
        if (!explained) {
            explained = true;
            LoggerFactory.getLogger(FallbackLog.class)
                    .info("kernel \"{}\" leaves a KKT matrix to \"ldl\": {}", kernel, reason);
        }
    }
}
