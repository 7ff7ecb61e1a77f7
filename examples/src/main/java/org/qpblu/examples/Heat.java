package org.qpblu.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Locale;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Statistics;
import org.qpblu.Status;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Heats the cube (-1, 1)^3, whose faces are held at 0, so that a slab in its middle is warm and the rest is cold. The
 * temperature y and the heat source u obey -Laplace(y) = u, and u lies between 0 and a limit.
 *
 * <p>The variables are y and then u at each point of a grid, and each point has a row. In three dimensions the factors
 * of the KKT matrix grow far faster than the grid, so a fine one needs an iterative kernel.
 */
final class Heat {
    static final double MOST_HEAT = 2.5;

    private static final double PRICE_OF_HEAT = 1e-2;
    private static final int LONGEST_SIDE = 500;

    private final int side;
    private final int points;

    Heat(int side) {
        if (side > LONGEST_SIDE) {
            throw new IllegalArgumentException("a side can have " + LONGEST_SIDE + " points at most, not " + side);
        }
        this.side = side;
        points = side * side * side;
    }

    Problem problem() {
        double h = 2.0 / (side + 1);
        double[] weights = new double[2 * points];
        double[] linear = new double[2 * points];
        double[] lower = new double[2 * points];
        double[] upper = new double[2 * points];
        Arrays.setAll(weights, j -> j < points ? 1 : PRICE_OF_HEAT);
        Arrays.setAll(linear, j -> j >= points ? 0 : Math.abs((j % side + 1) * h - 1) <= 0.5 ? -1 : 2);
        Arrays.setAll(lower, j -> j < points ? Double.NEGATIVE_INFINITY : 0);
        Arrays.setAll(upper, j -> j < points ? Double.POSITIVE_INFINITY : MOST_HEAT);
        Triplets rows = new Triplets();
        for (int i = 0; i < points; i++) {
            rows.add(i, i, 6 / (h * h)).add(i, points + i, -1);
            for (int stride : new int[] {1, side, side * side}) {
                if (i / stride % side > 0) {
                    rows.add(i, i - stride, -1 / (h * h)).add(i - stride, i, -1 / (h * h));
                }
            }
        }
        return Problem.builder(2 * points)
                .name("heat")
                .hessian(SymmetricMatrix.diagonal(weights))
                .linear(linear)
                .rows(rows.toMatrix(points, 2 * points), new double[points], new double[points])
                .bounds(lower, upper)
                .build();
    }

    /** From a basis the solver exchanges many bounds at once, and so needs only a few solves on any grid. */
    Solution solve(String kernel) {
        Settings settings = Settings.defaults().withKernel(kernel).withCrash(Settings.Crash.BASIS);
        try (Solver solver = Solver.create(problem(), settings)) {
            return solver.solve();
        }
    }

    boolean report(String kernel, PrintStream out) {
        out.printf(Locale.ROOT, "%d variables, %d rows%n", 2 * points, points);
        Solution solution = solve(kernel);
        Statistics cost = solution.statistics();
        out.printf(
                Locale.ROOT,
                "%s, objective %.9g, error %.1e%n%d iterations, %d inner iterations, %d fallbacks, %.1f s%n",
                solution.status().label(),
                solution.objective(),
                solution.residuals().worst(),
                cost.iterations(),
                cost.innerIterations(),
                cost.kernelFallbacks(),
                cost.seconds());
        return solution.status() == Status.OPTIMAL;
    }
}
