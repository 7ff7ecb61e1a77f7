package org.qpblu.ldl;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Tiles;
import org.qpblu.dense.WorkerPool;
import org.qpblu.spi.KktMatrix;

/**
 * Supernodal factorization with fixed pivots: Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor
 * computers".
 *
 * <p>Threads take small subtrees first and then single panels, waiting where one needs a panel that is not finished.
 * One thread applies all the updates of a panel in a fixed order, so the number of threads changes no bit.
 */
final class LeftLooking {
    /** Less work than this does not repay waking a thread. */
    private static final double WORTH_THREADS = 3e6;

    /** A subtree is one task if it has less than the work of a thread divided by this. */
    private static final int TASKS_PER_THREAD = 16;

    private static final int POLL_COLUMNS = 1 << 16;
    private static final int POLL_ENTRIES = 1 << 20;

    final Panels panels = new Panels();
    /** The size of the terms that formed each pivot. */
    double[] magnitudes = Room.NO_REALS;

    private final Factors factors;
    private final ShortColumns shortColumns;
    private final WorkerPool pool;
    private final PanelWorker[] workers;
    private final IntConsumer job = this::takeTasks;
    private final AtomicInteger nextTask = new AtomicInteger();
    private AtomicIntegerArray finished = new AtomicIntegerArray(0);
    private double[] costs = Room.NO_REALS;

    /** Pairs of the first panel of a task and the one after its last. */
    private int[] tasks = Room.NO_INTS;

    private int taskCount;
    private int round;
    private boolean shared;
    private long sincePoll;
    private BooleanSupplier cancelled = () -> false;
    private volatile boolean stopped;

    LeftLooking(Factors factors, WorkerPool pool) {
        this.factors = factors;
        this.pool = pool;
        shortColumns = new ShortColumns(factors);
        workers = new PanelWorker[pool.size()];
        for (int t = 0; t < workers.length; t++) {
            workers[t] = new PanelWorker(factors);
        }
    }

    /** Lays out the factors of a quasi-definite matrix. */
    void prepare(KktMatrix matrix, Analysis analysis) {
        factors.reset(matrix.order());
        prepare(matrix, analysis, false);
    }

    /**
     * Lays out the factors behind their peeled columns.
     *
     * @param monitored whether to take the pivots as they are found, and leave them to the caller's judgement
     */
    void prepare(KktMatrix matrix, Analysis analysis, boolean monitored) {
        panels.build(matrix, analysis, factors);
        shortColumns.prepare(panels);
        magnitudes = Room.atLeast(magnitudes, factors.size);
        for (PanelWorker worker : workers) {
            worker.monitored = monitored;
        }
        shared = pool.size() > 1 && panels.work > WORTH_THREADS;
        if (shared) {
            planTasks();
        }
    }

    private void planTasks() {
        if (finished.length() < panels.count) {
            finished = new AtomicIntegerArray(panels.count + panels.count / 4);
        }
        costs = Room.zeros(costs, panels.count);
        tasks = Room.atLeast(tasks, 2L * panels.count);
        double limit = panels.work / (TASKS_PER_THREAD * pool.size());
        taskCount = 0;
        int from = factors.flat;
        for (int s = from; s < panels.count; s++) {
            double width = panels.firsts[s + 1] - panels.firsts[s];
            double length = factors.starts[panels.firsts[s] + 1] - factors.starts[panels.firsts[s]];
            double own = length * (3 * width + length * (0.7 + width / 40));
            costs[s] += own;
            int parent = parent(s);
            if (parent >= 0) {
                costs[parent] += costs[s];
            }
        }
        for (int s = from; s < panels.count; s++) {
            if (costs[s] > limit) {
                from = s + 1;
            } else if (parent(s) < 0 || costs[parent(s)] > limit) {
                addTask(from, s + 1);
                from = s + 1;
            }
        }
        for (int s = factors.flat; s < panels.count; s++) {
            if (costs[s] > limit) {
                addTask(s, s + 1);
            }
        }
    }

