package org.qpblu.spi;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SymmetricOperator;

/**
 * The symmetric matrix {@code [H A'; A -G]} that a kernel factors. The variables come first and the rows after them;
 * G is diagonal and usually zero.
 *
 * <p>The lower triangle is stored by columns. Each column starts with its diagonal entry, even a zero one, and goes
 * on in increasing row order. The arrays are the matrix's own and may be longer than needed. A kernel must not write
 * to them, and must copy what it needs after {@link Factorization#factor} returns: the solver refills this object.
 */
public final class KktMatrix {
    private int order;
    private int variables;
    private int[] starts = new int[16];
    private int[] labels = new int[16];
    private int[] rows = new int[64];
    private double[] values = new double[64];
    private boolean quasiDefinite;
    private boolean regularized;
    private boolean inertiaControlled;
    private @Nullable SymmetricOperator operator;

    /** An empty matrix, to be filled by {@link #reset}, {@link #addColumn} and {@link #addEntry}. */
    public KktMatrix() {}

    /** Empties the matrix. The first {@code variableCount} columns added next are the variables. */
    public void reset(int variableCount) {
        variables = variableCount;
        order = 0;
        quasiDefinite = false;
        regularized = false;
        inertiaControlled = false;
        operator = null;
    }

    /** Makes room for so many columns and entries in all, which spares growing step by step. */
    public void reserve(int columns, int entries) {
        if (columns + 2 > starts.length) {
            starts = Arrays.copyOf(starts, columns + 2);
            labels = Arrays.copyOf(labels, starts.length);
        }
        if (entries > rows.length) {
            rows = Arrays.copyOf(rows, entries);
            values = Arrays.copyOf(values, entries);
        }
    }

    /** Starts the next column with its label (see {@link #labels()}) and its diagonal entry. */
    public void addColumn(int label, double diagonal) {
        if (order + 2 > starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            labels = Arrays.copyOf(labels, starts.length);
        }
        labels[order] = label;
        starts[order + 1] = starts[order];
        order++;
        addEntry(order - 1, diagonal);
    }

    /** Appends an entry to the last column, below those that it has. */
    public void addEntry(int row, double value) {
        int at = starts[order]++;
        if (at == rows.length) {
            rows = Arrays.copyOf(rows, at + at / 2);
            values = Arrays.copyOf(values, rows.length);
        }
        rows[at] = row;
        values[at] = value;
    }

    /** Makes this matrix equal to another. They share the operator, and nothing else. */
    public void copyFrom(KktMatrix other) {
        order = other.order;
        variables = other.variables;
        quasiDefinite = other.quasiDefinite;
        regularized = other.regularized;
        inertiaControlled = other.inertiaControlled;
        operator = other.operator;
        reserve(order, other.nonzeros());
        System.arraycopy(other.starts, 0, starts, 0, order + 1);
        System.arraycopy(other.labels, 0, labels, 0, order);
        System.arraycopy(other.rows, 0, rows, 0, nonzeros());
        System.arraycopy(other.values, 0, values, 0, nonzeros());
    }

    /** Replaces a diagonal entry. */
    public void setDiagonal(int column, double value) {
        values[starts[column]] = value;
    }

    /** Promises that H and G are positive definite; see {@link #isQuasiDefinite()}. */
    public void markQuasiDefinite() {
        quasiDefinite = true;
    }

    /** Allows static pivots of either sign; see {@link #isRegularized()}. */
    public void markRegularized() {
        regularized = true;
    }

    /** Asks for inertia-controlling pivots; see {@link #isInertiaControlled()}. */
    public void markInertiaControlled() {
        inertiaControlled = true;
    }

    /**
     * Makes H the sum of its stored entries and {@code term}, which stays the same until the next matrix is factored.
     * Only for kernels with {@link Ability#OPERATOR}.
     */
    public void setOperator(SymmetricOperator term) {
        operator = term;
    }

    /** The number of rows and of columns. */
    public int order() {
        return order;
    }

    /** The order of H. Pivots are expected to be positive before this index and negative from it on. */
    public int variables() {
        return variables;
    }

    /** The number of stored entries. */
    public int nonzeros() {
        return starts[order];
    }

    /** Column j occupies positions {@code columnStarts()[j]} up to {@code columnStarts()[j + 1]}. */
    public int[] columnStarts() {
        return starts;
    }

    /** The row of each stored entry. */
    public int[] rowIndices() {
        return rows;
    }

    /** The value of each stored entry. */
    public double[] values() {
        return values;
    }

    /**
     * A small, distinct, nonnegative number for each column, which names the same variable or row in every matrix
     * given to one {@link Factorization}. It is a hint that lets an ordering carry over to a similar pattern.
     */
    public int[] labels() {
        return labels;
    }

    /**
     * Whether H and G are meant to be positive definite. Then any symmetric order of 1x1 pivots exists, and the
     * caller prefers speed to stability, because it refines its solutions.
     */
    public boolean isQuasiDefinite() {
        return quasiDefinite;
    }

    /**
     * Whether the diagonal is regularized and the caller refines its solutions, so that a kernel may take 1x1 pivots in
     * any order. Unless the matrix is also quasi-definite, each keeps the sign that it has. A kernel may ignore this.
     */
    public boolean isRegularized() {
        return regularized || quasiDefinite;
    }

    /**
     * Whether the caller would have a kernel with {@link Ability#DEFLATION} report as dependent the variables that
     * spoil the inertia, so that what remains has one negative eigenvalue for each row. A kernel may ignore this.
     */
    public boolean isInertiaControlled() {
        return inertiaControlled;
    }

    /** The part of H that is known only by its products, if there is one. */
    public @Nullable SymmetricOperator operator() {
        return operator;
    }

    /** Overwrites {@code product} with this matrix times {@code x}. */
    public void multiply(double[] x, double[] product) {
        Arrays.fill(product, 0, order, 0);
        if (operator != null) {
            operator.multiply(x, product);
        }
        for (int j = 0; j < order; j++) {
            double xj = x[j];
            double sum = values[starts[j]] * xj;
            for (int k = starts[j] + 1; k < starts[j + 1]; k++) {
                product[rows[k]] += values[k] * xj;
                sum += values[k] * x[rows[k]];
            }
            product[j] += sum;
        }
    }
}
