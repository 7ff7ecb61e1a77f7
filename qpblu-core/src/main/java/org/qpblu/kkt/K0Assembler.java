package org.qpblu.kkt;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.data.FullKkt;
import org.qpblu.data.LowRank;
import org.qpblu.data.Operator;
import org.qpblu.data.ScaledQp;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KktMatrix;

/**
 * Which rows and columns of the scaled problem's K make up K0, and in what order.
 *
 * <p>A term {@code sign * t t'} of H has the label {@code model.size + term} and the column [t; -sign], so that
 * eliminating it gives H. With a positive diagonal it counts among the variables, otherwise among the rows.
 */
final class K0Assembler {
    final KktMatrix matrix = new KktMatrix();

    private final ScaledQp qp;

    /** The index in K0 of each label, or -1. */
    int[] position;

    /** The label at each index of K0. */
    int[] label;

    int order;

    /** The terms of H that K0 holds. */
    int terms;

    /** Whether {@link #assemble} asks for inertia-controlling pivots. */
    boolean controlled;

    private int[] dependent;
    private int variables;
    private int firstTerm;
    private int lastRow;

    K0Assembler(ScaledQp qp) {
        this.qp = qp;
        position = new int[qp.size];
        label = new int[qp.size];
        dependent = new int[qp.size];
    }

    /** Numbers the members, and the terms of H if H is to be included. */
    void select(boolean[] member, boolean withHessian) {
        terms = withHessian ? qp.updates.count() : 0;
        if (position.length < qp.size + terms) {
            position = new int[qp.size + 2 * terms];
            label = new int[position.length];
        }
        Arrays.fill(position, -1);
        order = 0;
        selectRange(member, 0, qp.n);
        firstTerm = order;
        selectTerms(-1);
        variables = order;
        selectRange(member, qp.n, qp.size);
        lastRow = order;
        selectTerms(1);
    }

    private void selectRange(boolean[] member, int from, int to) {
        for (int k = from; k < to; k++) {
            if (member[k]) {
                position[k] = order;
                label[order++] = k;
            }
        }
    }

    private void selectTerms(double sign) {
        for (int term = 0; term < terms; term++) {
            if (qp.updates.sign(term) == sign) {
                position[qp.size + term] = order;
                label[order++] = qp.size + term;
            }
        }
    }

    /** Fills {@link #matrix} with the scaled problem's current values. */
    void assemble(boolean withHessian) {
        FullKkt full = qp.matrix;
        matrix.reset(variables);
        if (controlled) {
            matrix.markInertiaControlled();
        }
        Operator operator = qp.operator();
        if (withHessian && operator != null) {
            matrix.setOperator(operator.restricted(position, variables));
        }
        for (int i = 0; i < firstTerm; i++) {
            int j = label[i];
            matrix.addColumn(j, withHessian ? full.diagonal(j) + qp.shift[j] : 0);
            if (withHessian) {
                addEntries(full.below(j), full.split(j));
            }
            addTerms(j, firstTerm, variables);
            addEntries(full.split(j), full.start(j + 1));
            addTerms(j, lastRow, order);
        }
        for (int i = firstTerm; i < order; i++) {
            int k = label[i];
            matrix.addColumn(k, k < qp.size ? qp.shift[k] : -qp.updates.sign(k - qp.size));
        }
    }

    private void addEntries(int from, int to) {
        FullKkt full = qp.matrix;
        for (int e = from; e < to; e++) {
            int i = position[full.index(e)];
            if (i >= 0) {
                matrix.addEntry(i, full.value(e));
            }
        }
    }

    private void addTerms(int j, int from, int to) {
        LowRank updates = qp.updates;
        for (int i = from; i < to; i++) {
            double entry = updates.vector(label[i] - qp.size)[j];
            if (entry != 0) {
                matrix.addEntry(i, entry);
            }
        }
    }

    /**
     * Drops the dependent rows and holds the dependent variables, and returns how many they are. A term of H can be
     * neither: then this is -1.
     */
    int removeDependent(Factorization factors, boolean[] member) {
        dependent = Room.atLeast(dependent, order);
        int count = factors.dependent(dependent);
        for (int d = 0; d < count; d++) {
            int k = label[dependent[d]];
            if (k >= qp.size) {
                return -1;
            }
            member[k] = false;
            position[k] = -1;
        }
        return count;
    }

    /** The negative eigenvalues that K0 has when the reduced Hessian is positive definite. */
    int expectedNegatives() {
        int count = 0;
        for (int i = variables; i < order; i++) {
            count += position[label[i]] >= 0 ? 1 : 0;
        }
        return count;
    }
}
