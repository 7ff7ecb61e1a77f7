package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** A faulty kernel passes only where something may stand in for it. */
class FallbackTest {
    private static final Problem PROBLEM = Problem.builder(3)
            .hessian(SymmetricMatrix.diagonal(new double[] {1, 2, 3}))
            .linear(new double[] {-3, -1, 1})
            .rows(SparseMatrix.fromDense(new double[][] {{1, 1, 1}}), new double[] {1}, new double[] {1})
            .bounds(new double[] {-9, -9, -9}, new double[] {2, 9, 9})
            .build();

    /** Has the fault that its option names. It may claim to know the rank, which spares it the trial solve. */
    private record Faulty(Set<Ability> abilities) implements Kernel {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public Map<String, String> ownOptions() {
            return Map.of("fault", "what goes wrong");
        }

        @Override
        public Factorization create(KernelOptions options) {
            String fault = options.ownOptions().getOrDefault("fault", "none");
            Factorization sound = Kernels.named("ldl").create(options);
            return new Factorization() {
                @Override
                public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
                    sound.analyse(matrix);
                    return fault.equals("refuses") ? Result.UNSUITED : sound.factor(matrix, cancelled);
                }

                @Override
                public boolean solve(double[] b) {
                    sound.solve(b);
                    for (int i = 0; fault.equals("errs") && i < b.length; i++) {
                        b[i] *= i % 2 == 0 ? 3 : -2;
                    }
                    return !fault.equals("diverges");
                }
            };
        }
    }

    private static Solution solve(Set<Ability> abilities, String fault, Settings.Crash crash, boolean fallback) {
        Settings settings = Settings.defaults()
                .withCrash(crash)
                .withKernelOptions(
                        KernelOptions.defaults().withOwnOption("fault", fault).withFallback(fallback))
                .withKernel(new Faulty(abilities));
        try (Solver solver = Solver.create(PROBLEM, settings)) {
            return solver.solve();
        }
    }

    @ParameterizedTest
    @CsvSource({"errs,BASIS", "errs,INTERIOR", "refuses,BASIS", "refuses,INTERIOR", "diverges,BASIS"})
    void aFaultEndsTheSolveIfFallbacksAreOff(String fault, Settings.Crash crash) {
        Solution helped = solve(Set.of(), fault, crash, true);
        assertEquals(Status.OPTIMAL, helped.status());
        assertTrue(helped.statistics().kernelFallbacks() > 0);

        Solution alone = solve(Set.of(), fault, crash, false);
        assertEquals(Status.NUMERICAL_FAILURE, alone.status());
        assertEquals(0, alone.statistics().kernelFallbacks());
        assertEquals(helped.objective(), solve(Set.of(), "none", crash, false).objective(), 1e-12);
    }

    @Test
    void extendedPrecisionDoesNotStandInEither() {
        Solution helped = solve(Set.of(Ability.RANK), "errs", Settings.Crash.BASIS, true);
        assertEquals(Status.OPTIMAL, helped.status());
        assertTrue(helped.statistics().cures().containsKey("extended-precision"));

        Solution alone = solve(Set.of(Ability.RANK), "errs", Settings.Crash.BASIS, false);
        assertEquals(Status.NUMERICAL_FAILURE, alone.status());
        assertFalse(alone.statistics().cures().containsKey("extended-precision"));
    }

    @Test
    void anOptionThatTheKernelDoesNotDeclareIsRefused() {
        Settings settings =
                Settings.defaults().withKernelOptions(KernelOptions.defaults().withOwnOption("flaw", "x"));
        assertEquals("the kernel option \"flaw\" is set, but no kernel is named", refusal(settings));
        assertEquals(
                "kernel \"faulty\" has no option \"flaw\"; it has fault",
                refusal(settings.withKernel(new Faulty(Set.of()))));
    }

    private static String refusal(Settings settings) {
        return String.valueOf(assertThrows(IllegalArgumentException.class, () -> Solver.create(PROBLEM, settings))
                .getMessage());
    }
}
