package org.qpblu.spark.example;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spark.SparkBatch;

/**
 * Rebalances many accounts, from Parquet to Parquet:
 *
 * <pre>{@code
 * spark-submit --jars qpblu-core.jar,qpblu-kernels.jar --class org.qpblu.spark.example.Rebalance qpblu-spark.jar \
 *     ASSETS ACCOUNTS OUTPUT
 * }</pre>
 *
 * <p>An asset has its place {@code asset}, its {@code expected_return} r, and its row {@code covariance} of S. An
 * account has its key {@code account}, its present {@code weights} h, a {@code risk_tolerance} t and a {@code cap}. Its
 * new weights w minimize {@code w'Sw/2 - t r'w + k |w - h|^2 / 2}, add up to 1, and lie between 0 and the cap. All
 * accounts have one Hessian, so each task factors it once.
 */
public final class Rebalance {
    /** The k that holds trading back. */
    private static final double TRADING_COST = 0.05;

    private Rebalance() {}

    /** Reads the assets and the accounts, and writes the new weights. */
    public static void main(String[] paths) {
        if (paths.length != 3) {
            throw new IllegalArgumentException("usage: Rebalance ASSETS ACCOUNTS OUTPUT");
        }
        SparkSession spark = SparkSession.builder().appName("Rebalance").getOrCreate();
        try {
            newWeights(spark.read().parquet(paths[0]), spark.read().parquet(paths[1]))
                    .write()
                    .parquet(paths[2]);
        } finally {
            spark.stop();
        }
    }

    /** The key, the {@code status}, the {@code weights} and any {@code error} of each account. */
    public static Dataset<Row> newWeights(Dataset<Row> assets, Dataset<Row> accounts) {
        List<Row> market = assets.sort("asset").collectAsList();
        double[] returns = market.stream()
                .mapToDouble(asset -> number(asset, "expected_return"))
                .toArray();
        double[][] covariance =
                market.stream().map(asset -> numbers(asset, "covariance")).toArray(double[][]::new);
        SymmetricMatrix hessian = SymmetricMatrix.fromFull(covariance).plusDiagonal(TRADING_COST);
        double[] one = {1};
        Problem common = Problem.builder(returns.length)
                .hessian(hessian)
                .rows(SparseMatrix.fromDense(new double[][] {filled(returns.length, 1)}), one, one)
                .build();
        return SparkBatch.solve(accounts, account -> problem(common, returns, account), Settings.defaults(), "account")
                .selectExpr("account", "status", "if(status = 'optimal', x, null) as weights", "error");
    }

    private static Problem problem(Problem common, double[] returns, Row account) {
        double[] held = numbers(account, "weights");
        if (held.length != returns.length) {
            throw new IllegalArgumentException(held.length + " weights for " + returns.length + " assets");
        }
        double tolerance = number(account, "risk_tolerance");
        double[] linear = new double[held.length];
        Arrays.setAll(linear, j -> -tolerance * returns[j] - TRADING_COST * held[j]);
        return common.toBuilder()
                .linear(linear)
                .bounds(new double[held.length], filled(held.length, number(account, "cap")))
                .build();
    }

    private static double number(Row row, String column) {
        return row.getDouble(row.fieldIndex(column));
    }

    private static double[] numbers(Row row, String column) {
        return row.<Double>getList(row.fieldIndex(column)).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }
}
