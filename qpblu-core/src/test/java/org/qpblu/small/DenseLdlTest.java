package org.qpblu.small;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.arrays.Columns;

/** The factors are judged by the residual of a solve with the explicit matrix. */
class DenseLdlTest {
    /** Diagonally dominant. Each column ends at a random distance, up to the band, below the diagonal. */
    private static double[][] matrix(Random random, int n, int band) {
        double[][] a = new double[n][n];
        for (int j = 0; j < n; j++) {
            a[j][j] = 2 * band + 1;
            for (int i = Math.min(n - 1, j + random.nextInt(band + 1)); i > j; i--) {
                a[i][j] = random.nextDouble(-1, 1);
                a[j][i] = a[i][j];
            }
        }
        return a;
    }

    private static void assertSolves(Random random, DenseLdl factors, double[][] a, List<Integer> members) {
        double[] b = random.doubles(Columns.padded(a.length), -1, 1).toArray();
        double[] x = b.clone();
        factors.solve(x);
        for (int i = 0; i < members.size(); i++) {
            double product = 0;
            for (int j = 0; j < members.size(); j++) {
                product += a[members.get(i)][members.get(j)] * x[j];
            }
            assertEquals(b[i], product, 1e-13);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 8, 13, 70})
    void eliminationFollowsAnyEnvelope(int n) {
        Random random = new Random(n);
        DenseLdl factors = new DenseLdl(n);
        for (int band : new int[] {3 * n, 0, 6, 1, n}) {
            double[][] a = matrix(random, n, band);
            factors.clear();
            for (int j = 0; j < n; j++) {
                int end = n;
                while (a[j][end - 1] == 0) {
                    end--;
                }
                System.arraycopy(a[j], j, factors.nextColumn(), j, end - j);
                factors.eliminate(end);
            }
            assertSolves(random, factors, a, IntStream.range(0, n).boxed().toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 9, 50})
    void rowsComeAndGoInAnyOrder(int n) {
        Random random = new Random(n);
        double[][] a = matrix(random, n, 2 * n);
        DenseLdl factors = new DenseLdl(n);
        List<Integer> members = new ArrayList<>();
        for (int change = 0; change < 1000; change++) {
            int k = random.nextInt(n);
            int position = members.indexOf(k);
            if (position >= 0) {
                factors.remove(position);
                members.remove(position);
            } else {
                double[] row =
                        Arrays.copyOf(members.stream().mapToDouble(i -> a[i][k]).toArray(), Columns.padded(n));
                factors.append(row, a[k][k] - factors.border(row));
                members.add(k);
            }
            assertSolves(random, factors, a, members);
        }
    }
}
