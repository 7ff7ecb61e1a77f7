package org.qpblu.small;

import java.util.Arrays;
import org.qpblu.data.DenseCopy;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * G = N H^-1 N', where the rows of N = [I; A] are the normals of all constraints. Column k is how all values move with
 * multiplier k. A column is computed when it is first needed, and kept while H and A stay and there is room.
 */
final class DualHessian {
    /** The columns kept beyond twice those of the working set. More would seldom be used again. */
    private static final int SPARE_COLUMNS = 24;

    private final UserData data;
    private final HessianFactor hessian;
    private final DenseCopy denseRows;
    private final int n;
    private final int size;
    private final double[] force;
    private final double[] rowValues;
    private final double[] inverseNorm;
    private final double[][] slots;
    private final int[] owner;

    /** For each slot whose row has one entry, the variable of that entry, and otherwise -1. */
    private final int[] soleVariable;

    private final double[] soleEntry;

    /** One more than the slot of each constraint's column; 0 if it has none. */
    private final int[] place;

    private boolean dense;
    private int allocated;
    private int planned;
    private int used;
    private int hand;
    private long computed;

    DualHessian(UserData data, DenseCopy denseRows) {
        this.data = data;
        this.denseRows = denseRows;
        n = data.n;
        size = n + data.m;
        hessian = new HessianFactor(data);
        force = hessian.newVector();
        rowValues = new double[data.m];
        inverseNorm = new double[size];
        slots = new double[Math.min(size, 2 * n + SPARE_COLUMNS)][];
        owner = new int[slots.length];
        soleVariable = new int[data.m == 0 ? 0 : slots.length];
        soleEntry = new double[soleVariable.length];
        place = new int[size];
    }

    /** Factors a new H, and returns whether it suits the method. {@link #loadRows} must follow. */
    boolean loadHessian() {
        return hessian.factor(force);
    }

    /** Takes A as it is now, and forgets all columns. */
    void loadRows() {
        while (used > 0) {
            place[owner[--used]] = 0;
        }
        dense = denseRows.load();
        Arrays.fill(rowValues, 0);
        SparseMatrix a = data.rows;
        for (int j = 0; j < n; j++) {
            inverseNorm[j] = hessian.root(j);
            double unit = 1 / hessian.root(j);
            if (dense) {
                addSquares(denseRows.column(j), unit, rowValues);
            }
            for (int e = a.columnStart(j), end = dense ? 0 : a.columnStart(j + 1); e < end; e++) {
                rowValues[a.rowIndex(e)] += (a.value(e) * unit) * (a.value(e) * unit);
            }
        }
        for (int i = 0; i < data.m; i++) {
            inverseNorm[n + i] = rowValues[i] == 0 ? 0 : 1 / Math.sqrt(rowValues[i]);
        }
    }

    private static void addSquares(double[] column, double unit, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            double entry = column[i] * unit;
            sum[i] += entry * entry;
        }
    }

    /** One over the length of each normal, in the units that give H a unit diagonal; 0 for a row without entries. */
    double[] inverseNorms() {
        return inverseNorm;
    }

    double condition() {
        return hessian.condition();
    }

    /** How many columns have been computed so far. */
    long computed() {
        return computed;
    }

    /** The array into which the caller writes a force for {@link #respond}. */
    double[] force() {
        return force;
    }

    /** Sets the values to N H^-1 times the force, which is overwritten. */
    void respond(double[] values) {
        evaluate(displacement(), values);
    }

    /** Overwrites the force with H^-1 times it, and returns that. */
    double[] displacement() {
        hessian.solve(force);
        return force;
    }

    /** Sets the values to Nx. */
    void evaluate(double[] x, double[] values) {
        System.arraycopy(x, 0, values, 0, n);
        if (size == n) {
            return;
        }
        Arrays.fill(rowValues, 0);
        if (dense) {
            denseRows.addProduct(x, rowValues);
        } else {
            SparseMatrix a = data.rows;
            for (int j = 0; j < n; j++) {
                for (int e = a.columnStart(j), end = x[j] == 0 ? 0 : a.columnStart(j + 1); e < end; e++) {
                    rowValues[a.rowIndex(e)] += a.value(e) * x[j];
                }
            }
        }
        System.arraycopy(rowValues, 0, values, n, data.m);
    }

    /** Adds a multiple of normal k to the force. */
    void addNormal(int k, double multiple) {
        if (k < n) {
            force[k] += multiple;
            return;
        }
        SparseMatrix a = data.rows;
        for (int j = 0; dense && j < n; j++) {
            force[j] += multiple * denseRows.column(j)[k - n];
        }
        for (int e = 0, j = 0; !dense && e < a.nonzeros(); e++) {
            if (a.rowIndex(e) == k - n) {
                while (a.columnStart(j + 1) <= e) {
                    j++;
                }
                force[j] += multiple * a.value(e);
            }
        }
    }

    /** Column k; not a copy. It stays as it is for as long as k is in the working set. */
    double[] column(int k, WorkingColumns set) {
        if (place[k] == 0) {
            int slot = freeSlot(set);
            owner[slot] = k;
            place[k] = slot + 1;
            Arrays.fill(force, 0);
            addNormal(k, 1);
            if (k >= n) {
                noteSoleEntry(slot);
            }
            respond(slots[slot]);
            computed++;
        }
        return slots[place[k] - 1];
    }

    private void noteSoleEntry(int slot) {
        int entries = 0;
        for (int j = 0; j < n && entries < 2; j++) {
            if (force[j] != 0) {
                entries++;
                soleVariable[slot] = j;
                soleEntry[slot] = force[j];
            }
        }
        soleVariable[slot] = entries == 1 ? soleVariable[slot] : -1;
    }

    /** If working row k has one entry, and so is a bound in disguise, sets its variable to meet it without noise. */
    void snap(int k, double bound, double[] x) {
        int slot = place[k] - 1;
        if (soleVariable[slot] >= 0) {
            x[soleVariable[slot]] = bound / soleEntry[slot];
        }
    }

    private int freeSlot(WorkingColumns set) {
        if (used < allocated || isCramped(set.count)) {
            allocate(used + 1);
            return used++;
        }
        do {
            hand = hand + 1 < used ? hand + 1 : 0;
        } while (set.side[owner[hand]] != Segment.INSIDE);
        place[owner[hand]] = 0;
        return hand;
    }

    private boolean isCramped(int working) {
        return allocated < Math.min(slots.length, working + (working + SPARE_COLUMNS) / 2);
    }

    /**
     * Makes half of the room that later solves are likely to need, given the size of this working set, and returns all
     * that there is. The next call makes the rest, since the whole can take as long as a small solve.
     */
    int reserve(int working) {
        allocate(planned);
        if (isCramped(working)) {
            planned = Math.min(slots.length, 2 * working + SPARE_COLUMNS);
            allocate((allocated + planned) / 2);
        }
        return allocated;
    }

    private void allocate(int count) {
        while (allocated < count) {
            slots[allocated++] = new double[size];
        }
    }
}
