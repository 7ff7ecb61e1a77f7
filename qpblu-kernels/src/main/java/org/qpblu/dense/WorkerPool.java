package org.qpblu.dense;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Threads that work beside the caller. They start when first needed, and end when closed or left idle. */
public final class WorkerPool implements AutoCloseable {
    private static final long IDLE_NANOS = 2_000_000_000L;

    /** Jobs often come in quick succession, and waking a parked thread takes longer than this many spins. */
    private static final int SPINS = 2000;

    private final Worker[] workers;
    private final AtomicInteger busy = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    /** A pool of at most this many threads, counting the caller's. */
    public WorkerPool(int threads) {
        workers = new Worker[threads - 1];
        for (int t = 0; t < workers.length; t++) {
            workers[t] = new Worker(t + 1);
        }
    }

    /** The number of threads, counting the caller's. */
    public int size() {
        return workers.length + 1;
    }

    /** Whether a thread has thrown in the current job, so that the others must not wait for it. */
    public boolean hasFailed() {
        return failure != null;
    }

    /** Calls {@code job} on each thread with that thread's number, the caller's being 0, and waits for them all. */
    public void run(IntConsumer job) {
        failure = null;
        busy.set(0);
        try {
            for (Worker worker : workers) {
                worker.give(job);
            }
            job.accept(0);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
        for (int spins = 0; busy.get() > 0; spins++) {
            pause(spins);
        }
        Throwable thrown = failure;
        if (thrown instanceof RuntimeException e) {
            throw e;
        }
        if (thrown instanceof Error e) {
            throw e;
        }
    }

    /** Waits a moment for another thread, having done so {@code spins} times already. */
    public static void pause(int spins) {
        if (spins >= 0 && spins < SPINS) {
            Thread.onSpinWait();
        } else {
            LockSupport.parkNanos(20_000);
        }
    }

    @Override
    public void close() {
        for (Worker worker : workers) {
            worker.dismiss();
        }
    }

    private final class Worker implements Runnable {
        private final int number;
        private volatile @Nullable IntConsumer job;
        private volatile @Nullable Thread thread;

        Worker(int number) {
            this.number = number;
        }

        synchronized void give(IntConsumer next) {
            if (thread == null) {
                Thread started = new Thread(this, "qpblu-factor-" + number);
                started.setDaemon(true);
                started.start();
                thread = started;
            }
            busy.incrementAndGet();
            job = next;
            LockSupport.unpark(thread);
        }

        synchronized void dismiss() {
            Thread old = thread;
            thread = null;
            LockSupport.unpark(old);
        }

        /** The next job, or null if this thread is to end. */
        private @Nullable IntConsumer await() {
            for (int spins = 0; job == null && spins < SPINS; spins++) {
                Thread.onSpinWait();
            }
            long deadline = System.nanoTime() + IDLE_NANOS;
            while (true) {
                synchronized (this) {
                    if (!Thread.currentThread().equals(thread)) {
                        return null;
                    }
                    IntConsumer next = job;
                    job = null;
                    if (next != null) {
                        return next;
                    }
                    if (System.nanoTime() - deadline > 0) {
                        thread = null;
                        return null;
                    }
                }
                LockSupport.parkNanos(IDLE_NANOS);
            }
        }

        @Override
        public void run() {
            for (IntConsumer next = await(); next != null; next = await()) {
                try {
                    next.accept(number);
                } catch (RuntimeException | Error e) {
                    failure = e;
                }
                busy.decrementAndGet();
            }
        }
    }
}
