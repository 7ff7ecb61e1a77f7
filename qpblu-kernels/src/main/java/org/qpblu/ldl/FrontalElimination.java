package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.dense.Tiles;
import org.qpblu.dense.WorkerPool;
import org.qpblu.spi.KktMatrix;

/**
 * Eliminates the fronts of an assembly tree with threshold pivoting.
 *
 * <p>Only the fully summed columns of a front are formed, straight from the columns of L that touch them, so nothing
 * but delayed columns passes from child to parent: Meshar, Irony and Toledo, "An out-of-core sparse
 * symmetric-indefinite factorization method". A front lists its other rows, then its pivots, then those delayed to it.
 */
public final class FrontalElimination {
    private static final double POLL_INTERVAL = 4e6;

    /** A front is crowded when more columns wait for it than this and twice its own order. */
    private static final int CROWD = 64;

    /** Threads share the forming of a front from this many entries on. */
    private static final int WORTH_THREADS = 40_000;

    /** The cost of the last factorization. */
    double work;

    /** The work at the last poll between fronts, which does not depend on the threads. */
    double polledWork;

    /** How often the last factorization passed a column to a parent. */
    int delays;

    final Front front;

    private final Factors factors;
    private final AssemblyTree tree;
    private final PivotRule rule;
    private final WorkerPool pool;
    private final ThresholdPivoting pivoting;
    private final Delays delayed;
    private final FrontUpdater[] updaters;
    private final IntConsumer share = this::updateShare;
    private int[] places = Room.NO_INTS;
    private int[] names = Room.NO_INTS;

    /** For each front, the columns that are delayed to it, and the columns of L that it has produced. */
    private int[] waiting = Room.NO_INTS;

    private int[] firstColumns = Room.NO_INTS;
    private int[] endColumns = Room.NO_INTS;

    /** For each index, the size of the terms that have formed its column. */
    private double[] magnitudes = Room.NO_REALS;

    private int current;
    private BooleanSupplier cancelled = () -> false;
    private volatile boolean stopped;

    private final class FrontUpdater extends Updater {
        FrontUpdater(Factors factors) {
            super(factors);
        }

        @Override
        double[] array(int row) {
            return front.column(places[row]);
        }

        @Override
        int offset(int row) {
            return 0;
        }

        @Override
        void subtractDiagonal(int row, double sum, double size) {
            array(row)[places[row]] -= sum;
        }
    }

    FrontalElimination(Factors factors, AssemblyTree tree, PivotRule rule, WorkerPool pool) {
        this.factors = factors;
        this.tree = tree;
        this.rule = rule;
        this.pool = pool;
        front = new Front(pool);
        pivoting = new ThresholdPivoting(front, rule);
        delayed = new Delays(rule);
        updaters = new FrontUpdater[pool.size()];
        for (int t = 0; t < updaters.length; t++) {
            updaters[t] = new FrontUpdater(factors);
        }
    }

    /**
     * Appends the pivots of the core to the factors. A plan has the first turn in each front to which nothing was
     * delayed. Returns false if cancelled.
     */
    boolean factor(KktMatrix matrix, @Nullable PivotPlan plan, Tiles tiles, BooleanSupplier stop) {
        start(matrix, tiles);
        cancelled = stop;
        double nextPoll = POLL_INTERVAL;
        for (int f = 0; f < tree.count; f++) {
            if (!takeLeaf(matrix, f) && !eliminate(matrix, f, plan)) {
                return false;
            }
            if (work > nextPoll) {
                nextPoll = work + POLL_INTERVAL;
                polledWork = work;
                if (stop.getAsBoolean()) {
                    return false;
                }
            }
        }
        return true;
    }

