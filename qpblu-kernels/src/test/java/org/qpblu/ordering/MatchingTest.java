package org.qpblu.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.lu.Columns;

class MatchingTest {
    @Test
    void findsTheLargestProductAndAScalingThatProvesIt() {
        Random random = new Random(5);
        Matching matching = new Matching();
        for (int round = 0; round < 2000; round++) {
            int n = 1 + random.nextInt(10);
            double[][] a = new double[n][n];
            Columns columns = new Columns();
            columns.reset(n);
            for (int j = 0; j < n; j++) {
                for (int i = 0; i < n; i++) {
                    double drawn = random.nextInt(5) < 2 ? Math.scalb(1.0, random.nextInt(-20, 20)) : 0;
                    a[i][j] = i < j ? a[j][i] : drawn;
                    if (a[i][j] != 0) {
                        columns.add(i, -a[i][j]);
                    }
                }
                columns.endColumn();
            }
            matching.find(n, columns.starts(), columns.indices(), columns.values());
            double product = 1;
            double exponents = 0;
            for (int j = 0; j < n; j++) {
                int row = matching.rowOfColumn()[j];
                product *= row < 0 ? 0 : a[row][j];
                exponents += 2 * matching.symmetricExponent(j);
                for (int i = 0; i < n; i++) {
                    assertTrue(a[i][j] <= Math.pow(2, -matching.symmetricExponent(i) - matching.symmetricExponent(j)));
                }
            }
            assertEquals(largestProduct(a), product, "round " + round);
            assertTrue(product == 0 || Math.getExponent(product) == -exponents, "round " + round);
        }
    }

    /** Over all sets of rows, the best way to give them to as many leading columns. */
    private static double largestProduct(double[][] a) {
        double[] best = new double[1 << a.length];
        Arrays.fill(best, 0, 1, 1);
        for (int set = 1; set < best.length; set++) {
            for (int i = 0; i < a.length; i++) {
                if ((set >> i & 1) != 0) {
                    best[set] = Math.max(best[set], best[set ^ 1 << i] * a[i][Integer.bitCount(set) - 1]);
                }
            }
        }
        return best[best.length - 1];
    }
}
