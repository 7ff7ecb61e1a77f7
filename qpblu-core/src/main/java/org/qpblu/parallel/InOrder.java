package org.qpblu.parallel;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The results of tasks in the order of the tasks, which several threads run a bounded way ahead of the reader. Only the
 * reader's thread asks for tasks. With one thread it also runs them, and so it does once it has been interrupted, after
 * passing that on to the tasks that are running.
 */
public final class InOrder<R> implements Iterator<R>, AutoCloseable {
    /** Idle threads end after so many seconds, so that a reader who walks away leaves nothing behind. */
    private static final int IDLE_SECONDS = 5;

    private final Iterator<? extends Callable<R>> tasks;
    private final Queue<FutureTask<R>> pending = new ArrayDeque<>();
    private final ThreadPoolExecutor pool;
    private final int window;

    /** Nothing runs before the first result is asked for, and at most {@code window} results are ever held. */
    public InOrder(Iterator<? extends Callable<R>> tasks, int threads, int window) {
        this.tasks = tasks;
        this.window = window;
        pool = new ThreadPoolExecutor(
                threads, threads, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), InOrder::daemon);
        pool.allowCoreThreadTimeOut(true);
        if (threads == 1) {
            pool.shutdown();
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "qpblu-batch");
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public boolean hasNext() {
        return !pending.isEmpty() || tasks.hasNext();
    }

    /** Waits for the next result. What its task has thrown is thrown here, and ends the other tasks. */
    @Override
    public R next() {
        if (Thread.currentThread().isInterrupted()) {
            pool.shutdownNow();
        }
        while (!pool.isShutdown() && pending.size() < window && tasks.hasNext()) {
            FutureTask<R> task = new FutureTask<>(tasks.next());
            pending.add(task);
            pool.execute(task);
        }
        FutureTask<R> first = pending.isEmpty() ? new FutureTask<>(tasks.next()) : pending.remove();
        try {
            return await(first);
        } catch (ExecutionException e) {
            close();
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
        } finally {
            if (pending.isEmpty() && !pool.isShutdown()) {
                pool.shutdown();
            }
        }
    }

    private R await(FutureTask<R> task) throws ExecutionException {
        if (pool.isShutdown()) {
            // This does nothing to a task that has begun.
            task.run();
        }
        try {
            return task.get();
        } catch (InterruptedException e) {
            pool.shutdownNow();
            Thread.currentThread().interrupt();
            task.run();
            Thread.interrupted();
            try {
                return await(task);
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Interrupts the tasks that are running, and drops the others. */
    @Override
    public void close() {
        pool.shutdownNow();
        pending.clear();
    }
}