    private void start(KktMatrix matrix, Tiles tiles) {
        places = Room.filled(places, matrix.order(), 0);
        names = Room.atLeast(names, matrix.order());
        waiting = Room.filled(waiting, tree.count, 0);
        firstColumns = Room.atLeast(firstColumns, tree.count);
        endColumns = Room.atLeast(endColumns, tree.count);
        magnitudes = columnSizes(matrix, magnitudes);
        for (FrontUpdater updater : updaters) {
            updater.places = places;
            updater.map = Room.atLeast(updater.map, tree.longest);
            updater.tiles = tiles;
        }
        front.use(tiles);
        pivoting.controlInertia(matrix.isInertiaControlled(), matrix.variables());
        factors.reserve(tree.entries + tree.entries / 8, tree.rowStarts[tree.count] + (long) matrix.order());
        delayed.clear();
        stopped = false;
        work = 3.0 * matrix.nonzeros();
        delays = 0;
    }

    /** The largest magnitude in each column, in {@code room} if that is long enough. */
    public static double[] columnSizes(KktMatrix matrix, double[] room) {
        double[] sizes = Room.zeros(room, matrix.order());
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        for (int j = 0; j < matrix.order(); j++) {
            double largest = sizes[j];
            for (int p = starts[j]; p < starts[j + 1]; p++) {
                double size = Math.abs(values[p]);
                largest = size > largest ? size : largest;
                if (size > sizes[rows[p]]) {
                    sizes[rows[p]] = size;
                }
            }
            sizes[j] = largest;
        }
        return sizes;
    }

    /** Eliminates without a front a lone pivot that nothing has updated, if it is stable. */
    private boolean takeLeaf(KktMatrix matrix, int f) {
        int k = tree.firsts[f];
        if (tree.firsts[f + 1] > k + 1 || tree.updates.starts[f + 1] > tree.updates.starts[f]) {
            return false;
        }
        int name = tree.pivots[k];
        double[] given = matrix.values();
        double pivot = given[matrix.columnStarts()[name]];
        if (rule.isNull(Math.abs(pivot), magnitudes[name])
                || !pivoting.allowsSign(name, pivot)
                || !(rule.accepts(pivot, magnitudes[name]) || isCrowded(tree.parents[f]))) {
            return false;
        }
        int length = tree.lengths[f];
        factors.reserve(length, length);
        firstColumns[f] = factors.count;
        double inverse = 1 / pivot;
        double growth = magnitudes[name] * Math.abs(inverse);
        factors.pivots[factors.count] = pivot;
        factors.addColumn(name, inverse);
        endColumns[f] = factors.count;
        for (int i = 0; i < length; i++) {
            places[tree.rows[tree.rowStarts[f] + i]] = i;
        }
        int at = factors.entries();
        for (int p = tree.entryStarts[k]; p < tree.entryStarts[k + 1]; p++) {
            int row = tree.entryRows[p];
            double entry = given[tree.entrySources[p]];
            factors.rows[factors.rowEnd + places[row]] = row;
            factors.values[at + places[row]] = entry * inverse;
            magnitudes[row] = Math.max(magnitudes[row], Math.abs(entry) * growth);
        }
        factors.rowEnd += length;
        factors.starts[factors.count] += length;
        work += 30 + length * (6 + 0.7 * length);
        return true;
    }

    /** Delayed columns fill in against each other, so beyond a crowd a small pivot is the lesser evil. */
    private boolean isCrowded(int f) {
        return f >= 0 && waiting[f] > CROWD + 2 * (tree.lengths[f] + tree.firsts[f + 1] - tree.firsts[f]);
    }

