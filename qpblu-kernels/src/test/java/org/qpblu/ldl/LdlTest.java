package org.qpblu.ldl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SymmetricFactorization;

/** The sparse and dense kernels against eigenvalues and residuals. */
public class LdlTest {
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    private final List<Factorization> kernels = List.of(
            new LdlFactorization(DEFAULTS),
            new LdlFactorization(DEFAULTS.withPivoting(KernelOptions.Pivoting.ROOK)),
            new LdlFactorization(DEFAULTS.withOrdering(KernelOptions.Ordering.NATURAL)),
            new LdlFactorization(DEFAULTS.withOrdering(KernelOptions.Ordering.NESTED_DISSECTION)),
            new DenseFactorization(DEFAULTS));

    @Test
    void findsTheRankAndInertiaOfSaddlePointMatrices() {
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed * 7919L);
            int n = 1 + random.nextInt(seed % 20 == 0 ? 90 : 25);
            double[][] full = Samples.saddle(random, n, random.nextInt(n + 3));
            double[] eigenvalues = Samples.eigenvalues(full);
            if (Arrays.stream(eigenvalues).anyMatch(e -> Math.abs(e) > 1e-13 && Math.abs(e) < 1e-6)) {
                continue;
            }
            long nullity =
                    Arrays.stream(eigenvalues).filter(e -> Math.abs(e) < 1e-9).count();
            long negatives = Arrays.stream(eigenvalues).filter(e -> e < -1e-9).count();
            KktMatrix matrix = Samples.of(full, n);
            for (Factorization factors : kernels) {
                factors.analyse(matrix);
                for (int again = 0; again < 3; again++) {
                    String place = "seed " + seed + ", kernel " + kernels.indexOf(factors) + ", round " + again;
                    Result result = factors.factor(matrix, () -> false);
                    assertEquals(nullity == 0 ? Result.FACTORED : Result.SINGULAR, result, place);
                    assertEquals(nullity, factors.dependent(new int[full.length]), place);
                    assertEquals(negatives, factors.negativeEigenvalues(), place);
                    checkSolves(matrix, factors, random, place);
                }
            }
        }
    }

    @Test
    void fixedPivotsKeepTheirSignsInARegularizedMatrix() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed * 7919L);
            int n = 2 + random.nextInt(40);
            double[][] full = Samples.saddle(random, n, random.nextInt(n));
            for (int k = 0; k < full.length; k++) {
                full[k][k] += k < n ? random.nextGaussian() : -1e-6;
            }
            long negatives =
                    Arrays.stream(Samples.eigenvalues(full)).filter(e -> e < 0).count();
            KktMatrix matrix = Samples.of(full, n);
            matrix.markRegularized();
            for (Factorization factors : kernels) {
                factors.analyse(matrix);
                assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
                assertEquals(negatives, factors.negativeEigenvalues(), "seed " + seed);
            }
        }
    }

    @Test
    void factorsQuasiDefiniteMatricesInAnyOrder() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed * 7919L);
            int n = 1 + random.nextInt(seed % 4 == 0 ? 400 : 30);
            int m = random.nextInt(n + 3);
            double[][] full = Samples.saddle(random, n, m);
            for (int i = 0; i < n + m; i++) {
                full[i][i] += i < n ? 10 : -0.1;
            }
            KktMatrix matrix = Samples.of(full, n);
            matrix.markQuasiDefinite();
            for (Factorization factors : kernels) {
                factors.analyse(matrix);
                for (int again = 0; again < 2; again++) {
                    matrix.setDiagonal(0, full[0][0] + again);
                    assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
                    assertEquals(m, factors.negativeEigenvalues());
                    checkSolves(matrix, factors, random, "seed " + seed);
                }
            }
        }
    }

    /** Whole and separate solves must both satisfy the equations that are not dependent. */
    public static void checkSolves(KktMatrix matrix, Factorization factors, Random random, String place) {
        int order = matrix.order();
        int[] dependent = new int[order];
        int nullity = factors.dependent(dependent);
        SparseVector sparse = new SparseVector(order);
        for (int entries : new int[] {1, 2, order, 1, 1, 3, 1, 1, 1, 2, 1}) {
            sparse.clear();
            for (int e = 0; e < entries; e++) {
                sparse.add(random.nextInt(order), random.nextGaussian());
            }
            double[] b = sparse.values().clone();
            double[] whole = b.clone();
            assertTrue(factors.solve(whole));
            ((SymmetricFactorization) factors).solveL(sparse);
            ((SymmetricFactorization) factors).solveU(sparse);
            assertEquals(Arrays.stream(sparse.values()).filter(v -> v != 0).count(), sparse.count(), place);
            for (double[] x : List.of(whole, sparse.values())) {
                double[] product = new double[order];
                matrix.multiply(x, product);
                for (int d = 0; d < nullity; d++) {
                    assertEquals(0, x[dependent[d]], 0, place);
                    product[dependent[d]] = b[dependent[d]];
                }
                double size = 1 + Arrays.stream(x).map(Math::abs).max().orElse(0);
                for (int i = 0; i < order; i++) {
                    assertEquals(b[i], product[i], 1e-9 * size, place);
                }
            }
        }
    }
}
