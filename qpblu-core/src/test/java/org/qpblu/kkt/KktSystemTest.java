package org.qpblu.kkt;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SparseVector;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;

/** Block-LU solves against dense solves of the explicit matrix. */
class KktSystemTest {
    private static final int N = 18;
    private static final int M = 7;

    private final WorkCounter effort = new WorkCounter();

    @ParameterizedTest
    @CsvSource({"ldl,true", "ldl,false", "lu,true", "lu,false", "dense,true"})
    void anySeriesOfUpdatesSolvesLikeTheExplicitMatrix(String kernel, boolean separateSolves) {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            double[][] k = randomKkt(random);
            ScaledQp model = model(k);
            try (KktSystem kkt = system(model, kernel, separateSolves, 1000)) {
                IntStream.range(0, N + M).forEach(i -> kkt.setMember(i, i < N ? i % 4 != 0 : i % 2 == 0));
                assertEquals(KktSystem.Result.READY, kkt.factor(true));
                long factorizations = effort.count(WorkCounter.Event.FACTORIZATION);
                int changes = 0;
                for (int step = 0; step < 120; step++) {
                    changes += kkt.toggleIfSafe(random.nextInt(N + M)) ? 1 : 0;
                    if (step == 3) {
                        addTerm(random, k, model);
                        kkt.followHessianUpdates();
                    }
                    assertTrue(kkt.isValid());
                    checkSolve(random, k, kkt);
                }
                assertTrue(changes > 60, "changes: " + changes);
                assertEquals(factorizations, effort.count(WorkCounter.Event.FACTORIZATION));
            }
        }
    }

    @Test
    void anExchangeMayPassThroughASingularMatrix() {
        double[][] k = {{0, 0, 2}, {0, 0, 3}, {2, 3, 0}};
        UserData source = new UserData(SymmetricMatrix.zero(2), SparseMatrix.fromDense(new double[][] {{2, 3}}), false);
        ScaledQp model = new ScaledQp(2, 1);
        model.load(source);
        try (KktSystem kkt = system(model, "ldl", true, 1000)) {
            kkt.setMember(0, true);
            kkt.setMember(2, true);
            kkt.factor(false);
            assertFalse(kkt.toggleIfSafe(1));
            kkt.toggle(1);
            kkt.toggle(0);
            checkSolve(new Random(1), k, kkt);
        }
    }

    @Test
    void theUpdateLimitMakesAFactorizationDue() {
        try (KktSystem kkt = system(model(randomKkt(new Random(3))), "ldl", true, 2)) {
            kkt.factor(false);
            kkt.toggle(0);
            kkt.toggle(1);
            assertFalse(kkt.isDue());
            kkt.toggle(2);
            assertTrue(kkt.isDue());
        }
    }

    @ParameterizedTest
    @CsvSource({"ldl", "lu", "dense"})
    void repairDropsTheRowsThatTheFreeVariablesCannotServe(String kernel) {
        Random random = new Random(5);
        double[][] k = randomKkt(random);
        try (KktSystem kkt = system(model(k), kernel, true, 1000)) {
            IntStream.range(0, N + M).forEach(i -> kkt.setMember(i, i < 4 || i >= N));
            assertEquals(KktSystem.Result.READY, kkt.factor(false));
            assertEquals(M - 4, kkt.removed());
            checkSolve(random, k, kkt);
        }
    }

    private KktSystem system(ScaledQp model, String kernel, boolean separateSolves, int updateLimit) {
        KernelOptions options = KernelOptions.defaults().withSeparateSolves(separateSolves);
        return new KktSystem(model, Kernels.named(kernel), options, updateLimit, effort, () -> false);
    }

    private static double[][] randomKkt(Random random) {
        double[][] k = new double[N + M][N + M];
        for (int j = 0; j < N; j++) {
            k[j][j] = 8;
            for (int i = j + 1; i < N + M; i++) {
                k[i][j] = i >= N || random.nextInt(5) == 0 ? 2 * random.nextDouble() - 1 : 0;
                k[j][i] = k[i][j];
            }
        }
        return k;
    }

    private static ScaledQp model(double[][] k) {
        double[][] left = Arrays.stream(k).map(row -> Arrays.copyOf(row, N)).toArray(double[][]::new);
        ScaledQp model = new ScaledQp(N, M);
        model.load(new UserData(
                SymmetricMatrix.fromFull(Arrays.copyOf(left, N)),
                SparseMatrix.fromDense(Arrays.copyOfRange(left, N, N + M)),
                false));
        return model;
    }

    private static void addTerm(Random random, double[][] k, ScaledQp model) {
        double[] t = random.doubles(N).toArray();
        model.updates.add(1, t);
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                k[i][j] += t[i] * t[j];
            }
        }
    }

    private static void checkSolve(Random random, double[][] k, KktSystem kkt) {
        int size = k.length;
        boolean[] member = kkt.members();
        double[] b = random.doubles(size).toArray();
        double[][] explicit = new double[size][size + 1];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                explicit[i][j] = member[i] && member[j] ? k[i][j] : i == j ? 1 : 0;
            }
            explicit[i][size] = member[i] ? b[i] : 0;
        }
        double[] expected = gaussJordan(explicit);
        SparseVector du = new SparseVector(size);
        kkt.solve(b, du);
        double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertArrayEquals(expected, du.values(), 1e-7 * largest);
    }

    private static double[] gaussJordan(double[][] rows) {
        int size = rows.length;
        for (int j = 0; j < size; j++) {
            for (int i = j + 1; i < size; i++) {
                if (Math.abs(rows[i][j]) > Math.abs(rows[j][j])) {
                    double[] larger = rows[i];
                    rows[i] = rows[j];
                    rows[j] = larger;
                }
            }
            for (int i = 0; i < size; i++) {
                double multiple = i == j ? 0 : rows[i][j] / rows[j][j];
                for (int c = j; c <= size; c++) {
                    rows[i][c] -= multiple * rows[j][c];
                }
            }
        }
        return IntStream.range(0, size)
                .mapToDouble(i -> rows[i][size] / rows[i][i])
                .toArray();
    }
}
