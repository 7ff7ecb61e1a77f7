package org.qpblu.ordering;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;

/**
 * Splits a graph by separators a few levels deep. The separators go last, and minimum degree orders the rest with them
 * in view: Pellegrini, Roman and Amestoy, "Hybridizing nested dissection and halo approximate minimum degree for
 * efficient sparse matrix ordering".
 */
public final class NestedDissection {
    /** Nearly all the arithmetic is in the top separators, so parts below this share of the graph stay whole. */
    private static final int PARTS = 32;

    private static final int SMALLEST_PART = 120;

    private final Graph part = new Graph();
    private final Bisection bisection = new Bisection();
    private final MinimumDegree minimumDegree;
    private int[] nodes = Room.NO_INTS;
    private int[] numbers = Room.NO_INTS;
    private int[] sides = Room.NO_INTS;
    private int[] chosen = Room.NO_INTS;
    private int[] separators = Room.NO_INTS;
    private int separated;

    /** An ordering that borrows the workspace of a minimum degree ordering. */
    public NestedDissection(MinimumDegree minimumDegree) {
        this.minimumDegree = minimumDegree;
    }

    /** Writes the nodes to {@code result} in their order of elimination. Returns false if it was cancelled. */
    public boolean order(Graph graph, int[] result, BooleanSupplier cancelled) {
        nodes = Room.atLeast(nodes, graph.size);
        numbers = Room.filled(numbers, graph.size, -1);
        sides = Room.atLeast(sides, graph.size);
        chosen = Room.atLeast(chosen, graph.size);
        separators = Room.atLeast(separators, graph.size);
        separated = 0;
        int count = 0;
        for (int v = 0; v < graph.size; v++) {
            if (!graph.isDense(v)) {
                nodes[count++] = v;
            }
        }
        return dissect(graph, 0, count, cancelled)
                && minimumDegree.order(graph, separators, separated, result, cancelled);
    }

    private boolean dissect(Graph graph, int from, int to, BooleanSupplier cancelled) {
        int count = to - from;
        if (count <= Math.max(SMALLEST_PART, graph.size / PARTS)) {
            return true;
        }
        for (int v = 0; v < count; v++) {
            chosen[v] = nodes[from + v];
            numbers[chosen[v]] = v;
        }
        part.setSubgraph(graph, chosen, count, numbers);
        for (int v = 0; v < count; v++) {
            numbers[chosen[v]] = -1;
        }
        if (!bisection.split(part, sides, cancelled)) {
            return false;
        }
        int middle = gather(0, count, from);
        int end = gather(1, count, middle);
        gather(SeparatorRefinement.SEPARATOR, count, end);
        if (Math.min(middle - from, end - middle) <= count / PARTS) {
            return true;
        }
        if (!dissect(graph, from, middle, cancelled) || !dissect(graph, middle, end, cancelled)) {
            return false;
        }
        System.arraycopy(nodes, end, separators, separated, to - end);
        separated += to - end;
        return true;
    }

    private int gather(int side, int count, int at) {
        int end = at;
        for (int v = 0; v < count; v++) {
            if (sides[v] == side) {
                nodes[end++] = chosen[v];
            }
        }
        return end;
    }
}
