package org.qpblu.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.dense.PivotRule;
import org.qpblu.ordering.EliminationTree;
import org.qpblu.ordering.Graph;
import org.qpblu.ordering.MinimumDegree;
import org.qpblu.ordering.Room;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Chooses the order of the pivots: first those that can be peeled, then a fill-reducing order of the core. */
final class Analysis {
    final Graph whole = new Graph();
    final Peeling peeling;
    final EliminationTree tree = new EliminationTree();

    /** The graph of the core, whose nodes the tree orders. */
    Graph graph = whole;

    /** The index in the matrix of the pivot at each position of the tree. */
    int[] names = Room.NO_INTS;

    /** The cost of the last analysis. */
    double work;

    private final Graph part = new Graph();
    private final Graph contracted = new Graph();
    private final Pairing pairing = new Pairing();
    private final MinimumDegree minimumDegree = new MinimumDegree();
    private final KernelOptions.Ordering method;
    private int[] order = Room.NO_INTS;
    private int[] scratch = Room.NO_INTS;
    private int[] merged = Room.NO_INTS;
    private boolean paired;

    Analysis(KernelOptions options, PivotRule rule) {
        method = options.ordering();
        peeling = new Peeling(rule);
    }

    /** Returns false if cancelled. With {@code fixed}, the pivots will be taken in this order whatever their size. */
    boolean run(KktMatrix matrix, boolean fixed, BooleanSupplier cancelled) {
        whole.setPattern(matrix.order(), matrix.columnStarts(), matrix.rowIndices());
        graph = whole;
        paired = false;
        work = 12.0 * matrix.nonzeros();
        order = Room.atLeast(order, matrix.order());
        if (!fixed) {
            peelAndPair(matrix);
        }
        if (!(paired ? orderPairs(cancelled) : orderNodes(graph, order, cancelled))) {
            return false;
        }
        tree.build(graph, order);
        names = Room.atLeast(names, graph.size());
        for (int k = 0; k < graph.size(); k++) {
            names[k] = graph == whole ? tree.order()[k] : peeling.core[tree.order()[k]];
        }
        return true;
    }

    private void peelAndPair(KktMatrix matrix) {
        peeling.find(matrix, whole);
        if (peeling.coreSize < whole.size()) {
            part.setSubgraph(whole, peeling.core, peeling.coreSize, peeling.numbers);
            graph = part;
        }
        scratch = Room.atLeast(scratch, graph.size());
        for (int v = 0; v < graph.size(); v++) {
            scratch[v] = matrix.columnStarts()[peeling.core[v]];
        }
        pairing.find(graph, matrix.values(), scratch);
        paired = pairing.pairs > 0;
    }

    private boolean orderPairs(BooleanSupplier cancelled) {
        int[] mates = pairing.mates;
        merged = Room.atLeast(merged, graph.size());
        contracted.setContraction(graph, mates, merged);
        if (!orderNodes(contracted, scratch, cancelled)) {
            return false;
        }
        int count = 0;
        for (int v = 0; v < graph.size(); v++) {
            if (mates[v] >= v) {
                merged[count++] = v;
            }
        }
        int end = 0;
        for (int k = 0; k < count; k++) {
            int v = merged[scratch[k]];
            order[end++] = v;
            if (mates[v] != v) {
                order[end++] = mates[v];
            }
        }
        return true;
    }

    private boolean orderNodes(Graph nodes, int[] result, BooleanSupplier cancelled) {
        if (method == KernelOptions.Ordering.NATURAL) {
            for (int v = 0; v < nodes.size(); v++) {
                result[v] = v;
            }
            return true;
        }
        boolean finished = minimumDegree.order(nodes, result, cancelled);
        work += 6.0 * minimumDegree.steps() + 40.0 * nodes.size();
        return finished;
    }

    /** Whether the pivots at positions k and k + 1 belong in one front. */
    boolean isPair(int k) {
        return paired && pairing.mates[tree.order()[k]] == tree.order()[k + 1];
    }
}
