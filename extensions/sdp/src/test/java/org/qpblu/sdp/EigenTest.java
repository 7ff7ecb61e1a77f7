package org.qpblu.sdp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.sdp.linear.Eigen;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

class EigenTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 17, 50, 211})
    void decomposesHardSpectra(int n) {
        Random random = new Random(n);
        for (int kind = 0; kind < 7; kind++) {
            double[][] a = new double[n][n];
            for (int j = 0; j < n; j++) {
                for (int i = 0; i <= j; i++) {
                    a[j][i] = switch (kind) {
                        case 0 -> random.nextGaussian();
                        case 1 -> 1e200;
                        case 2 -> i == j ? Math.abs(j % 21 - 10) : i < j - 1 ? 0 : j % 21 == 0 ? 1e-10 : 1;
                        case 3 -> random.nextGaussian() * Math.pow(10, -20.0 * (i + j) / n);
                        case 4 -> (i == j ? 1 : 0) + 1e-14 * random.nextGaussian();
                        case 5 -> 1.0 / (i + j + 1);
                        default -> 0;
                    };
                }
            }
            check(Matrices.mirror(a));
        }
    }

    private static void check(double[][] a) {
        Eigen eigen = Eigen.of(Matrices.copy(a), new Products());
        double[][] v = eigen.vectors();
        double size = Matrices.largest(eigen.values());
        for (int j = 0; j < a.length; j++) {
            assertTrue(j == 0 || eigen.values()[j - 1] <= eigen.values()[j]);
            for (int i = 0; i < a.length; i++) {
                assertEquals(i == j ? 1 : 0, Matrices.dot(v[i], v[j]), 1e-13);
                assertEquals(eigen.values()[j] * v[j][i], Matrices.dot(a[i], v[j]), 1e-13 * size);
            }
        }
    }
}
