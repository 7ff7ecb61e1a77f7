package org.qpblu.python;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.qpblu.Problem;
import org.qpblu.Settings;

/**
 * Lets Ctrl-C cancel a call. Python handles a signal only when its main thread runs Python code, so the work goes to
 * another thread, while the caller's runs an empty Python function now and then. What that throws cancels the work.
 */
public final class Interruptible {
    /** Up to this size a solve ends too soon to be worth cancelling, and changing threads would take longer. */
    static final long SMALL = 5_000;

    private static final long POLL_MILLISECONDS = 50;

    private static final ExecutorService WORKERS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "qpblu-python");
        thread.setDaemon(true);
        return thread;
    });

    private static volatile Runnable signals = () -> {};

    private Interruptible() {}

    /** Names the empty Python function. */
    public static void pollWith(Runnable python) {
        signals = python;
    }

    /** Does the work on the caller's thread if the problem is no larger than this, and needs no search. */
    static <T> T solve(Problem problem, Settings settings, long small, Supplier<T> work) {
        // Where another package has started the JVM, JPype leaves the flag set after a Ctrl-C.
        Thread.interrupted();
        boolean brief = Problems.size(problem) <= small && problem.isContinuous() && settings.starts() == 1;
        return brief ? work.get() : call(work);
    }

    /** Returns or throws only when the work has ended. */
    static <T> T call(Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        CompletableFuture<Void> ended = CompletableFuture.runAsync(task, WORKERS);
        try {
            while (true) {
                try {
                    return task.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException | InterruptedException e) {
                    signals.run();
                } catch (ExecutionException e) {
                    if (e.getCause() instanceof Error error) {
                        throw error;
                    }
                    throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
                }
            }
        } finally {
            if (task.cancel(true)) {
                ended.join();
            }
        }
    }
}
