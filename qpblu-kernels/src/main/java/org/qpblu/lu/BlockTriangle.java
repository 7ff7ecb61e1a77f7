package org.qpblu.lu;

import org.qpblu.arrays.Room;
import org.qpblu.ordering.StrongComponents;
import org.qpblu.ordering.Transversal;

/**
 * Splits a square matrix into the irreducible diagonal blocks of its block lower triangular form and the entries below
 * them, which need no elimination: Fletcher, "Block triangular orderings and factors for sparse matrices in LP".
 *
 * <p>The blocks are factored explicitly, unlike {@link ImplicitFactors}. The paper's Markowitz storage, which has no
 * test of stability, implies a fill of 238, 66 and 1,913 on the optimal bases of bandm, share1b and stair.
 */
final class BlockTriangle {
    /** The entries inside the blocks, by columns and by rows, and the others. All keep their indices. */
    final Columns inside = new Columns();

    final Columns insideTransposed = new Columns();
    final Columns outside = new Columns();
    int count;
    /** The block of each column. */
    int[] blocks = Room.NO_INTS;

    private final Transversal transversal = new Transversal();
    private final StrongComponents components = new StrongComponents();

    /** Returns false if the matrix is irreducible, or singular by its pattern. */
    boolean split(Columns a) {
        if (!transversal.find(a.count, a.starts, a.indices)) {
            return false;
        }
        int[] columnOfRow = transversal.columnOfRow();
        count = components.find(a.count, a.starts, a.indices, columnOfRow);
        if (count == 1) {
            return false;
        }
        blocks = components.blocks();
        inside.reset(a.rows);
        outside.reset(a.rows);
        for (int j = 0; j < a.count; j++) {
            for (int p = a.starts[j]; p < a.starts[j + 1]; p++) {
                Columns part = blocks[columnOfRow[a.indices[p]]] == blocks[j] ? inside : outside;
                part.add(a.indices[p], a.values[p]);
            }
            inside.endColumn();
            outside.endColumn();
        }
        insideTransposed.setTransposed(inside);
        return true;
    }
}
