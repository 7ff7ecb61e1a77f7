package org.qpblu.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Under inertia control, what a kernel keeps of an indefinite matrix has one negative eigenvalue for each row. */
class InertiaControlTest {
    @ParameterizedTest
    @ValueSource(strings = {"dense", "ldl"})
    void whatIsKeptHasTheRightInertiaAndIsSolved(String name) {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int n = random.nextInt(2, 80);
            Sample sample = Sample.convex(random, n, random.nextInt(n), 3);
            int spoiled = random.nextInt(n);
            for (int e = 0; e < spoiled; e++) {
                int j = random.nextInt(n);
                sample.set(j, j, -random.nextInt(3));
            }
            int[] kept = factorAndSolve(name, sample, random);
            assertTrue(spoiled > 0 || kept.length == sample.order(), "a convex matrix loses nothing");
            try (Factorization plain = Kernels.named("dense").create(KernelOptions.defaults())) {
                KktMatrix part = restricted(sample, kept);
                plain.analyse(part);
                assertEquals(Factorization.Result.FACTORED, plain.factor(part, () -> false));
                assertEquals(part.order() - part.variables(), plain.negativeEigenvalues());
            }
        }
    }

    /** Returns the indices that were kept. */
    private static int[] factorAndSolve(String name, Sample sample, Random random) {
        KktMatrix matrix = restricted(sample, IntStream.range(0, sample.order()).toArray());
        matrix.markInertiaControlled();
        try (Factorization factors = Kernels.named(name).create(KernelOptions.defaults())) {
            factors.analyse(matrix);
            factors.factor(matrix, () -> false);
            int[] dropped = new int[sample.order()];
            int count = factors.dependent(dropped);
            int[] kept = IntStream.range(0, sample.order())
                    .filter(i -> Arrays.stream(dropped, 0, count).noneMatch(d -> d == i))
                    .toArray();
            double[] b = random.doubles(sample.order()).toArray();
            double[] x = b.clone();
            factors.solve(x);
            double size = Arrays.stream(x).map(Math::abs).max().orElseThrow();
            for (int i : kept) {
                double sum = IntStream.range(0, x.length)
                        .mapToDouble(j -> sample.k()[i][j] * x[j])
                        .sum();
                assertEquals(b[i], sum, 1e-9 * size);
            }
            return kept;
        }
    }

    private static KktMatrix restricted(Sample sample, int[] kept) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(
                (int) Arrays.stream(kept).filter(i -> i < sample.variables()).count());
        for (int j = 0; j < kept.length; j++) {
            matrix.addColumn(kept[j], sample.k()[kept[j]][kept[j]]);
            for (int i = j + 1; i < kept.length; i++) {
                if (sample.k()[kept[i]][kept[j]] != 0) {
                    matrix.addEntry(i, sample.k()[kept[i]][kept[j]]);
                }
            }
        }
        return matrix;
    }
}
