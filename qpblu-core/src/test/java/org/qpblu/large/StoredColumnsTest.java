package org.qpblu.large;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SymmetricMatrix;

class StoredColumnsTest {
    private static final int N = 60;

    /** Now and then an entry is huge for one product, and its rounding error must not stay in the next. */
    @Test
    void eachProductOfASeriesIsAsAccurateAsAFreshOne() {
        Random random = new Random(1);
        double[][] entries = new double[N][N];
        for (int i = 0; i < N; i++) {
            for (int j = 0; j <= i; j++) {
                entries[i][j] = i == j ? 1 : random.nextDouble(-1, 1);
                entries[j][i] = entries[i][j];
            }
        }
        SymmetricMatrix h = SymmetricMatrix.fromFull(entries);
        StoredColumns operator = new StoredColumns(h);
        double[] x = new double[N];
        for (int round = 0; round < 3000; round++) {
            random.ints(round % 100 == 99 ? N : 3, 0, N).forEach(j -> x[j] = random.nextInt(3) * random.nextDouble());
            x[0] = round % 250 == 249 ? 1e9 : 0;
            double[] product = new double[N];
            operator.multiply(x.clone(), product);
            assertArrayEquals(h.multiply(x), product, 2e-15 * Arrays.stream(x).sum());
        }
    }
}
