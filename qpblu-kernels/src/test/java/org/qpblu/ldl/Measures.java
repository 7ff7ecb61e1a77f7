package org.qpblu.ldl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KktMatrix;

/** What the papers measure of a factorization, and a check of one against the eigenvalues. */
public final class Measures {
    /** Both triangles of a KKT matrix, and the order of its H. */
    public record Full(double[][] entries, int variables) {}

    private Measures() {}

    public static <F extends Factorization> F factored(F factorization, KktMatrix matrix) {
        factorization.analyse(matrix);
        assertEquals(Result.FACTORED, factorization.factor(matrix, () -> false));
        return factorization;
    }

    /** The nonzeros of L with its unit diagonal, and without the zeros that dense blocks store. */
    public static long nonzerosOfL(StoredFactorization factorization) {
        Factors factors = factorization.factors;
        return factors.size
                + Arrays.stream(factors.values, 0, factors.entries())
                        .filter(value -> value != 0)
                        .count();
    }

    public static Factors factorsOf(StoredFactorization factorization) {
        return factorization.factors;
    }

    public static int delays(LdlFactorization factorization) {
        return factorization.elimination.delays;
    }

    /** The pivot order that the analysis chose. */
    public static int[] analysedOrder(LdlFactorization factorization) {
        return Arrays.copyOf(factorization.analysis.names, factorization.factors.size);
    }

    /** The order in which the pivots were taken. */
    public static int[] takenOrder(LdlFactorization factorization) {
        return Arrays.copyOf(factorization.factors.order, factorization.factors.size);
    }

    /** The right-hand side for which every entry of the solution is 1. */
    public static double[] imageOfOnes(KktMatrix matrix) {
        double[] ones = new double[matrix.order()];
        double[] b = new double[matrix.order()];
        Arrays.fill(ones, 1);
        matrix.multiply(ones, b);
        return b;
    }

    /** b - K x. */
    public static double[] residual(KktMatrix matrix, double[] x, double[] b) {
        double[] product = new double[b.length];
        matrix.multiply(x, product);
        return IntStream.range(0, b.length).mapToDouble(i -> b[i] - product[i]).toArray();
    }

    /**
     * Checks rank, inertia, and whole and separate solves. Returns the nullity, or -1 without a check if some
     * eigenvalue is neither zero nor clear of it.
     */
    public static long checkAgainstEigenvalues(Factorization factors, double[][] full, int variables, String place) {
        double[] eigenvalues = Samples.eigenvalues(full);
        if (Arrays.stream(eigenvalues).anyMatch(e -> Math.abs(e) > 1e-13 && Math.abs(e) < 1e-6)) {
            return -1;
        }
        long nullity =
                Arrays.stream(eigenvalues).filter(e -> Math.abs(e) < 1e-9).count();
        KktMatrix matrix = Samples.of(full, variables);
        factors.analyse(matrix);
        for (int again = 0; again < 2; again++) {
            assertEquals(nullity == 0 ? Result.FACTORED : Result.SINGULAR, factors.factor(matrix, () -> false), place);
            assertEquals(nullity, factors.dependent(new int[full.length]), place);
            assertEquals(
                    Arrays.stream(eigenvalues).filter(e -> e < -1e-9).count(), factors.negativeEigenvalues(), place);
            LdlTest.checkSolves(matrix, factors, new Random(again), place);
        }
        return nullity;
    }

    /** Checks a kernel on matrices with a positive semidefinite H, as they are, quasi-definite, and indefinite. */
    public static void checkStructured(Factorization factors, Function<Random, Full> source) {
        int singular = 0;
        for (int seed = 0; seed < 300; seed++) {
            Full sample = source.apply(new Random(seed * 7919L));
            checkQuasiDefinite(factors, sample.entries(), sample.variables(), "seed " + seed);
            for (int j = 0; seed % 5 == 0 && j < sample.variables(); j += 2) {
                sample.entries()[j][j] -= 3;
            }
            singular +=
                    checkAgainstEigenvalues(factors, sample.entries(), sample.variables(), "seed " + seed) > 0 ? 1 : 0;
        }
        assertTrue(singular > 50 && singular < 200, singular + " singular matrices");
    }

    private static void checkQuasiDefinite(Factorization factors, double[][] full, int variables, String place) {
        KktMatrix matrix = Samples.of(full, variables);
        for (int i = 0; i < full.length; i++) {
            matrix.setDiagonal(i, full[i][i] + (i < variables ? 0.1 : -0.01));
        }
        matrix.markQuasiDefinite();
        assertEquals(full.length - variables, factored(factors, matrix).negativeEigenvalues(), place);
        LdlTest.checkSolves(matrix, factors, new Random(0), place);
    }
}
