package org.qpblu.examples;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.qpblu.Domain;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.model.NamedModel;

/** Rebalances a portfolio, with transaction costs, a cap on the turnover, minimum lots and a limit on the holdings. */
final class Rebalance {
    private static final int FACTORS = 3;
    private static final double RISK_AVERSION = 4;
    private static final double FEE = 0.002;
    private static final double TURNOVER = 1.2;
    private static final double LEAST_LOT = 0.05;

    private final NamedModel model = new NamedModel();
    private final String[] assets;
    private final double[] held;

    /** A market of random returns, and a portfolio that has equal shares of its first assets. */
    Rebalance(int count, int most) {
        Random random = new Random(1);
        assets = IntStream.range(0, count).mapToObj(j -> "asset" + j).toArray(String[]::new);
        int start = Math.min(count, most);
        held = IntStream.range(0, count)
                .mapToDouble(j -> j < start ? 1.0 / start : 0)
                .toArray();
        for (int f = 0; f < FACTORS; f++) {
            model.variable("factor" + f);
            model.row("exposure" + f).add(-1, "factor" + f).equalTo(0);
            model.addToObjective(RISK_AVERSION, "factor" + f, "factor" + f);
        }
        for (int j = 0; j < count; j++) {
            String asset = assets[j];
            model.variable(asset).between(LEAST_LOT, 1).in(Domain.SEMI_CONTINUOUS);
            model.addToObjective(-random.nextDouble(0.02, 0.12), asset)
                    .addToObjective(RISK_AVERSION * random.nextDouble(0.01, 0.06), asset, asset)
                    .addAbsoluteToObjective(FEE, asset, held[j]);
            model.row("budget").add(1, asset).equalTo(1);
            model.row("turnover").addAbsolute(1, asset, held[j]).atMost(TURNOVER);
            for (int f = 0; f < FACTORS; f++) {
                model.row("exposure" + f).add(0.1 * random.nextGaussian(), asset);
            }
        }
        model.limitNonzeros(most, assets);
    }

    /** Prints the trades, and returns whether they are proven to be the best. */
    boolean report(PrintStream out) {
        Solution solution = Solver.solveOnce(model.toProblem(), Settings.defaults());
        Map<String, Double> shares = model.values(solution);
        for (int j = 0; j < assets.length; j++) {
            double share = shares.getOrDefault(assets[j], 0.0);
            if (share > 0 || held[j] > 0) {
                out.printf(Locale.ROOT, "%-10s %6.3f -> %6.3f%n", assets[j], held[j], share);
            }
        }
        out.printf(
                Locale.ROOT,
                "%s: objective %.6f, bound %.6f, %d nodes%n",
                solution.status().label(),
                solution.objective(),
                solution.bound(),
                solution.statistics().nodes());
        return solution.status() == Status.OPTIMAL;
    }
}