    private boolean eliminate(KktMatrix matrix, int f, @Nullable PivotPlan plan) {
        int kept = tree.lengths[f];
        open(f);
        addEntries(matrix, f);
        current = f;
        int size = front.size();
        if (pool.size() > 1 && (long) size * (tree.firsts[f + 1] - tree.firsts[f]) > WORTH_THREADS) {
            pool.run(share);
        } else {
            update(0, 0, size);
        }
        if (!stopped && plan != null && waiting[f] == 0) {
            stopped = !plan.eliminate(kept, cancelled);
        }
        if (stopped || !pivoting.eliminate(kept, isCrowded(tree.parents[f]), cancelled)) {
            return false;
        }
        for (int i = 0; i < front.remaining(); i++) {
            magnitudes[front.names()[i]] = front.magnitudes()[i];
        }
        if (front.remaining() > kept) {
            delayed.push(front, kept);
            waiting[tree.parents[f]] += front.remaining() - kept;
            delays += front.remaining() - kept;
        }
        firstColumns[f] = factors.count;
        endColumns[f] = factors.addFront(front);
        double width = size - kept;
        work += 150 + 0.7 * kept * kept + width * (60 + (size + kept) * (5 + (size + kept) / 140.0));
        return true;
    }

    private void open(int f) {
        int kept = tree.lengths[f];
        System.arraycopy(tree.rows, tree.rowStarts[f], names, 0, kept);
        int size = kept;
        for (int k = tree.firsts[f + 1] - 1; k >= tree.firsts[f]; k--) {
            names[size++] = tree.pivots[k];
        }
        for (int i = 0; i < size; i++) {
            places[names[i]] = i;
        }
        int own = size;
        if (isCrowded(f)) {
            delayed.thin(waiting[f], size, places, magnitudes, factors);
        }
        size = delayed.list(waiting[f], places, names, size);
        front.reset(size, kept);
        int[] frontNames = front.names();
        double[] frontMagnitudes = front.magnitudes();
        for (int i = 0; i < size; i++) {
            frontNames[i] = names[i];
            frontMagnitudes[i] = magnitudes[names[i]];
        }
        for (int i = own; i < size; i++) {
            places[names[i]] = i;
        }
        delayed.pop(waiting[f], places, front);
    }

    private void addEntries(KktMatrix matrix, int f) {
        double[] values = matrix.values();
        for (int k = tree.firsts[f]; k < tree.firsts[f + 1]; k++) {
            int j = places[tree.pivots[k]];
            double[] column = front.column(j);
            column[j] = values[matrix.columnStarts()[tree.pivots[k]]];
            for (int p = tree.entryStarts[k]; p < tree.entryStarts[k + 1]; p++) {
                column[places[tree.entryRows[p]]] = values[tree.entrySources[p]];
            }
        }
    }

    /** Each thread forms a range of columns of about the same area. */
    private void updateShare(int thread) {
        update(thread, boundary(thread), boundary(thread + 1));
    }

    private int boundary(int thread) {
        double low = tree.lengths[current];
        double high = low + tree.firsts[current + 1] - tree.firsts[current];
        return (int) Math.round(Math.sqrt(low * low + (high * high - low * low) * thread / pool.size()));
    }

    /** Applies all earlier fronts to the columns of the current one from {@code from} up to {@code to}. */
    private void update(int thread, int from, int to) {
        UpdateLists updates = tree.updates;
        double done = 0;
        for (int u = updates.starts[current]; u < updates.starts[current + 1]; u++) {
            int source = updates.sources[u];
            int list = tree.rowStarts[source];
            int low = updates.lows[u];
            int high = updates.highs[u];
            while (from > 0 && low < high && places[tree.rows[list + low]] < from) {
                low++;
            }
            while (to < front.size() && low < high && places[tree.rows[list + high - 1]] >= to) {
                high--;
            }
            int depth = endColumns[source] - firstColumns[source];
            for (int next; depth > 0 && low < high; low = next) {
                next = Math.min(high, low + 2 * Updater.WIDEST);
                updaters[thread].update(firstColumns[source], endColumns[source], low, next);
                done += (depth / 20.0 + 1) * next * (next - low);
                if (done > POLL_INTERVAL) {
                    done = 0;
                    if (thread == 0 && cancelled.getAsBoolean()) {
                        stopped = true;
                    }
                    if (stopped) {
                        return;
                    }
                }
            }
        }
    }
}
