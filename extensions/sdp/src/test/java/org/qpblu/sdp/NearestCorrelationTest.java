package org.qpblu.sdp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;

class NearestCorrelationTest {
    private static final double[][] CHAIN = {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}};

    static double[][] uniform(int n, double size, long seed) {
        Random random = new Random(seed);
        double[][] g = new double[n][n];
        for (int j = 0; j < n; j++) {
            for (int i = 0; i <= j; i++) {
                g[j][i] = i == j ? 1 : size * (2 * random.nextDouble() - 1);
            }
        }
        return Matrices.mirror(g);
    }

    private static boolean isAbove(double[][] x, double floor) {
        double[][] shifted = Matrices.copy(x);
        for (int i = 0; i < x.length; i++) {
            shifted[i][i] -= floor;
        }
        return new Cholesky(x.length).factor(shifted);
    }

    @Test
    void reachesTheKnownDistances() throws IOException {
        List<String[]> cases = PublicData.table("correlation/expected.csv");
        for (String[] known : cases.subList(1, cases.size())) {
            double[][] g = PublicData.table("correlation/" + known[0] + ".csv").stream()
                    .map(row ->
                            Arrays.stream(row).mapToDouble(Double::parseDouble).toArray())
                    .toArray(double[][]::new);
            NearestCorrelation.Result result = NearestCorrelation.of(g).solve();
            assertEquals(1, result.distance() * result.distance() / 2 / Double.parseDouble(known[2]), 1e-7, known[0]);
            assertTrue(isAbove(result.matrix(), 0));
        }
    }

    @Test
    void agreesWithTheInteriorMethodOnFloorsAndFixedEntries() {
        int n = 20;
        double floor = 0.05;
        for (int seed = 0; seed < 6; seed++) {
            double[][] g = uniform(n, seed < 3 ? 0.4 : 0.9, seed);
            boolean[][] fixed = new boolean[n][n];
            SemidefiniteProgram.Builder builder = SemidefiniteProgram.builder(n).quadratic(1);
            for (int j = 0; j < n; j++) {
                builder.entry(builder.addConstraint(1 - floor), 0, j, j, 1);
                for (int i = 0; i < j; i++) {
                    builder.cost(0, i, j, -g[i][j]);
                    fixed[i][j] = i == j - 1;
                    if (fixed[i][j]) {
                        builder.entry(builder.addConstraint(g[i][j]), 0, i, j, 0.5);
                    }
                }
            }
            SymmetricMatrix expected = builder.build()
                    .solve(SemidefiniteSettings.defaults().withTolerance(1e-11))
                    .x(0);
            double[][] x = NearestCorrelation.of(g)
                    .withFloor(floor)
                    .withFixed(fixed)
                    .solve()
                    .matrix();
            assertTrue(isAbove(x, floor));
            for (int j = 1; j < n; j++) {
                assertEquals(g[j][j - 1], x[j][j - 1]);
                assertEquals(expected.get(j, 0), x[j][0], 1e-5);
            }
        }
    }

    @Test
    void keepsVariancesAndGivesAConvexHessian() {
        double[] deviations = {1e-3, 2, 500, 0};
        double[][] covariance = new double[4][4];
        for (int p = 0; p < 9; p++) {
            covariance[p / 3][p % 3] = CHAIN[p / 3][p % 3] * (deviations[p / 3] * deviations[p % 3]);
        }
        double[][] x = NearestCorrelation.ofCovariance(covariance).solve().matrix();
        assertEquals(0.7607, x[0][1] / 2e-3, 1e-4);
        assertEquals(covariance[2][2], x[2][2]);
        assertArrayEquals(new double[4], x[3], 0);
        Problem problem =
                Problem.builder(4).hessian(SymmetricMatrix.fromFull(x)).build();
        assertEquals(
                Status.OPTIMAL, Solver.solveOnce(problem, Settings.defaults()).status());
    }

    @Test
    void leavesAValidMatrixAlone() {
        for (double[][] valid : List.of(uniform(8, 0.1, 1), new double[][] {{1, 1}, {1, 1}}, new double[][] {{1}})) {
            assertArrayEquals(valid, NearestCorrelation.of(valid).solve().matrix());
        }
    }

    @Test
    void tellsSingularFromImpossibleFixedEntries() {
        boolean[][] mask = new boolean[3][3];
        mask[0][1] = true;
        // Equal first rows, whose last entries meet halfway.
        assertEquals(0.5, NearestCorrelation.of(CHAIN).withFixed(mask).solve().matrix()[0][2], 1e-3);
        assertEquals(
                Status.INFEASIBLE,
                NearestCorrelation.of(CHAIN)
                        .withFixed(mask)
                        .withFloor(0.01)
                        .solve()
                        .status());
        mask[2][1] = true;
        mask[0][2] = true;
        NearestCorrelation.Result impossible =
                NearestCorrelation.of(CHAIN).withFixed(mask).solve();
        assertEquals(Status.INFEASIBLE, impossible.status());
        assertThrows(IllegalStateException.class, impossible::matrix);
    }

    @Test
    void refusesBadInput() {
        for (double[][] bad : new double[][][] {{}, {{1, 0}}, {{1, 0.5}, {0, 1}}, {{Double.NaN}}}) {
            assertThrows(IllegalArgumentException.class, () -> NearestCorrelation.of(bad));
        }
        assertThrows(IllegalArgumentException.class, () -> NearestCorrelation.ofCovariance(new double[][] {{-1}}));
        assertThrows(IllegalArgumentException.class, () -> NearestCorrelation.of(CHAIN)
                .withFloor(1));
    }
}
