package org.qpblu.spi.ordering;

import java.util.Arrays;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.MinimumDegree;
import org.qpblu.ordering.NestedDissection;
import org.qpblu.spi.KernelOptions.Ordering;
import org.qpblu.spi.KktMatrix;

/** Fill-reducing orderings of a KKT matrix. */
public final class Orderings {
    private Orderings() {}

    /**
     * The columns in their order of elimination, for pivots on the diagonal: entry k is the column that comes k-th.
     * Only the pattern is read. {@link Ordering#AUTO} is minimum degree, and both methods put dense columns last.
     */
    public static int[] of(KktMatrix matrix, Ordering method) {
        int[] order = new int[matrix.order()];
        Arrays.setAll(order, j -> j);
        if (method != Ordering.NATURAL && order.length > 0) {
            Graph graph = new Graph();
            graph.setPattern(order.length, matrix.columnStarts(), matrix.rowIndices());
            MinimumDegree minimumDegree = new MinimumDegree();
            if (method == Ordering.NESTED_DISSECTION) {
                new NestedDissection(minimumDegree).order(graph, order, () -> false);
            } else {
                minimumDegree.order(graph, order, () -> false);
            }
        }
        return order;
    }
}
