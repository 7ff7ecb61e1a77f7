package org.qpblu.dense;

import java.util.function.BooleanSupplier;

/**
 * Eliminates what it can of a front with stable 1x1 and 2x2 pivots: Duff and Reid, "The multifrontal solution of
 * indefinite sparse symmetric linear equations". Null columns are discarded as soon as they are seen.
 *
 * <p>Under inertia control a variable must have a positive pivot, a row a negative one, and a 2x2 pivot joins one of
 * each: Forsgren and Gill, "Primal-dual interior methods for nonconvex nonlinear programming". The variables that are
 * left without a pivot are discarded.
 */
public final class ThresholdPivoting {
    /** After this many failures it is cheaper to apply the pending update than to repeat it for each candidate. */
    private static final int PATIENCE = 8;

    private final Front front;
    private final PivotRule rule;
    private boolean lenient;
    private boolean controlled;
    private boolean forcing;
    private int variables;

    /** Pivoting in this front by this rule. */
    public ThresholdPivoting(Front front, PivotRule rule) {
        this.front = front;
        this.rule = rule;
    }

    /** Turns inertia control on or off. The names below {@code variableCount} are the variables. */
    public void controlInertia(boolean on, int variableCount) {
        controlled = on;
        variables = variableCount;
    }

    /** Whether inertia control, if it is on, lets the index of this name have this 1x1 pivot. */
    public boolean allowsSign(int name, double pivot) {
        return !controlled || (name < variables) == (pivot > 0);
    }

    /**
     * Takes pivots among the indices from {@code kept} on, until none is stable. Returns false if cancelled.
     *
     * @param urgent whether to go on from there with any diagonal entry that is more than rounding error
     */
    public boolean eliminate(int kept, boolean urgent, BooleanSupplier cancelled) {
        lenient = false;
        forcing = false;
        if (!search(kept, cancelled)) {
            return false;
        }
        forcing = controlled && kept == 0;
        for (boolean more = forcing; more; more = discardVariable()) {
            if (!search(kept, cancelled)) {
                return false;
            }
        }
        lenient = true;
        if (urgent && !search(kept, cancelled)) {
            return false;
        }
        // With nothing kept only overflow can leave a column without a pivot.
        while (kept == 0 && front.remaining > 0) {
            front.discard();
        }
        return true;
    }

    private boolean isVariable(int j) {
        return front.names[j] < variables;
    }

    private boolean discardVariable() {
        for (int j = front.remaining - 1; j >= 0; j--) {
            if (isVariable(j)) {
                discard(j);
                return true;
            }
        }
        return false;
    }

    private void discard(int j) {
        front.swap(j, front.remaining - 1, 0);
        front.discard();
    }

    /** Whether j is a variable without positive curvature, which no row that is left can give it. */
    private boolean isBeyondHelp(int j, double diagonal, double[] column) {
        boolean beyond = isVariable(j) && rule.isNull(diagonal, front.magnitudes[j]);
        for (int i = 0; beyond && i < front.remaining; i++) {
            beyond = isVariable(i) || rule.isNull(Math.abs(column[i]), front.magnitudes[j]);
        }
        return beyond;
    }

    private boolean search(int kept, BooleanSupplier cancelled) {
        int candidate = front.remaining - 1;
        int failures = 0;
        while (failures < front.remaining - kept) {
            if (candidate < kept || candidate >= front.remaining) {
                candidate = front.remaining - 1;
            }
            failures = tryPivot(candidate, kept) ? 0 : failures + 1;
            candidate--;
            if ((front.isPanelFull() || failures % PATIENCE == PATIENCE - 1) && !front.flush(cancelled)) {
                return false;
            }
        }
        return front.flush(cancelled);
    }

