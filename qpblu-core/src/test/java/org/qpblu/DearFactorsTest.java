package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** A lasso with its residuals as variables, whose KKT matrix fills in when pivots are chosen for their size. */
class DearFactorsTest {
    private static final int FEATURES = 200;
    private static final int SAMPLES = 1000;

    /** The unknowns are the weights, the bounds on their sizes and the residuals. */
    private static Problem lasso(double penalty) {
        Random random = new Random(1);
        int n = 2 * FEATURES + SAMPLES;
        Triplets a = new Triplets();
        double[] lower = DenseQp.filled(n, Double.NEGATIVE_INFINITY);
        double[] upper = new double[n];
        for (int j = 0; j < FEATURES; j++) {
            double weight = random.nextInt(3) == 0 ? random.nextGaussian() : 0;
            for (int i = 0; i < SAMPLES; i++) {
                if (random.nextInt(10) == 0) {
                    double entry = random.nextGaussian();
                    a.add(i, j, entry);
                    upper[i] += weight * entry;
                }
            }
            for (int side = 0; side < 2; side++) {
                a.add(SAMPLES + 2 * j + side, j, 1 - 2 * side);
                a.add(SAMPLES + 2 * j + side, FEATURES + j, -1);
            }
        }
        for (int i = 0; i < SAMPLES; i++) {
            a.add(i, 2 * FEATURES + i, -1);
            upper[i] += random.nextGaussian();
            lower[i] = upper[i];
        }
        double[] c = new double[n];
        double[] curvature = new double[n];
        Arrays.fill(c, FEATURES, 2 * FEATURES, penalty);
        Arrays.fill(curvature, 2 * FEATURES, n, 2);
        return Problem.builder(n)
                .hessian(SymmetricMatrix.diagonal(curvature))
                .linear(c)
                .rows(a.toMatrix(n, n), lower, upper)
                .build();
    }

    @Test
    void neitherAGivenStartNorLaterOnesPayForThem() {
        WorkingSet guess = Solves.cold(lasso(25), Solves.DEFAULT).workingSet();
        try (Solver solver = Solver.create(lasso(20), Solves.DEFAULT)) {
            solver.startFrom(guess);
            for (int step = 0; step < 8; step++) {
                Problem problem = lasso(20 - step);
                solver.setProblem(problem);
                Solution hot = solver.solve();
                Solution cold = Solver.solveOnce(problem, Solves.DEFAULT);
                Optimality.assertOptimal(problem, hot, cold.objective());
                double share = Solves.work(hot) / Solves.work(cold);
                assertTrue(share < (step == 0 ? 1.5 : 1), "step " + step + ": " + share);
            }
        }
    }
}
