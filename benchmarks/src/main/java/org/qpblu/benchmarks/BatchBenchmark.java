package org.qpblu.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qpblu.Batch;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** Times three batches on one thread and on two, by turns. It needs only the library, and runs as a source file. */
public final class BatchBenchmark {
    private static final long WARM_UP_NANOS = 8_000_000_000L;
    private static final int ROUNDS = 7;

    private BatchBenchmark() {}

    /** Prints the least times, and the median of the rounds' ratios. */
    public static void main(String[] arguments) {
        Random random = new Random(1);
        time("unrelated, 10 variables and 5 rows, dense", 50_000, () -> dense(random, 10, 5));
        Problem common = dense(random, 50, 10);
        time("one H and A, 50 variables and 10 rows, dense", 20_000, () -> common.toBuilder()
                .linear(gaussian(random, 50, 50))
                .build());
        time("unrelated, 1,000 variables and 500 rows, sparse", 200, () -> sparse(random, 1000));
    }

    private static void time(String name, int count, Supplier<Problem> maker) {
        List<Problem> problems = Stream.generate(maker).limit(count).toList();
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
            seconds(problems, 1);
        }
        double[] one = new double[ROUNDS];
        double[] two = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            one[round] = seconds(problems, 1);
            two[round] = seconds(problems, 2);
        }
        double[] ratios = IntStream.range(0, ROUNDS)
                .mapToDouble(k -> one[k] / two[k])
                .sorted()
                .toArray();
        Arrays.sort(one);
        Arrays.sort(two);
        System.out.printf(
                "%,d %s: one thread %.3f s, two %.3f s, ratio %.2f; median ratio %.2f%n",
                count, name, one[0], two[0], one[0] / two[0], ratios[ROUNDS / 2]);
    }

    private static double seconds(List<Problem> problems, int threads) {
        long start = System.nanoTime();
        List<Batch.Result<Problem>> results =
                Batch.of(Settings.defaults()).withThreads(threads).solve(problems);
        double seconds = (System.nanoTime() - start) * 1e-9;
        if (!results.stream().allMatch(result -> result.solution().status().isOptimum())) {
            throw new IllegalStateException("a problem was not solved");
        }
        return seconds;
    }

    private static double[] gaussian(Random random, int length, double scale) {
        return IntStream.range(0, length)
                .mapToDouble(k -> scale * random.nextGaussian())
                .toArray();
    }

    private static Problem dense(Random random, int n, int m) {
        double[][] h = new double[n][n];
        for (int k = 0; k < n; k++) {
            double[] b = gaussian(random, n, 1);
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    h[i][j] += b[i] * b[j] + (i == j ? 0.1 : 0);
                }
            }
        }
        double[][] a = Stream.generate(() -> gaussian(random, n, 1)).limit(m).toArray(double[][]::new);
        return boxed(random, SymmetricMatrix.fromFull(h), gaussian(random, n, n), SparseMatrix.fromDense(a));
    }

    /** The pattern is the same each time. */
    private static Problem sparse(Random random, int n) {
        Random pattern = new Random(2);
        Triplets a = new Triplets();
        for (int entry = 0; entry < 2 * n; entry++) {
            a.add(entry / 4, (entry / 2 + pattern.nextInt(20)) % n, random.nextGaussian());
        }
        SymmetricMatrix h = SymmetricMatrix.diagonal(random.doubles(n, 0.1, 1).toArray());
        return boxed(random, h, gaussian(random, n, 1), a.toMatrix(n / 2, n));
    }

    /** Zero is feasible. */
    private static Problem boxed(Random random, SymmetricMatrix h, double[] c, SparseMatrix a) {
        return Problem.builder(c.length)
                .hessian(h)
                .linear(c)
                .bounds(
                        random.doubles(c.length, -1.5, -0.5).toArray(),
                        random.doubles(c.length, 0.5, 1.5).toArray())
                .rows(
                        a,
                        random.doubles(a.rows(), -9, -5).toArray(),
                        random.doubles(a.rows(), 0, 2).toArray())
                .build();
    }
}
