package org.qpblu.ordering;

import static org.qpblu.ordering.SeparatorRefinement.SEPARATOR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;

/**
 * Finds a light vertex separator on a coarsened graph and refines it on the way back: Karypis and Kumar, "A fast and
 * high quality multilevel scheme for partitioning irregular graphs".
 */
final class Bisection {
    private static final int COARSEST = 100;
    private static final int TRIES = 4;

    /** Nodes are matched in a scrambled order within blocks of this size, which keeps the reads near each other. */
    private static final int BLOCK = 256;

    private final List<Level> levels = new ArrayList<>();
    private final SeparatorRefinement refinement = new SeparatorRefinement();
    private int[] mates = Room.NO_INTS;
    private int[] trial = Room.NO_INTS;
    private long random;

    private static final class Level {
        final Graph coarser = new Graph();
        int[] merged = Room.NO_INTS;
        int[] sides = Room.NO_INTS;
    }

    /** Writes the side of each node. Returns false if cancelled. */
    boolean split(Graph graph, int[] sides, BooleanSupplier cancelled) {
        random = graph.size;
        mates = Room.atLeast(mates, graph.size);
        int total = 0;
        for (int v = 0; v < graph.size; v++) {
            total += graph.weights[v];
        }
        return split(graph, sides, 0, total, cancelled);
    }

    private boolean split(Graph graph, int[] sides, int depth, int total, BooleanSupplier cancelled) {
        if (graph.size <= COARSEST || match(graph, 3 * (total / COARSEST + 1) / 2) < graph.size / 16) {
            grow(graph, sides, total);
            return true;
        }
        if (depth == levels.size()) {
            levels.add(new Level());
        }
        Level level = levels.get(depth);
        level.merged = Room.atLeast(level.merged, graph.size);
        level.coarser.setContraction(graph, mates, level.merged);
        level.sides = Room.atLeast(level.sides, level.coarser.size);
        if (cancelled.getAsBoolean() || !split(level.coarser, level.sides, depth + 1, total, cancelled)) {
            return false;
        }
        for (int v = 0; v < graph.size; v++) {
            sides[v] = level.sides[level.merged[v]];
        }
        refinement.refine(graph, sides);
        return true;
    }

    /** Pairs each node with the free neighbour to which it has most edges. Returns the number of pairs. */
    private int match(Graph graph, int heaviest) {
        for (int v = 0; v < graph.size; v++) {
            mates[v] = v;
        }
        int pairs = 0;
        for (int block = 0; block < graph.size; block += BLOCK) {
            int stride = 2 * next(BLOCK) + 1;
            for (int i = 0; i < BLOCK; i++) {
                int v = block + i * stride % BLOCK;
                if (v < graph.size && mates[v] == v) {
                    int best = partner(graph, v, heaviest - graph.weights[v]);
                    mates[v] = best;
                    mates[best] = v;
                    pairs += best == v ? 0 : 1;
                }
            }
        }
        return pairs;
    }

    private int partner(Graph graph, int v, int heaviest) {
        int best = v;
        float bestScore = 0;
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
            int other = graph.neighbours[p];
            if (mates[other] == other && graph.weights[other] <= heaviest) {
                float edges = graph.multiplicity(p);
                float score = edges * edges / graph.weights[other];
                if (score > bestScore) {
                    bestScore = score;
                    best = other;
                }
            }
        }
        return best;
    }

    /** Keeps the best of a few separators, each the rim of a half that is grown breadth first. */
    private void grow(Graph graph, int[] sides, int total) {
        trial = Room.atLeast(trial, graph.size);
        int[] queue = mates;
        double best = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < TRIES; attempt++) {
            Arrays.fill(trial, 0, graph.size, 1);
            int seed = next(graph.size);
            int outside = total;
            for (int head = 0, end = 0, inside = 0; inside < outside; head++) {
                if (head == end) {
                    while (trial[seed] != 1) {
                        seed = (seed + 1) % graph.size;
                    }
                    queue[end++] = seed;
                    outside -= graph.weights[seed];
                }
                int v = queue[head];
                trial[v] = 0;
                inside += graph.weights[v];
                for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
                    int other = graph.neighbours[p];
                    if (trial[other] == 1) {
                        trial[other] = SEPARATOR;
                        queue[end++] = other;
                        outside -= graph.weights[other];
                    }
                }
            }
            refinement.refine(graph, trial);
            if (refinement.cost() < best) {
                best = refinement.cost();
                System.arraycopy(trial, 0, sides, 0, graph.size);
            }
        }
    }

    private int next(int bound) {
        random = random * 6364136223846793005L + 1442695040888963407L;
        return (int) ((random >>> 33) % bound);
    }
}
