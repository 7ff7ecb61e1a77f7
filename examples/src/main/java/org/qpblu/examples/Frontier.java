package org.qpblu.examples;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.qpblu.Perturbation;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.SolutionPath;
import org.qpblu.SolutionPath.Breakpoint;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * The long-only efficient frontier of a made-up market: minimize variance / 2 - appetite * return, for each
 * appetite from 0 to 1. The covariance is D + FF'. The exposures F'x are variables of their own, so H stays diagonal.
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

    /** The corner portfolios, where an asset comes or goes. Every efficient portfolio is a mix of two neighbours. */
    SolutionPath trace() {
        double[] rates = Arrays.stream(returns).map(r -> -r).toArray();
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            return solver.path(Perturbation.none().withLinear(rates), 1);
        }
    }

    Point describe(Breakpoint corner) {
        double appetite = corner.t();
        Solution solution = corner.solution();
        double[] x = solution.x();
        double expectedReturn = 0;
        for (int j = 0; j < assets; j++) {
            expectedReturn += returns[j] * x[j];
        }
        double risk = Math.sqrt(2 * (solution.objective() + appetite * expectedReturn));
        // The working set is that of the piece that ends here, so no threshold is needed.
        long holdings = IntStream.range(0, assets)
                .filter(j -> solution.workingSet().variable(j) == Activity.INACTIVE)
                .count();
        return new Point(appetite, expectedReturn, risk, holdings, solution);
    }

    /** Prints at most so many corners, evenly spread through the list. */
    boolean report(int points, PrintStream out) {
        SolutionPath path = trace();
        List<Breakpoint> corners = path.breakpoints();
        out.println("corner  appetite  return %  risk %  holdings  iterations  factorizations");
        int shown = Math.min(points, corners.size());
        for (int line = 0; line < shown; line++) {
            int corner = (int) ((long) line * (corners.size() - 1) / Math.max(1, shown - 1));
            Point point = describe(corners.get(corner));
            out.printf(
                    Locale.ROOT,
                    "%6d %9.6f %9.3f %7.3f %9d %11d %15d%n",
                    corner,
                    point.appetite,
                    100 * point.expectedReturn,
                    100 * point.risk,
                    point.holdings,
                    point.solution.statistics().iterations(),
                    point.solution.statistics().factorizations());
        }
        out.println(path.status().label() + ", " + corners.size() + " corner portfolios");
        return path.status() == Status.OPTIMAL;
    }
}
