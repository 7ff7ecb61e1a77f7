package org.qpblu.lu;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.Buckets;
import org.qpblu.spi.KernelOptions.Pivoting;

/**
 * Finds a stable pivot of low Markowitz cost (r - 1)(c - 1), where r and c count the entries of its row and column.
 *
 * <p>Lines are examined in the order of their keys. A key starts as the line's count. After an examination it is one
 * more than the square root of the least cost that the line may offer, and a line with nothing to offer has no key
 * until it changes. So lines whose cheap entries are unstable are not examined over and over, and once key k is
 * reached no cost below (k - 1)^2 remains.
 */
final class PivotSearch {
    /** The search ends this many lines after its first candidate. */
    private static final int PATIENCE = 4;

    private static final long NONE = Long.MAX_VALUE;

    /** The row of the pivot, or -1 if {@link #column} is dependent. */
    int row;

    int column;
    double value;
    long cost;
    /** See {@link MarkowitzLu#prefer}. */
    int[] preferred = Room.NO_INTS;

    private final ActiveMatrix active;
    private LuPivotRule rule = new LuPivotRule(Pivoting.PARTIAL, 1, 0);
    private double stability;

    /** For complete pivoting, a bound on all that remains of the matrix. */
    private double bound;

    PivotSearch(ActiveMatrix active) {
        this.active = active;
    }

    void start(LuPivotRule pivotRule, double norm) {
        rule = pivotRule;
        bound = norm;
    }

    /** To be called after each elimination. */
    void noteGrowth() {
        if (rule.pivoting() == Pivoting.COMPLETE) {
            bound = Math.max(bound, active.largestTouched());
        }
    }

    /** Finds a pivot or a dependent column. At least one column must remain. */
    void run() {
        if (search()) {
            return;
        }
        bound = 0;
        int remaining = -1;
        for (int j = 0; j < active.width; j++) {
            if (!active.columnLeft[j]) {
                active.columnChanged(j);
                bound = Math.max(bound, active.largestInColumn(j));
                remaining = j;
            }
        }
        // With an exact bound the largest entry is acceptable, unless the arithmetic has overflowed.
        if (!search()) {
            declareDependent(remaining);
        }
    }

    private boolean search() {
        cost = NONE;
        int patience = PATIENCE;
        for (int key = 1; key <= active.largestKey(); key++) {
            long floor = (long) (key - 1) * (key - 1);
            for (int j = active.columnBuckets.first(key), next; j >= 0; j = next) {
                next = active.columnBuckets.after(j);
                refile(active.columnBuckets, j, key, examineColumn(j, key));
                if (cost <= floor || cost != NONE && --patience == 0) {
                    return true;
                }
            }
            for (int i = active.rowBuckets.first(key), next; i >= 0; i = next) {
                next = active.rowBuckets.after(i);
                refile(active.rowBuckets, i, key, examineRow(i, key));
                if (cost <= floor || cost != NONE && --patience == 0) {
                    return true;
                }
            }
            if (cost <= (long) key * key) {
                return true;
            }
        }
        return cost != NONE;
    }

    private void refile(Buckets buckets, int line, int key, long offer) {
        if (offer == NONE) {
            buckets.remove(line);
        } else if (offer >= (long) key * key) {
            int later = Math.max(key + 1, (int) Math.sqrt((double) offer) + 1);
            buckets.file(line, Math.min(later, active.largestKey()));
        }
    }

    /** A pivot off the diagonal spoils a symmetric pattern and so causes fill later on. Its cost counts double. */
    private int weight(int i, int j) {
        return i == j || (j < preferred.length && preferred[j] == i) ? 1 : 2;
    }

    /** Entries that cost more than this wait for a later key, because testing them may be dear. */
    private long horizon(int key) {
        return Math.min(cost, 4L * key * key);
    }

    /** Returns the least cost among the entries of column j that are not known to be unstable. */
    private long examineColumn(int j, int key) {
        if (isDependent(j)) {
            return 0;
        }
        LinePool columns = active.columns;
        double largest = active.largestInColumn(j);
        double least = rule.threshold() * largest;
        long others = columns.length[j] - 1L;
        long offer = NONE;
        for (int p = columns.start[j], end = p + columns.length[j]; p < end; p++) {
            if (Math.abs(columns.values[p]) >= least) {
                int i = columns.indices[p];
                long price = others * (active.rowCount[i] - 1) * weight(i, j);
                if (price > horizon(key) || consider(i, j, columns.values[p], largest, price)) {
                    offer = Math.min(offer, price);
                }
            }
        }
        active.operations += others;
        return offer;
    }

    /** Returns the least cost among the entries of row i that are not known to be unstable. */
    private long examineRow(int i, int key) {
        int length = active.tidyRow(i);
        long offer = NONE;
        for (int p = active.rows.start[i], end = p + length; p < end; p++) {
            int j = active.rows.indices[p];
            long price = (long) (length - 1) * (active.columns.length[j] - 1) * weight(i, j);
            if (price < horizon(key)) {
                if (isDependent(j)) {
                    return 0;
                }
                double entry = active.get(i, j);
                double largest = active.largestInColumn(j);
                if (!(Math.abs(entry) >= rule.threshold() * largest && consider(i, j, entry, largest, price))) {
                    continue;
                }
            }
            offer = Math.min(offer, price);
        }
        return offer;
    }

    /** Weighs an entry that is large in its column, and returns whether the rule allows it as a pivot. */
    private boolean consider(int i, int j, double entry, double largest, long price) {
        double magnitude = Math.abs(entry);
        if (rule.pivoting() != Pivoting.PARTIAL) {
            double rival = rule.pivoting() == Pivoting.ROOK ? active.largestInRow(i) : bound;
            if (magnitude < rule.threshold() * rival) {
                return false;
            }
        }
        if (price < cost || magnitude > stability * largest) {
            row = i;
            column = j;
            value = entry;
            cost = price;
            stability = magnitude / largest;
        }
        return true;
    }

    private boolean isDependent(int j) {
        if (active.largestInColumn(j) > rule.rankTolerance() * active.terms[j]) {
            return false;
        }
        declareDependent(j);
        return true;
    }

    private void declareDependent(int j) {
        row = -1;
        column = j;
        cost = 0;
    }
}
