package org.qpblu.studies.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.dense.PivotRule;
import org.qpblu.dense.ThresholdPivoting;
import org.qpblu.dense.WorkerPool;
import org.qpblu.ldl.StoredFactorization;
import org.qpblu.ordering.Buckets;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Chooses each pivot while it factors: Jetpipattanapong and Srijuntongsiri, "New Pivot Selection for Sparse Symmetric
 * Indefinite Factorization". The column of least degree is the pivot if it is stable, and otherwise joins the
 * neighbour with which it makes the stable 2x2 pivot of least degree. A column without either waits until it changes.
 * Once what is left is full, no choice costs fill, and it is factored densely with the strictest threshold.
 */
class MinimumDegreeFactorization extends StoredFactorization {
    /** A greedy search often takes pivots that barely pass, so it needs a stricter test than a fixed order does. */
    private static final double THRESHOLD = 0.1;

    /** Any pivots of a quasi-definite matrix exist, and its solves are refined, so only the worst are avoided. */
    private static final double QUASI_DEFINITE_THRESHOLD = 1e-8;

    private static final double POLL_INTERVAL = 4e6;

    final Remainder remainder = new Remainder(factors);

    private final PivotRule usual;
    private final PivotRule loose = new PivotRule(QUASI_DEFINITE_THRESHOLD, 0);
    private final WorkerPool pool;
    private final Front front;
    private final ThresholdPivoting usualDense;
    private final ThresholdPivoting looseDense;
    private final Buckets queue = new Buckets();

    /** Holds {@code stamp} at the neighbours of the column that is looking for a mate. */
    private int[] marks = Room.NO_INTS;

    private int stamp;
    private double nextPoll;

    MinimumDegreeFactorization(KernelOptions options) {
        usual = rule(options, THRESHOLD);
        pool = new WorkerPool(options.threads());
        front = new Front(pool);
        usualDense = new ThresholdPivoting(front, new PivotRule(STRICTEST_THRESHOLD, usual.rankTolerance()));
        looseDense = new ThresholdPivoting(front, loose);
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        boolean quasiDefinite = matrix.isQuasiDefinite();
        remainder.load(matrix);
        nextPoll = 0;
        if (!eliminateSparse(quasiDefinite ? loose : usual, cancelled)) {
            return Result.CANCELLED;
        }
        front.use(tilesFor(Math.pow(remainder.size(), 3) / 6));
        remainder.copyTo(front);
        if (!(quasiDefinite ? looseDense : usualDense).eliminate(0, false, cancelled)) {
            return Result.CANCELLED;
        }
        factors.addFront(front);
        factors.finish();
        return ready(quasiDefinite);
    }

    /** Takes pivots until the remainder is full or has no stable one. Returns false if cancelled. */
    boolean eliminateSparse(PivotRule rule, BooleanSupplier cancelled) {
        int[] degrees = remainder.degrees;
        queue.reset(factors.size, factors.size);
        marks = Room.filled(marks, factors.size, 0);
        stamp = 0;
        for (int j = factors.size - 1; j >= 0; j--) {
            if (degrees[j] >= 0) {
                queue.add(j, degrees[j]);
            }
        }
        while (!queue.isEmpty() && !remainder.isFull()) {
            if (isCancelled(cancelled)) {
                return false;
            }
            if (tryPivot(queue.poll(), rule)) {
                for (int t = 0; t < remainder.touchedCount; t++) {
                    int j = remainder.touched[t];
                    queue.remove(j);
                    queue.add(j, degrees[j]);
                }
            }
        }
        return true;
    }

    /** Asks the caller, if enough work has been done since the last time. */
    final boolean isCancelled(BooleanSupplier cancelled) {
        if (remainder.work < nextPoll) {
            return false;
        }
        nextPoll = remainder.work + POLL_INTERVAL;
        return cancelled.getAsBoolean();
    }

    private boolean tryPivot(int i, PivotRule rule) {
        double largest = remainder.largest(i, i);
        double diagonal = remainder.diagonal[i];
        if (rule.isNull(Math.max(largest, Math.abs(diagonal)), remainder.magnitudes[i])) {
            remainder.discard(i);
        } else if (rule.accepts(diagonal, largest)) {
            remainder.eliminate(i);
        } else {
            int place = findMate(i, largest, rule);
            if (place < 0) {
                return false;
            }
            int mate = remainder.rows[i][place];
            queue.remove(mate);
            remainder.eliminate(i, mate, remainder.values[i][place]);
        }
        return true;
    }

    /** The place in column i of the neighbour that makes the stable pivot of least degree, or -1. */
    private int findMate(int i, double largest, PivotRule rule) {
        int[] neighbours = remainder.rows[i];
        int degree = remainder.degrees[i];
        stamp++;
        for (int p = 0; p < degree; p++) {
            marks[neighbours[p]] = stamp;
        }
        int best = -1;
        int least = Integer.MAX_VALUE;
        for (int p = 0; p < degree && least > degree - 1; p++) {
            int j = neighbours[p];
            if (remainder.degrees[j] - 1 < least) {
                // Neither i nor j counts towards the degree of their pivot.
                int joint = degree + countUnmarked(j) - 2;
                if (joint < least && isStable(i, j, remainder.values[i][p], largest, rule)) {
                    least = joint;
                    best = p;
                }
            }
        }
        return best;
    }

    private int countUnmarked(int j) {
        int[] neighbours = remainder.rows[j];
        int count = 0;
        for (int p = 0; p < remainder.degrees[j]; p++) {
            count += marks[neighbours[p]] == stamp ? 0 : 1;
        }
        remainder.work += remainder.degrees[j];
        return count;
    }

    private boolean isStable(int i, int j, double b, double largest, PivotRule rule) {
        double coupling = Math.abs(b);
        double besideI = coupling < largest ? largest : remainder.largest(i, j);
        double besideJ = remainder.largest(j, i);
        double c = remainder.diagonal[j];
        return !rule.isNull(coupling, remainder.magnitudes[i])
                && !rule.isNull(Math.max(Math.max(besideJ, coupling), Math.abs(c)), remainder.magnitudes[j])
                && rule.accepts(remainder.diagonal[i], b, c, besideI, besideJ);
    }

    @Override
    public double work() {
        return remainder.work;
    }

    @Override
    public final void close() {
        pool.close();
    }
}