    private int parent(int s) {
        int last = panels.firsts[s + 1] - 1;
        int length = factors.starts[last + 1] - factors.starts[last];
        return length == 0 ? -1 : panels.panelOf[factors.rows[factors.rowStarts[last] + length - 1]];
    }

    private void addTask(int from, int to) {
        tasks[2 * taskCount] = from;
        tasks[2 * taskCount + 1] = to;
        taskCount++;
    }

    /** Fills in the values of the factors. Returns false if cancelled. */
    boolean factor(KktMatrix matrix, Tiles tiles, BooleanSupplier stop) {
        load(matrix);
        cancelled = stop;
        stopped = false;
        int threads = shared ? workers.length : 1;
        for (int t = 0; t < threads; t++) {
            workers[t].start(panels, matrix, tiles, magnitudes);
        }
        for (int from = factors.peeled; from < factors.flat; from += POLL_COLUMNS) {
            if (from > factors.peeled && stop.getAsBoolean()) {
                return false;
            }
            shortColumns.eliminate(from, Math.min(factors.flat, from + POLL_COLUMNS), workers[0], magnitudes);
        }
        if (shared) {
            round++;
            nextTask.set(0);
            pool.run(job);
        } else {
            compute(0, factors.flat, panels.count);
        }
        factors.negatives = 0;
        for (int t = 0; t < threads; t++) {
            factors.negatives += workers[t].pivoting.negatives();
        }
        return !stopped;
    }

    private void load(KktMatrix matrix) {
        double[] given = matrix.values();
        double[] values = factors.values;
        int[] destinations = panels.destinations;
        Arrays.fill(values, factors.starts[factors.peeled], factors.entries(), 0);
        for (int p = 0, end = matrix.nonzeros(); p < end; p++) {
            values[destinations[p]] = given[p];
        }
        int[] starts = matrix.columnStarts();
        for (int k = factors.peeled; k < factors.size; k++) {
            factors.pivots[k] = given[starts[factors.order[k]]];
            magnitudes[k] = Math.abs(factors.pivots[k]);
        }
    }

    private void takeTasks(int thread) {
        for (int t = nextTask.getAndIncrement(); t < taskCount && !stopped; t = nextTask.getAndIncrement()) {
            compute(thread, tasks[2 * t], tasks[2 * t + 1]);
        }
    }

    private void compute(int thread, int from, int to) {
        PanelWorker worker = workers[thread];
        int[] firsts = panels.firsts;
        for (int s = from; s < to && !stopped; s++) {
            worker.open(firsts[s]);
            long read = (long) factors.starts[firsts[s + 1]] - factors.starts[firsts[s]];
            for (int u = panels.updates.starts[s]; u < panels.updates.starts[s + 1]; u++) {
                int source = panels.updates.sources[u];
                if (source < from && !await(source)) {
                    return;
                }
                worker.update(firsts[source], firsts[source + 1], panels.updates.lows[u], panels.updates.highs[u]);
                read += (long) (firsts[source + 1] - firsts[source]) * panels.updates.highs[u];
                if (read > POLL_ENTRIES) {
                    poll(thread, read);
                    read = 0;
                }
            }
            worker.close(firsts[s], firsts[s + 1]);
            if (shared) {
                finished.setRelease(s, round);
            }
            poll(thread, read);
        }
    }

    private boolean await(int panel) {
        for (int spins = 0; finished.getAcquire(panel) != round; spins++) {
            if (stopped || pool.hasFailed()) {
                stopped = true;
                return false;
            }
            WorkerPool.pause(spins);
        }
        return true;
    }

    /** Only the caller's thread asks, for the question may be whether that thread is interrupted. */
    private void poll(int thread, long read) {
        if (thread == 0) {
            sincePoll += read;
            if (sincePoll > POLL_ENTRIES) {
                sincePoll = 0;
                if (cancelled.getAsBoolean()) {
                    stopped = true;
                }
            }
        }
    }
}
