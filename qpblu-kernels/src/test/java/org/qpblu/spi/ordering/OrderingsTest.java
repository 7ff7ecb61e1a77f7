package org.qpblu.spi.ordering;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.spi.KernelOptions.Ordering;
import org.qpblu.spi.KktMatrix;

class OrderingsTest {
    private static final int SIDE = 30;

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NATURAL")
    void anOrderingIsAPermutationWithLittleFill(Ordering method) {
        KktMatrix matrix = gridWithHub();
        int[] natural = IntStream.range(0, matrix.order()).toArray();
        int[] order = Orderings.of(matrix, method);
        assertArrayEquals(natural, Orderings.of(matrix, Ordering.NATURAL));
        assertArrayEquals(natural, Arrays.stream(order).sorted().toArray());
        assertEquals(0, order[order.length - 1]);
        // The band of the grid alone has SIDE^3 entries.
        assertTrue(entriesOfL(matrix, order) < SIDE * SIDE * SIDE / 2);
        assertEquals(0, Orderings.of(new KktMatrix(), method).length);
    }

    /** A square grid, after a column that is joined to all its nodes. */
    private static KktMatrix gridWithHub() {
        int nodes = SIDE * SIDE;
        KktMatrix matrix = new KktMatrix();
        matrix.reset(nodes + 1);
        matrix.addColumn(0, 1);
        IntStream.rangeClosed(1, nodes).forEach(i -> matrix.addEntry(i, 1));
        for (int j = 1; j <= nodes; j++) {
            matrix.addColumn(j, 1);
            if (j % SIDE != 0) {
                matrix.addEntry(j + 1, 1);
            }
            if (j + SIDE <= nodes) {
                matrix.addEntry(j + SIDE, 1);
            }
        }
        return matrix;
    }

    /** Eliminating a node joins its remaining neighbours. */
    private static int entriesOfL(KktMatrix matrix, int[] order) {
        BitSet[] neighbours = new BitSet[order.length];
        Arrays.setAll(neighbours, j -> new BitSet());
        for (int j = 0; j < order.length; j++) {
            for (int p = matrix.columnStarts()[j] + 1; p < matrix.columnStarts()[j + 1]; p++) {
                neighbours[j].set(matrix.rowIndices()[p]);
                neighbours[matrix.rowIndices()[p]].set(j);
            }
        }
        BitSet gone = new BitSet();
        int entries = 0;
        for (int j : order) {
            gone.set(j);
            neighbours[j].andNot(gone);
            entries += neighbours[j].cardinality();
            neighbours[j].stream().forEach(i -> neighbours[i].or(neighbours[j]));
        }
        return entries;
    }
}
