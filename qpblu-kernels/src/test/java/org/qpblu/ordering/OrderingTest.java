package org.qpblu.ordering;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrderingTest {
    private final MinimumDegree minimumDegree = new MinimumDegree();
    private final NestedDissection dissection = new NestedDissection(minimumDegree);
    private final Reduction reduction = new Reduction();
    private final EliminationTree tree = new EliminationTree();

    @Test
    void ordersArePermutationsWhoseFillTheTreeCounts() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 7919L);
            int size = random.nextInt(600);
            double density = 6 * random.nextDouble() / (size + 1);
            int hubs = random.nextInt(3);
            Graph graph = graph(size, (i, j) -> random.nextDouble() < (j < hubs ? 0.8 : density));
            int[] order = new int[size];
            Graph reduced = reduction.reduce(graph);
            assertTrue(
                    seed % 2 == 0
                            ? minimumDegree.order(reduced, order, () -> false)
                            : dissection.order(reduced, order, () -> false));
            reduction.expand(order);
            assertArrayEquals(
                    IntStream.range(0, size).toArray(),
                    Arrays.stream(order).sorted().toArray());
            tree.build(graph, order);
            tree.moveShortFirst(seed % 5, node -> node % 7 == 3, seed % 3 > 0);
            assertArrayEquals(lengths(graph, tree.positions()), Arrays.copyOf(tree.lengths(), size));
        }
    }

    @Test
    void aTreeGetsNoFill() {
        Graph graph = graph(500, (i, j) -> j == (i - 1) / 3);
        int[] order = new int[500];
        assertTrue(minimumDegree.order(graph, order, () -> false));
        tree.build(graph, order);
        assertEquals(499, tree.entries());
    }

    @Test
    void theCoefficientsOfAFitGoLastWithoutBeingScanned() {
        Random random = new Random(1);
        Graph fit = graph(1050, (i, j) -> j < 50 && i >= 50 && random.nextInt(5) == 0);
        int[] order = new int[fit.size()];
        assertTrue(minimumDegree.order(fit, order, () -> false));
        assertTrue(Arrays.stream(order, 1000, 1050).allMatch(node -> node < 50));
        assertTrue(minimumDegree.steps() < 3L * fit.edges());
        Graph apart = graph(1050, (i, j) -> j < 50 && i >= 50 && i % 5 == j % 5);
        assertEquals(Integer.MAX_VALUE, new Hubs().degreeIn(apart));
    }

    @Test
    void aNodeWaitsForItsLeader() {
        Graph graph = graph(20, (i, j) -> i == j + 1);
        graph.makeWait(0, 1);
        graph.makeWait(19, 18);
        int[] order = new int[20];
        assertTrue(minimumDegree.order(graph, order, () -> false));
        assertTrue(order[0] != 0 && order[0] != 19);
        tree.build(graph, order);
        assertTrue(tree.positions()[1] < tree.positions()[0] && tree.positions()[18] < tree.positions()[19]);
    }

    @Test
    void dissectionBeatsMinimumDegreeOnACube() {
        int side = 16;
        int[] steps = {1, side, side * side};
        Graph graph =
                graph(side * side * side, (i, j) -> Arrays.binarySearch(steps, i - j) >= 0 && i / (i - j) % side > 0);
        int[] order = new int[graph.size()];
        assertTrue(minimumDegree.order(graph, order, () -> false));
        tree.build(graph, order);
        double operations = tree.operations();
        assertTrue(dissection.order(graph, order, () -> false));
        tree.build(graph, order);
        assertTrue(tree.operations() < operations, tree.operations() + " against " + operations);
    }

    private static Graph graph(int size, BiPredicate<Integer, Integer> below) {
        int[] starts = new int[size + 1];
        IntStream.Builder rows = IntStream.builder();
        for (int j = 0; j < size; j++) {
            starts[j + 1] = starts[j];
            for (int i = j; i < size; i++) {
                if (i == j || below.test(i, j)) {
                    rows.add(i);
                    starts[j + 1]++;
                }
            }
        }
        Graph graph = new Graph();
        graph.setPattern(size, starts, rows.build().toArray());
        return graph;
    }

    /** The column lengths, by carrying out the elimination on sets. */
    private static int[] lengths(Graph graph, int[] positions) {
        BitSet[] columns = new BitSet[graph.size()];
        for (int v = 0; v < graph.size(); v++) {
            columns[positions[v]] = new BitSet();
            for (int p = graph.starts()[v]; p < graph.starts()[v + 1]; p++) {
                columns[positions[v]].set(positions[graph.neighbours()[p]]);
            }
        }
        for (int k = 0; k < columns.length; k++) {
            BitSet column = columns[k];
            column.clear(0, k + 1);
            column.stream().forEach(i -> columns[i].or(column));
        }
        return Arrays.stream(columns).mapToInt(BitSet::cardinality).toArray();
    }
}
