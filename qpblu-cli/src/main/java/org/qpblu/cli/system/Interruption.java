package org.qpblu.cli.system;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C and SIGTERM into an orderly stop.
 *
 * <p>The working thread is interrupted only between {@link #allow()} and {@link #forbid()}, because an interrupt also
 * closes any file that is being written. Before the first {@code allow()} there is nothing to save, and the process
 * just ends.
 */
public final class Interruption {
    /** A native kernel cannot be stopped in mid-factorization, and the user should not wait for it for ever. */
    private static final long PATIENCE_SECONDS = 30;

    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean requested;
    private volatile int exitStatus;
    private boolean worthWaiting;
    private @Nullable Thread working;

    /** One that nothing has requested yet. */
    public Interruption() {}

    /** Makes signals to this process request a stop. */
    public void catchSignals() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::holdShutdown, "qpblu-stop"));
    }

    /** Asks the work to stop. */
    public synchronized void request() {
        requested = true;
        if (working != null) {
            working.interrupt();
        }
    }

    /** Whether a stop was requested. */
    public boolean isRequested() {
        return requested;
    }

    /** Lets a request, also an earlier one, interrupt this thread. */
    public synchronized void allow() {
        worthWaiting = true;
        working = Thread.currentThread();
        if (requested) {
            working.interrupt();
        }
    }

    /** Ends what {@link #allow()} began, and clears the thread's interrupt. */
    public synchronized void forbid() {
        working = null;
        Thread.interrupted();
    }

    /** Does some work that a request may interrupt. */
    public <T> T during(Supplier<T> work) {
        allow();
        try {
            return work.get();
        } finally {
            forbid();
        }
    }

    /** Ends the process with this status, also if a signal has begun to end it. */
    public void exit(int status) {
        exitStatus = status;
        finished.countDown();
        System.exit(status);
    }

    private void holdShutdown() {
        synchronized (this) {
            if (finished.getCount() == 0 || !worthWaiting) {
                return;
            }
            request();
        }
        try {
            if (finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                Runtime.getRuntime().halt(exitStatus);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
