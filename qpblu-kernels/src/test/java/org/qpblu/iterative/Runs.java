package org.qpblu.iterative;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Shorthands for the tests of the iterative kernels. */
final class Runs {
    private Runs() {}

    static KernelOptions with(KernelOptions.Preconditioner preconditioner) {
        return KernelOptions.defaults().withPreconditioner(preconditioner);
    }

    static Factorization factored(String kernel, KernelOptions options, KktMatrix matrix) {
        Factorization factors = Kernels.named(kernel).create(options);
        factors.analyse(matrix);
        assertEquals(Factorization.Result.FACTORED, factors.factor(matrix, () -> false));
        return factors;
    }

    /** Solves in place by one run of the method, which stops by its own measure as in a paper; gives the iterations. */
    static int once(String kernel, KernelOptions options, KktMatrix matrix, double[] b, double tolerance) {
        try (IterativeFactorization factors = (IterativeFactorization) factored(kernel, options, matrix)) {
            factors.allowance.grant(1000);
            factors.approximate(b, tolerance);
            return (int) factors.iterations();
        }
    }

    /** Requires a solve that converges, with a residual below this share of b, and returns the solution. */
    static double[] assertSolves(Factorization factors, KktMatrix matrix, double[] b, double share) {
        double[] x = b.clone();
        assertTrue(factors.solve(x));
        assertResidual(matrix, x, b, share);
        return x;
    }

    static void assertResidual(KktMatrix matrix, double[] x, double[] b, double share) {
        double[] residual = new double[b.length];
        matrix.multiply(x, residual);
        Arrays.setAll(residual, i -> residual[i] - b[i]);
        assertTrue(norm(residual) <= share * norm(b), "residual " + norm(residual) / norm(b));
    }

    static double norm(double[] x) {
        return Math.sqrt(Arrays.stream(x).map(entry -> entry * entry).sum());
    }
}
