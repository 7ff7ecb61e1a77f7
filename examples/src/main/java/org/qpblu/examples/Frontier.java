package org.qpblu.examples;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The long-only efficient frontier of a made-up market: minimize variance / 2 - appetite * return, for a rising
 * appetite. The covariance is D + FF'. The exposures F'x are variables of their own, so H stays diagonal.
 */
final class Frontier {
    private static final int FACTORS = 5;

    private final int assets;
    private final double[] returns;
    private final Problem problem;

    /** One efficient portfolio. */
    record Point(double appetite, double expectedReturn, double risk, long holdings, Solution solution) {}

    Frontier(int assets) {
        this.assets = assets;
        Random random = new Random(1);
        int n = assets + FACTORS;
        returns = new double[n];
        double[] variances = new double[n];
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.fill(variances, assets, n, 1);
        Arrays.fill(lower, assets, n, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        Triplets rows = new Triplets();
        for (int j = 0; j < assets; j++) {
            double market = random.nextDouble(0.05, 0.25);
            returns[j] = 0.4 * market + 0.01 * random.nextGaussian();
            variances[j] = random.nextDouble(0.02, 0.1);
            for (int factor = 0; factor < FACTORS; factor++) {
                rows.add(factor, j, factor == 0 ? market : 0.05 * random.nextGaussian());
            }
            rows.add(FACTORS, j, 1);
        }
        for (int factor = 0; factor < FACTORS; factor++) {
            rows.add(factor, assets + factor, -1);
        }
        double[] budget = new double[FACTORS + 1];
        budget[FACTORS] = 1;
        problem = Problem.builder(n)
                .hessian(SymmetricMatrix.diagonal(variances))
                .rows(rows.toMatrix(FACTORS + 1, n), budget, budget)
                .bounds(lower, upper)
                .build();
    }

    /** Only c changes from one point to the next, so each solve goes on from the factors of the last. */
    List<Point> trace(int points) {
        List<Point> frontier = new ArrayList<>();
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            for (int k = 0; k < points; k++) {
                double appetite = (double) k / points;
                solver.setLinear(Arrays.stream(returns).map(r -> -appetite * r).toArray());
                frontier.add(describe(appetite, solver.solve()));
            }
        }
        return frontier;
    }

    private Point describe(double appetite, Solution solution) {
        double[] x = solution.x();
        double expectedReturn = 0;
        for (int j = 0; j < assets; j++) {
            expectedReturn += returns[j] * x[j];
        }
        double risk = Math.sqrt(2 * (solution.objective() + appetite * expectedReturn));
        // An asset on its bound is exactly zero, so no threshold is needed.
        long holdings = Arrays.stream(x, 0, assets).filter(share -> share > 0).count();
        return new Point(appetite, expectedReturn, risk, holdings, solution);
    }

    boolean report(int points, PrintStream out) {
        out.println("appetite  status    return %  risk %  holdings  iterations  factorizations");
        List<Point> frontier = trace(points);
        for (Point point : frontier) {
            out.printf(
                    Locale.ROOT,
                    "%8.3f  %-8s %9.3f %7.3f %9d %11d %15d%n",
                    point.appetite,
                    point.solution.status().label(),
                    100 * point.expectedReturn,
                    100 * point.risk,
                    point.holdings,
                    point.solution.statistics().iterations(),
                    point.solution.statistics().factorizations());
        }
        return frontier.stream().allMatch(point -> point.solution.status() == Status.OPTIMAL);
    }
}
