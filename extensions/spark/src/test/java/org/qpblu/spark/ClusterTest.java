package org.qpblu.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.spark.example.Rebalance;

@Timeout(600)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterTest {
    private static final int ASSETS = 20;
    private static final int ACCOUNTS = 4000;
    private static final Random RANDOM = new Random(1);
    private static final double[] RETURNS = RANDOM.doubles(ASSETS, 0, 0.1).toArray();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path folder;

    private static Cluster cluster;
    private static SparkSession spark;

    @BeforeAll
    @Timeout(600)
    static void start() throws IOException, InterruptedException {
        cluster = new Cluster(folder);
        spark = cluster.start();
    }

    @AfterAll
    static void stop() {
        try {
            if (spark != null) {
                spark.stop();
            }
        } finally {
            cluster.close();
        }
    }

    private static String path(String name) {
        return folder.resolve(name).toString();
    }

    private static Dataset<Row> table(String columns, List<Row> rows) {
        return spark.createDataFrame(rows, StructType.fromDDL(columns));
    }

    private static double[] numbers(Row row, String column) {
        return row.<Double>getList(row.fieldIndex(column)).stream()
                .mapToDouble(v -> v)
                .toArray();
    }

    private static double covariance(int i, int j) {
        return 0.04 * Math.pow(0.6, Math.abs(i - j));
    }

    @Test
    @Order(1)
    void theStandardColumnsGiveAnswersAndBadRowsGiveErrors() {
        Dataset<Row> problems = spark.sql("""
                select id, linear, array(array(s, 0), array(0, s)) as hessian, s < 0 as maximize, 1.5 as offset,
                    named_struct('rows', array(0L, last), 'columns', array(0, 1), 'values', array(1, 1)) as row_matrix,
                    array(most) as row_upper, lower, if(id = 7, array(0, 1), null) as integers
                from values
                    (0, array(-3, -1), 1, 0, 3, array(0, 0)),
                    (1, array(-3, null), 1, 0, 3, null),
                    (2, array(3, 1), -1, 0, 2, null),
                    (3, array(-3, -1), 1, 4294967296, 3, null),
                    (4, array(-3, -1), 1, 0, -1, array(0, 0)),
                    (5, array(-3, -1, 0), 1, 0, 3, null),
                    (6, array(1, 0), 0, 0, 3, null),
                    (7, array(-3, -2), 2, 0, 1, null)
                    as t(id, linear, s, last, most, lower)""");
        List<Row> answers =
                SparkBatch.solve(problems, Settings.defaults(), "id").collectAsList();
        assertEquals(
                List.of("optimal", "error", "optimal", "error", "infeasible", "error", "unbounded", "optimal"),
                answers.stream().map(row -> row.getAs("status")).toList());
        assertArrayEquals(new double[] {2.5, 0.5}, numbers(answers.get(0), "x"), 1e-12);
        assertArrayEquals(new double[] {-0.5}, numbers(answers.get(0), "y"), 1e-12);
        assertEquals(5.5, answers.get(2).<Double>getAs("objective"), 1e-12);
        assertTrue(numbers(answers.get(6), "ray")[0] < 0);
        assertArrayEquals(new double[] {1, 0}, numbers(answers.get(7), "x"), 0);
        assertEquals(-0.5, answers.get(7).<Double>getAs("bound"), 1e-6);
        assertNull(answers.get(0).getAs("bound"));
        assertNull(answers.get(0).getAs("error"));
        assertNull(answers.get(1).getAs("x"));
        Map.of(1, "linear[1] is null", 3, "row_matrix: rowIndices[1]", 5, "hessian: it has 2 rows")
                .forEach((id, reason) -> {
                    assertEquals(id, answers.get(id).getAs("id"));
                    assertTrue(answers.get(id).<String>getAs("error").startsWith(reason), answers.get(id)::toString);
                });
    }

    @Test
    @Order(2)
    void aBadSchemaIsRefusedBeforeAnyTask() {
        Map.of(
                        "1 as x, array(1) as linear, array(1) as rowUpper", "\"rowUpper\" is not kept",
                        "1 as x, 'text' as linear", "has the type string",
                        "1 as x", "no column \"linear\"",
                        "1 as x, array(1) as linear", "the name of a column of the answers")
                .forEach((columns, reason) -> {
                    Dataset<Row> problems = spark.sql("select " + columns);
                    Exception refusal = assertThrows(
                            IllegalArgumentException.class, () -> SparkBatch.solve(problems, Settings.defaults(), "x"));
                    assertTrue(refusal.getMessage().contains(reason), refusal.getMessage());
                });
    }

    /** Every point of [0, 1] is optimal for a zero cost, so a hot start stays where the row before has ended. */
    @Test
    @Order(3)
    void aTaskReusesItsSolver() {
        Problem flat =
                Problem.builder(1).bounds(new double[] {0}, new double[] {1}).build();
        double[] costs = {1, 0, -1, 0};
        Dataset<Row> answers = SparkBatch.solve(
                spark.range(0, costs.length, 1, 1).toDF(),
                row -> flat.toBuilder()
                        .linear(new double[] {costs[(int) row.getLong(0)]})
                        .build(),
                Settings.defaults());
        assertEquals(
                List.of(0.0, 0.0, 1.0, 1.0),
                answers.collectAsList().stream()
                        .map(row -> numbers(row, "x")[0])
                        .toList());
    }

    @Test
    @Order(4)
    void noAnswerIsLostOrRepeatedWhenAnExecutorEndsMidway() throws IOException {
        List<Row> accounts = writeInputs();
        String marker = path("ended");
        Dataset<Row> fatal = spark.read().parquet(path("accounts")).filter((FilterFunction<Row>) account -> {
            if (account.getLong(0) == ACCOUNTS * 7 / 16 && new File(marker).createNewFile()) {
                Files.writeString(
                        Path.of(marker), String.valueOf(ProcessHandle.current().pid()));
                Runtime.getRuntime().halt(1);
            }
            return true;
        });
        Rebalance.newWeights(spark.read().parquet(path("assets")), fatal)
                .write()
                .parquet(path("disturbed"));
        assertTrue(ProcessHandle.of(Long.parseLong(Files.readString(Path.of(marker))))
                .isEmpty());
        assertAnswered(accounts, "disturbed");
    }

    /** It comes last, since it stops the session. */
    @Test
    @Order(5)
    void theExampleRunsFromParquetToParquet() {
        List<Row> accounts = writeInputs();
        Rebalance.main(new String[] {path("assets"), path("accounts"), path("calm")});
        spark = SparkSession.builder()
                .master("local")
                .config("spark.ui.enabled", false)
                .config("spark.sql.warehouse.dir", path("warehouse"))
                .getOrCreate();
        assertAnswered(accounts, "calm");
    }

    private static void assertAnswered(List<Row> accounts, String output) {
        List<Row> answers = spark.read().parquet(path(output)).sort("account").collectAsList();
        assertEquals(
                LongStream.range(0, ACCOUNTS).boxed().toList(),
                answers.stream().map(row -> row.getLong(0)).toList());
        for (int k = 0; k < ACCOUNTS; k++) {
            Row answer = answers.get(k);
            assertEquals(k % 100 == 7 ? "error" : k % 100 == 8 ? "infeasible" : "optimal", answer.getAs("status"));
            if (answer.getAs("status").equals("optimal")) {
                assertOptimal(accounts.get(k), numbers(answer, "weights"));
            }
        }
        assertEquals("3 weights for 20 assets", answers.get(7).getAs("error"));
    }

    private static List<Row> writeInputs() {
        List<Row> assets = IntStream.range(0, ASSETS)
                .mapToObj(i -> RowFactory.create(
                        i,
                        RETURNS[i],
                        IntStream.range(0, ASSETS)
                                .mapToDouble(j -> covariance(i, j))
                                .toArray()))
                .toList();
        List<Row> accounts = new ArrayList<>();
        for (long k = 0; k < ACCOUNTS; k++) {
            double[] weights = RANDOM.doubles(k % 100 == 7 ? 3 : ASSETS, 0, 0.1).toArray();
            accounts.add(RowFactory.create(k, weights, RANDOM.nextDouble(), k % 100 == 8 ? 0.01 : 0.15));
        }
        table("asset int, expected_return double, covariance array<double>", assets)
                .write()
                .mode("overwrite")
                .parquet(path("assets"));
        table("account long, weights array<double>, risk_tolerance double, cap double", accounts)
                .write()
                .mode("overwrite")
                .parquet(path("accounts"));
        return accounts;
    }

    /** No weight can move from one asset to another with a gain. */
    private static void assertOptimal(Row account, double[] weights) {
        double[] held = account.getAs(1);
        double cap = account.getDouble(3);
        double dearestHeld = Double.NEGATIVE_INFINITY;
        double cheapestOpen = Double.POSITIVE_INFINITY;
        double sum = 0;
        for (int i = 0; i < ASSETS; i++) {
            double slope = 0.05 * (weights[i] - held[i]) - account.getDouble(2) * RETURNS[i];
            for (int j = 0; j < ASSETS; j++) {
                slope += covariance(i, j) * weights[j];
            }
            assertTrue(weights[i] > -1e-12 && weights[i] < cap + 1e-12);
            dearestHeld = weights[i] > 1e-12 ? Math.max(dearestHeld, slope) : dearestHeld;
            cheapestOpen = weights[i] < cap - 1e-12 ? Math.min(cheapestOpen, slope) : cheapestOpen;
            sum += weights[i];
        }
        assertEquals(1, sum, 1e-10);
        assertTrue(dearestHeld <= cheapestOpen + 1e-10);
    }
}
