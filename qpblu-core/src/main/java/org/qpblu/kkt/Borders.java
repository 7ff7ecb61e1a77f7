package org.qpblu.kkt;

import java.util.Arrays;
import org.qpblu.data.FullKkt;
import org.qpblu.data.Operator;
import org.qpblu.data.ScaledQp;

/** Which label of a {@link K0Assembler} each border of K0 stands for, and what the column of a new border holds. */
final class Borders {
    private final ScaledQp qp;
    private final K0Assembler k0;
    private int[] borderOf;
    private int[] labelOf = new int[16];
    private int count;

    Borders(ScaledQp qp, K0Assembler k0) {
        this.qp = qp;
        this.k0 = k0;
        borderOf = new int[qp.size];
    }

    void clear() {
        Arrays.fill(borderOf, -1);
        count = 0;
    }

    /** Makes room for the labels of so many terms of H. */
    void allowTerms(int terms) {
        int length = borderOf.length;
        if (length < qp.size + terms) {
            borderOf = Arrays.copyOf(borderOf, qp.size + 2 * terms);
            Arrays.fill(borderOf, length, borderOf.length, -1);
        }
    }

    /** The border of a label, or -1. */
    int of(int label) {
        return borderOf[label];
    }

    int label(int border) {
        return labelOf[border];
    }

    void append(int label) {
        if (count == labelOf.length) {
            labelOf = Arrays.copyOf(labelOf, 2 * count);
        }
        labelOf[count] = label;
        borderOf[label] = count++;
    }

    void delete(int label) {
        count--;
        for (int b = borderOf[label]; b < count; b++) {
            labelOf[b] = labelOf[b + 1];
            borderOf[labelOf[b]] = b;
        }
        borderOf[label] = -1;
    }

    /** Writes column k of the scaled problem's K, with so many terms of H, as the next vector of the factors. */
    void writeColumn(int k, int terms, BlockFactors factors) {
        FullKkt full = qp.matrix;
        for (int e = full.start(k), end = full.start(k + 1); e < end; e++) {
            put(full.index(e), full.value(e), factors);
        }
        for (int term = 0; k < qp.n && term < terms; term++) {
            put(qp.size + term, qp.updates.vector(term)[k], factors);
        }
        factors.tail()[count] = full.diagonal(k) + qp.shift[k];
        Operator operator = qp.operator();
        if (k < qp.n && operator != null) {
            double[] column = operator.column(k);
            putVariables(column, factors);
            factors.tail()[count] += column[k];
        }
    }

    /** Writes the column of a term of H as the next vector of the factors. */
    void writeTerm(int term, BlockFactors factors) {
        putVariables(qp.updates.vector(term), factors);
        factors.tail()[count] = -qp.updates.sign(term);
    }

    private void putVariables(double[] entries, BlockFactors factors) {
        for (int j = 0; j < qp.n; j++) {
            put(j, entries[j], factors);
        }
    }

    private void put(int label, double entry, BlockFactors factors) {
        int i = label < k0.position.length ? k0.position[label] : -1;
        if (i >= 0) {
            if (entry != 0) {
                factors.head().add(i, entry);
            }
        } else if (borderOf[label] >= 0) {
            factors.tail()[borderOf[label]] += entry;
        }
    }
}
