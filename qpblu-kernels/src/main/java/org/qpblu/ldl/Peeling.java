package org.qpblu.ldl;

import org.qpblu.arrays.Room;
import org.qpblu.dense.PivotRule;
import org.qpblu.ordering.Graph;
import org.qpblu.spi.KktMatrix;

/**
 * Takes out the pivots that need no arithmetic. An index with a zero diagonal and one neighbour forms the pivot [0 b; b
 * h] with it, which leaves the rest of the matrix as it is. One with no neighbour left is dependent.
 */
final class Peeling {
    private final PivotRule rule;

    /** For each index, its number in the core, or the complement of the step that peeled it. */
    int[] numbers = Room.NO_INTS;

    /** The indices that are left. */
    int[] core = Room.NO_INTS;

    int coreSize;

    private int[] degrees = Room.NO_INTS;
    private int[] queue = Room.NO_INTS;
    private int[] leaves = Room.NO_INTS;

    /** For each step, the place in the graph of the leaf's only edge, or -1. */
    private int[] edges = Room.NO_INTS;

    /** For each index, the edge that last kept it from being a mate, or -1. It will most likely do so again. */
    private int[] obstacles = Room.NO_INTS;

    private int steps;

    Peeling(PivotRule rule) {
        this.rule = rule;
    }

    void find(KktMatrix matrix, Graph graph) {
        int size = graph.size();
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        numbers = Room.filled(numbers, size, 0);
        degrees = Room.atLeast(degrees, size);
        queue = Room.atLeast(queue, 2L * size);
        leaves = Room.atLeast(leaves, size);
        edges = Room.atLeast(edges, size);
        core = Room.atLeast(core, size);
        obstacles = Room.filled(obstacles, size, -1);
        steps = 0;
        int end = 0;
        for (int v = 0; v < size; v++) {
            degrees[v] = diagonal(matrix, v) == 0 ? graph.degree(v) : Integer.MAX_VALUE;
            if (degrees[v] <= 1) {
                queue[end++] = v;
            }
        }
        for (int next = 0; next < end; next++) {
            int leaf = queue[next];
            if (numbers[leaf] < 0) {
                continue;
            }
            int edge = degrees[leaf] == 0 ? -1 : onlyEdge(graph, leaf);
            if (edge >= 0 && !isStable(matrix, graph, leaf, edge)) {
                continue;
            }
            numbers[leaf] = ~steps;
            if (edge >= 0) {
                int mate = neighbours[edge];
                numbers[mate] = ~steps;
                for (int p = starts[mate]; p < starts[mate + 1]; p++) {
                    if (numbers[neighbours[p]] >= 0 && --degrees[neighbours[p]] <= 1) {
                        queue[end++] = neighbours[p];
                    }
                }
            }
            leaves[steps] = leaf;
            edges[steps++] = edge;
        }
        coreSize = 0;
        for (int v = 0; v < size; v++) {
            if (numbers[v] >= 0) {
                numbers[v] = coreSize;
                core[coreSize++] = v;
            }
        }
    }

    private int onlyEdge(Graph graph, int leaf) {
        int p = graph.starts()[leaf];
        while (numbers[graph.neighbours()[p]] < 0) {
            p++;
        }
        return p;
    }

    private boolean isStable(KktMatrix matrix, Graph graph, int leaf, int edge) {
        double[] values = matrix.values();
        int[] sources = graph.sources();
        int[] neighbours = graph.neighbours();
        double coupling = Math.abs(values[sources[edge]]);
        int mate = neighbours[edge];
        int last = obstacles[mate];
        if (last >= 0 && numbers[neighbours[last]] >= 0 && !rule.accepts(coupling, Math.abs(values[sources[last]]))) {
            return false;
        }
        for (int p = graph.starts()[mate]; p < graph.starts()[mate + 1]; p++) {
            if (!rule.accepts(coupling, Math.abs(values[sources[p]])) && numbers[neighbours[p]] >= 0) {
                obstacles[mate] = p;
                return false;
            }
        }
        return !isNegligible(matrix, graph, leaf, coupling) && !spoilsInertia(matrix, leaf, mate);
    }

    /** The pivot has one eigenvalue of each sign, which is right only for a variable and a row. */
    private static boolean spoilsInertia(KktMatrix matrix, int leaf, int mate) {
        return matrix.isInertiaControlled() && (leaf < matrix.variables()) == (mate < matrix.variables());
    }

    private boolean isNegligible(KktMatrix matrix, Graph graph, int leaf, double coupling) {
        for (int p = graph.starts()[leaf]; p < graph.starts()[leaf + 1]; p++) {
            if (rule.isNull(coupling, Math.abs(matrix.values()[graph.sources()[p]]))) {
                return true;
            }
        }
        return false;
    }

    /** Starts the factors with the peeled pivots. Returns false if the values no longer allow them. */
    boolean emit(KktMatrix matrix, Graph graph, Factors factors) {
        double[] values = matrix.values();
        int[] starts = graph.starts();
        int[] neighbours = graph.neighbours();
        int[] sources = graph.sources();
        for (int step = 0; step < steps; step++) {
            int leaf = leaves[step];
            if (diagonal(matrix, leaf) != 0) {
                return false;
            }
            if (edges[step] < 0) {
                factors.addColumn(leaf, 0);
                continue;
            }
            int mate = neighbours[edges[step]];
            double coupling = values[sources[edges[step]]];
            if (isNegligible(matrix, graph, leaf, Math.abs(coupling)) || spoilsInertia(matrix, leaf, mate)) {
                return false;
            }
            double inverse = 1 / coupling;
            factors.reserve(graph.degree(mate), graph.degree(mate));
            factors.addColumn(leaf, -diagonal(matrix, mate) * inverse * inverse);
            for (int p = starts[mate]; p < starts[mate + 1]; p++) {
                int number = numbers[neighbours[p]];
                if (number >= 0 || ~number > step) {
                    if (!rule.accepts(coupling, Math.abs(values[sources[p]]))) {
                        return false;
                    }
                    factors.addEntry(neighbours[p], values[sources[p]] * inverse);
                }
            }
            factors.addColumn(mate, 0);
            factors.couple(factors.count - 2, inverse);
        }
        return true;
    }

    private static double diagonal(KktMatrix matrix, int index) {
        return matrix.values()[matrix.columnStarts()[index]];
    }
}
