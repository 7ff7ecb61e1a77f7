package org.qpblu.tree;

import java.util.Arrays;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * Narrows bounds by the least and the greatest value of each row. Continuous variables pass their new bounds on, but
 * only those of the integer ones are kept. Every bound is loosened by far more than its rounding error.
 */
final class Propagation {
    /** The share of its terms by which a row may be violated. */
    private static final double SLACK = 1e-8;

    /** A continuous range must lose this share to be worth passing on. */
    private static final double GAIN = 0.05;

    /** Bounds can creep for ever, so the rows are visited so many times on average at most. */
    private static final int VISITS = 8;

    private final Formulation form;
    private final UserData data;
    private final SparseMatrix byRows;
    private final int n;
    private final double[] rootLower;
    private final double[] rootUpper;
    private final double[] lower;
    private final double[] upper;
    private final int[] queue;
    private final boolean[] queued;
    private int head;
    private int waiting;

    Propagation(Formulation form) {
        this.form = form;
        data = form.data;
        byRows = form.byRows;
        n = data.n;
        rootLower = Arrays.copyOf(data.lower, n);
        rootUpper = Arrays.copyOf(data.upper, n);
        lower = new double[n];
        upper = new double[n];
        queue = new int[data.m];
        queued = new boolean[data.m];
    }

    /** Like {@link #narrow} with all rows, for the node below which all others will lie. */
    boolean narrowRoot(Node root) {
        for (int i = 0; i < data.m; i++) {
            if (!hasWholeSolution(i)) {
                return false;
            }
            enqueue(i);
        }
        boolean feasible = narrow(root);
        System.arraycopy(lower, 0, rootLower, 0, n);
        System.arraycopy(upper, 0, rootUpper, 0, n);
        return feasible;
    }

    /** A row of integer variables takes only multiples of the greatest common divisor of its entries. */
    private boolean hasWholeSolution(int i) {
        double divisor = 0;
        double fixed = 0;
        double terms = 0;
        for (int e = byRows.columnStart(i); e < byRows.columnStart(i + 1); e++) {
            int j = byRows.rowIndex(e);
            if (data.lower[j] == data.upper[j]) {
                fixed += byRows.value(e) * data.lower[j];
                terms += Math.abs(byRows.value(e) * data.lower[j]);
            } else if (form.place[j] < 0) {
                return true;
            } else {
                divisor = Incumbent.commonDivisor(divisor, byRows.value(e));
            }
        }
        double low = (data.lower[n + i] - fixed) / divisor;
        double high = (data.upper[n + i] - fixed) / divisor;
        double slack = SLACK * (1 + Math.abs(low) + terms / divisor);
        return !(isHard(i) && Math.ceil(low - slack) > high + slack) || divisor == 0;
    }

    /** Narrows the bounds of a node; false if it holds no feasible point. */
    boolean narrow(Node node) {
        System.arraycopy(rootLower, 0, lower, 0, n);
        System.arraycopy(rootUpper, 0, upper, 0, n);
        boolean feasible = true;
        for (int p = 0; p < form.integers.length; p++) {
            feasible &= tighten(form.integers[p], node.lower[p], node.upper[p]);
        }
        feasible = feasible && followSwitches();
        for (long visits = (long) VISITS * data.m; waiting > 0; visits--) {
            int i = queue[head];
            head = head + 1 == queue.length ? 0 : head + 1;
            waiting--;
            queued[i] = false;
            feasible = feasible && (visits <= 0 || visit(i)) && (waiting > 0 || followSwitches());
        }
        for (int p = 0; p < form.integers.length; p++) {
            node.lower[p] = lower[form.integers[p]];
            node.upper[p] = upper[form.integers[p]];
        }
        return feasible;
    }

    private boolean followSwitches() {
        for (int s = 0; s < form.switched.length; s++) {
            int j = form.switched[s];
            double low = lower[j];
            double high = upper[j];
            form.applySwitch(s, lower, upper);
            if (lower[j] > upper[j]) {
                return false;
            }
            if (lower[j] > low || upper[j] < high) {
                enqueueRowsOf(j);
            }
        }
        return true;
    }

    private boolean isHard(int i) {
        return data.weight[n + i] == Double.POSITIVE_INFINITY;
    }

    private void enqueue(int i) {
        if (!queued[i] && isHard(i)) {
            queued[i] = true;
            int at = head + waiting++;
            queue[at < queue.length ? at : at - queue.length] = i;
        }
    }

    private void enqueueRowsOf(int j) {
        for (int e = data.rows.columnStart(j), end = data.rows.columnStart(j + 1); e < end; e++) {
            enqueue(data.rows.rowIndex(e));
        }
    }

    private boolean visit(int i) {
        return visit(i, 1, data.upper[n + i]) && visit(i, -1, -data.lower[n + i]);
    }

    /** Takes {@code sign a'x <= limit}, for row a. */
    private boolean visit(int i, double sign, double limit) {
        if (limit == Double.POSITIVE_INFINITY) {
            return true;
        }
        int from = byRows.columnStart(i);
        int to = byRows.columnStart(i + 1);
        double least = 0;
        double terms = Math.abs(limit);
        int endless = -1;
        for (int e = from; e < to; e++) {
            double entry = sign * byRows.value(e);
            double term = entry == 0 ? 0 : entry * (entry > 0 ? lower : upper)[byRows.rowIndex(e)];
            if (term > Double.NEGATIVE_INFINITY) {
                least += term;
                terms += Math.abs(term);
            } else if (endless >= 0) {
                return true;
            } else {
                endless = e;
            }
        }
        double room = limit - least + SLACK * terms;
        if (endless < 0 && room < 0) {
            return from == to && data.isRoundedZero(-limit);
        }
        for (int e = endless < 0 ? from : endless, end = endless < 0 ? to : endless + 1; e < end; e++) {
            int j = byRows.rowIndex(e);
            double entry = sign * byRows.value(e);
            if (Math.abs(entry) * (upper[j] - lower[j]) > room) {
                double reach = room / entry + (endless < 0 ? (entry > 0 ? lower : upper)[j] : 0);
                if (!(entry > 0 ? tighten(j, lower[j], reach) : tighten(j, reach, upper[j]))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean tighten(int j, double low, double high) {
        boolean integer = form.place[j] >= 0;
        double newLower = integer ? Math.ceil(low) + 0.0 : low;
        double newUpper = integer ? Math.floor(high) : high;
        double width = upper[j] - lower[j];
        double least = integer || Double.isInfinite(width) ? 0 : GAIN * width;
        if (newLower - lower[j] > least || upper[j] - newUpper > least) {
            lower[j] = Math.max(lower[j], newLower);
            upper[j] = Math.min(upper[j], newUpper);
            enqueueRowsOf(j);
        }
        return lower[j] <= upper[j];
    }
}
