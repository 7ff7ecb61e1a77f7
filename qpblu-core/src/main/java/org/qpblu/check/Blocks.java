package org.qpblu.check;

import java.util.function.IntPredicate;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * The independent blocks of a part of K = [H A'; A 0]. The objective of each could have a unit of its own, so no block
 * may be measured against another.
 */
final class Blocks {
    private final UserData data;
    private final int[] parent;

    Blocks(UserData data) {
        this.data = data;
        parent = new int[data.n + data.m];
    }

    /** Finds the blocks among these variables and rows. An H that is not stored is taken to couple all variables. */
    void find(IntPredicate included) {
        for (int k = 0; k < parent.length; k++) {
            parent[k] = included.test(k) ? k : -1;
        }
        join(data.hessian.lowerTriangle(), 0);
        join(data.rows, data.n);
        for (int j = 0, last = -1; (data.operator != null || data.updates.count() > 0) && j < data.n; j++) {
            if (parent[j] >= 0) {
                last = last < 0 ? of(j) : join(last, j);
            }
        }
    }

    private void join(SparseMatrix matrix, int firstRow) {
        for (int j = 0; j < data.n; j++) {
            int block = of(j);
            for (int e = matrix.columnStart(j), end = block < 0 ? 0 : matrix.columnStart(j + 1); e < end; e++) {
                int k = firstRow + matrix.rowIndex(e);
                if (parent[k] != block && parent[k] >= 0 && matrix.value(e) != 0) {
                    block = join(block, k);
                }
            }
        }
    }

    private int join(int block, int k) {
        int other = of(k);
        parent[Math.max(block, other)] = Math.min(block, other);
        return Math.min(block, other);
    }

    /** The first member of the block of variable k, or of row {@code k - n}; -1 if that was left out. */
    int of(int k) {
        int member = k;
        while (member >= 0 && parent[member] != member) {
            int next = parent[member];
            parent[member] = next < 0 ? next : parent[next];
            member = parent[member];
        }
        return member;
    }
}