    private boolean tryPivot(int j, int kept) {
        int count = front.remaining;
        double[] first = front.fetch(j, 0);
        double a = first[j];
        first[j] = 0;
        double largest = largest(first, count);
        if (settle(j, a, largest)) {
            return true;
        }
        if (controlled && isBeyondHelp(j, a, first)) {
            discard(j);
            return true;
        }
        int mate = j;
        double coupling = 0;
        for (int i = kept; i < count; i++) {
            if (Math.abs(first[i]) > coupling && !(controlled && isVariable(i) == isVariable(j))) {
                coupling = Math.abs(first[i]);
                mate = i;
            }
        }
        if (rule.isNull(coupling, front.magnitudes[j])) {
            return false;
        }
        double[] second = front.fetch(mate, 1);
        double b = first[mate];
        double c = second[mate];
        first[mate] = 0;
        second[mate] = 0;
        second[j] = 0;
        double besideA = coupling < largest ? largest : largest(first, count);
        double besideC = largest(second, count);
        double mateLargest = Math.max(besideC, coupling);
        // In the end a row takes the variable of its largest entry, as a null-space method would, however large H is.
        boolean forced = forcing && !isVariable(j) && 2 * a * c < b * b;
        if (!rule.isNull(Math.max(mateLargest, Math.abs(c)), front.magnitudes[mate])
                && (!controlled || a * c < b * b)
                && (forced || rule.accepts(a, b, c, besideA, besideC))) {
            front.swap(j, count - 1, 2);
            front.swap(mate == count - 1 ? j : mate, count - 2, 2);
            takePair(a, b, c, besideA, besideC);
            return true;
        }
        second[j] = b;
        front.products[front.pending] = second;
        front.products[front.pending + 1] = first;
        return settle(mate, c, mateLargest);
    }

    /** Eliminates j alone, if it is null or stable. Its fetched column is next in the panel. */
    public boolean settle(int j, double diagonal, double largest) {
        int last = front.remaining - 1;
        if (rule.isNull(Math.max(largest, Math.abs(diagonal)), front.magnitudes[j])) {
            discard(j);
            return true;
        }
        if (!allowsSign(front.names[j], diagonal)) {
            return false;
        }
        if (lenient ? rule.isNull(Math.abs(diagonal), front.magnitudes[j]) : !rule.accepts(diagonal, largest)) {
            return false;
        }
        front.swap(j, last, 1);
        double inverse = 1 / diagonal;
        double growth = largest * Math.abs(inverse);
        double[] w = front.products[front.pending];
        double[] l = front.columns[last];
        double[] magnitudes = front.magnitudes;
        for (int i = 0; i < last; i++) {
            l[i] = w[i] * inverse;
            magnitudes[i] = Math.max(magnitudes[i], Math.abs(w[i]) * growth);
        }
        front.pivots[last] = diagonal;
        front.push(inverse, 0);
        return true;
    }

    public void takePair(double a, double b, double c, double besideA, double besideC) {
        int rest = front.remaining - 2;
        double determinant = a * c - b * b;
        double inverseA = c / determinant;
        double inverseB = -b / determinant;
        double inverseC = a / determinant;
        double growthA = Math.abs(inverseA) * besideA + Math.abs(inverseB) * besideC;
        double growthC = Math.abs(inverseB) * besideA + Math.abs(inverseC) * besideC;
        double[] first = front.products[front.pending];
        double[] second = front.products[front.pending + 1];
        double[] l1 = front.columns[rest + 1];
        double[] l2 = front.columns[rest];
        double[] magnitudes = front.magnitudes;
        for (int i = 0; i < rest; i++) {
            l1[i] = inverseA * first[i] + inverseB * second[i];
            l2[i] = inverseB * first[i] + inverseC * second[i];
        }
        for (int i = 0; i < rest; i++) {
            magnitudes[i] = Math.max(magnitudes[i], Math.abs(first[i]) * growthA + Math.abs(second[i]) * growthC);
        }
        l1[rest] = 0;
        front.pivots[rest + 1] = a;
        front.pivotCouplings[rest + 1] = b;
        front.pivots[rest] = c;
        front.push(inverseA, inverseB);
        front.push(inverseC, 0);
    }

    /** The largest magnitude, rounded down to six digits. */
    public static double largest(double[] column, int length) {
        // Magnitudes are ordered as their leading bits are, and those compare without a branch.
        int largest = 0;
        for (int i = 0; i < length; i++) {
            largest = Math.max(largest, (int) (Double.doubleToRawLongBits(column[i]) >>> 32) & Integer.MAX_VALUE);
        }
        return Double.longBitsToDouble((long) largest << 32);
    }
}
