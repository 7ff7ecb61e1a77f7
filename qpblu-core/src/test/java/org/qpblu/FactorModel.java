package org.qpblu;

import static org.qpblu.DenseQp.filled;

import java.util.Arrays;
import java.util.Random;
import org.qpblu.matrix.SparseMatrix;

/** A long-only portfolio whose covariance D + F F' has no zero entry. Its {@link #main} is run in a small heap. */
final class FactorModel implements HessianOperator {
    private static final double CAP = 0.02;

    private final double[] specific;
    private final double[][] loadings;
    private final double[] cost;

    private FactorModel(int assets, int factors) {
        Random random = Seeds.random(1);
        specific = random.doubles(assets, 0.5, 1.5).toArray();
        loadings = new double[factors][];
        Arrays.setAll(loadings, f -> RandomProblems.gaussian(random, assets, 0.3));
        cost = RandomProblems.gaussian(random, assets, 0.01);
    }

    @Override
    public void multiply(double[] x, double[] product) {
        Arrays.setAll(product, j -> specific[j] * x[j]);
        for (double[] loading : loadings) {
            double exposure = Optimality.dot(loading, x);
            for (int j = 0; j < x.length; j++) {
                product[j] += exposure * loading[j];
            }
        }
    }

    /** Prints the status, the free variables, the largest error by a check of its own, and then the costs. */
    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[0]);
        FactorModel model = new FactorModel(n, 5);
        Problem problem = Problem.builder(n)
                .linear(model.cost)
                .rows(SparseMatrix.fromDense(new double[][] {filled(n, 1)}), filled(1, 1), filled(1, 1))
                .bounds(new double[n], filled(n, CAP))
                .build();
        OperatorSolver solver = OperatorSolver.convex(problem, model, Settings.defaults());
        Solution solution = solver.solve();
        double[] x = solution.x();
        double[] hx = new double[n];
        model.multiply(x, hx);
        double error = Math.abs(Arrays.stream(x).sum() - 1);
        for (int j = 0; j < n; j++) {
            double moved = x[j] - (hx[j] + model.cost[j] - solution.y()[0]);
            error = Math.max(error, Math.abs(x[j] - Math.max(0, Math.min(CAP, moved))));
        }
        long free = Arrays.stream(x).filter(entry -> entry > 0 && entry < CAP).count();
        System.out.println(solution.status() + " " + free + " " + error + " " + solver.storedOrder() + " "
                + solver.products() + " " + solution.statistics().seconds());
    }
}
