package org.qpblu.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.lu.Columns;

class TransversalTest {
    /** By Hall's theorem a matching is complete just when every set of columns meets at least as many rows. */
    @Test
    void agreesWithHallsCondition() {
        Random random = new Random(3);
        for (int round = 0; round < 2000; round++) {
            int n = 1 + random.nextInt(8);
            int[] rowsMet = new int[1 << n];
            Columns a = new Columns();
            a.reset(n);
            for (int j = 0; j < n; j++) {
                for (int i = 0; i < n; i++) {
                    if (random.nextInt(5) < 2) {
                        a.add(i, 1);
                        rowsMet[1 << j] |= 1 << i;
                    }
                }
                a.endColumn();
            }
            boolean expected = true;
            for (int set = 1; set < 1 << n; set++) {
                rowsMet[set] = rowsMet[set & set - 1] | rowsMet[set & -set];
                expected &= Integer.bitCount(rowsMet[set]) >= Integer.bitCount(set);
            }
            assertEquals(expected, new Transversal().find(n, a.starts(), a.indices()), "round " + round);
        }
    }
}
